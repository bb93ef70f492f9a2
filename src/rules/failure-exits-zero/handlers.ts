import {
  isCleanup,
  isMessage,
  isSerious,
  isSilenced,
  isTask,
  isVerifier,
  programOf,
} from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Outcome, type Visit } from "../../flow/facts.js";
import { culpritOf, evidenceFor, findUse, hasCause } from "../../flow/queries/fate.js";
import type { Invocation } from "../../commands/invocation.js";
import { opensWithError } from "../../flow/wording.js";
import type { Repair } from "../finding.js";
import { blame, describe, place } from "../support/describe.js";
import { insert, leaveKeyword, suggestion, wrap } from "../support/edits.js";
import { enclosingLoop, isStatement, operatorBefore } from "../support/tree.js";
import { type Found, isFollowedUp, isGrave, type MessageId } from "./found.js";

/** The failure of work that the branch around `visit` is there for. */
function handledWork({ handling }: Visit): Outcome | undefined {
  return handling?.failures.find((failure) => hasCause(failure, Cause.work) && !isSilenced(culpritOf(failure)));
}

/** `work || rm -f $@`, or a cleanup function that is not told the status. */
function onlyCleansUp(visit: Visit, flow: Flow): boolean {
  const getsStatus = findUse(visit.previous, "read") !== undefined;
  const isDeliberate = !isTask(flow) && visit.invocation?.known === true;
  return isCleanup(visit) && operatorBefore(visit.node) === "||" && !getsStatus && !isDeliberate;
}

function onlyAnnounces(visit: Visit, failure: Outcome, flow: Flow): boolean {
  const announcement = visit.announced ?? (visit.announces ? visit : undefined);
  if (!announcement || !isGrave(announcement) || !isMessage(visit) || programOf(visit)?.role === "opaque") return false;
  // In a build step, `optional || echo failed` is the usual way to go on regardless.
  const isTolerated =
    isTask(flow) &&
    !isVerifier(culpritOf(failure)) &&
    (operatorBefore(visit.node) !== undefined || !opensWithError(announcement.invocation as Invocation));
  return !isTolerated && !isFollowedUp(announcement, visit, true);
}

/** Whether the handler's own success is what someone takes for the result. */
function isResult(success: Outcome, flow: Flow): boolean {
  const { node, scope } = success.visit;
  const { frame } = scope;
  if (frame.kind === "trap" || enclosingLoop(node) || !frame.returns.includes(success)) return false;
  const evidence = evidenceFor([success], flow);
  if (frame.kind !== "function") return evidence !== undefined;
  return (
    findUse([success], "condition", "or", "read") !== undefined ||
    (evidence?.kind === "result" && frame.callers.length <= 1)
  );
}

function endWithFailure(visit: Visit): Repair | undefined {
  const { node } = visit;
  const leave = `; ${leaveKeyword(visit)} 1`;
  return suggestion(
    "End the handler with a failure",
    isStatement(node) ? insert(node.end, leave) : wrap(node, "{ ", `${leave}; }`),
  );
}

function kindOfHandler(visit: Visit, success: Outcome, failure: Outcome, flow: Flow): MessageId | undefined {
  const { node, scope } = visit;
  if (onlyAnnounces(visit, failure, flow)) return isResult(success, flow) ? "onlyAnnounced" : undefined;
  if (!isSerious(failure)) return undefined;
  if (onlyCleansUp(visit, flow)) {
    const endsLibraryFunction = scope.frame.assumed && scope.frame.returns.includes(success);
    return endsLibraryFunction || isResult(success, flow) ? "onlyCleaned" : undefined;
  }
  // `make check || cat test.log` is meant to explain a failure, not to excuse it.
  const showsLog = /^(cat|tail)$/.test(programOf(visit)?.name ?? "") && operatorBefore(node) === "||";
  const endsList = node.parent?.type === "AndOr" && node.parent.operands.at(-1) === node;
  return showsLog && endsList && isVerifier(culpritOf(failure)) && evidenceFor([success], flow)
    ? "onlyLogged"
    : undefined;
}

/** A handler that ends in success, so that the failure goes no further. */
export function handlerSucceeds(visit: Visit, flow: Flow): Found {
  const { node, scope } = visit;
  const failure = node.type === "Simple" && !scope.subshell ? handledWork(visit) : undefined;
  const success = visit.results.find(({ failed, leaves }) => !failed && !leaves);
  const messageId = failure && success && kindOfHandler(visit, success, failure, flow);
  if (!messageId) return undefined;
  const outer = scope.frame.kind === "function" ? "function" : flow.setup.noun;
  return {
    node,
    messageId,
    data: { command: blame(failure), handler: describe(visit), outer },
    related: [place(failure.visit.node, "the failure that is handled", flow)],
    repairs: [endWithFailure(visit)],
    about: [failure.visit.node],
  };
}
