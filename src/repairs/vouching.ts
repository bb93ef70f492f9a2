import type { Outcome, Visit } from "../flow/facts.js";
import { factsAt, isMessage, isSilenced } from "../flow/queries/behaviour.js";
import { rootsOf } from "../flow/queries/fate.js";

/** Whether the catalogue vouches that this failure is never part of a good run, whichever command it comes from. */
export function isRealFailure(failure: Outcome | undefined): boolean {
  return (
    !failure ||
    rootsOf(failure).every((root) => !isSilenced(root) && (root.departure !== undefined || isVouchedFor(root)))
  );
}

export function isVouchedFor(visit: Visit): boolean {
  return isMessage(visit) || factsAt(visit)?.failsOnlyOnFailure === true;
}
