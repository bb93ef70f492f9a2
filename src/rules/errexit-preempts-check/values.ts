import type { Flow, Visit } from "../../flow/facts.js";
import {
  capturesErrors,
  factsAt,
  isTestVisit,
  isWork,
  onlyLooks,
  programOf,
  restsOnUnknownPipefail,
  silencesOnlyErrors,
} from "../../flow/queries/behaviour.js";
import { emptinessCheck, printsCount, wordForFailure } from "../../flow/queries/emptiness.js";
import { failureOf, rootsOf } from "../../flow/queries/fate.js";
import { visitsAfter, visitsInside } from "../../flow/queries/onward.js";
import { enclosingLoop, isPollingLoop, mentionsIn, soleAssignment } from "../../flow/queries/tree.js";
import { describe, optionPlace, place, quote } from "../describe.js";
import type { Candidate } from "../rule.js";
import { fatalFailureOf } from "./fatal.js";

const NEARBY = 10;

/** The test or search that looks at a value next, whatever it asks. */
function lookAt(name: string, assigning: Visit): Visit | undefined {
  return visitsAfter(assigning, NEARBY).find(
    (visit) =>
      (visit.node.type === "Case" && mentionsIn(visit.node.subject, name) > 0) ||
      (visit.scope.guard?.operand === visit.node && mentionsIn(visit.node, name) > 0),
  );
}

/** `value=$(grep ...)`, and then a test of whether it is empty. */
export function deadCheck(visit: Visit, flow: Flow): Candidate<"empty" | "failed"> | undefined {
  const { node } = visit;
  const name = node.type === "Simple" ? soleAssignment(node)?.name : undefined;
  const failure = name === undefined ? undefined : fatalFailureOf(visit, flow);
  if (name === undefined || !failure) return undefined;
  const roots = rootsOf(failure, false).filter(
    (root) => programOf(root) && !isTestVisit(root) && !restsOnUnknownPipefail(root),
  );
  const expected = roots.findLast((root) => factsAt(root)?.benign);
  const subject =
    expected ??
    roots.find((root) => isWork(failureOf(root))) ??
    roots.find((root) => silencesOnlyErrors(root) || onlyLooks(root));
  if (!subject) return undefined;
  const loop = enclosingLoop(node);
  // Captured errors are there to be looked at, and a loop that polls is there to try again.
  const expectsFailure =
    wordForFailure(subject) !== undefined ||
    capturesErrors(subject) ||
    silencesOnlyErrors(subject) ||
    (loop !== undefined && isPollingLoop(loop));
  const isCount = visitsInside(visit).some(printsCount);
  const check = emptinessCheck(visit, name, isCount ? "0" : "") ?? (expectsFailure ? lookAt(name, visit) : undefined);
  if (!check) return undefined;
  return {
    node,
    messageId: expected ? "empty" : "failed",
    data: { command: describe(subject), name: quote(name), when: factsAt(expected)?.benign?.when ?? "" },
    related: [place(check.node, "the check that is cut off", flow), optionPlace("errexit", visit, flow)],
    failure,
    subject,
    check,
    remedy: { kind: "waive", visit, failure },
    about: [node, subject.node],
  };
}
