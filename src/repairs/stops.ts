import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { isMessage, visitNear } from "../flow/queries/behaviour.js";
import { hasCause } from "../flow/queries/fate.js";
import { isStatement, textOf } from "../flow/queries/tree.js";
import { outputOf } from "../flow/wording.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { AndOr, Command } from "../syntax/tree.js";
import {
  addHandler,
  hasHereDocument,
  insert,
  isOwn,
  plainGap,
  repair,
  type Repairs,
  replace,
  suggestion,
  wrap,
} from "./edits.js";
import { insertAfter, separatorAt } from "./layout.js";
import { leaveKeyword } from "./names.js";
import { areRealFailures, handlesRealFailure } from "./vouching.js";

// Repairs that let one failure stop the run.

/** Whether errexit is on here however the file is started. */
function isAlwaysArmed({ stops, settings }: Visit, flow: Flow): boolean {
  const where = settings.setAt.errexit;
  const isOwnSetting = where && "type" in where ? isOwn(where, flow) : !flow.isLibrary && !flow.setup.startedBy;
  return stops === "on" && isOwnSetting;
}

export function splitList({ list }: RemedyOf<"split-list">, flow: Flow): Repairs {
  const node = list.node as AndOr;
  const runs = flow.visitsOf.get(node) ?? [];
  const failures = runs
    .flatMap((run) => node.operands.slice(0, -1).map((operand) => visitNear(run, operand, flow)))
    .flatMap((operand) => operand?.results.filter(({ failed }) => failed) ?? []);
  if (failures.some((failure) => hasCause(failure, Cause.answer)) || node.operators.some(({ text }) => text === "||"))
    return [];
  const splits = node.operands.slice(1).map((right, at) => {
    const gap = plainGap(node.operands[at] as Command, right, flow);
    return gap && replace(gap, separatorAt(node, flow));
  });
  // `probe && echo supported` may be a question after all.
  const mayAsk = node.operands.slice(1).every((operand) => {
    const visit = visitNear(list, operand, flow);
    return visit && isMessage(visit);
  });
  const split = runs.every((run) => isAlwaysArmed(run, flow))
    ? repair("Make each command a statement", !mayAsk && areRealFailures(failures), splits)
    : undefined;
  return [split ?? suggestion("Stop when the list fails", addHandler(node, leaveKeyword(list, flow)))];
}

export function failNegation({ negation, inner }: RemedyOf<"fail-negation">): Repairs {
  const { node, scope, settings } = negation;
  // `! grep x >file` and `! grep x` may only let a search find nothing.
  const isQuestion = hasCause(inner, Cause.answer) && inner.visit.callees.length === 0;
  const asserts = scope.dialect === "bats" || (isQuestion && outputOf(inner.visit.node as Command) !== "elsewhere");
  // `false` does what errexit would, also where it is ignored or fires a trap.
  const handler = scope.frame.kind === "main" && !settings.errTrap ? "exit 1" : "false";
  return [repair("Fail when the command succeeds", asserts, addHandler(node, handler))];
}

export function failHandler({ last }: RemedyOf<"fail-handler">, flow: Flow): Repairs {
  const { node } = last;
  const statement = node.parent?.type === "Pipeline" ? node.parent : node;
  const leave = `${leaveKeyword(last, flow)} 1`;
  const braces = hasHereDocument(statement) ? undefined : wrap(statement, "{ ", `; ${leave}; }`);
  return [
    suggestion("End the handler with a failure", isStatement(statement) ? insertAfter(statement, leave, flow) : braces),
  ];
}

export function failTest({ test }: RemedyOf<"fail-test">, flow: Flow): Repairs {
  return [suggestion("Stop when the test is false", addHandler(test.node, `${leaveKeyword(test, flow)} 1`))];
}

/** `cat log || exit 1` becomes `cat log; exit 1`. */
export function exitAnyway({ handler, exit }: RemedyOf<"exit-anyway">, flow: Flow): Repairs {
  const list = handler.node.parent as Command;
  const gap = isStatement(list) ? plainGap(handler.node as Command, exit.node as Command, flow) : undefined;
  return [repair("Exit in any case", handlesRealFailure(handler), gap && replace(gap, separatorAt(list, flow)))];
}

/** Gives an `exit` or `return` another operand. One that comes from the function's arguments is the caller's to change. */
export function giveStatus({ visit, status, description, isSure }: RemedyOf<"give-status">, flow: Flow): Repairs {
  const { departure, invocation, node } = visit;
  if (!invocation || departure?.fromArguments) return [];
  const [operand] = invocation.args;
  const runs = flow.visitsOf.get(node) ?? [];
  const isSafe = isSure && runs.every((run) => (run.handling ?? !flow.isLibrary) && handlesRealFailure(run));
  return [repair(description, isSafe, operand ? replace(operand, status) : insert(invocation.word.end, ` ${status}`))];
}

/** `work >log; cat log` shows the log on failure too. */
export function reportFirst({ command, report }: RemedyOf<"report-first">, flow: Flow): Repairs {
  // In front of `||`, a function would no longer stop at its first failure.
  if (command.callees.length > 0 || hasHereDocument(command.node) || hasHereDocument(report.node)) return [];
  const handler = `{ ${textOf(report.node, flow)}; ${leaveKeyword(command, flow)} 1; }`;
  return [suggestion("Show the output on failure too", addHandler(command.node, handler))];
}
