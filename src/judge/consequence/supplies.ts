import { factsOf, operandsOf, sketch } from "../../commands/index.js";
import type { Visit } from "../../flow/facts.js";
import { programOf } from "../../flow/queries/behaviour.js";
import type { Word } from "../../syntax/tree.js";
import type { Trail } from "./trail.js";

const COMMON_WORDS = new Set(
  `http https com org www github githubusercontent raw get main master script scripts setup releases download latest usr
  local bin tmp opt etc lib share add install tar tgz zip make test build linux amd64 dev src run`.split(/\s+/),
);

function namesIn(word: Word): string[] {
  const text = sketch(word).toLowerCase();
  return text.startsWith("-") ? [] : (text.match(/[a-z][a-z\d]+/g) ?? []).filter((name) => !COMMON_WORDS.has(name));
}

/** Notes the packages, tools and folders that a command was to put in place, as far as its words name them. */
export function supply(trail: Trail, visit: Visit): void {
  const program = programOf(visit);
  for (const word of program ? operandsOf(program) : []) for (const name of namesIn(word)) trail.supplies.add(name);
}

/** Whether a command is, or reads, something that was to be put in place. */
export function needsSupply({ supplies }: Trail, visit: Visit): boolean {
  const program = supplies.size > 0 ? programOf(visit) : undefined;
  if (!program) return false;
  const words = [program.word, ...factsOf(program).reads, ...(program.name === "cd" ? program.args : [])];
  return words.some((word) => namesIn(word).some((name) => supplies.has(name)));
}
