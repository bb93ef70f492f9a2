import type { Command, Pipeline } from "../syntax/tree.js";
import { type Context, withIgnoringUnknown } from "./context.js";
import { DIALECT_TRAITS, isBash } from "./dialects.js";
import { createEntry } from "./entries.js";
import type { Outcome, Visit } from "./facts.js";
import { runCommand } from "./interpret.js";
import { addUse, finish, passOn } from "./outcomes.js";
import { either, type Split, type State, statusesOf, UNREACHABLE } from "./state.js";
import { createSubshell, endSubshell, runSubshell } from "./subshells.js";

function afterFirstStage(stage: Command, state: State, context: Context): State {
  if (DIALECT_TRAITS[context.dialect].laterStagesSeeStatus) return state;
  return state.withStatus([...state.status, createEntry(stage, state, context).results[0] as Outcome]);
}

function runLastStage(stage: Command, visit: Visit, start: State, context: Context): State | undefined {
  const { lastStageShared } = DIALECT_TRAITS[context.dialect];
  const shared = lastStageShared ? "on" : isBash(context.dialect) ? start.settings.lastpipe : "off";
  if (shared !== "on") return runSubshell("stage", stage, [stage], visit, start, context, shared).after;

  const subshell = createSubshell("stage", stage, visit, shared, context);
  const exitCount = context.exits.length;
  const split = runCommand(stage, start, context);
  const aborts = context.exits.slice(exitCount).filter((outcome) => outcome.leaves === "errexit");
  endSubshell(subshell, statusesOf(split).concat(aborts));
  return either(split);
}

/** Where errexit judges the pipeline's own status. */
function judgingContext(last: Command, context: Context): Context {
  const isCompound = /^(Group|If|While|For|Case)$/.test(last.type);
  return isCompound && !DIALECT_TRAITS[context.dialect].stopsAtCompoundStage ? withIgnoringUnknown(context) : context;
}

export function runPipeline(node: Pipeline, visit: Visit, start: State, context: Context): Split {
  const last = node.stages.at(-1) as Command;
  let before = start;
  for (const stage of node.stages.slice(0, -1)) {
    before = runSubshell("stage", stage, [stage], visit, before, context).after;
    if (stage === node.stages[0]) before = afterFirstStage(stage, before, context);
  }
  const state = runLastStage(last, visit, before, context);
  if (!state) return UNREACHABLE;

  const { pipefail } = start.settings;
  const deciding = pipefail === "off" ? visit.subshells.slice(-1) : visit.subshells;
  const failures = deciding.map((stage) => stage.failure).filter((failure) => failure !== undefined);
  const isStrict = pipefail === "on" && DIALECT_TRAITS[context.dialect].keepsEveryFailure;
  const succeeds = !isStrict || deciding.every((stage) => stage.success);
  const lastFailure = visit.subshells.at(-1)?.failure;
  if (pipefail === "unknown")
    addUse(
      failures.filter((failure) => failure !== lastFailure),
      "unknown",
      node,
    );
  const lastSuccess = visit.subshells.at(-1)?.success;
  return finish(visit, state, judgingContext(last, context), {
    success: succeeds && lastSuccess ? passOn(visit, [lastSuccess], false) : undefined,
    failure: passOn(visit, failures, true),
  });
}
