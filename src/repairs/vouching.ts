import { isGlob } from "../commands/index.js";
import type { Outcome, StatusRead, Visit } from "../flow/facts.js";
import { factsAt, isMessage, isSilenced, programOf } from "../flow/queries/behaviour.js";
import { rootsOf } from "../flow/queries/fate.js";
import { outputOf } from "../flow/wording.js";
import type { Command } from "../syntax/tree.js";

// A fix may make a status count only where no good run can have that status.

const MAX_CALLS = 2;

/** The exits that are being asked about. A `die` may handle the failure of a function that calls it too. */
const pending = new Set<Visit>();

/** Whether a `die` is called for a status that a good run may have. */
function followsAnswer(exit: Visit): boolean {
  if (pending.has(exit)) return false;
  pending.add(exit);
  const found = exit.scope.frame.callers.some(({ handling }) => handling && !areRealFailures(handling.failures));
  pending.delete(exit);
  return found;
}

function isVouchedFor(visit: Visit): boolean {
  const facts = factsAt(visit);
  if (visit.departure?.keyword === "exit") return !followsAnswer(visit);
  // `return 1` may as well be the answer "no", unless an error was reported first.
  if (visit.departure ?? programOf(visit)?.role === "failing") return visit.announced !== undefined;
  if (isMessage(visit) || programOf(visit)?.role === "fatal") return true;
  // A pattern may match nothing, and there may be nothing to clean yet.
  const mayFindNothing =
    facts?.reads.some(isGlob) === true || (facts?.purpose === "cleanup" && facts.fails === "often");
  return facts?.failsOnlyOnFailure === true && !mayFindNothing;
}

/** Whether the catalogue vouches that this failure is never part of a good run, whichever command it comes from. */
export function isRealFailure(failure: Outcome | undefined): boolean {
  return !failure || rootsOf(failure).every((root) => !isSilenced(root) && isVouchedFor(root));
}

export function areRealFailures(outcomes: readonly Outcome[]): boolean {
  return outcomes.every((outcome) => !outcome.failed || isRealFailure(outcome));
}

/** Whether a command runs only after a real failure, in its own body or, as in a `die`, in each caller's. */
export function handlesRealFailure({ handling, scope: { frame } }: Visit, depth = 0): boolean {
  if (handling) return handling.failures.length > 0 && areRealFailures(handling.failures);
  const callers = frame.kind === "function" && !frame.assumed && depth < MAX_CALLS ? frame.callers : [];
  return callers.length > 0 && callers.every((call) => handlesRealFailure(call, depth + 1));
}

/** Whether a status only goes into a handler's message, where no program takes it. */
export function isOnlyTold({ purpose, reader: { node, handling, scope } }: StatusRead): boolean {
  return (
    purpose === "printed" && handling !== undefined && !scope.subshell && outputOf(node as Command) !== "elsewhere"
  );
}
