import type { Node } from "../../syntax/tree.js";
import type { Context } from "./context.js";
import type { Outcome, UseKind, Visit } from "../facts.js";
import { added, NONE, owned } from "../lists.js";
import { errexitActs } from "../settings.js";
import { sideOf, type Split, type State } from "./state.js";

export function causeOf(outcomes: readonly Outcome[]): number {
  let cause = 0;
  for (const outcome of outcomes) cause |= outcome.cause;
  return cause;
}

export function link(source: Outcome, target: Outcome): void {
  source.targets = added(source.targets, target);
  target.sources = added(target.sources, source);
}

export function createOutcome(visit: Visit, cause: number, sources: readonly Outcome[] = NONE): Outcome {
  const outcome: Outcome = {
    visit,
    failed: cause !== 0,
    cause,
    leaves: undefined,
    sources: NONE,
    targets: NONE,
    uses: NONE,
    replacedBy: undefined,
    repeatedBy: undefined,
  };
  if (sources.length > 0) takeFrom(sources, outcome);
  return outcome;
}

function takeFrom(sources: readonly Outcome[], target: Outcome): void {
  target.sources = owned(sources);
  for (const source of sources) source.targets = added(source.targets, target);
}

/** The outcome of `visit` that hands on the successes, or the failures, among `statuses`. */
export function passOn(visit: Visit, statuses: readonly Outcome[], failed: boolean): Outcome | undefined {
  const sources = sideOf(statuses, failed);
  return sources.length > 0 ? createOutcome(visit, causeOf(sources), sources) : undefined;
}

export function addUse(outcomes: readonly Outcome[], kind: UseKind, node: Node): void {
  const use = { kind, node };
  for (const outcome of outcomes) outcome.uses = added(outcome.uses, use);
}

export function overwriteStatus(visit: Visit, statuses: readonly Outcome[]): void {
  for (const outcome of statuses) if (outcome.failed) outcome.replacedBy ??= visit;
}

/** Makes `outcome` the status, without regard to errexit. */
export function withOutcome(state: State, outcome: Outcome, pipelines = state.pipelines): State {
  const { visit } = outcome;
  const status = [outcome];
  visit.results = visit.results.length === 0 ? status : added(visit.results, outcome);
  return state.withStatus(status, pipelines);
}

/** Ends the current shell with this status. */
export function leaveShell(outcome: Outcome | undefined, how: "exit" | "errexit", context: Context): void {
  if (!outcome) return;
  outcome.leaves = how;
  context.exits.push(outcome);
}

/** Ends the current shell in each of the ways in which these statuses end one. */
export function passOnExits(visit: Visit, exits: readonly Outcome[], context: Context): void {
  if (exits.length === 0) return;
  passOnExitsBy("exit", visit, exits, context);
  passOnExitsBy("errexit", visit, exits, context);
}

function passOnExitsBy(how: "exit" | "errexit", visit: Visit, exits: readonly Outcome[], context: Context): void {
  let alike: readonly Outcome[] = NONE;
  for (const exit of exits) if (exit.leaves === how) alike = added(alike, exit);
  if (alike.length === 0) return;
  leaveShell(passOn(visit, alike, false), how, context);
  leaveShell(passOn(visit, alike, true), how, context);
}

/** The state after a failure that errexit and the ERR trap can see; undefined when the shell stops. */
export function afterFailure(
  state: State,
  failure: Outcome,
  context: Context,
  pipelines = state.pipelines,
): State | undefined {
  const { visit } = failure;
  const { errexit, errTrap, errTrapHidden } = state.settings;
  const next = withOutcome(state, failure, pipelines);
  visit.stops = errexitActs(errexit, context.ignoring);
  if (errTrap && !errTrapHidden && context.ignoring !== "on") addUse(next.status, "err-trap", errTrap);
  if (visit.stops === "off") return next;
  addUse(next.status, visit.stops === "on" ? "errexit" : "maybe-errexit", visit.node);
  leaveShell(createOutcome(visit, failure.cause, next.status), "errexit", context);
  return visit.stops === "on" ? undefined : next;
}

export interface Ending {
  success: Outcome | undefined;
  failure: Outcome | undefined;
}

export function statusesOfEnding({ success, failure }: Ending): readonly Outcome[] {
  if (success) return failure ? [success, failure] : [success];
  return failure ? [failure] : NONE;
}

/** Ends a command that sets `$?` and `PIPESTATUS` itself. */
export function finish(visit: Visit, state: State, context: Context, { success, failure }: Ending): Split {
  overwriteStatus(visit, visit.previous);
  const pipelines = [visit];
  return {
    ok: success && withOutcome(state, success, pipelines),
    failed: failure && afterFailure(state, failure, context, pipelines),
  };
}

/** Ends a command that may succeed, and may fail for `cause` unless that is 0. */
export function finishWithCause(visit: Visit, state: State, context: Context, cause: number): Split {
  const failure = cause === 0 ? undefined : createOutcome(visit, cause);
  return finish(visit, state, context, { success: createOutcome(visit, 0), failure });
}

/** The status 0 of an `if` that takes no branch, an empty `case` arm or a loop that does not run. */
export function succeedByDefault(visit: Visit, state: State): State {
  overwriteStatus(visit, state.status);
  return withOutcome(state, createOutcome(visit, 0));
}
