import type { Background, Command, Node } from "../../syntax/tree.js";
import { type Context, innerContext } from "./context.js";
import { DIALECT_TRAITS, isBash } from "../dialects.js";
import type { Outcome, Subshell, Visit } from "../facts.js";
import { runList } from "./interpret.js";
import { added, both, NONE } from "../lists.js";
import { finishWithCause, passOn, passOnExits } from "./outcomes.js";
import { changeSettings, joinSettings, type Settings } from "../settings.js";
import type { Setting } from "../setup.js";
import { either, type Split, type State, statusesOf } from "./state.js";
import { createValue, mergeValues, type Value } from "../values.js";

export function createSubshell(
  kind: Subshell["kind"],
  node: Node,
  owner: Visit,
  shared: Setting,
  context: Context,
): Subshell {
  const subshell = { kind, node, owner, outer: context.subshell, shared, success: undefined, failure: undefined };
  owner.subshells = added(owner.subshells, subshell);
  if (context.frame.local) context.analysis.flow.subshells.push(subshell);
  return subshell;
}

export function endSubshell(subshell: Subshell, statuses: readonly Outcome[]): void {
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

/** The parent's state, with a note on each variable that the subshell set for itself alone. */
function strandAssignments(end: State, parent: State, subshell: Subshell, context: Context): State {
  const lost = end.variables.assigned(parent.variables);
  const stranded = lost.map((value) => strandedValue(value, parent.variables.get(value.name) as Value, subshell));
  if (context.frame.local) for (const { name } of lost) context.analysis.flow.strandedNames.add(name);
  return parent.withVariables(parent.variables.withAll(stranded));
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
  const end = either(split);
  endSubshell(subshell, both(statusesOf(split), inner.exits));

  const after = end && end.variables !== state.variables ? strandAssignments(end, state, subshell, context) : state;
  if (shared === "off") return { subshell, after };
  passOnExits(owner, inner.exits, context);
  const changesOptions = end && end.settings !== settings;
  return { subshell, after: changesOptions ? after.withSettings(joinSettings(state.settings, end.settings)) : after };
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
