import type { BatsTest, Command, FunctionDefinition } from "../syntax/tree.js";
import type { Analysis, Context, Summary } from "./context.js";
import { Cause, type Frame, type Outcome, type Visit } from "./facts.js";
import { applySummary, summarise } from "./frames.js";
import type { Invocation } from "./invocation.js";
import { addUse, afterFailure, causeOf, createOutcome, finishWithCause } from "./outcomes.js";
import { overwriteStatus, withStatus } from "./outcomes.js";
import { append } from "./script-index.js";
import { type Settings, settingsKey } from "./settings.js";
import { joinSplits, type Split, type State } from "./state.js";
import { withErrTrapHidden } from "./subshells.js";
import { isPredicateName, opensFile } from "./wording.js";

const MAX_ALTERNATIVES = 4;

export function defineFunction(node: FunctionDefinition, { functions }: Analysis): void {
  const earlier = functions.get(node.name) ?? [];
  if (earlier.includes(node)) return;
  // A definition under a condition may leave the earlier one in force.
  functions.set(node.name, node.parent.type === "Script" ? [node] : [...earlier, node].slice(-MAX_ALTERNATIVES));
}

export function definitionsCalledBy(invocation: Invocation, analysis: Analysis): FunctionDefinition[] | undefined {
  const name = invocation.word.literal;
  return name === undefined || invocation.wrappers.length > 0 ? undefined : analysis.functions.get(name);
}

export function summariseFunction(node: FunctionDefinition, settings: Settings, context: Context): Summary | undefined {
  const summary = summarise({ kind: "function", node, commands: [node.body] }, settings, context);
  const { frames } = context.analysis.flow;
  if (summary?.frame.local && !frames.get(node)?.includes(summary.frame)) append(frames, node, summary.frame);
  return summary;
}

function makesOptionsLocal({ node, invocation }: Visit): boolean {
  if (node.type === "Declaration") return node.words.some(({ literal }) => literal === "-");
  const local = (pattern: RegExp): boolean =>
    invocation?.args.some(({ literal }) => pattern.test(literal ?? "")) ?? false;
  return invocation?.name === "emulate" ? local(/^-\w*L/) : invocation?.name === "setopt" && local(/^local_?options$/i);
}

function settingsAfterCall(
  before: Settings,
  inside: Settings,
  after: Settings,
  frame: Frame,
  context: Context,
): Settings {
  if (after === inside || settingsKey(after) === settingsKey(inside)) return before;
  const scoped = context.dialect === "ksh" && frame.node.type === "FunctionDefinition" && frame.node.keyword;
  if (scoped || frame.visits.some(makesOptionsLocal)) return before;
  return after.errTrap === before.errTrap ? { ...after, errTrapHidden: before.errTrapHidden } : after;
}

/** A predicate's failure is an answer, whatever it ran to get it. */
function causeOfCall(failures: readonly Outcome[], visit: Visit): number {
  const cause = causeOf(failures);
  if (isPredicateName(visit.invocation?.name ?? "")) return Cause.answer;
  const reported = failures.some((outcome) => outcome.visit.announced);
  return reported && visit.callees.some((frame) => frame.doesWork) ? cause | Cause.work : cause;
}

/** Ends a call, whose status is that of the body. */
export function finishCall({ ok, failed }: Split, visit: Visit, state: State, context: Context): Split {
  overwriteStatus(visit, visit.previous);
  const unopened = opensFile(visit.node as Command) ? Cause.chore : 0;
  const cause = (failed ? causeOfCall(failed.status, visit) : 0) | unopened;
  return {
    ok: ok && withStatus(ok, createOutcome(visit, 0, ok.status)),
    failed:
      cause === 0 ? undefined : afterFailure(failed ?? state, createOutcome(visit, cause, failed?.status), context),
  };
}

export function callFunction(definitions: FunctionDefinition[], visit: Visit, state: State, context: Context): Split {
  const inside = withErrTrapHidden(state.settings, context);
  const summaries = definitions.map((definition) => summariseFunction(definition, inside, context));
  if (!summaries.every((summary) => summary !== undefined)) {
    visit.invocation = { ...(visit.invocation as Invocation), role: "opaque" };
    return finishWithCause(visit, state, context, Cause.opaque);
  }
  const ends = summaries.map((summary): Split => {
    const { ok, failed } = applySummary(summary, visit, state, context);
    const back = (end: State | undefined): State | undefined =>
      end && { ...end, settings: settingsAfterCall(state.settings, inside, end.settings, summary.frame, context) };
    return { ok: back(ok), failed: back(failed) };
  });
  return finishCall(ends.length === 1 ? (ends[0] as Split) : joinSplits(ends), visit, state, context);
}

export function runBatsTest(node: BatsTest, state: State, context: Context): void {
  context.analysis.pendingTests.push(() => {
    const frame = summarise({ kind: "test", node, commands: [node.body] }, state.settings, context)?.frame;
    if (frame) addUse([...frame.returns, ...frame.exits], "result", node);
  });
}
