import type { Handling, Outcome, Subshell, Visit } from "../facts.js";
import { added, both, NONE, union } from "../lists.js";
import { joinSettings, type Settings } from "../settings.js";
import type { Variables } from "./variables.js";

/**
 * What may hold at one point of the program. Never changed in place. Several are made for each command, and copying
 * them with `...` took most of the analysis' time.
 */
export class State {
  // Without `declare`, each field would be set twice.
  declare readonly settings: Settings;
  /** What `$?` may be. */
  declare readonly status: readonly Outcome[];
  /** The commands that `PIPESTATUS` may describe. */
  declare readonly pipelines: readonly Visit[];
  declare readonly variables: Variables;
  declare readonly jobs: readonly Subshell[];
  declare readonly handling: Handling | undefined;
  declare readonly announced: Visit | undefined;

  constructor(
    settings: Settings,
    status: readonly Outcome[],
    pipelines: readonly Visit[],
    variables: Variables,
    jobs: readonly Subshell[],
    handling: Handling | undefined,
    announced: Visit | undefined,
  ) {
    this.settings = settings;
    this.status = status;
    this.pipelines = pipelines;
    this.variables = variables;
    this.jobs = jobs;
    this.handling = handling;
    this.announced = announced;
  }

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

/** More than these add nothing to a finding, and would make joins slow. */
const MAX_JOBS = 16;
const MAX_HANDLING_DEPTH = 64;

function recentJobs(jobs: readonly Subshell[]): readonly Subshell[] {
  return jobs.length > MAX_JOBS ? jobs.slice(-MAX_JOBS) : jobs;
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
  // Most joins are of the two sides of one command, which differ only in their status.
  return new State(
    a.settings === b.settings ? a.settings : joinSettings(a.settings, b.settings),
    union(a.status, b.status),
    a.pipelines === b.pipelines ? a.pipelines : union(a.pipelines, b.pipelines),
    a.variables === b.variables ? a.variables : a.variables.join(b.variables),
    a.jobs === b.jobs ? a.jobs : recentJobs(union(a.jobs, b.jobs)),
    a.handling === b.handling ? a.handling : commonHandling(a.handling, b.handling),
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
  return splits.length === 0 ? UNREACHABLE : joinRange(splits, 0, splits.length);
}

function joinRange(splits: readonly Split[], from: number, to: number): Split {
  if (to - from === 1) return splits[from] as Split;
  const middle = (from + to) >> 1;
  const a = joinRange(splits, from, middle);
  const b = joinRange(splits, middle, to);
  return { ok: join(a.ok, b.ok), failed: join(a.failed, b.failed) };
}

/** The failures, or the successes, among these. */
export function sideOf(outcomes: readonly Outcome[], failed: boolean): readonly Outcome[] {
  if (outcomes.length === 1) return (outcomes[0] as Outcome).failed === failed ? outcomes : NONE;
  let side: readonly Outcome[] = NONE;
  for (const outcome of outcomes) if (outcome.failed === failed) side = added(side, outcome);
  return side;
}

/** Divides a state by the statuses that it may have. */
export function splitByStatus(state: State | undefined): Split {
  if (!state) return UNREACHABLE;
  const failures = sideOf(state.status, true);
  if (failures.length === 0) return { ok: state, failed: undefined };
  if (failures.length === state.status.length) return { ok: undefined, failed: state };
  return { ok: state.withStatus(sideOf(state.status, false)), failed: state.withStatus(failures) };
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
