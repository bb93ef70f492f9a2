import type { Command, FunctionDefinition, Node, Script } from "../../syntax/tree.js";
import type { Flow, Frame, Outcome, Scope, Subshell, Trap, Visit } from "../facts.js";
import { NONE } from "../lists.js";
import { indexScript, scriptOf } from "../script-index.js";
import { errexitActs, type Settings } from "../settings.js";
import type { Caller, Surroundings } from "../setup.js";
import type { Call } from "./calls.js";
import { type State } from "./state.js";
import type { Value } from "../values.js";
import { type Layer, MAX_SLOTS, type Slots } from "./variables.js";

/** What a body does for its caller, in one context. */
export interface Summary {
  frame: Frame;
  /** Holds the settings and the scope that make up the context. */
  entry: Visit;
  layer: Layer;
  /** Set for a function that looks at its arguments. */
  call: Call | undefined;
  /** Undefined while the body is being analysed. */
  effects: Effects | undefined;
}

export interface Effects {
  ok: Comeback | undefined;
  failed: Comeback | undefined;
  exits: readonly Outcome[];
}

/** The state in which a body comes back, and the variables in it that the caller sees. */
export interface Comeback {
  state: State;
  globals: readonly Value[];
}

/** The working data of one analysis. */
export interface Analysis {
  flow: Flow;
  surroundings: Surroundings;
  /** The program that is being run, when that is not the file being checked. */
  caller: Caller | undefined;
  /** For a caller's functions: whether they lead to the file being checked. */
  leads: Map<FunctionDefinition, boolean>;
  /** How many frames of the file being checked are open now, under a caller. */
  lintedDepth: number;
  slots: Slots;
  /** The definitions that each name may have. */
  functions: Map<string, FunctionDefinition[]>;
  summaries: Map<Command | Script, Summary[]>;
  /** The frames that wait for jobs or kill them, which may be the caller's. */
  reapers: Set<Frame>;
  /** The functions whose changes to options end with them. */
  localOptions: Set<Frame>;
  /** Values that are read; marked once the graph is complete. */
  usedValues: Value[];
  pendingTraps: { trap: Trap; handler: Script; settings: Settings; context: Context }[];
  /** bats runs its tests once the whole file is read. */
  pendingTests: (() => void)[];
  /** The files whose `source` is open now. */
  sourcing: Script[];
  /** How many commands in the functions of sourced files have been analysed. */
  foreignVisits: number;
  /** Commands and calls that are open now. */
  depth: number;
}

export interface Loop {
  breaks: State[];
  continues: State[];
  outer: Loop | undefined;
  subshell: Subshell | undefined;
}

/** Where a command runs, and where it can jump to. */
export interface Context extends Scope {
  analysis: Analysis;
  /** The statuses that end the current shell. */
  exits: Outcome[];
  /** The states at each `return`; undefined where `return` surely ends just a subshell. */
  returns: State[] | undefined;
  loop: Loop | undefined;
  call: Call | undefined;
}

/** A copy for a construct inside `outer` to change before it is used. Quicker than `...`, and always of one shape. */
export function innerContext(outer: Context): Context {
  const { analysis, dialect, frame, subshell, guard, ignoring, trapped, exits, returns, loop, call } = outer;
  return { analysis, dialect, frame, subshell, guard, ignoring, trapped, exits, returns, loop, call };
}

/** For a command at which shells of one name differ on whether errexit acts. */
export function withIgnoringUnknown(outer: Context): Context {
  const inner = innerContext(outer);
  if (outer.ignoring === "off") inner.ignoring = "unknown";
  return inner;
}

export function createFrame(kind: Frame["kind"], node: Frame["node"], local: boolean): Frame {
  // V8 is slow to copy an object literal that holds other literals.
  const callers: Visit[] = [];
  const visits: Visit[] = [];
  return {
    kind,
    node,
    local,
    assumed: false,
    callers,
    visits,
    returns: NONE,
    exits: NONE,
    locals: new Set(),
    doesWork: false,
    prints: false,
    arms: false,
  };
}

export function createVisit(node: Visit["node"], state: State, scope: Scope, isEntry: boolean): Visit {
  return {
    node,
    scope,
    settings: state.settings,
    isEntry,
    previous: state.status,
    results: NONE,
    stops: isEntry ? "off" : errexitActs(state.settings.errexit, scope.ignoring),
    invocation: undefined,
    writtenAt: undefined,
    callees: NONE,
    subshells: NONE,
    handling: state.handling,
    announced: state.announced,
    announces: false,
    departure: undefined,
  };
}

export function recordVisit(node: Command, state: State, context: Context): Visit {
  const visit = createVisit(node, state, context, false);
  context.frame.visits.push(visit);
  context.frame.arms ||= state.settings.errexit === "on" || state.settings.errTrap !== undefined;
  if (context.frame.local) {
    context.analysis.flow.visits.push(visit);
  } else if (context.frame.kind === "function" && (!context.analysis.caller || context.analysis.lintedDepth > 0)) {
    context.analysis.foreignVisits++;
  }
  return visit;
}

export function isInLintedFile(node: Node, { flow }: Analysis): boolean {
  const { path, text } = scriptOf(node);
  return path === flow.script.path && text === flow.script.text;
}

export function noteNotFollowed({ node }: Visit, reason: string, { frame, analysis }: Context): void {
  if (frame.local) analysis.flow.notFollowed.push({ node, reason });
}

export function trackVariablesOf(script: Script, { slots }: Analysis): void {
  for (const name of indexScript(script).tracked) {
    if (!slots.has(name) && slots.size < MAX_SLOTS) slots.set(name, slots.size);
  }
}
