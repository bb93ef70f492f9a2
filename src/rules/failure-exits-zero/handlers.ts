import type { Flow, Outcome, Visit } from "../../flow/facts.js";
import {
  factsAt,
  isCleanup,
  isMessage,
  isTask,
  isWork,
  isWrite,
  leavesWithFailure,
  programOf,
  visitNear,
} from "../../flow/queries/behaviour.js";
import { culpritOf, evidenceFor, failureOf, findUse, rootsOf } from "../../flow/queries/fate.js";
import {
  changesCourse,
  handledWork,
  type Handler,
  handlerAround,
  isDecidedLater,
  visitsOfHandler,
} from "../../flow/queries/handlers.js";
import { statusReadsBy, variableReadsNamed } from "../../flow/queries/lookup.js";
import {
  enclosingLoop,
  findNode,
  goesThroughItems,
  nextStatement,
  operatorBefore,
  soleAssignment,
  textOf,
} from "../../flow/queries/tree.js";
import { isResultName, messageText, opensWithError, outputOf, soundsGrave } from "../../flow/wording.js";
import type { Command, Node } from "../../syntax/tree.js";
import { blame, describe, place, wordText } from "../describe.js";
import type { Candidate } from "../rule.js";

export type HandlerMessageId =
  "onlyAnnounced" | "fallsThrough" | "onlyCleaned" | "onlyLogged" | "eitherWay" | "exitUnreached";
type Found = Candidate<HandlerMessageId> | undefined;

function successOf({ results }: Visit): Outcome | undefined {
  return results.find(({ failed, leaves }) => !failed && !leaves);
}

function endsBody(success: Outcome): boolean {
  const { node, scope } = success.visit;
  return scope.frame.kind !== "trap" && !enclosingLoop(node) && scope.frame.returns.includes(success);
}

/** In a loop that a step ends with, too. */
function endsTask(success: Outcome, flow: Flow): boolean {
  return isTask(flow) && success.visit.scope.frame === flow.main && findUse([success], "result") !== undefined;
}

function candidateAt(last: Visit, messageId: HandlerMessageId, failure: Outcome | undefined, flow: Flow): Found {
  const outer = last.scope.frame.kind === "function" ? "function" : flow.setup.noun;
  const success = successOf(last);
  return {
    node: last.node,
    messageId,
    data: { command: failure ? blame(failure) : "", handler: describe(last), outer },
    related: [place(failure?.visit.node, "the failure that is handled", flow)],
    failure,
    reliance: success && (endsBody(success) || endsTask(success, flow)) ? evidenceFor([success], flow) : undefined,
    remedy: { kind: "fail-handler", last },
    about: [failure?.visit.node ?? last.node],
  };
}

/** A branch that prints an error, and does nothing else about it. */
export function onlyAnnounces(message: Visit, flow: Flow): Found {
  const { node, scope, invocation } = message;
  const handler = !scope.subshell && !scope.trapped && !message.announced ? handlerAround(node) : undefined;
  const loop = handler && enclosingLoop(node);
  if (!handler || !invocation || programOf(message)?.role === "opaque" || (loop && !goesThroughItems(loop))) return;
  const visits = visitsOfHandler(handler, message, flow);
  const last = visits.findLast((visit) => visit.node.type === "Simple" && !visit.scope.subshell);
  const success = last && successOf(last);
  const mayLeave = (visit: Visit): boolean =>
    visit.departure !== undefined ||
    /^(break|false)$/.test(visit.invocation?.name ?? "") ||
    visit.callees.some(
      ({ exits, returns }) => exits.some(({ leaves }) => leaves === "exit") || returns.every(({ failed }) => failed),
    );
  if (
    !last ||
    !success ||
    visits.some((visit) => mayLeave(visit) || (changesCourse(visit) && !savesStatus(visit, flow)))
  )
    return;
  const failure = handledWork(message);
  if (
    (!failure && handler.owner.type === "Case") ||
    isDecidedLater(handler, flow) ||
    visits.some(keepsRecord) ||
    isNeverTaken(handler, message, flow) ||
    isFailureNext(handler, message, flow) ||
    visits.some(failsStepByMessage) ||
    !(failure ? soundsGrave(invocation) : opensWithError(invocation))
  )
    return undefined;
  const isLast = failure !== undefined && endsBody(success);
  const found = candidateAt(last, isLast ? "onlyAnnounced" : "fallsThrough", failure, flow);
  return found && { ...found, node: isLast ? last.node : node, subject: failure ? undefined : message };
}

