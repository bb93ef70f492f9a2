import { readShebang } from "../../syntax/dialect.js";
import type { Script } from "../../syntax/tree.js";
import { type Analysis, type Context, createFrame, type Summary, trackVariablesOf } from "./context.js";
import { createEntry } from "./entries.js";
import type { Flow, Visit } from "../facts.js";
import { freshState } from "./frames.js";
import { defineFunction, summariseFunction } from "./functions.js";
import { runCommand } from "./interpret.js";
import { readFlags } from "../option-words.js";
import { addUse } from "./outcomes.js";
import { indexScript } from "../script-index.js";
import { DEFAULT_SETTINGS, type Settings, withOffAsUnknown, withOptions } from "../settings.js";
import type { ShellSetup, Surroundings } from "../setup.js";
import { runSkippedBranches } from "./skipped-branches.js";
import { either, joinAll, type State } from "./state.js";
import { runPendingTraps } from "./traps.js";
import { markUsed } from "../values.js";
import { Layer } from "./variables.js";
import { VisitIndex } from "../visit-index.js";

export function startSettings(script: Script, setup: ShellSetup): Settings {
  const settings = withOptions(DEFAULT_SETTINGS, setup.options);
  if (setup.dialect === "bats") return withOptions(settings, { errexit: "on", errtrace: "on" });
  if (setup.kind === "library") return withOffAsUnknown(settings);
  const shebang = setup.kind === "program" ? readShebang(script.text) : undefined;
  if (!shebang) return settings;
  return withOptions(settings, readFlags(shebang.args, setup.dialect).changes, {
    start: shebang.start,
    end: shebang.end,
  });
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

/** Runs the top level, and gives the last state that it can reach. */
function runMain(context: Context): State {
  const { flow, slots } = context.analysis;
  const { script, setup, main } = flow;
  const fresh = freshState(startSettings(script, setup), new Layer(slots, "outside"));
  const entry = createEntry(script, fresh, context);
  let last = fresh.withStatus(entry.results.slice(0, flow.isLibrary ? 2 : 1), [entry]);
  let state: State | undefined = last;
  for (const command of script.body) {
    state = state && either(runCommand(command, state, context));
    last = state ?? last;
  }
  main.returns = joinAll([state, ...(context.returns ?? [])])?.status ?? [];
  main.exits = context.exits;
  const definesOnly = !main.doesWork && flow.frames.size === 0 && flow.index.functions.length > 0;
  flow.isLibrary ||= setup.kind === "program" && setup.dialect !== "bats" && definesOnly;
  addUse(main.exits, "result", script);
  addUse(main.returns, flow.isLibrary ? "unknown" : "result", script);
  return last;
}

/** Functions that others call come last, so that they get real contexts first. */
function runUncalledFunctions(settings: Settings, context: Context): Summary[] {
  const { analysis } = context;
  const { index, frames } = analysis.flow;
  for (const node of index.functions) if (!analysis.functions.has(node.name)) defineFunction(node, analysis);
  const roots = index.functions.filter(({ name }) => !index.commandNames.has(name));
  const summaries: Summary[] = [];
  for (const node of [...roots, ...index.functions]) {
    const summary = frames.has(node) ? undefined : summariseFunction(node, settings, context);
    if (!summary) continue;
    summary.frame.assumed = true;
    addUse([...summary.frame.returns, ...summary.frame.exits], "unknown", node);
    summaries.push(summary);
  }
  return summaries;
}

/** Code that runs at a time that is not known may read any global, and its own may be read by anyone. */
function markEscapingValues(analysis: Analysis, detached: Summary[], last: State): void {
  const { flow, usedValues } = analysis;
  for (const { effects } of detached)
    usedValues.push(...(effects?.ok?.globals ?? []), ...(effects?.failed?.globals ?? []));
  if (flow.isLibrary) usedValues.push(...last.variables.assigned());
  usedValues.forEach(markUsed);
  const readAnywhere = new Set<string>();
  for (const { layer } of detached) {
    for (const { used, name } of layer.incoming.values()) if (used) readAnywhere.add(name);
  }
  for (const value of flow.definitions) if (readAnywhere.has(value.name)) value.used = true;
}

/** Follows every exit status through the script. */
export function analyse(script: Script, setup: ShellSetup, surroundings: Surroundings): Flow {
  const analysis = createAnalysis(script, setup, surroundings);
  const { flow } = analysis;
  const context: Context = {
    analysis,
    dialect: setup.dialect,
    frame: flow.main,
    subshell: undefined,
    guard: undefined,
    ignoring: "off",
    trapped: undefined,
    exits: [],
    returns: [],
    loop: undefined,
    call: undefined,
  };
  trackVariablesOf(script, analysis);
  const last = runMain(context);
  const settings = flow.isLibrary ? withOffAsUnknown(last.settings) : last.settings;
  for (const runTest of analysis.pendingTests) runTest();
  const detached = [
    ...runPendingTraps(analysis, settings),
    ...runSkippedBranches(context),
    ...runUncalledFunctions(settings, context),
    ...runSkippedBranches(context),
    ...runPendingTraps(analysis, settings),
  ];
  markEscapingValues(analysis, detached, last);
  return flow;
}
