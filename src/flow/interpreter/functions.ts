import type { BatsTest, Command, FunctionDefinition, Word } from "../../syntax/tree.js";
import { argumentsFor, inheritQuestions, isHelper } from "./calls.js";
import type { Arguments } from "./parameters.js";
import { type Analysis, type Context, innerContext, noteNotFollowed, type Summary } from "./context.js";
import { Cause, type Frame, type Outcome, type Visit } from "../facts.js";
import { applySummary, summarise } from "./frames.js";
import type { Invocation } from "../../commands/invocation.js";
import { leadsToLinted, setsThingsUp } from "./reach.js";
import { lastOf } from "../lists.js";
import { memoised } from "../memoised.js";
import { ALL_UNKNOWN } from "../option-words.js";
import { addUse, afterFailure, causeOf, createOutcome, finishWithCause } from "./outcomes.js";
import { overwriteStatus, withOutcome } from "./outcomes.js";
import { append, scriptOf } from "../script-index.js";
import { behaveAlike, changeSettings, type Settings, withOptions } from "../settings.js";
import { joinSplits, type Split, type State } from "./state.js";
import { withErrTrapHidden } from "./subshells.js";
import { isPredicateName, opensFile } from "../wording.js";

const MAX_ALTERNATIVES = 4;

// In a sourced file, a short function is always followed and a long one never; these are lengths in characters. Those
// in between are followed until so many commands of other files, and more for a longer script, have been analysed.
const SHORT_FUNCTION = 500;
const LONG_FUNCTION = 6000;
const FOREIGN_VISITS = 600;

export function defineFunction(node: FunctionDefinition, { functions }: Analysis): void {
  const earlier = functions.get(node.name);
  if (earlier?.includes(node)) return;
  // A definition under a condition may leave the earlier one in force.
  const standsAlone = !earlier || node.parent.type === "Script";
  functions.set(node.name, standsAlone ? [node] : [...earlier, node].slice(-MAX_ALTERNATIVES));
}

export function definitionsCalledBy(invocation: Invocation, analysis: Analysis): FunctionDefinition[] | undefined {
  const name = invocation.word.literal;
  return name === undefined || invocation.wrappers.length > 0 ? undefined : analysis.functions.get(name);
}

export function summariseFunction(
  node: FunctionDefinition,
  settings: Settings,
  context: Context,
  given?: Arguments,
): Summary | undefined {
  // ksh93 turns errexit off in such a function, and mksh does not.
  const mayDropErrexit = settings.errexit === "on" && isKshFunction(node, context);
  const inside = mayDropErrexit ? withOptions(settings, { errexit: "unknown" }) : settings;
  const summary = summarise("function", node, inside, context, given);
  const { frames } = context.analysis.flow;
  if (summary?.frame.local && !frames.get(node)?.includes(summary.frame)) append(frames, node, summary.frame);
  return summary;
}

function settingsAfterCall(before: Settings, { entry, frame }: Summary, after: Settings, context: Context): Settings {
  if (behaveAlike(after, entry.settings)) return before;
  if (isKshFunction(frame.node, context) || context.analysis.localOptions.has(frame)) return before;
  return after.errTrap === before.errTrap ? changeSettings(after, { errTrapHidden: before.errTrapHidden }) : after;
}

/** In ksh, only a function that is written with the keyword has variables and options of its own. */
export function isKshFunction(node: Frame["node"], { dialect }: Context): boolean {
  return dialect === "ksh" && node.type === "FunctionDefinition" && node.keyword;
}

/** A predicate's failure is an answer, whatever it ran to get it. */
function causeOfCall(failures: readonly Outcome[], visit: Visit): number {
  if (isPredicateName(visit.invocation?.name ?? "")) return Cause.answer;
  const cause = causeOf(failures);
  const reported = failures.some((outcome) => outcome.visit.announced);
  return reported && visit.callees.some((frame) => frame.doesWork) ? cause | Cause.work : cause;
}

/** Ends a call, whose status is that of the body. */
export function finishCall({ ok, failed }: Split, visit: Visit, state: State, context: Context): Split {
  overwriteStatus(visit, visit.previous);
  const unopened = opensFile(visit.node as Command) ? Cause.chore : 0;
  const cause = (failed ? causeOfCall(failed.status, visit) : 0) | unopened;
  return {
    ok: ok && withOutcome(ok, createOutcome(visit, 0, ok.status)),
    failed:
      cause === 0 ? undefined : afterFailure(failed ?? state, createOutcome(visit, cause, failed?.status), context),
  };
}