/** A line in a file of results, or a printer that also counts. */
function keepsRecord(visit: Visit): boolean {
  const sets = ({ node, scope }: Visit): boolean =>
    node.type === "ArithmeticCommand" ||
    (node.type === "Simple" &&
      node.words.length === 0 &&
      node.assignments.some(({ name }) => isResultName(name) && !scope.frame.locals.has(name)));
  const file = isWrite(visit) && visit.node.type === "Simple" ? visit.node.redirects.at(-1)?.target : undefined;
  return (file !== undefined && !/log/i.test(wordText(file))) || visit.callees.some(({ visits }) => visits.some(sets));
}

/** Under errexit, a branch for `$? -ne 0` is dead. */
export function isNeverTaken({ owner }: Handler, near: Visit, flow: Flow): boolean {
  const test = owner.type === "If" ? visitNear(near, owner.branches[0]?.condition.at(-1), flow) : undefined;
  const reads = test ? statusReadsBy(flow, test) : [];
  return reads.length > 0 && reads.every(({ outcomes }) => outcomes.every(({ failed }) => !failed));
}

function isFailureNext({ owner }: Handler, near: Visit, flow: Flow): boolean {
  const next = visitNear(near, nextStatement(owner), flow);
  return next !== undefined && leavesWithFailure(next);
}

/** `rc=$?`, for the message alone. */
function savesStatus(visit: Visit, flow: Flow): boolean {
  const name = statusReadsBy(flow, visit).length > 0 ? soleAssignment(visit.node)?.name : undefined;
  return name !== undefined && variableReadsNamed(flow, name).every(({ purpose }) => purpose === "printed");
}

/** `work || cleanup`, `work || cat log` and the like, whose success takes the place of the failure. */
export function handlerSucceeds(visit: Visit, flow: Flow): Found {
  const { node, scope } = visit;
  const failure = node.type === "Simple" && !scope.subshell ? handledWork(visit) : undefined;
  const success = failure && successOf(visit);
  const list = node.parent;
  if (!failure || !success || list?.type !== "AndOr") return undefined;
  const showsFile =
    factsAt(visit)?.purpose !== "other" &&
    !isWork(failureOf(visit)) &&
    factsAt(visit)?.output !== "none" &&
    (factsAt(visit)?.reads.length ?? 0) > 0 &&
    outputOf(node as Command) !== "elsewhere" &&
    programOf(visit)?.role !== "question";
  const exit =
    list.operands[0] === node && list.operators[0]?.text === "||"
      ? visitNear(visit, list.operands[1], flow)
      : undefined;
  if (
    exit?.departure?.code &&
    (showsFile || isMessage(visit)) &&
    handlerAround(list)?.commands.at(-1) &&
    !nextStatement(list)
  ) {
    const found = candidateAt(visit, "exitUnreached", failure, flow);
    return found && { ...found, remedy: { kind: "exit-anyway", handler: visit, exit } };
  }
  if (operatorBefore(node) !== "||" || list.operands.at(-1) !== node || findUse(visit.previous, "read"))
    return undefined;
  const text = textOf(node, flow);
  const isTwin = (other: Node): boolean =>
    other !== node &&
    other.type === "Simple" &&
    other.start > culpritOf(failure).node.start &&
    textOf(other, flow) === text;
  const work = rootsOf(failure).find((root) => root.node.start < node.start && textOf(root.node, flow) !== text);
  if (work && findNode(list, isTwin) && !isMessage(visit))
    return candidateAt(visit, "eitherWay", failureOf(work), flow);
  if (showsFile) return evidenceFor([success], flow) && candidateAt(visit, "onlyLogged", failure, flow);
  return isCleanup(visit) && endsBody(success) ? candidateAt(visit, "onlyCleaned", failure, flow) : undefined;
}

/** Azure Pipelines and TeamCity take a verdict from a line of output. */
function failsStepByMessage({ invocation }: Visit): boolean {
  return (
    invocation !== undefined &&
    /##vso\[task\.complete(?!.*result=Succeeded\b)|##teamcity\[build(Problem|Status)/.test(messageText(invocation))
  );
}
