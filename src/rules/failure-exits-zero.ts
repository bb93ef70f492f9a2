import {
  isCleanup,
  isInert,
  isMessage,
  isSerious,
  isSilenced,
  isTask,
  isVerifier,
  isWrite,
  programOf,
} from "../flow/behaviour.js";
import { Cause, type Flow, type Frame, type Outcome, type Visit } from "../flow/facts.js";
import { culpritOf, evidenceFor, failureOf, findUse, hasCause, isNoticed } from "../flow/fate.js";
import { isLookup } from "../flow/invocation.js";
import { memoised } from "../flow/lookup.js";
import { possibleValues } from "../flow/values.js";
import { isFatalName, messageText, opensWithError, soundsGrave } from "../flow/wording.js";
import { createRule, type Report } from "./rule.js";
import { blame, describe, place, quote } from "./support/describe.js";
import { fix, insert, leaveKeyword, repair, replace, suggestion, wrap } from "./support/edits.js";
import {
  contains,
  enclosing,
  enclosingLoop,
  findNode,
  nextStatement,
  operatorBefore,
  positionOf,
  previousStatement,
  textOf,
} from "./support/tree.js";

type MessageId = "afterMessage" | "onlyAnnounced" | "onlyCleaned" | "break" | "wrapper" | "stillZero";
type Found = Report<MessageId> | undefined;

function isGrave(announcement: Visit): boolean {
  return announcement.invocation !== undefined && soundsGrave(announcement.invocation);
}

const returnsCodes = memoised(({ returns }: Frame) =>
  returns.some(({ failed, visit }) => failed && visit.departure?.form === "constant"),
);

/** A `return` matters when a caller looks, or when the function reports other failures. */
function returnMatters(visit: Visit, flow: Flow): boolean {
  const { frame } = visit.scope;
  if (frame.kind !== "function") return false;
  return returnsCodes(frame) || evidenceFor(visit.results, flow)?.kind === "tested";
}

function onlyInforms({ visit }: Outcome): boolean {
  const program = programOf(visit);
  if (program?.role === "opaque") return false;
  return (
    isInert(visit) ||
    isCleanup(visit) ||
    (program !== undefined && (isLookup(program) || /^(filter|chore)$/.test(program.role)))
  );
}

/** The simple commands that run after the error message, up to and including `visit`. */
function visitsSince(announcement: Visit, visit: Visit): Visit[] {
  const { visits } = visit.scope.frame;
  const to = visits.lastIndexOf(visit);
  return visits.slice(visits.lastIndexOf(announcement, to) + 1, to + 1).filter(({ node }) => node.type === "Simple");
}

/** After an error message: a record of it, a word that it is tolerated, or another way to get the job done. */
function changesCourse(visit: Visit, allowsLookups: boolean): boolean {
  const { invocation } = visit;
  if (visit.departure) return false;
  if (!invocation || isWrite(visit) || (isMessage(visit) && /warn|continu|skip|ignor/i.test(messageText(invocation))))
    return true;
  return hasCause(failureOf(visit), Cause.work) && !isCleanup(visit) && !(allowsLookups && isLookup(invocation));
}

function afterMessage(visit: Visit, flow: Flow, strict: boolean): Found {
  const { departure, announced, node, scope } = visit;
  if (!departure || !announced || scope.subshell || !visit.results.some(({ failed }) => !failed)) return undefined;
  const isBare = departure.form === "bare";
  if (isBare ? !visit.previous.every(onlyInforms) : departure.code !== 0 || !(strict || isGrave(announced)))
    return undefined;
  if (departure.keyword === "return" && !strict && !returnMatters(visit, flow)) return undefined;
  // An `exit 0` in a build step, or with a comment beside it, was chosen with care.
  const isExplained = /^[ \t;]*#/.test(flow.script.text.slice(node.end, node.end + 40));
  if (!isBare && !strict && (isTask(flow) || isExplained)) return undefined;
  if (visitsSince(announced, visit).some((other) => changesCourse(other, isBare))) return undefined;
  const isPlainError =
    hasCause(announced.handling, Cause.work) ||
    (announced.invocation !== undefined && opensWithError(announced.invocation));
  // A closing summary may speak of failures too, but it is not in a branch.
  if (!isPlainError && enclosing(node, "If", "Case", "AndOr") === undefined) return undefined;
  return {
    node,
    messageId: "afterMessage",
    data: { exit: quote(textOf(node, flow)) },
    related: [place(announced.node, "the error is reported here", flow)],
    repairs: [
      repair(
        "Give a failure status",
        isBare && departure.keyword === "exit" && isPlainError,
        replace(node, `${departure.keyword} 1`),
      ),
    ],
    about: [node],
  };
}

