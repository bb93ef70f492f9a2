import { comparisonOf, isTest } from "../../flow/comparison.js";
import type { Flow, Visit } from "../../flow/facts.js";
import { isMessage, isWork, leavesWithFailure, visitNear } from "../../flow/queries/behaviour.js";
import { evidenceFor, isNoticed } from "../../flow/queries/fate.js";
import { changesCourse, handlerAround, successClaimAfter } from "../../flow/queries/handlers.js";
import { visitsAfter, visitsInside } from "../../flow/queries/onward.js";
import {
  contains,
  countsTries,
  enclosingLoop,
  goesThroughItems,
  mentionsIn,
  operatorBefore,
  soleAssignment,
} from "../../flow/queries/tree.js";
import { soundsReady } from "../../flow/wording.js";
import { operandsOf } from "../../flow/words.js";
import type { Node } from "../../syntax/tree.js";
import { blame, headOf, place } from "../describe.js";
import { respell } from "../remedy.js";
import type { Candidate } from "../rule.js";

export type LoopMessageId = "break" | "retries";
type Found = Candidate<LoopMessageId> | undefined;

/** A `break`, or a `return` on success, in a loop whose status then hides a failure. */
export function loopSucceeds(leave: Visit, flow: Flow): Found {
  const node = enclosingLoop(leave.node);
  const loop = visitNear(leave, node, flow);
  if (!node || !loop) return undefined;
  const isBounded =
    node.type === "For" ? countsTries(node) : node.condition.some((test) => comparisonOf(test) ?? isTest(test));
  if (isBounded) return runsOutOfTries(leave, loop, flow);
  return goesThroughItems(node) && !leave.departure ? breaksOnFailure(leave, loop, flow) : undefined;
}

/** `work || break` */
function breaksOnFailure(visit: Visit, loop: Visit, flow: Flow): Found {
  const { node, handling, announced, results } = visit;
  const failure = handling?.failures.find((each) => isWork(each) && contains(loop.node, each.visit.node));
  if (!failure || (operatorBefore(node) !== "||" && !announced)) return undefined;
  const handler = { start: failure.visit.node.end, end: node.start };
  const reliance = evidenceFor(results, flow);
  if (!reliance || visitsInside(loop).some((each) => contains(handler, each.node) && changesCourse(each)))
    return undefined;
  const remedy = respell(node, visit.scope.frame.kind === "function" ? "return 1" : "exit 1", "Pass the failure on");
  return {
    node,
    messageId: "break",
    data: { command: blame(failure) },
    failure,
    reliance,
    remedy,
    about: [failure.visit.node],
  };
}

/** `for try in 1 2 3; do work && break; sleep 5; done`, with nothing that tells the last failure from a success. */
function runsOutOfTries(leave: Visit, loop: Visit, flow: Flow): Found {
  const owner = leave.node.parent?.type === "AndOr" ? leave.node.parent : handlerAround(leave.node)?.owner;
  const condition =
    owner?.type === "If"
      ? owner.branches[0]?.condition.at(-1)
      : owner?.type === "AndOr"
        ? owner.operands[0]
        : undefined;
  const results = visitNear(leave, condition, flow)?.results ?? [];
  // A question that stays "no" is a failure where the script goes on to say "yes".
  const attempt =
    results.find(isWork) ?? (successClaimAfter(loop, soundsReady) ? results.find(({ failed }) => failed) : undefined);
  if (!attempt || attempt.visit.node.type === "Not" || leave.handling?.failures.includes(attempt)) return undefined;
  const inside = visitsInside(loop);
  const later = visitsAfter(loop, 12);
  const names = [...inside.flatMap(({ node }) => soleAssignment(node)?.name ?? []), ...countersOf(loop.node)];
  const isLookedAt = (visit: Visit): boolean =>
    visit.node.type !== "If" && !isMessage(visit) && names.some((name) => mentionsIn(visit.node, name) > 0);
  // What follows a loop that is left by `return` runs only when the tries have run out.
  const givesUp = inside.some(leavesWithFailure) || (leave.departure !== undefined && later.length > 0);
  if (
    givesUp ||
    later.some(isLookedAt) ||
    loop.results.some(({ failed }) => failed && isNoticed(attempt, "and", "or", "condition"))
  )
    return;
  if (
    inside.some(
      (visit) =>
        visit.node.type === "Simple" &&
        soleAssignment(visit.node) &&
        flow.index.tracked.has(soleAssignment(visit.node)?.name ?? "") &&
        visit.handling === leave.handling &&
        owner &&
        contains(owner, visit.node),
    )
  )
    return undefined;
  return {
    node: loop.node,
    span: headOf(loop.node),
    messageId: "retries",
    data: { command: blame(attempt) },
    related: [place(attempt.visit.node, "the attempt", flow)],
    failure: attempt,
    reliance: evidenceFor(
      loop.results.filter(({ failed }) => !failed),
      flow,
    ),
    remedy: { kind: "fail-after-tries", loop, leave, attempt },
    about: [attempt.visit.node],
  };
}

function countersOf(loop: Node): string[] {
  if (loop.type === "While") return loop.condition.flatMap((test) => comparisonOf(test)?.name ?? []);
  if (loop.type !== "For") return [];
  return loop.variable === undefined
    ? operandsOf(loop.arithmetic?.init).flatMap(({ literal }) => literal?.match(/^\D\w*/) ?? [])
    : [loop.variable];
}
