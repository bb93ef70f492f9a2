import type { Invocation } from "../../commands/index.js";
import { comparisonOf, separatesZero } from "../../flow/comparison.js";
import type { Flow, Frame, Outcome, VariableRead, Visit } from "../../flow/facts.js";
import {
  isCleanup,
  isInert,
  isMessage,
  isSilenced,
  isTask,
  isWork,
  onlyLooks,
  programOf,
} from "../../flow/queries/behaviour.js";
import { culpritOf, evidenceFor, failureOf, isHandled, isNoticed } from "../../flow/queries/fate.js";
import { changesCourse, handledWork, handlerAround, visitsOfHandler } from "../../flow/queries/handlers.js";
import { visitsAfter } from "../../flow/queries/onward.js";
import { contains, operatorBefore, patternsAround, previousStatement, textOf } from "../../flow/queries/tree.js";
import { possibleValues } from "../../flow/values.js";
import { isFatalName, opensWithError, soundsLikeAllClear } from "../../flow/wording.js";
import type { Command } from "../../syntax/tree.js";
import { blame, describe, place, quote } from "../describe.js";
import { giveStatus, respell } from "../remedy.js";
import type { Candidate } from "../rule.js";
import { isNeverTaken } from "./handlers.js";

export type ExitMessageId =
  "afterFailure" | "afterMessage" | "bareExit" | "bareReturn" | "wrapper" | "stillZero" | "recordsZero";
type Found = Candidate<ExitMessageId> | undefined;

function onlyInforms({ visit }: Outcome): boolean {
  const role = programOf(visit)?.role;
  return (
    role !== "opaque" &&
    (onlyLooks(visit) || role === "filter" || role === "chore" || isInert(visit) || isCleanup(visit))
  );
}

/** The error message before a departure. In `die() { echo "$*"; exit; }` it is an error by the function's name. */
function errorBefore({ announced, previous, scope: { frame } }: Visit): Visit | undefined {
  const isDie = frame.node.type === "FunctionDefinition" && isFatalName(frame.node.name);
  const [last] = previous;
  return announced ?? (isDie && last && previous.every(({ visit }) => isMessage(visit)) ? last.visit : undefined);
}

/** A bare `exit`, or `return 0`, after an error message. */
export function afterMessage(visit: Visit, flow: Flow): Found {
  const { departure, node, scope, results } = visit;
  const message = errorBefore(visit);
  if (!departure || !message || scope.subshell || results.every(({ failed }) => failed)) return undefined;
  const isBare = departure.form === "bare";
  if (isBare ? !visit.previous.every(onlyInforms) : departure.code !== 0) return undefined;
  // `work && echo "$result" && return`
  if (operatorBefore(message.node) === "&&" && !handledWork(message) && !message.announces) return undefined;
  const between = visitsAfter(message, 40).filter((each) => each.node.start < node.start);
  if (between.some(changesCourse) || (departure.keyword === "return" && scope.frame.kind !== "function"))
    return undefined;
  const handler = handlerAround(node);
  if (handler && isNeverTaken(handler, visit, flow)) return undefined;
  const failure = handledWork(message);
  // A help text or a summary may speak of errors too.
  const isError =
    failure !== undefined ||
    !message.announces ||
    opensWithError(message.invocation as Invocation) ||
    isGuardedComplaint(message, flow);
  if (!isError) return undefined;
  return {
    node,
    messageId: !isBare ? "afterMessage" : departure.keyword === "exit" ? "bareExit" : "bareReturn",
    data: { exit: quote(textOf(node, flow)) },
    related: [place(message.node, "the error is reported here", flow)],
    subject: message,
    reliance: evidenceFor(results, flow),
    remedy: giveStatus(visit, "1", "Give a failure status", isBare && departure.keyword === "exit"),
    about: [node],
  };
}

