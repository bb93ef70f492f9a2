import type { Background, Command, Node, Pipeline } from "../syntax/tree.js";
import type { Context } from "./context.js";
import { DIALECT_TRAITS, isBash } from "./dialects.js";
import type { Outcome, Subshell, Visit } from "./facts.js";
import { runCommand, runList } from "./interpret.js";
import { added, addUse, finish, finishWithCause, passOn } from "./outcomes.js";
import type { Settings } from "./settings.js";
import type { Setting } from "./setup.js";
import { either, NONE, recentJobs, type Split, type State, statusesOf, UNREACHABLE } from "./state.js";
import { createValue, mergeValues, type Value } from "./values.js";

function createSubshell(kind: Subshell["kind"], node: Node, owner: Visit, shared: Setting, context: Context): Subshell {
  const subshell = { kind, node, owner, outer: context.subshell, shared, success: undefined, failure: undefined };
  owner.subshells = added(owner.subshells, subshell);
  if (context.frame.local) context.analysis.flow.subshells.push(subshell);
  return subshell;
}

function endSubshell(subshell: Subshell, statuses: readonly Outcome[]): void {
  subshell.success = passOn(subshell.owner, statuses, false);
  subshell.failure = passOn(subshell.owner, statuses, true);
}

/** The settings inside a function or subshell, which sees the ERR trap only under errtrace. */
export function withErrTrapHidden(settings: Settings, context: Context): Settings {
  const inherited = settings.errtrace !== "off" || DIALECT_TRAITS[context.dialect].errTrapInherited;
  return !settings.errTrap || settings.errTrapHidden || inherited ? settings : { ...settings, errTrapHidden: true };
}

function substitutionSettings(settings: Settings, context: Context): Settings {
  const { dialect } = context;
  const kept = isBash(dialect) ? settings.inheritErrexit : DIALECT_TRAITS[dialect].errexitInSubstitution;
  if (settings.errexit === "off" || kept === "on") return settings;
  return { ...settings, errexit: kept, errexitDropped: kept === "off" && settings.errexit === "on" };
}

function strandedValue(lost: Value, kept: Value, subshell: Subshell): Value {
  if (subshell.shared === "unknown") return mergeValues(kept, lost);
  const { mayBeZero, mayBeNonZero, cause } = kept;
  return createValue("stranded", lost.name, { inputs: [kept], mayBeZero, mayBeNonZero, cause, lost, subshell });
}

/** Runs `body` in a copy of the shell. `after` is the parent's state, with `$?` not yet changed. */
export function runSubshell(
  kind: Subshell["kind"],
  node: Node,
  body: readonly Command[],
  owner: Visit,
  state: State,
  context: Context,
  shared: Setting = "off",
): { subshell: Subshell; after: State } {
  const subshell = createSubshell(kind, node, owner, shared, context);
  const inner: Context = { ...context, subshell, exits: [], returns: undefined, loop: undefined };
  let settings = withErrTrapHidden(state.settings, context);
  if (kind === "substitution") {
    settings = substitutionSettings(settings, context);
    const reaches = DIALECT_TRAITS[context.dialect].conditionReachesSubstitution;
    if (context.ignoring !== "off" && reaches !== "on") inner.ignoring = reaches;
  }
  const split = runList(body, { ...state, settings, jobs: NONE }, inner);
  endSubshell(subshell, [...statusesOf(split), ...inner.exits]);

  let { variables } = state;
  for (const lost of either(split)?.variables.assigned(variables) ?? NONE) {
    variables = variables.with(strandedValue(lost, variables.get(lost.name) as Value, subshell));
  }
  return { subshell, after: variables === state.variables ? state : { ...state, variables } };
}

export function runPipeline(node: Pipeline, visit: Visit, start: State, context: Context): Split {
  const shared = DIALECT_TRAITS[context.dialect].lastStageShared
    ? "on"
    : isBash(context.dialect)
      ? start.settings.lastpipe
      : "off";
  const last = node.stages.at(-1) as Command;
  let state: State | undefined = start;
  for (const stage of node.stages.slice(0, -1))
    state = runSubshell("stage", stage, [stage], visit, state, context).after;
  if (shared === "on") {
    const subshell = createSubshell("stage", last, visit, shared, context);
    const exitCount = context.exits.length;
    const split = runCommand(last, state, context);
    const aborts = context.exits.slice(exitCount).filter((outcome) => outcome.leaves === "errexit");
    endSubshell(subshell, [...statusesOf(split), ...aborts]);
    state = either(split);
  } else {
    state = runSubshell("stage", last, [last], visit, state, context, shared).after;
  }
  if (!state) return UNREACHABLE;

  const { pipefail } = start.settings;
  const deciding = pipefail === "off" ? visit.subshells.slice(-1) : visit.subshells;
  const failures = deciding.flatMap((stage) => stage.failure ?? NONE);
  const succeeds = pipefail !== "on" || deciding.every((stage) => stage.success);
  if (pipefail === "unknown") addUse(failures, "unknown", node);
  const lastSuccess = visit.subshells.at(-1)?.success;
  return finish(visit, state, context, {
    success: succeeds && lastSuccess ? passOn(visit, [lastSuccess], false) : undefined,
    failure: passOn(visit, failures, true),
  });
}

export function runBackground(node: Background, visit: Visit, state: State, context: Context): Split {
  const { subshell, after } = runSubshell("background", node, [node.command], visit, state, context);
  return finishWithCause(visit, { ...after, jobs: recentJobs([...after.jobs, subshell]) }, context, 0);
}

/** Records a new shell process, whose statuses are known, as a subshell of `owner`. */
export function recordNewShell(node: Node, owner: Visit, context: Context, statuses: readonly Outcome[]): Subshell {
  const subshell = createSubshell("shell", node, owner, "off", context);
  endSubshell(subshell, statuses);
  return subshell;
}
