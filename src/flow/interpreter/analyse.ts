import { readShebang } from "../../syntax/dialect.js";
import type { FunctionDefinition, Script } from "../../syntax/tree.js";
import { type Analysis, type Context, createFrame, type Summary, trackVariablesOf } from "./context.js";
import { createEntry } from "./entries.js";
import type { Flow, Frame, Visit } from "../facts.js";
import { freshState } from "./frames.js";
import { defineFunction, summariseFunction } from "./functions.js";
import { runCommand } from "./interpret.js";
import { leadsToLinted, skipperFor } from "./reach.js";
import { readFlags } from "../option-words.js";
import { addUse } from "./outcomes.js";
import { indexScript } from "../script-index.js";
import { DEFAULT_SETTINGS, joinSettings, type Settings, withOffAsUnknown, withOptions } from "../settings.js";
import type { Caller, ShellSetup, Start, Surroundings } from "../setup.js";
import { runSkippedBranches } from "./skipped-branches.js";
import { either, joinAll, type State } from "./state.js";
import { runPendingTraps } from "./traps.js";
import { markUsed } from "../values.js";
import { Layer } from "./variables.js";
import { VisitIndex } from "../visit-index.js";

/** A file without functions is done with once its caller has had the chance to look at its status. */
const STATEMENTS_AFTER_LOADING = 3;

export function startSettings(script: Script, setup: ShellSetup, isLinted = true): Settings {
  const settings = withOptions(DEFAULT_SETTINGS, setup.options);
  if (setup.dialect === "bats") return withOptions(settings, { errexit: "on", errtrace: "on" });
  if (setup.kind === "library") return withOffAsUnknown(settings);
  const shebang = setup.kind === "program" && !setup.startedBy?.dropsShebangOptions && readShebang(script.text);
  if (!shebang) return settings;
  // A bare span is taken to be in the file being checked.
  const where = isLinted ? { start: shebang.start, end: shebang.end } : undefined;
  return withOptions(settings, readFlags(shebang.args, setup.dialect).changes, where);
}

function createAnalysis(script: Script, setup: ShellSetup, surroundings: Surroundings): Analysis {
  const visits: Visit[] = [];
  const flow: Flow = {
    script,
    index: indexScript(script),
    setup,
    main: createFrame("main", script, true),
    isLibrary: setup.kind === "library",
    hasHiddenCode: false,
    unresolvedSource: undefined,
    notFollowed: [],
    visits,
    visitsOf: new VisitIndex(visits, script.text.length),
    frames: new Map(),
    subshells: [],
    statusReads: [],
    pipeStatusReads: [],
    variableReads: [],
    definitions: [],
    strandedNames: new Set(),
    traps: [],
    waits: [],
    embedded: new Map(),
  };
  return {
    flow,
    surroundings,
    caller: undefined,
    leads: new Map(),
    lintedDepth: 0,
    slots: new Map(),
    functions: new Map(),
    summaries: new Map(),
    reapers: new Set(),
    localOptions: new Set(),
    usedValues: [],
    pendingTraps: [],
    pendingTests: [],
    sourcing: [],
    foreignVisits: 0,
    depth: 0,
  };
}

function contextFor(frame: Frame, { dialect }: ShellSetup, analysis: Analysis): Context {
  return {
    analysis,
    dialect,
    frame,
    subshell: undefined,
    guard: undefined,
    ignoring: "off",
    trapped: undefined,
    exits: [],
    returns: [],
    loop: undefined,
    call: undefined,
  };
}

/** Runs a top level, and gives the last state that it can reach. */
function runTop(script: Script, setup: ShellSetup, context: Context): State {
  const { analysis, frame } = context;
  trackVariablesOf(script, analysis);
  const fresh = freshState(startSettings(script, setup, frame.local), new Layer(analysis.slots, "outside"));
  const entry = createEntry(script, fresh, context);
  let last = fresh.withStatus(entry.results.slice(0, setup.kind === "library" ? 2 : 1), [entry]);
  let state: State | undefined = last;
  const { flow, caller, summaries } = analysis;
  const loads = (): number =>
    summaries.get(flow.script)?.reduce((sum, { frame }) => sum + frame.callers.length, 0) ?? 0;
  const earlierLoads = loads();
  const skips = skipperFor(script.body, context);
  let left = STATEMENTS_AFTER_LOADING;
  for (const command of script.body) {
    const isLoaded = caller && loads() > earlierLoads;
    if (isLoaded && flow.index.functions.length === 0 && left-- === 0) state = undefined;
    if (!state) break;
    if (command.type !== "FunctionDefinition" && skips?.(command)) continue;
    state = either(runCommand(command, state, context));
    last = state ?? last;
  }
  frame.returns = joinAll([state, ...(context.returns ?? [])])?.status ?? [];
  frame.exits = context.exits;
  addUse(frame.exits, "result", script);
  return last;
}

/** An analysis whose programs have run, and which has yet to look at the functions that they did not call. */
interface Run {
  context: Context;
  /** What such functions are assumed to start with. */
  settings: Settings;
  detached: Summary[];
}

function runDeferred(analysis: Analysis, settings: Settings): Summary[] {
  for (const runTest of analysis.pendingTests) runTest();
  analysis.pendingTests = [];
  return runPendingTraps(analysis, settings);
}