/** `work; if [ $? -ne 0 ]; then exit; fi`, where the test has replaced the status that the `exit` was to pass on. */
export function afterFailure(visit: Visit, flow: Flow): Found {
  const { departure, node, scope, previous, handling } = visit;
  const isBare = departure?.form === "bare" && !departure.fromArguments && !scope.subshell && !scope.trapped;
  const failure = isBare ? handledWork(visit) : undefined;
  const handler = failure && handlerAround(node);
  const [before] = previous;
  if (!departure || !handler || !before || isSilenced(culpritOf(failure))) return undefined;
  const test = handling?.test;
  const comparison = test && comparisonOf(test.node as Command);
  // A branch for one code, such as that of a broken pipe, may well take it for a success.
  const isForAnyFailure = !test || (comparison !== undefined && separatesZero(comparison));
  if (!isForAnyFailure || !contains(handler.owner, (test ?? failure.visit).node)) return undefined;
  const isMeant = (each: Visit): boolean =>
    changesCourse(each) || (each.invocation !== undefined && isMessage(each) && soundsLikeAllClear(each.invocation));
  const isReplaced = previous.every(({ failed, visit: earlier }) => !failed || isMessage(earlier));
  if (!isReplaced || isNeverTaken(handler, visit, flow) || visitsOfHandler(handler, visit, flow).some(isMeant)) return;
  const reliance = evidenceFor(visit.results, flow);
  if (departure.keyword === "return" && !isHandled(reliance)) return undefined;
  return {
    node,
    messageId: "afterFailure",
    data: {
      command: blame(failure),
      exit: quote(departure.keyword),
      previous: before.visit.node.type === "Not" ? "the `!`" : describe(before.visit),
    },
    related: [place(failure.visit.node, "the failure that is handled", flow)],
    subject: visit,
    reliance,
    remedy: giveStatus(visit, "1", "Give a failure status"),
    about: [node],
  };
}

/** `exit 0`, or a function that can end in no other way. */
function exitsWithZero({ departure, callees }: Visit): boolean {
  const alwaysDoes = ({ returns, exits }: Frame): boolean =>
    returns.length === 0 && exits.every(({ visit }) => visit.departure?.code === 0);
  return departure ? departure.keyword === "exit" && departure.code === 0 : callees.every(alwaysDoes);
}

/** `program "$@"; exit 0` */
export function wrapperSucceeds(visit: Visit, flow: Flow): Found {
  const { node, previous, departure } = visit;
  const failure = exitsWithZero(visit) && !isTask(flow) ? previous.find(({ failed }) => failed) : undefined;
  if (!isWork(failure) || isNoticed(failure)) return undefined;
  const work = failure.visit;
  const before = previousStatement(node);
  if ((before?.type === "Timed" ? before.command : before) !== work.node || work.callees.length > 0) return undefined;
  return {
    node,
    messageId: "wrapper",
    data: { command: blame(failure) },
    related: [place(work.node, "its status is dropped", flow)],
    failure,
    remedy: departure && giveStatus(visit, "$?", "Exit with the command's status"),
    about: [work.node],
  };
}

/** A branch for a failure leaves the result variable at 0, or sets it to 0. */
export function resultStaysZero({ name, node, value, reader }: VariableRead, flow: Flow): Found {
  const related = [place(node, "it is the result here", flow)];
  const sources = possibleValues(value);
  const zero = sources.find(
    ({ text, visit }) => text === "0" && visit && operatorBefore(visit.node) === "||" && handledWork(visit),
  );
  const failure = zero?.visit && handledWork(zero.visit);
  if (zero?.node && failure && !sources.some(({ kind }) => kind === "status")) {
    const outer = reader.departure?.keyword === "return" ? "function" : flow.setup.noun;
    const data = { name: quote(name), command: blame(failure), outer };
    const remedy = respell(zero.node, `${name}=1`, "Record a failure");
    return { node: zero.node, messageId: "recordsZero", data, related, failure, remedy, about: [zero.node] };
  }
  const values = possibleValues(value, ({ kind }) => kind === "merge");
  const message = values.find(({ despite }) => despite?.scope.frame.local)?.despite;
  const isSetElsewhere = values.some(
    ({ kind, mayBeZero, visit }) => kind === "constant" && !mayBeZero && visit?.announced,
  );
  if (!message || !isSetElsewhere) return undefined;
  const remedy = { kind: "add-after", visit: message, command: `${name}=1`, description: "Record a failure" } as const;
  const reliance = evidenceFor(reader.results, flow);
  const data = { name: quote(name) };
  return { node: message.node, messageId: "stillZero", data, related, subject: message, reliance, remedy };
}

/** `[ -f conf ] || { echo "conf is missing"; exit; }` */
function isGuardedComplaint({ node, previous }: Visit, flow: Flow): boolean {
  const owner = handlerAround(node)?.owner;
  if (!owner || (owner.type === "Case" && patternsAround(node, owner)[0]?.literal !== "*")) return false;
  const isPartOfText = previous.some(({ visit }) => isMessage(visit) && visit.invocation?.args.length);
  const mayBeHelp = isPartOfText && /usage|help/i.test(textOf({ start: owner.start, end: node.start }, flow));
  return !mayBeHelp && previous.every(({ visit }) => !isWork(failureOf(visit)));
}
