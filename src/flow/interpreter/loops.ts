import type { For, While, Word } from "../../syntax/tree.js";
import { assignUnknown } from "./assignments.js";
import { runCondition } from "./branches.js";
import { type Context, innerContext, type Loop } from "./context.js";
import { createEntry, feedEntry, startAt } from "./entries.js";
import { expandArithmetic, expandWords } from "./expansion.js";
import type { Visit } from "../facts.js";
import { runList } from "./interpret.js";
import { NONE } from "../lists.js";
import { createOutcome, overwriteStatus, succeedByDefault, withOutcome } from "./outcomes.js";
import { behaveAlike, joinSettings } from "../settings.js";
import {
  either,
  join,
  joinAll,
  joinSplits,
  type Split,
  splitByStatus,
  type State,
  UNREACHABLE,
  watchStates,
} from "./state.js";
import type { Value } from "../values.js";
import { Layer, Variables } from "./variables.js";

/** Each level of loops can double the passes, so a deeper one is analysed only under its first iteration's options. */
const MAX_REPEATED_LEVELS = 3;

/** Given the state at the top of an iteration: the state at its bottom, and the one in which a condition ends the loop. */
type Iteration = (head: State, context: Context) => { bottom: Split; finished?: State | undefined };

interface Pass {
  /** Where the next iteration would start. */
  again: State | undefined;
  finished: State | undefined;
  broken: State | undefined;
}

/** Completes the placeholders for the variables at the top of an iteration, and gives those that the body changes. */
function closeLayer(layer: Layer, start: State, again: State | undefined): Value[] {
  const changed = (again?.variables.assigned() ?? NONE).map((value) => {
    const placeholder = layer.startValue(value.name);
    placeholder.inputs.push(value);
    return placeholder;
  });
  for (const [name, placeholder] of layer.incoming) {
    placeholder.inputs.push(start.variables.get(name) as Value);
    for (const input of placeholder.inputs) placeholder.cause |= input.cause;
  }
  return changed;
}

/** Analyses the body once for all iterations, with placeholders for what an iteration starts with. */
function runPass(visit: Visit, start: State, context: Context, iterate: Iteration): Pass {
  const layer = new Layer(context.analysis.slots, "incoming");
  const entry = createEntry(visit.node, start, context);
  const loop: Loop = { breaks: [], continues: [], outer: context.loop, subshell: context.subshell };
  const inner = innerContext(context);
  inner.loop = loop;
  const mendWaysOut = watchStates(waysOut(context));

  const head = startAt(entry, start).withVariables(new Variables(layer)).withAnnounced(undefined);
  const { bottom, finished } = iterate(head, inner);
  const again = join(either(bottom), joinAll(loop.continues));
  const broken = joinAll(loop.breaks);

  feedEntry(entry, start);
  if (again) feedEntry(entry, again);
  for (const outcome of again?.status ?? NONE) if (outcome.failed) outcome.repeatedBy ??= visit;

  const carried = start.variables.withAll(closeLayer(layer, start, again));
  const leave = (state: State): State => state.withVariables(carried.withAll(state.variables.assigned()));
  mendWaysOut(leave);
  return { again: again && leave(again), finished: finished && leave(finished), broken: broken && leave(broken) };
}

function enclosingLoops(context: Context): Loop[] {
  const loops: Loop[] = [];
  for (let loop = context.loop; loop; loop = loop.outer) loops.push(loop);
  return loops;
}

/** The lists in which `return`, `break` and `continue` leave their states. */
export function waysOut(context: Context): State[][] {
  const lists = context.returns ? [context.returns] : [];
  for (let loop = context.loop; loop; loop = loop.outer) lists.push(loop.breaks, loop.continues);
  return lists;
}

/** A body that changes options is analysed again, under what later iterations may have. */
function runLoop(visit: Visit, start: State, context: Context, iterate: Iteration): Pass {
  const pass = runPass(visit, start, context, iterate);
  const settings = joinSettings(start.settings, pass.again?.settings ?? start.settings);
  if (!pass.again || behaveAlike(settings, start.settings)) return pass;
  if (enclosingLoops(context).length >= MAX_REPEATED_LEVELS) {
    const widen = (state?: State): State | undefined => state?.withSettings(joinSettings(state.settings, settings));
    return { again: widen(pass.again), finished: widen(pass.finished), broken: widen(pass.broken) };
  }
  const later = runLoop(visit, pass.again.withSettings(settings), context, iterate);
  return {
    again: join(pass.again, later.again),
    finished: join(pass.finished, later.finished),
    broken: join(pass.broken, later.broken),
  };
}

/** A loop that waits for jobs runs whenever there are any. */
function withJobsOf(again: State | undefined, state: State): State {
  return again ? state.withJobs(again.jobs) : state;
}

export function runWhile(node: While, visit: Visit, start: State, context: Context): Split {
  const { again, finished, broken } = runLoop(visit, start, context, (head, inner) => {
    const { ok, failed } = runCondition(node.condition, node, head, inner);
    return { bottom: runList(node.body, node.until ? failed : ok, inner), finished: node.until ? ok : failed };
  });
  // The loop's status is that of its body, not of the condition that ended it.
  const ended = finished && withJobsOf(again, finished.withHandling(start.handling, finished.announced));
  const afterBody = again && ended?.withStatus(again.status);
  return joinSplits([ended && succeedByDefault(visit, ended), afterBody, broken].map(splitByStatus));
}

function alwaysYields(word: Word): boolean {
  return word.literal !== undefined && !/[*?[]/.test(word.literal);
}

export function runFor(node: For, visit: Visit, before: State, context: Context): Split {
  const { arithmetic, variable, items } = node;
  const start = expandArithmetic(arithmetic?.init, visit, expandWords(items ?? NONE, visit, before, context), context);
  const { again, broken } = runLoop(visit, start, context, (head, inner) => {
    const named = variable === undefined ? head : assignUnknown(variable, head);
    const bottom = runList(node.body, expandArithmetic(arithmetic?.test, visit, named, inner), inner);
    const step = (state: State | undefined): State | undefined =>
      state && expandArithmetic(arithmetic?.step, visit, state, inner);
    return { bottom: { ok: step(bottom.ok), failed: step(bottom.failed) } };
  });
  const endless = arithmetic !== undefined && arithmetic.test === undefined;
  const skipped =
    endless || (!node.select && items?.some(alwaysYields))
      ? undefined
      : succeedByDefault(visit, withJobsOf(again, start));
  return joinSplits([skipped, endless ? undefined : again, broken].map(splitByStatus));
}

/** `break` and `continue`. */
export function jump(kind: "breaks" | "continues", visit: Visit, state: State, context: Context): Split {
  overwriteStatus(visit, visit.previous);
  const success = createOutcome(visit, 0);
  const next = withOutcome(state, success, [visit]);
  const loops = enclosingLoops(context);
  const loop = loops[Math.min(Number(visit.invocation?.args[0]?.literal ?? 1) || 1, loops.length) - 1];
  loop?.[kind].push(next);
  if (loop && loop.subshell === context.subshell) return UNREACHABLE;
  // With no loop of its own, a subshell ends here in some shells and goes on in others.
  if (context.subshell) context.exits.push(success);
  return { ok: next, failed: undefined };
}