/** `die() { echo "$*" >&2; exit; }` */
function diesWithZero(visit: Visit, flow: Flow): Found {
  const { departure, node, previous, scope } = visit;
  const definition = scope.frame.node;
  if (departure?.keyword !== "exit" || departure.form !== "bare" || definition.type !== "FunctionDefinition")
    return undefined;
  if (!isFatalName(definition.name) || !previous.every(({ failed, visit: before }) => !failed && isMessage(before)))
    return undefined;
  return {
    node,
    messageId: "afterMessage",
    data: { exit: quote("exit") },
    related: [place(previous[0]?.visit.node, "the error is reported here", flow)],
    repairs: [fix("Give a failure status", replace(node, "exit 1"))],
    about: [node],
  };
}

/** The failure of work that the branch around `visit` is there for. */
function handledWork(visit: Visit): Outcome | undefined {
  return visit.handling?.failures.find((failure) => hasCause(failure, Cause.work) && !isSilenced(culpritOf(failure)));
}

/** `work || rm -f $@`, or a cleanup function that is not told the status. */
function onlyCleansUp(visit: Visit, flow: Flow): boolean {
  const getsStatus = visit.previous.some((outcome) => findUse([outcome], "read"));
  const isDeliberate = !isTask(flow) && visit.invocation?.known === true;
  return isCleanup(visit) && operatorBefore(visit.node) === "||" && !getsStatus && !isDeliberate;
}

/** A handler that is the last thing to run, so that its own success becomes the result. */
function handlerIsResult(visit: Visit, flow: Flow): Found {
  const failure = handledWork(visit);
  const success = visit.results.find(({ failed }) => !failed);
  if (!failure || !success || visit.node.type !== "Simple" || success.leaves || visit.scope.subshell) return undefined;
  const announcement = visit.announced ?? (visit.announces ? visit : undefined);
  const cleans = !announcement && onlyCleansUp(visit, flow) && isSerious(failure);
  if (!cleans && !(announcement && isGrave(announcement) && isMessage(visit) && programOf(visit)?.role !== "opaque"))
    return undefined;
  // In a build step, `optional || echo failed` is the usual way to go on regardless.
  if (!cleans && isTask(flow) && operatorBefore(visit.node) && !isVerifier(culpritOf(failure))) return undefined;
  const { frame } = visit.scope;
  if (!frame.returns.includes(success) || enclosingLoop(visit.node) || frame.kind === "trap") return undefined;
  if (announcement && visitsSince(announcement, visit).some((other) => changesCourse(other, true))) return undefined;
  const evidence = evidenceFor([success], flow);
  const isTested = findUse([success], "condition", "or", "read") !== undefined;
  if (
    !(cleans && frame.assumed) &&
    (!evidence || (frame.kind === "function" && !isTested && (evidence.kind !== "result" || frame.callers.length > 1)))
  )
    return undefined;
  const keyword = leaveKeyword(visit);
  const edits = positionOf(visit.node)
    ? insert(visit.node.end, `; ${keyword} 1`)
    : wrap(visit.node, "{ ", `; ${keyword} 1; }`);
  return {
    node: visit.node,
    messageId: cleans ? "onlyCleaned" : "onlyAnnounced",
    data: {
      command: blame(failure),
      handler: describe(visit),
      outer: frame.kind === "function" ? "function" : flow.setup.noun,
    },
    related: [place(failure.visit.node, "the failure that is handled", flow)],
    repairs: [suggestion("End the handler with a failure", edits)],
    about: [failure.visit.node],
  };
}

