import type { Handling, Outcome, Subshell, Visit } from "./facts.js";
import { joinSettings, type Settings } from "./settings.js";
import type { Variables } from "./variables.js";

/**
 * What may hold at one point of the program. Never changed in place. Several are made for each command, and copying
 * them with `...` took most of the analysis' time.
 */
export class State {
  constructor(
    readonly settings: Settings,
    /** What `$?` may be. */
    readonly status: readonly Outcome[],
    /** The commands that `PIPESTATUS` may describe. */
    readonly pipelines: readonly Visit[],
    readonly variables: Variables,
    readonly jobs: readonly Subshell[],
    readonly handling: Handling | undefined,
    readonly announced: Visit | undefined,
  ) {}

  withSettings(settings: Settings): State {
    if (settings === this.settings) return this;
    return new State(settings, this.status, this.pipelines, this.variables, this.jobs, this.handling, this.announced);
  }

  withStatus(status: readonly Outcome[], pipelines = this.pipelines): State {
    return new State(this.settings, status, pipelines, this.variables, this.jobs, this.handling, this.announced);
  }

  withVariables(variables: Variables): State {
    if (variables === this.variables) return this;
    return new State(this.settings, this.status, this.pipelines, variables, this.jobs, this.handling, this.announced);
  }

  withJobs(jobs: readonly Subshell[]): State {
    if (jobs === this.jobs) return this;
    const recent = recentJobs(jobs);
    return new State(this.settings, this.status, this.pipelines, this.variables, recent, this.handling, this.announced);
  }

  withHandling(handling: Handling | undefined, announced: Visit | undefined): State {
    if (handling === this.handling && announced === this.announced) return this;
    return new State(this.settings, this.status, this.pipelines, this.variables, this.jobs, handling, announced);
  }

  withAnnounced(announced: Visit | undefined): State {
    return this.withHandling(this.handling, announced);
  }
}

/** The state after a command, by its status. A side that cannot happen is undefined. */
export interface Split {
  readonly ok: State | undefined;
  readonly failed: State | undefined;
}

export const UNREACHABLE: Split = { ok: undefined, failed: undefined };
export const NONE: readonly never[] = [];

/** More than these add nothing to a finding, and would make joins slow. */
const MAX_JOBS = 16;
const MAX_HANDLING_DEPTH = 64;

/** Up to this length, searching a list is quicker than building a set. */
const SHORT = 8;

function recentJobs(jobs: readonly Subshell[]): readonly Subshell[] {
  return jobs.length > MAX_JOBS ? jobs.slice(-MAX_JOBS) : jobs;
}

/** `concat` is slow to start, and most lists have one item. */
export function both<Item>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b.slice() : a.slice();
  return a.length === 1 && b.length === 1 ? [a[0] as Item, b[0] as Item] : a.concat(b);
}

function union<Item>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a === b || b.length === 0) return a;
  if (a.length === 1 && b.length === 1) return a[0] === b[0] ? a : [a[0] as Item, b[0] as Item];
  if (a.length > SHORT && b.length > SHORT) return [...new Set(a.concat(b))];
  const added = b.filter((item) => !a.includes(item));
  return added.length === 0 ? a : both(a, added);
}

function commonHandling(a: Handling | undefined, b: Handling | undefined): Handling | undefined {
  while (a && b && a !== b) {
    if (a.depth >= b.depth) a = a.outer;
    else b = b.outer;
  }
  return a === b ? a : undefined;
}

export function join(a: State | undefined, b: State | undefined): State | undefined {
  if (!a || !b || a === b) return a ?? b;
  return new State(
    joinSettings(a.settings, b.settings),
    union(a.status, b.status),
    union(a.pipelines, b.pipelines),
    a.variables.join(b.variables),
    recentJobs(union(a.jobs, b.jobs)),
    commonHandling(a.handling, b.handling),
    a.announced === b.announced ? a.announced : undefined,
  );
}

/** Joins by halves: neighbours differ little, so thousands of branches stay cheap. */
export function joinAll(states: readonly (State | undefined)[], from = 0, to = states.length): State | undefined {
  if (to - from <= 1) return states[from];
  const middle = (from + to) >> 1;
  return join(joinAll(states, from, middle), joinAll(states, middle, to));
}

export function either({ ok, failed }: Split): State | undefined {
  return join(ok, failed);
}

export function joinSplits(splits: readonly Split[]): Split {
  return { ok: joinAll(splits.map((split) => split.ok)), failed: joinAll(splits.map((split) => split.failed)) };
}

/** Divides a state by the statuses that it may have. */
export function splitByStatus(state: State | undefined): Split {
  if (!state) return UNREACHABLE;
  const failures = state.status.filter(({ failed }) => failed);
  if (failures.length === 0) return { ok: state, failed: undefined };
  if (failures.length === state.status.length) return { ok: undefined, failed: state };
  return { ok: state.withStatus(state.status.filter(({ failed }) => !failed)), failed: state.withStatus(failures) };
}

export function statusesOf({ ok, failed }: Split): readonly Outcome[] {
  return ok && failed ? both(ok.status, failed.status) : ((ok ?? failed)?.status ?? NONE);
}

/** Gives a function that changes the states which have joined these lists since. */
export function watchStates(lists: readonly State[][]): (change: (state: State) => State) => void {
  const earlier = lists.map((states) => states.length);
  return (change) =>
    lists.forEach((states, list) => {
      for (let at = earlier[list] as number; at < states.length; at++) states[at] = change(states[at] as State);
    });
}

/** The state in a branch that is taken because of these failures. */
export function handlingFailures(state: State, failures: readonly Outcome[], cause: number, test?: Visit): State {
  const outer = state.handling?.depth === MAX_HANDLING_DEPTH ? state.handling.outer : state.handling;
  return state.withHandling({ failures, cause, test, outer, depth: (outer?.depth ?? 0) + 1 }, undefined);
}