function runAlone(analysis: Analysis): Run {
  const { flow } = analysis;
  const { script, setup, main } = flow;
  const context = contextFor(main, setup, analysis);
  const last = runTop(script, setup, context);
  const definesOnly = !main.doesWork && flow.frames.size === 0 && flow.index.functions.length > 0;
  flow.isLibrary ||= setup.kind === "program" && setup.dialect !== "bats" && definesOnly;
  addUse(main.returns, flow.isLibrary ? "unknown" : "result", script);
  if (flow.isLibrary) analysis.usedValues.push(...last.variables.assigned());
  const settings = flow.isLibrary ? withOffAsUnknown(last.settings) : last.settings;
  return { context, settings, detached: runDeferred(analysis, settings) };
}

function runAssumed(node: FunctionDefinition, settings: Settings, context: Context): Summary[] {
  const summary = summariseFunction(node, settings, context);
  if (!summary) return [];
  summary.frame.assumed = true;
  addUse([...summary.frame.returns, ...summary.frame.exits], "unknown", node);
  return [summary];
}

function runCaller(caller: Caller, analysis: Analysis): Run {
  const { script, setup, route } = caller;
  const { flow, functions, summaries } = analysis;
  // An earlier caller's own functions are not this one's.
  for (const { name } of analysis.caller ? indexScript(analysis.caller.script).functions : []) functions.delete(name);
  if (summaries.has(flow.script)) for (const node of flow.index.functions) defineFunction(node, analysis);
  analysis.caller = caller;
  analysis.leads = new Map();
  const context = contextFor(createFrame("main", script, false), setup, analysis);
  const { settings } = runTop(script, setup, context);
  addUse(context.frame.returns, setup.kind === "library" ? "unknown" : "result", script);
  const detached = runDeferred(analysis, settings);

  // The files on the way may offer functions that only their own callers use.
  const files = [script, ...route.map(({ loads }) => loads)].filter((file) => file !== flow.script);
  analysis.leads = new Map();
  for (const node of files.flatMap((file) => indexScript(file).functions)) {
    if (!summaries.has(node) && leadsToLinted(node, analysis)) detached.push(...runAssumed(node, settings, context));
  }
  return { context, settings, detached };
}

/** Undefined when no caller turns out to source the file. */
function runAsLibrary(callers: readonly Caller[], analysis: Analysis): Run | undefined {
  const { flow } = analysis;
  const runs = callers.map((caller) => runCaller(caller, analysis));
  const loaded = analysis.summaries.get(flow.script) ?? [];
  if (!loaded[0]?.effects) return undefined;
  flow.main = loaded[0].frame;
  const { ok, failed } = loaded[0].effects;
  const back = (ok ?? failed)?.state;
  const afterLoading = (back ?? flow.main.visits.findLast(({ scope }) => !scope.subshell) ?? loaded[0].entry).settings;
  // A caller does not end with the file's options if it sources it in a subshell, or if the file exits.
  const isDetached = !back || flow.main.callers.every(({ scope }) => scope.subshell);
  const settings = isDetached ? afterLoading : runs.map((run) => run.settings).reduce(joinSettings);
  analysis.lintedDepth = 1;
  const detached = [...runs.flatMap((run) => run.detached), ...loaded];
  return { context: contextFor(flow.main, flow.setup, analysis), settings, detached };
}

/** Functions that others call come last, so that they get real contexts first. */
function runUncalledFunctions(settings: Settings, context: Context, flows: readonly Flow[]): Summary[] {
  const { analysis } = context;
  const { index } = analysis.flow;
  for (const node of index.functions) if (!analysis.functions.has(node.name)) defineFunction(node, analysis);
  const roots = index.functions.filter(({ name }) => !index.commandNames.has(name));
  return [...roots, ...index.functions].flatMap((node) =>
    flows.some(({ frames }) => frames.has(node)) ? [] : runAssumed(node, settings, context),
  );
}

/** Code that runs at a time that is not known may read any global, and its own may be read by anyone. */
function markEscapingValues({ flow, usedValues }: Analysis, detached: Summary[]): void {
  for (const { effects } of detached)
    usedValues.push(...(effects?.ok?.globals ?? []), ...(effects?.failed?.globals ?? []));
  usedValues.forEach(markUsed);
  const readAnywhere = new Set<string>();
  for (const { layer } of detached) {
    for (const { used, name } of layer.incoming.values()) if (used) readAnywhere.add(name);
  }
  for (const value of flow.definitions) if (readAnywhere.has(value.name)) value.used = true;
}

/** `flows` are those whose functions need no assumed frame. */
function complete({ context, detached }: Run, settings: Settings, flows: readonly Flow[]): Flow {
  const { analysis } = context;
  markEscapingValues(analysis, [
    ...detached,
    ...runSkippedBranches(context),
    ...runUncalledFunctions(settings, context, flows),
    ...runSkippedBranches(context),
    ...runPendingTraps(analysis, settings),
  ]);
  return analysis.flow;
}

/** Follows every exit status through the script. */
export function analyse(script: Script, setup: ShellSetup, surroundings: Surroundings): Flow {
  const analysis = createAnalysis(script, setup, surroundings);
  const run = runAlone(analysis);
  return complete(run, run.settings, [analysis.flow]);
}

/**
 * One flow for each start, but none for callers that never get as far as sourcing the file. A function that no caller
 * calls is analysed once, under the options on which they agree.
 */
export function analyseStarts(script: Script, starts: readonly Start[], surroundings: Surroundings): Flow[] {
  const programs = starts.flatMap(({ setup, callers }) => (callers ? [] : analyse(script, setup, surroundings)));
  const runs = starts.flatMap(
    ({ setup, callers }) => (callers && runAsLibrary(callers, createAnalysis(script, setup, surroundings))) ?? [],
  );
  const flows = [...programs, ...runs.map(({ context }) => context.analysis.flow)];
  for (const run of runs) complete(run, runs.map(({ settings }) => settings).reduce(joinSettings), flows);
  return flows;
}