function breakForgets(visit: Visit, flow: Flow): Found {
  const { node, handling } = visit;
  const failure = handling?.failures.find((each) => isSerious(each));
  const loop = programOf(visit)?.name === "break" ? enclosingLoop(node) : undefined;
  if (!failure || loop?.type !== "For" || !contains(loop, failure.visit.node)) return undefined;
  const handler = { start: failure.visit.node.end, end: node.start };
  const records = findNode(
    loop,
    (inner) =>
      (inner.type === "Assignment" || inner.type === "Redirect") &&
      contains(handler, inner) &&
      !textOf(inner, flow).includes("&2"),
  );
  const isDirect = operatorBefore(node) === "||" || visit.announced !== undefined;
  if (records || !isDirect || !(evidenceFor(visit.results, flow) ?? (visit.stops === "on" && !nextStatement(loop))))
    return undefined;
  return {
    node,
    messageId: "break",
    data: { command: blame(failure) },
    repairs: [suggestion("Pass the failure on", replace(node, `${leaveKeyword(visit)} 1`))],
    about: [failure.visit.node],
  };
}

function passesArguments({ invocation }: Visit): boolean {
  return (
    invocation?.args.some((word) => findNode(word, (node) => node.type === "Parameter" && /^[@*]$/.test(node.name))) ??
    false
  );
}

function wrapperSucceeds(visit: Visit, flow: Flow, strict: boolean): Found {
  const { departure, node } = visit;
  const failure = visit.previous.find(({ failed }) => failed);
  if (departure?.keyword !== "exit" || departure.code !== 0 || !isSerious(failure) || isNoticed(failure))
    return undefined;
  const work = failure.visit;
  if (previousStatement(node) !== work.node || work.callees.length > 0 || isTask(flow)) return undefined;
  if (!strict && !passesArguments(work) && !isVerifier(work)) return undefined;
  return {
    node,
    messageId: "wrapper",
    data: { command: blame(failure) },
    related: [place(work.node, "its status is dropped", flow)],
    repairs: [suggestion("Exit with the command's status", replace(node, "exit $?"))],
    about: [work.node],
  };
}

export default createRule<MessageId>({
  id: "failure-exits-zero",
  summary: "An error path ends with status 0.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    afterMessage: {
      message: "After this error message, {{exit}} gives status 0, so the caller sees success.",
      advice: "Give it a failure status, such as 1.",
    },
    onlyAnnounced: {
      message: "If {{command}} fails, the {{outer}} reports it and then succeeds: its status is that of {{handler}}.",
      advice: "End the handler with `exit 1` or `return 1`.",
    },
    onlyCleaned: {
      message: "If {{command}} fails, the {{outer}} cleans up and then succeeds: its status is that of {{handler}}.",
      advice: "End the handler with `exit 1` or `return 1`.",
    },
    break: {
      message: "If {{command}} fails, the loop ends with status 0, which is that of `break`.",
      advice: "Use `exit` or `return` in place of `break`, or record the failure in a variable.",
    },
    wrapper: {
      message: "This exits with 0 even when {{command}} has just failed.",
      advice: "Use `exit $?`, or `exec` the command.",
    },
    stillZero: {
      message: "This branch reports an error but leaves {{name}} at 0, so the caller sees success.",
      advice: "Set {{name}} to a failure status here.",
    },
  },
  check({ flow, strict, report }) {
    for (const visit of flow.visits) {
      if (!visit.departure && !hasCause(visit.handling, Cause.work)) continue;
      const found =
        diesWithZero(visit, flow) ??
        afterMessage(visit, flow, strict) ??
        wrapperSucceeds(visit, flow, strict) ??
        breakForgets(visit, flow) ??
        handlerIsResult(visit, flow);
      if (found) report(found);
    }
    for (const { name, node, purpose, value } of flow.variableReads) {
      const values = purpose === "returned" ? possibleValues(value, ({ kind }) => kind === "merge") : [];
      const message = values.find(({ despite }) => despite?.scope.frame.local && isGrave(despite))?.despite;
      // Another branch shows what this one forgot.
      if (
        !message ||
        !values.some(({ kind, mayBeZero, visit }) => kind === "constant" && !mayBeZero && visit?.announced)
      )
        continue;
      const related = [place(node, "it is the result here", flow)];
      report({ node: message.node, messageId: "stillZero", data: { name: quote(name) }, related });
    }
  },
});
