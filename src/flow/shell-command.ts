import type { Invocation } from "../commands/index.js";
import { dialectOfProgram } from "../syntax/dialect.js";
import type { Dialect, Word } from "../syntax/tree.js";
import { readFlags } from "./option-words.js";
import type { OptionChanges } from "./settings.js";

/** A command line that starts a shell. */
export interface ShellCommand {
  /** The shell's name. */
  program: Word;
  dialect: Dialect;
  changes: OptionChanges;
  /** Where it takes its code from. `nothing` is a check of syntax, or a look at its version. */
  runs: "string" | "file" | "input" | "nothing";
  /** The string or the file, then its arguments. */
  operands: readonly Word[];
}

/** How far after the name of a shell its flags are looked for. */
const MAX_FLAGS = 16;

/** Reads the words from `at` on, if the one there names a shell. */
export function shellCommandAt(words: readonly Word[], at: number): ShellCommand | undefined {
  const program = words[at];
  const dialect = program?.literal === undefined ? undefined : dialectOfProgram(program.literal);
  if (!program || !dialect) return undefined;
  const literals = words.slice(at + 1, at + 1 + MAX_FLAGS).map(({ literal }) => literal);
  const { changes, operandsAt } = readFlags(literals, dialect);
  const has = (flag: RegExp): boolean => literals.slice(0, operandsAt).some((literal) => flag.test(literal ?? ""));
  const operands = words.slice(at + 1 + operandsAt);
  const source = has(/^-[a-z]*c[a-z]*$/)
    ? "string"
    : operands.length === 0 || has(/^-[a-z]*s[a-z]*$/)
      ? "input"
      : "file";
  return { program, dialect, changes, operands, runs: has(/^-[a-z]*n[a-z]*$|^--(version|help)$/) ? "nothing" : source };
}

/** The shell that a command is, or that it starts. `grep bash` and `shellcheck -s bash` start none. */
export function shellStartedBy({ word, args, inner, known }: Invocation): ShellCommand | undefined {
  if (inner) return shellStartedBy(inner);
  if (known && !word.literal?.includes("sh")) return undefined;
  const words = [word, ...args];
  const at = words.findIndex(
    ({ literal }, at) =>
      literal?.includes("sh") &&
      dialectOfProgram(literal) &&
      (at === 0 || (!known && !/^-\w$|^--shell$/.test(words[at - 1]?.literal ?? ""))),
  );
  return shellCommandAt(words, at);
}
