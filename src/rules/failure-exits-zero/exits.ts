import {
  isCleanup,
  isInert,
  isMessage,
  isSerious,
  isTask,
  isVerifier,
  passesArguments,
  programOf,
} from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Frame, type Outcome, type VariableRead, type Visit } from "../../flow/facts.js";
import { evidenceFor, hasCause, isNoticed } from "../../flow/queries/fate.js";
import { isLookup } from "../../commands/invocation.js";
import { memoised } from "../../flow/memoised.js";
import { possibleValues } from "../../flow/values.js";
import { isFatalName, opensWithError } from "../../flow/wording.js";
import type { Node } from "../../syntax/tree.js";
import { blame, place, quote } from "../support/describe.js";
import { repair, replace, suggestion } from "../support/edits.js";
import { contains, enclosing, previousStatement, textOf } from "../support/tree.js";
import { type Found, isFollowedUp, isGrave } from "./found.js";

const returnsCodes = memoised(({ returns }: Frame) =>
  returns.some(({ failed, visit }) => failed && visit.departure?.form === "constant"),
);

/** A `return` matters when a caller looks, or when the function reports other failures. */
function returnMatters({ scope, results }: Visit, flow: Flow): boolean {
  const { node } = scope.frame;
  // Callers of an error printer write `error "..." && return 1`.
  if (node.type === "FunctionDefinition" && /^_*(\w+_)?(err|error|warn|warning)$/i.test(node.name)) return false;
  return (
    scope.frame.kind === "function" && (returnsCodes(scope.frame) || evidenceFor(results, flow)?.kind === "tested")
  );
}

function onlyInforms({ visit }: Outcome): boolean {
  const program = programOf(visit);
  if (program?.role === "opaque") return false;
  const looksUp = program !== undefined && (isLookup(program) || program.role === "filter" || program.role === "chore");
  return looksUp || isInert(visit) || isCleanup(visit);
}

/** An `exit 0` in a build step, or with a comment beside it, was chosen with care. */
function isConsidered({ node }: Visit, flow: Flow): boolean {
  return isTask(flow) || /^[ \t;]*#/.test(textOf({ start: node.end, end: node.end + 40 }, flow));
}

/** A closing summary or a help text may speak of failures too. */
function isOnErrorPath(node: Node): boolean {
  const branch = enclosing(node, "If", "Case", "AndOr");
  const arm =
    branch?.type === "Case" ? branch.arms.find(({ body }) => body.some((each) => contains(each, node))) : undefined;
  return branch !== undefined && !arm?.patterns.some(({ literal }) => /^-*(h|help|usage|version)$/.test(literal ?? ""));
}

function followsSuccess({ previous }: Visit): boolean {
  const isTestedWork = ({ failed, visit, uses }: Outcome): boolean =>
    !failed && visit.results.some(isSerious) && uses.some(({ kind }) => kind === "condition" || kind === "and");
  return previous.every(isTestedWork);
}

/** `echo "Failed: $failed"`, as one line of a summary. */
function isTally({ node }: Visit, flow: Flow): boolean {
  return /failed: *\$[{(#]*\w*(fail|count|num|total)/i.test(textOf(node, flow));
}

/** A bare `exit`, or `return 0`, after an error message. */
export function afterMessage(visit: Visit, flow: Flow, strict: boolean): Found {
  const { departure, announced, node, scope } = visit;
  if (!departure || !announced?.invocation || scope.subshell || visit.results.every(({ failed }) => failed)) return;
  const isBare = departure.form === "bare";
  const isZero = departure.code === 0 && (strict || (isGrave(announced) && !isConsidered(visit, flow)));
  if (isBare ? !visit.previous.every(onlyInforms) : !isZero) return undefined;
  if (departure.keyword === "return" && !strict && !(isGrave(announced) && returnMatters(visit, flow)))
    return undefined;
  if (isFollowedUp(announced, visit, isBare) || followsSuccess(announced) || isTally(announced, flow)) return undefined;
  const isPlainError = hasCause(announced.handling, Cause.work) || opensWithError(announced.invocation);
  if (!isPlainError && (!isOnErrorPath(node) || (!isBare && !strict && departure.keyword === "exit"))) return undefined;
  const isSafe = isBare && departure.keyword === "exit" && isPlainError;
  return {
    node,
    messageId: "afterMessage",
    data: { exit: quote(textOf(node, flow)) },
    related: [place(announced.node, "the error is reported here", flow)],
    repairs: [repair("Give a failure status", isSafe, replace(node, `${departure.keyword} 1`))],
    about: [node],
  };
}

/** `die() { echo "$*" >&2; exit; }` */
export function diesWithZero({ departure, node, previous, scope }: Visit, flow: Flow): Found {
  const { node: definition, callers } = scope.frame;
  if (departure?.keyword !== "exit" || departure.form !== "bare" || definition.type !== "FunctionDefinition") return;
  if (!isFatalName(definition.name) || !previous.every(({ failed, visit }) => !failed && isMessage(visit))) return;
  const isOnlyHandler = callers.length > 0 && callers.every(({ handling, announces }) => handling ?? announces);
  return {
    node,
    messageId: "afterMessage",
    data: { exit: quote("exit") },
    related: [place(previous[0]?.visit.node, "the error is reported here", flow)],
    repairs: [repair("Give a failure status", isOnlyHandler, replace(node, "exit 1"))],
    about: [node],
  };
}

/** `exit 0`, or a function that can end in no other way. */
function exitsWithZero({ departure, callees }: Visit): boolean {
  const alwaysDoes = ({ returns, exits }: Frame): boolean =>
    returns.length === 0 && exits.every(({ visit }) => visit.departure?.code === 0);
  return departure
    ? departure.keyword === "exit" && departure.code === 0
    : callees.length > 0 && callees.every(alwaysDoes);
}

/** `program "$@"; exit 0` */
export function wrapperSucceeds(visit: Visit, flow: Flow, strict: boolean): Found {
  const { node, previous, departure } = visit;
  const failure = exitsWithZero(visit) && !isTask(flow) ? previous.find(({ failed }) => failed) : undefined;
  if (!isSerious(failure) || isNoticed(failure)) return undefined;
  const work = failure.visit;
  if (previousStatement(node) !== work.node || work.callees.length > 0) return undefined;
  if (!strict && !passesArguments(work) && !isVerifier(work)) return undefined;
  return {
    node,
    messageId: "wrapper",
    data: { command: blame(failure) },
    related: [place(work.node, "its status is dropped", flow)],
    repairs: [departure && suggestion("Exit with the command's status", replace(node, "exit $?"))],
    about: [work.node],
  };
}

/** A branch that prints an error, but forgets the result variable that another such branch sets. */
export function resultStaysZero({ name, node, purpose, value }: VariableRead, flow: Flow): Found {
  const values = purpose === "returned" ? possibleValues(value, ({ kind }) => kind === "merge") : [];
  const message = values.find(({ despite }) => despite?.scope.frame.local && isGrave(despite))?.despite;
  if (!message || !values.some(({ kind, mayBeZero, visit }) => kind === "constant" && !mayBeZero && visit?.announced))
    return;
  const related = [place(node, "it is the result here", flow)];
  return { node: message.node, messageId: "stillZero", data: { name: quote(name) }, related };
}
