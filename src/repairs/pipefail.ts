import { hasFlag } from "../commands/index.js";
import { DIALECT_TRAITS } from "../flow/dialects.js";
import type { Flow, Visit } from "../flow/facts.js";
import { memoised } from "../flow/memoised.js";
import { factsAt, programOf, stageVisits } from "../flow/queries/behaviour.js";
import { textOf } from "../flow/queries/tree.js";
import { scriptOf } from "../flow/script-index.js";
import { describe } from "../rules/describe.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Node } from "../syntax/tree.js";
import { insert, insertBefore, repair, type Repairs, replace } from "./edits.js";
import { isRealFailure } from "./vouching.js";

/** Whether pipefail changes this pipeline's status only when something in it really fails. */
function toleratesPipefail(pipeline: Visit, flow: Flow): boolean {
  return stageVisits(pipeline, flow).every((stage, at, stages) => {
    const facts = factsAt(stage);
    if (!stage || (at > 0 && (!facts?.readsStdin || facts.stopsEarly || !stage.invocation?.known))) return false;
    return at === stages.length - 1 || (facts?.output !== "endless" && isRealFailure(pipeline.subshells[at]?.failure));
  });
}

/** Whether pipefail can be turned on for the whole file. Code that was not seen may hold any pipeline. */
export const fileToleratesPipefail = memoised((flow: Flow): boolean => {
  const tolerates = (visit: Visit): boolean => {
    if (visit.callees.some(({ local }) => !local)) return false;
    // Code that captures a value often deals with an empty one afterwards.
    return (
      visit.node.type !== "Pipeline" ||
      (visit.scope.subshell?.kind !== "substitution" && toleratesPipefail(visit, flow))
    );
  };
  return !flow.hasHiddenCode && !flow.isLibrary && flow.visits.every(tolerates);
});

/** Adds an option to the `set` that a script starts with, or a new `set` at its top. */
export function enableOption(flags: string, near: Node, flow: Flow): Edit | undefined {
  const [first] = scriptOf(near).body;
  const words = first?.type === "Simple" && first.redirects.length === 0 ? first.words : [];
  const isPlainSet = /^set( -[a-np-zA-Z]+| -[a-zA-Z]*o \w+)+$/.test(
    words.map(({ literal }) => literal ?? "?").join(" "),
  );
  const last = words.at(-1);
  if (!last || !isPlainSet) return insertBefore(first, `set ${flags}`, flow);
  // `set -eu` becomes `set -euo pipefail`.
  return insert(last.end, last.literal?.startsWith("-") ? flags.slice(1) : ` ${flags}`);
}

export function turnOnPipefail({ pipeline }: RemedyOf<"pipefail">, flow: Flow): Repairs {
  const { node, scope } = pipeline;
  const description = "Turn on pipefail";
  const isOwnText = scriptOf(node) === flow.script;
  const safe = fileToleratesPipefail(flow);
  const hasIt = DIALECT_TRAITS[scope.dialect].hasPipefail;
  const byHost: Repair[] =
    isOwnText && (!hasIt || flow.setup.hostAddsPipefail)
      ? [{ description, safe, edits: [], needsHostPipefail: true }]
      : [];
  return byHost.length > 0 || !hasIt ? byHost : [repair(description, safe, enableOption("-o pipefail", node, flow))];
}

export function readEverything({ reader, producer }: RemedyOf<"read-everything">, flow: Flow): Repairs {
  const program = programOf(reader);
  const flag = program?.args.find(({ literal }) =>
    /^(-[EFPiswxva]*q[EFPiswxvae]*|--quiet|--silent)$/.test(literal ?? ""),
  );
  if (program?.role !== "question" || !flag || hasFlag(program, "ml")) return [];
  const rest = textOf(flag, flow).startsWith("--") ? "-" : textOf(flag, flow).replace("q", "");
  const before = program.args[program.args.indexOf(flag) - 1] ?? program.word;
  const edit = rest === "-" ? replace({ start: before.end, end: flag.end }, "") : replace(flag, rest);
  const ends = producer.invocation?.known === true && factsAt(producer)?.output !== "endless";
  return [repair(`Let ${describe(reader)} read all its input`, ends, edit, insert(reader.node.end, " >/dev/null"))];
}
