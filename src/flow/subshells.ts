import type { Background, Command, Node, Pipeline } from "../syntax/tree.js";
import { type Context, innerContext } from "./context.js";
import { DIALECT_TRAITS, isBash } from "./dialects.js";
import type { Outcome, Subshell, Visit } from "./facts.js";
import { runCommand, runList } from "./interpret.js";
import { added, addUse, finish, finishWithCause, passOn, passOnExits } from "./outcomes.js";
import { changeSettings, joinSettings, type Settings } from "./settings.js";
import type { Setting } from "./setup.js";
import { either, NONE, type Split, type State, statusesOf, UNREACHABLE } from "./state.js";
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
  return !settings.errTrap || settings.errTrapHidden || inherited
    ? settings
    : changeSettings(settings, { errTrapHidden: true });
}

function substitutionSettings(settings: Settings, context: Context): Settings {
  const { dialect } = context;
  const kept = isBash(dialect) ? settings.inheritErrexit : DIALECT_TRAITS[dialect].errexitInSubstitution;
  if (settings.errexit === "off" || kept === "on") return settings;
  return changeSettings(settings, { errexit: kept, errexitDropped: kept === "off" && settings.errexit === "on" });
}

function strandedValue(lost: Value, kept: Value, subshell: Subshell): Value {
  if (subshell.shared === "unknown") return mergeValues(kept, lost);
  const { mayBeZero, mayBeNonZero, cause } = kept;
  return createValue("stranded", lost.name, { inputs: [kept], mayBeZero, mayBeNonZero, cause, lost, subshell });
}

function contextOf(subshell: Subshell, outer: Context): Context {
  const inner = innerContext(outer);
  inner.subshell = subshell;
  inner.exits = [];
  if (subshell.shared === "off") inner.returns = inner.loop = undefined;
  const reaches = DIALECT_TRAITS[outer.dialect].conditionReaches[subshell.kind] ?? "on";
  if (outer.ignoring !== "off" && reaches !== "on") inner.ignoring = reaches;
  return inner;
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
  const inner = contextOf(subshell, context);
  const inherited = withErrTrapHidden(state.settings, context);
  const settings = kind === "substitution" ? substitutionSettings(inherited, context) : inherited;
  const split = runList(body, state.withSettings(settings).withJobs(NONE), inner);
  endSubshell(subshell, statusesOf(split).concat(inner.exits));

  const end = either(split);
  const lost = end?.variables.assigned(state.variables) ?? NONE;
  const stranded = lost.map((value) => strandedValue(value, state.variables.get(value.name) as Value, subshell));
  const after = state.withVariables(state.variables.withAll(stranded));
  if (shared === "off") return { subshell, after };
  passOnExits(owner, inner.exits, context);
  const changesOptions = end && end.settings !== settings;
  return { subshell, after: changesOptions ? after.withSettings(joinSettings(state.settings, end.settings)) : after };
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
  return finishWithCause(visit, after.withJobs([...after.jobs, subshell]), context, 0);
}

/** Records a new shell process, whose statuses are known, as a subshell of `owner`. */
export function recordNewShell(node: Node, owner: Visit, context: Context, statuses: readonly Outcome[]): Subshell {
  const subshell = createSubshell("shell", node, owner, "off", context);
  endSubshell(subshell, statuses);
  return subshell;
}
