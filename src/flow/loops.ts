import type { For, While, Word } from "../syntax/tree.js";
import { assignUnknown } from "./assignments.js";
import { runCondition } from "./branches.js";
import type { Context, Loop } from "./context.js";
import { expandArithmetic, expandWords } from "./expansion.js";
import type { Outcome, Visit } from "./facts.js";
import { runList } from "./interpret.js";
import { createEntry, createOutcome, feedEntry, overwriteStatus, succeedByDefault, withStatus } from "./outcomes.js";
import { joinSettings, settingsKey } from "./settings.js";
import { either, joinAll, joinSplits, NONE, type Split, splitByStatus, type State, UNREACHABLE } from "./state.js";
import { Layer, Variables } from "./variables.js";

/** Given the state at the top of an iteration: the state at its bottom, and the one in which a condition ends the loop. */
type Iteration = (head: State, context: Context) => { bottom: Split; finished?: State | undefined };

interface Pass {
  /** Where the next iteration would start. */
  again: State | undefined;
  finished: State | undefined;
  broken: State | undefined;
}

/** Analyses the body once for all iterations, with placeholders for what an iteration starts with. */
function runPass(visit: Visit, start: State, context: Context, iterate: Iteration): Pass {
  const layer = new Layer(context.analysis.slots, "incoming");
  const entry = createEntry(visit.node, start, context);
  const loop: Loop = { breaks: [], continues: [], outer: context.loop };
  const returns: State[] | undefined = context.returns && [];
  const outerJumps = enclosingLoops(context).flatMap((outer) => [outer.breaks, outer.continues]);
  const jumpCounts = outerJumps.map((jumps) => jumps.length);
  const variables = new Variables(layer);
  const head = { ...start, status: entry.results, pipelines: [entry], variables, announced: undefined };

  const { bottom, finished } = iterate(head, { ...context, loop, returns });
  const again = joinAll([either(bottom), ...loop.continues]);
  const broken = joinAll(loop.breaks);

  const repeated = again?.variables.assigned() ?? [];
  for (const value of repeated) layer.startValue(value.name).inputs.push(value);
  for (const [name, value] of layer.incoming) value.inputs.push(start.variables.get(name) ?? value);
  feedEntry(entry, [...start.status, ...(again?.status ?? NONE)]);
  for (const outcome of again?.status ?? NONE) if (outcome.failed) outcome.repeatedBy ??= visit;

  const carried = repeated.reduce((all, { name }) => all.with(layer.startValue(name)), start.variables);
  const leave = (state: State): State => ({
    ...state,
    variables: state.variables.assigned().reduce((all, value) => all.with(value), carried),
  });
  for (const state of returns ?? NONE) context.returns?.push(leave(state));
  outerJumps.forEach((jumps, at) => jumps.push(...jumps.splice(jumpCounts[at] ?? 0).map(leave)));
  return { again: again && leave(again), finished: finished && leave(finished), broken: broken && leave(broken) };
}

function enclosingLoops(context: Context): Loop[] {
  const loops: Loop[] = [];
  for (let loop = context.loop; loop; loop = loop.outer) loops.push(loop);
  return loops;
}

/** A body that changes options is analysed again, under what later iterations may have. */
function runLoop(visit: Visit, start: State, context: Context, iterate: Iteration): Pass {
  const pass = runPass(visit, start, context, iterate);
  const settings = joinSettings(start.settings, pass.again?.settings ?? start.settings);
  if (settingsKey(settings) === settingsKey(start.settings)) return pass;
  const later = runLoop(visit, { ...start, settings }, context, iterate);
  return {
    again: joinAll([pass.again, later.again]),
    finished: joinAll([pass.finished, later.finished]),
    broken: joinAll([pass.broken, later.broken]),
  };
}

export function runWhile(node: While, visit: Visit, start: State, context: Context): Split {
  const { again, finished, broken } = runLoop(visit, start, context, (head, inner) => {
    const { ok, failed } = runCondition(node.condition, node, head, inner);
    return { bottom: runList(node.body, node.until ? failed : ok, inner), finished: node.until ? ok : failed };
  });
  // The loop's status is that of its body, not of the condition that ended it.
  const ended = finished && { ...finished, handling: start.handling, jobs: again?.jobs ?? finished.jobs };
  const afterBody = ended && again && { ...ended, status: again.status };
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
  const skipped = endless || (!node.select && items?.some(alwaysYields)) ? undefined : succeedByDefault(visit, start);
  return joinSplits([skipped, endless ? undefined : again, broken].map(splitByStatus));
}

/** `break` and `continue`. */
export function jump(kind: "breaks" | "continues", visit: Visit, state: State, context: Context): Split {
  overwriteStatus(visit, visit.previous);
  const success: Outcome = createOutcome(visit, 0);
  const next = withStatus({ ...state, pipelines: [visit] }, success);
  const loops = enclosingLoops(context);
  const loop = loops[Math.min(Number(visit.invocation?.args[0]?.literal ?? 1) || 1, loops.length) - 1];
  if (loop) {
    loop[kind].push(next);
    return UNREACHABLE;
  }
  // With no loop of its own, a subshell ends here in some shells and goes on in others.
  if (context.subshell) context.exits.push(success);
  return { ok: next, failed: undefined };
}