function enter(summary: Summary, visit: Visit, state: State, context: Context): Split {
  const { ok, failed } = applySummary(summary, visit, state, context);
  return {
    ok: ok?.withSettings(settingsAfterCall(state.settings, summary, ok.settings, context)),
    failed: failed?.withSettings(settingsAfterCall(state.settings, summary, failed.settings, context)),
  };
}

/** A call that is not followed may do work, read any variable, and change the options that its text mentions. */
function skipCall(definitions: FunctionDefinition[], visit: Visit, state: State, context: Context): Split {
  visit.invocation = { ...(visit.invocation as Invocation), role: "opaque" };
  noteNotFollowed(visit, "the function that it calls is recursive, or too long or deep to follow", context);
  context.frame.doesWork = true;
  context.analysis.usedValues.push(...state.variables.assigned());
  const doubts = definitions.some(mentionsOptions) ? ALL_UNKNOWN : {};
  return finishWithCause(visit, state.withSettings(withOptions(state.settings, doubts)), context, Cause.opaque);
}

const homeOf = memoised((node: FunctionDefinition) => scriptOf(node));

function textOf(node: FunctionDefinition): string {
  return homeOf(node).text.slice(node.start, node.end);
}

const mentionsOptions = memoised((node: FunctionDefinition) => /\b(set [-+]\w*[eEo]|(un)?setopt\b)/.test(textOf(node)));

/** Hundreds of small scripts may source one huge library, and each would pay for all that it reaches there. */
function isWorthFollowing(node: FunctionDefinition, analysis: Analysis): boolean {
  const { flow, foreignVisits, summaries, caller, lintedDepth } = analysis;
  const length = node.end - node.start;
  if (length <= SHORT_FUNCTION || summaries.has(node) || homeOf(node).path === flow.script.path) return true;
  // Of a caller, only the way to the file being checked matters, and the options that are set on it.
  if (caller && lintedDepth === 0)
    return leadsToLinted(node, analysis) || (length <= LONG_FUNCTION && setsThingsUp(node.body));
  return length <= LONG_FUNCTION && foreignVisits < FOREIGN_VISITS + flow.script.text.length / 8;
}

/** What a file calls while it is being sourced seldom changes anything for the script, and in a subshell never. */
function isBesideThePoint(definitions: FunctionDefinition[], { analysis, frame, subshell }: Context): boolean {
  const file = lastOf(analysis.sourcing);
  if (!file || frame.local || analysis.caller?.route.some(({ loads }) => loads.path === file.path)) return false;
  const leads = (node: FunctionDefinition): boolean =>
    homeOf(node) === analysis.flow.script || leadsToLinted(node, analysis);
  if (analysis.caller && definitions.some(leads)) return false;
  return subshell?.shared === "off" || !definitions.some(({ body }) => setsThingsUp(body));
}

/** Where errexit is not on, a condition around the call changes nothing, unless the function turns it on. */
function summariseCall(
  node: FunctionDefinition,
  args: readonly Word[],
  settings: Settings,
  context: Context,
): Summary | undefined {
  // Most functions turn out to ask nothing of their arguments.
  const asks = isHelper(node) && context.analysis.summaries.get(node)?.[0]?.call?.questions.length !== 0;
  const given = asks ? argumentsFor(args, context) : undefined;
  if (context.ignoring !== "off" && settings.errexit !== "on" && !settings.errTrap && !mentionsOptions(node)) {
    const plain = innerContext(context);
    plain.ignoring = "off";
    const summary = summariseFunction(node, settings, plain, given);
    if (!summary?.frame.arms) return summary;
  }
  return summariseFunction(node, settings, context, given);
}

export function callFunction(
  definitions: FunctionDefinition[],
  args: readonly Word[],
  visit: Visit,
  state: State,
  context: Context,
): Split {
  if (isBesideThePoint(definitions, context)) return finishWithCause(visit, state, context, Cause.opaque);
  const inside = withErrTrapHidden(state.settings, context);
  const summaries = definitions.map((node) =>
    isWorthFollowing(node, context.analysis) ? summariseCall(node, args, inside, context) : undefined,
  );
  if (summaries.includes(undefined)) return skipCall(definitions, visit, state, context);
  for (const summary of summaries) inheritQuestions(summary?.call, args, context);
  const end =
    summaries.length === 1
      ? enter(summaries[0] as Summary, visit, state, context)
      : joinSplits(summaries.map((summary) => enter(summary as Summary, visit, state, context)));
  return finishCall(end, visit, state, context);
}

export function runBatsTest(node: BatsTest, state: State, context: Context): void {
  context.analysis.pendingTests.push(() => {
    const frame = summarise("test", node, state.settings, context)?.frame;
    if (frame) addUse([...frame.returns, ...frame.exits], "result", node);
  });
}
