import type { Flow, Visit } from "../../flow/facts.js";
import { dies, factsAt, isCleanup, isMessage, isWork, onlyLooks } from "../../flow/queries/behaviour.js";
import { failureOf } from "../../flow/queries/fate.js";
import { isInevitable, visitAround, visitsAfter, visitsInside } from "../../flow/queries/onward.js";
import { scriptOf } from "../../flow/script-index.js";
import { isLogName, soundsLikeSuccess } from "../../flow/wording.js";
import { followOutput } from "./output.js";
import { supply } from "./supplies.js";
import { createTrail, type Effect, failureCounts, leaveFile, note, type Residue, type Trail } from "./trail.js";
import { meet } from "./uses.js";

const MAX_VISITS = 80;
const MAX_CALLS = 2;
const MAX_STEPS = 12;
/** Further on, a message of success is about something else. */
const NEARBY = 12;

export interface Consequence {
  effects: readonly Effect[];
  /** A file that is left wrong, and that nothing reads or removes. */
  leftover: { name: string; residue: Residue } | undefined;
  /** The next work whose failure counts, and which so gets a chance to fail as well. */
  nextWork: Visit | undefined;
}

/** What may run after a command: the rest of its body, of its callers, and of the job. */
function* onward(from: Visit, laterSteps: () => Iterable<Flow>): Generator<Visit> {
  let at: Visit | undefined = from;
  for (let calls = 0; at && calls <= MAX_CALLS; calls++) {
    const later: Visit[] = visitsAfter(at, MAX_VISITS);
    for (const visit of later) {
      yield visit;
      for (const { visits } of visit.callees) yield* visits.slice(0, NEARBY * 2).filter(({ departure }) => !departure);
    }
    if (later.at(-1)?.departure?.keyword === "exit") return;
    at = at.scope.frame.callers[0];
  }
  let steps = 0;
  for (const { main } of laterSteps()) {
    if (steps++ === MAX_STEPS) return;
    yield* main.visits.slice(0, MAX_VISITS);
  }
}

function isPreparation(visit: Visit): boolean {
  const purpose = factsAt(visit)?.purpose;
  return purpose === "install" || purpose === "fetch" || purpose === "build";
}

/** Starts the trail with all that the command, and the rest of its `&&` list, were to leave. */
function start(trail: Trail, source: Visit, residue: Residue): Visit {
  // An error page comes with status 0, so the list goes on.
  const skipsList = residue === "empty";
  const list = skipsList && source.node.parent?.type === "AndOr" ? visitAround(source, source.node.parent) : undefined;
  const skipped = list ? visitsInside(list).filter(({ node }) => node.start > source.node.start) : [];
  const last = followOutput(trail, source, residue);
  for (const visit of [source, ...skipped]) {
    const hasOutput = visit === source && (last !== source || residue === "garbage");
    if (isPreparation(visit) && !hasOutput) supply(trail, visit);
    for (const word of visit === source ? [] : (factsAt(visit)?.writes ?? [])) leaveFile(trail, word, "missing", visit);
  }
  return list ?? last;
}

function watchCourse(trail: Trail, visit: Visit, from: Visit, distance: number): void {
  if (visit.scope.frame !== from.scope.frame || !isInevitable(visit, from)) return;
  const isPlainFailure = visit.departure ? visit.results.every(({ failed }) => failed) : dies(visit);
  if (isPlainFailure) note(trail, "doomed", visit);
  else if (distance < NEARBY && visit.invocation && isMessage(visit) && soundsLikeSuccess(visit.invocation)) {
    note(trail, "claimed", visit);
  }
}

/**
 * Supposes that a command has failed and produced nothing, or an error page. Follows its variable, file or stream to
 * the first thing that rejects it, keeps it, or ends the run.
 */
export function consequenceOf(source: Visit, residue: Residue, laterSteps: () => Iterable<Flow>): Consequence {
  const trail = createTrail();
  const from = start(trail, source, residue);
  let nextWork: Visit | undefined;
  const mayBeNeeded =
    isPreparation(source) &&
    trail.blanks.size === 0 &&
    residue === "empty" &&
    (from === source || from.node.type === "AndOr" || trail.supplies.size > 0);
  let distance = 0;
  let step = scriptOf(from.node);
  for (const visit of trail.isSettled ? [] : onward(from, laterSteps)) {
    if (visit.scope.frame.kind === "main" && scriptOf(visit.node) !== step && from.scope.frame.kind === "main") {
      // Variables end with their step.
      step = scriptOf(visit.node);
      trail.blanks.clear();
    }
    meet(trail, visit);
    if (!trail.isSettled) watchCourse(trail, visit, from, distance++);
    if (trail.isSettled) break;
    if (
      nextWork ||
      !visit.invocation ||
      !isWork(failureOf(visit)) ||
      isCleanup(visit) ||
      onlyLooks(visit) ||
      !failureCounts(visit)
    )
      continue;
    if (visit.handling?.failures.some((failure) => failure.visit === from)) continue;
    nextWork = visit;
    if (mayBeNeeded) note(trail, "needed", visit);
  }
  const [name, file] =
    [...trail.files].find(([key, { isRead, residue: left }]) => !isRead && left !== "missing" && !isLogName(key)) ?? [];
  const leftover = name !== undefined && file && !trail.isSettled ? { name, residue: file.residue } : undefined;
  return { effects: trail.effects, leftover, nextWork };
}
