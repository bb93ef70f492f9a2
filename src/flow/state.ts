import type { Handling, Outcome, Subshell, Visit } from "./facts.js";
import { joinSettings, type Settings } from "./settings.js";
import type { Variables } from "./variables.js";

/** What may hold at one point of the program. Never changed in place. */
export interface State {
  readonly settings: Settings;
  /** What `$?` may be. */
  readonly status: readonly Outcome[];
  /** The commands that `PIPESTATUS` may describe. */
  readonly pipelines: readonly Visit[];
  readonly variables: Variables;
  readonly jobs: readonly Subshell[];
  readonly handling: Handling | undefined;
  readonly announced: Visit | undefined;
}

/** The state after a command, by its status. A side that cannot happen is undefined. */
export interface Split {
  readonly ok: State | undefined;
  readonly failed: State | undefined;
}

export const UNREACHABLE: Split = { ok: undefined, failed: undefined };
export const NONE: readonly never[] = [];

/** More jobs than this add nothing to a finding, and would make joins slow. */
const MAX_JOBS = 16;

function union<Item>(states: readonly State[], items: (state: State) => readonly Item[]): readonly Item[] {
  const [first, second] = states as [State, State];
  const a = items(first);
  if (states.length === 2) {
    const b = items(second);
    if (a === b) return a;
    if (a.length === 1 && b.length === 1) return a[0] === b[0] ? a : [a[0] as Item, b[0] as Item];
  }
  return [...new Set(states.flatMap(items))];
}

function commonHandling(a: Handling | undefined, b: Handling | undefined): Handling | undefined {
  while (a && b && a !== b) {
    if (a.depth >= b.depth) a = a.outer;
    else b = b.outer;
  }
  return a === b ? a : undefined;
}

export function joinAll(candidates: readonly (State | undefined)[]): State | undefined {
  const states = candidates.filter((state) => state !== undefined);
  const first = states[0];
  if (!first || states.length === 1) return first;
  let { settings, variables, handling, announced } = first;
  for (const state of states) {
    settings = joinSettings(settings, state.settings);
    variables = variables.join(state.variables);
    handling = commonHandling(handling, state.handling);
    if (announced !== state.announced) announced = undefined;
  }
  return {
    settings,
    status: union(states, (state) => state.status),
    pipelines: union(states, (state) => state.pipelines),
    variables,
    jobs: recentJobs(union(states, (state) => state.jobs)),
    handling,
    announced,
  };
}

export function recentJobs(jobs: readonly Subshell[]): readonly Subshell[] {
  return jobs.length > MAX_JOBS ? jobs.slice(-MAX_JOBS) : jobs;
}

export function either({ ok, failed }: Split): State | undefined {
  return ok && failed ? joinAll([ok, failed]) : (ok ?? failed);
}

export function joinSplits(splits: readonly Split[]): Split {
  return { ok: joinAll(splits.map((split) => split.ok)), failed: joinAll(splits.map((split) => split.failed)) };
}

/** Divides a state by the statuses that it may have. */
export function splitByStatus(state: State | undefined): Split {
  const side = (failed: boolean): State | undefined => {
    const status = state?.status.filter((outcome) => outcome.failed === failed);
    return state && status?.length ? { ...state, status } : undefined;
  };
  return { ok: side(false), failed: side(true) };
}

export function statusesOf({ ok, failed }: Split): readonly Outcome[] {
  return ok && failed ? [...ok.status, ...failed.status] : ((ok ?? failed)?.status ?? NONE);
}

/** The state in a branch that is taken because of these failures. */
export function handlingFailures(state: State, failures: readonly Outcome[], cause: number, test?: Visit): State {
  const outer = state.handling;
  return { ...state, announced: undefined, handling: { failures, cause, test, outer, depth: (outer?.depth ?? 0) + 1 } };
}
