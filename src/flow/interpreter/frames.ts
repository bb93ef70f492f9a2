import type { BatsTest, FunctionDefinition, Script } from "../../syntax/tree.js";
import {
  type Comeback,
  type Context,
  createFrame,
  type Effects,
  innerContext,
  isInLintedFile,
  type Summary,
} from "./context.js";
import { answersAlike, type Call, isHelper } from "./calls.js";
import type { Arguments } from "./parameters.js";
import { createEntry, feedEntry, startAt } from "./entries.js";
import type { Frame, Outcome, Visit } from "../facts.js";
import { runList } from "./interpret.js";
import { added, lastOf, NONE } from "../lists.js";
import { passOn, passOnExits } from "./outcomes.js";
import { append } from "../script-index.js";
import { behaveAlike, type Settings } from "../settings.js";
import { joinSplits, type Split, splitByStatus, State, statusesOf } from "./state.js";
import { Layer, Variables } from "./variables.js";

/** Past these a call is treated as unknown, which keeps the stack and the time bounded. */
const MAX_DEPTH = 200;
const MAX_CONTEXTS = 24;

/** A helper is analysed again for other arguments until that has cost so many characters, or so many times. */
const HELPER_CHARACTERS = 16_000;
const MAX_HELPER_CONTEXTS = 64;

/** A body with more ways out than this hands its callers one outcome for them all. */
const MAX_WAYS_OUT = 48;

type Body = Script | FunctionDefinition | BatsTest;

export function freshState(settings: Settings, layer: Layer): State {
  return new State(settings, NONE, NONE, new Variables(layer), NONE, undefined, undefined);
}

function bundle(outcomes: readonly Outcome[], frame: Frame): readonly Outcome[] {
  if (outcomes.length <= MAX_WAYS_OUT) return outcomes;
  const alike = new Map<Outcome["leaves"], Outcome[]>();
  for (const outcome of outcomes) append(alike, outcome.leaves, outcome);
  return [...alike].flatMap(([leaves, group]) => {
    const bundles = [false, true].flatMap((failed) => passOn(frame.visits[0] as Visit, group, failed) ?? NONE);
    for (const outcome of bundles) outcome.leaves = leaves;
    return bundles;
  });
}

function comeback(state: State | undefined, frame: Frame): Comeback | undefined {
  if (!state) return undefined;
  const assigned = state.variables.assigned();
  const globals = frame.locals.size === 0 ? assigned : assigned.filter(({ name }) => !frame.locals.has(name));
  return { state: state.withStatus(bundle(state.status, frame)), globals };
}

function hasContext({ entry }: Summary, settings: Settings, { dialect, ignoring, trapped }: Context): boolean {
  const { scope } = entry;
  const sameScope = scope.dialect === dialect && scope.ignoring === ignoring && scope.trapped === trapped;
  return sameScope && behaveAlike(entry.settings, settings);
}

/** Analyses a body under these settings, or gives the summary from last time. Undefined for a recursive call. */
export function summarise(
  kind: Frame["kind"],
  node: Body,
  settings: Settings,
  caller: Context,
  given?: Arguments,
): Summary | undefined {
  const { analysis } = caller;
  const known = analysis.summaries.get(node) ?? NONE;
  for (const earlier of known) {
    if (!hasContext(earlier, settings, caller)) continue;
    if (!earlier.effects) return undefined;
    if (answersAlike(earlier.call, given)) return earlier;
  }
  const call: Call | undefined =
    node.type === "FunctionDefinition" && isHelper(node)
      ? { definition: node, given, questions: [], weight: 0, pruned: false }
      : undefined;
  const forArguments = call ? Math.min(MAX_HELPER_CONTEXTS, HELPER_CHARACTERS / (node.end - node.start)) : 0;
  if (given && known.length >= forArguments) return summarise(kind, node, settings, caller);
  if (analysis.depth > MAX_DEPTH || known.length >= forArguments + MAX_CONTEXTS) return undefined;

  const frame = createFrame(kind, node, isInLintedFile(node, analysis));
  const context = innerContext(caller);
  context.call = call;
  context.frame = frame;
  context.subshell = context.guard = context.loop = undefined;
  context.exits = [];
  context.returns = [];
  const layer = new Layer(analysis.slots, kind === "shell" ? "outside" : "incoming");
  const fresh = freshState(settings, layer);
  const summary: Summary = { frame, entry: createEntry(node, fresh, context), layer, call, effects: undefined };
  append(analysis.summaries, node, summary);

  const commands = node.type === "Script" ? node.body : [node.body];
  if (frame.local) analysis.lintedDepth++;
  const end = runList(commands, startAt(summary.entry, fresh), context);
  if (frame.local) analysis.lintedDepth--;
  const returned = context.returns.length === 0 ? end : joinSplits([end, ...context.returns.map(splitByStatus)]);
  frame.returns = statusesOf(returned);
  frame.exits = context.exits;
  summary.effects = {
    ok: comeback(returned.ok, frame),
    failed: comeback(returned.failed, frame),
    exits: bundle(frame.exits, frame),
  };
  return summary;
}

function resume(back: Comeback | undefined, caller: State, pipelines: readonly Visit[]): State | undefined {
  if (!back) return undefined;
  const { settings, status, jobs } = back.state;
  const variables = caller.variables.withAll(back.globals);
  const state = new State(settings, status, pipelines, variables, caller.jobs, caller.handling, caller.announced);
  return jobs.length > 0 ? state.withJobs(caller.jobs.concat(jobs)) : state;
}

function feedLayer({ incoming }: Layer, { variables }: State): void {
  for (const value of incoming.values()) {
    const passed = variables.get(value.name);
    if (passed && lastOf(value.inputs) !== passed) value.inputs.push(passed);
  }
}

/** The caller's states after the body. Their statuses are still those from inside it. */
export function applySummary(summary: Summary, visit: Visit, start: State, context: Context): Split {
  const { frame, entry, layer } = summary;
  const { ok, failed, exits } = summary.effects as Effects;
  frame.callers.push(visit);
  visit.callees = added(visit.callees, frame);
  context.frame.doesWork ||= frame.doesWork;
  context.frame.prints ||= frame.prints;
  context.frame.arms ||= frame.arms;
  feedEntry(entry, start);
  if (layer.incoming.size > 0) feedLayer(layer, start);
  passOnExits(visit, exits, context);

  const state = context.analysis.reapers.has(frame) ? reapJobs(start, context) : start;
  const pipelines = [visit];
  return { ok: resume(ok, state, pipelines), failed: resume(failed, state, pipelines) };
}

/** After `wait` or `kill`, no job is known to be running. */
export function reapJobs(state: State, context: Context): State {
  if (!context.subshell) context.analysis.reapers.add(context.frame);
  return state.withJobs(NONE);
}
