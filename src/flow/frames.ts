import type { Command, Script } from "../syntax/tree.js";
import { type Context, createFrame, type Summary } from "./context.js";
import type { Frame, Visit } from "./facts.js";
import { runList } from "./interpret.js";
import { added, createEntry, feedEntry, leaveShell, passOn } from "./outcomes.js";
import { scriptOf } from "./script-index.js";
import { type Settings, settingsKey } from "./settings.js";
import { joinSplits, NONE, recentJobs, type Split, splitByStatus, type State, statusesOf } from "./state.js";
import { Layer, Variables } from "./variables.js";

/** Past these a call is treated as unknown, which keeps the stack and the time bounded. */
const MAX_DEPTH = 300;
const MAX_CONTEXTS = 24;

export interface Body {
  kind: Frame["kind"];
  node: Command | Script;
  commands: readonly Command[];
}

export function freshState(settings: Settings, layer: Layer): State {
  const variables = new Variables(layer);
  return { settings, status: NONE, pipelines: NONE, variables, jobs: NONE, handling: undefined, announced: undefined };
}

/** Analyses a body under these settings, or gives the summary from last time. Undefined for a recursive call. */
export function summarise({ kind, node, commands }: Body, settings: Settings, caller: Context): Summary | undefined {
  const { analysis, dialect, ignoring, trapped } = caller;
  const key = `${settingsKey(settings)} ${ignoring} ${trapped} ${dialect}`;
  let known = analysis.summaries.get(node);
  if (!known) analysis.summaries.set(node, (known = new Map<string, Summary>()));
  const earlier = known.get(key);
  if (earlier) return earlier.returned ? earlier : undefined;
  if (analysis.depth > MAX_DEPTH || known.size >= MAX_CONTEXTS) return undefined;

  const { path, text } = scriptOf(node);
  const frame = createFrame(kind, node, path === analysis.flow.script.path && text === analysis.flow.script.text);
  const returns: State[] = [];
  const context: Context = {
    ...caller,
    frame,
    subshell: undefined,
    guard: undefined,
    exits: [],
    returns,
    loop: undefined,
  };
  const layer = new Layer(analysis.slots, kind === "shell" ? "outside" : "incoming");
  const fresh = freshState(settings, layer);
  const entry = createEntry(node, fresh, context);
  const summary: Summary = { frame, entry, layer, returned: undefined };
  known.set(key, summary);

  const end = runList(commands, { ...fresh, status: entry.results, pipelines: [entry] }, context);
  summary.returned = joinSplits([end, ...returns.map(splitByStatus)]);
  frame.returns = statusesOf(summary.returned);
  frame.exits = context.exits;
  return summary;
}

/** The caller's states after the body. Their statuses are still those from inside it. */
export function applySummary(summary: Summary, visit: Visit, state: State, context: Context): Split {
  const { frame, entry, layer, returned } = summary;
  frame.callers.push(visit);
  visit.callees = added(visit.callees, frame);
  context.frame.doesWork ||= frame.doesWork;
  context.frame.prints ||= frame.prints;
  feedEntry(entry, state.status);
  for (const [name, value] of layer.incoming) {
    const passed = state.variables.get(name);
    if (passed && value.inputs.at(-1) !== passed) value.inputs.push(passed);
  }
  for (const how of frame.exits.length > 0 ? (["exit", "errexit"] as const) : NONE) {
    const exits = frame.exits.filter((outcome) => outcome.leaves === how);
    for (const failed of [false, true]) leaveShell(passOn(visit, exits, failed), how, context);
  }

  const resume = (inner: State | undefined): State | undefined => {
    if (!inner) return undefined;
    let { variables } = state;
    for (const value of inner.variables.assigned())
      if (!frame.locals.has(value.name)) variables = variables.with(value);
    const jobs = inner.jobs.length > 0 ? recentJobs([...state.jobs, ...inner.jobs]) : state.jobs;
    return { ...state, settings: inner.settings, status: inner.status, pipelines: [visit], variables, jobs };
  };
  return { ok: resume(returned?.ok), failed: resume(returned?.failed) };
}
