import type { Command, Pipeline } from "../../syntax/tree.js";
import { type Context, withIgnoringUnknown } from "./context.js";
import { DIALECT_TRAITS, isBash } from "../dialects.js";
import { createEntry } from "./entries.js";
import type { Outcome, Subshell, Visit } from "../facts.js";
import { runCommand } from "./interpret.js";
import { lastOf, NONE } from "../lists.js";
import { waysOut } from "./loops.js";
import { addUse, afterFailure, finish, passOn } from "./outcomes.js";
import type { Setting } from "../setup.js";
import { either, type Split, type State, statusesOf, UNREACHABLE, watchStates } from "./state.js";
import { createSubshell, endSubshell, runSubshell } from "./subshells.js";

function afterFirstStage(stage: Command, state: State, context: Context): State {
  if (DIALECT_TRAITS[context.dialect].laterStagesSeeStatus) return state;
  const anything = createEntry(stage, state, context);
  return state.withStatus([...state.status, anything.results[0] as Outcome], [...state.pipelines, anything]);
}

/** A `break` or `return` out of the last stage still ends the pipeline, which may then set the statuses. */
function afterLeavingStage(left: State, visit: Visit, context: Context): State {
  const earlier = left.settings.pipefail === "off" ? NONE : failuresOf(visit.subshells.slice(0, -1));
  return left.withStatus(left.status.concat(earlier), [...left.pipelines, createEntry(visit.node, left, context)]);
}

function failuresOf(stages: readonly Subshell[]): Outcome[] {
  return stages.map(({ failure }) => failure).filter((failure) => failure !== undefined);
}

/** Whether the earlier stages count. zsh gives the status of the stage before one that only assigns. */
function pipefailOf(last: Command, start: State, end: State, { dialect }: Context): Setting {
  const onlyAssigns = dialect === "zsh" && last.type === "Simple" && last.words.length === 0;
  return onlyAssigns || start.settings.pipefail !== end.settings.pipefail ? "unknown" : start.settings.pipefail;
}

function runLastStage(stage: Command, visit: Visit, start: State, context: Context): State | undefined {
  const { lastStageShared } = DIALECT_TRAITS[context.dialect];
  const shared = lastStageShared ? "on" : isBash(context.dialect) ? start.settings.lastpipe : "off";
  if (shared !== "on") return runSubshell("stage", stage, [stage], visit, start, context, shared).after;

  const subshell = createSubshell("stage", stage, visit, shared, context);
  const exitCount = context.exits.length;
  const mendWaysOut = watchStates(waysOut(context));
  const split = runCommand(stage, start, context);
  mendWaysOut((left) => afterLeavingStage(left, visit, context));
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
  const last = lastOf(node.stages) as Command;
  let before = start;
  for (const stage of node.stages.slice(0, -1)) {
    before = runSubshell("stage", stage, [stage], visit, before, context).after;
    if (stage === node.stages[0]) before = afterFirstStage(stage, before, context);
  }
  const state = runLastStage(last, visit, before, context);
  const pipefail = pipefailOf(last, start, state ?? start, context);
  if (!state) {
    // Though the last stage never comes back, errexit may still act on an earlier one.
    const earlier = pipefail === "off" ? undefined : passOn(visit, failuresOf(visit.subshells.slice(0, -1)), true);
    if (earlier) afterFailure(start, earlier, withIgnoringUnknown(context));
    return UNREACHABLE;
  }

  const deciding = pipefail === "off" ? visit.subshells.slice(-1) : visit.subshells;
  const failures = failuresOf(deciding);
  const isStrict = pipefail === "on" && DIALECT_TRAITS[context.dialect].keepsEveryFailure;
  const succeeds = !isStrict || deciding.every((stage) => stage.success);
  if (pipefail === "unknown") addUse(failuresOf(deciding.slice(0, -1)), "unknown", node);
  const lastSuccess = lastOf(visit.subshells)?.success;
  return finish(visit, state, judgingContext(last, context), {
    success: succeeds && lastSuccess ? passOn(visit, [lastSuccess], false) : undefined,
    failure: passOn(visit, failures, true),
  });
}
