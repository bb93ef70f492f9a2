import { Cause, type Flow, type Visit } from "../flow/facts.js";
import {
  isCleanup,
  isMessage,
  isTestVisit,
  leavesWithFailure,
  programOf,
  visitNear,
} from "../flow/queries/behaviour.js";
import { hasCause } from "../flow/queries/fate.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { enclosing, flattened, isOnOneLine, nextStatement, statementsAfter, textOf } from "../flow/queries/tree.js";
import { isFatalName } from "../flow/wording.js";
import type { AndOr, Command } from "../syntax/tree.js";
import { describe, place, quote } from "./describe.js";
import { createRule, type RuleContext } from "./rule.js";

const MAX_MESSAGES = 4;

export default createRule({
  id: "unconditional-exit",
  summary: "An `exit` or `return` that was meant for the failure runs after success too.",
  shellcheck: [],
  messages: {
    either: {
      message: "{{exit}} runs whether {{command}} fails or not: it is not part of the handler before it.",
      advice: "Put the whole handler in braces: `command || { echo failed; exit 1; }`.",
      harm: "broken",
    },
  },
  check(context) {
    for (const visit of visitsOfType(context.flow, "AndOr")) checkList(visit.node as AndOr, visit, context);
  },
});

/** `exit`, `return`, `false`, or a `die` function. */
function endsHandler(visit: Visit | undefined): visit is Visit {
  if (!visit) return false;
  return (
    visit.departure !== undefined ||
    (leavesWithFailure(visit) && (visit.callees.length === 0 || isFatalName(visit.invocation?.name ?? "")))
  );
}

/** The simple commands of a handler, when all that they do is report and tidy up. */
function onlyReports(commands: readonly Command[], list: Visit, flow: Flow): boolean {
  const visits = flattened(commands).map((part) => visitNear(list, part, flow));
  return (
    visits.every((visit) => visit && (isMessage(visit) || isCleanup(visit))) &&
    visits.some((visit) => visit && isMessage(visit))
  );
}

/** In an error handler, a trap or a `die` function, the exit is the point, and the list before it is incidental. */
function isMeantEitherWay(list: Visit, exit: Visit, statement: Command, tested: Visit | undefined): boolean {
  if (nextStatement(statement)) return false;
  const succeeds = exit.departure !== undefined && (exit.departure.code ?? 0) === 0;
  const inHandler =
    hasCause(list.handling, ~Cause.answer) || list.announced !== undefined || list.scope.trapped !== undefined;
  const name = enclosing(statement, "FunctionDefinition")?.name ?? "";
  if (succeeds || inHandler || /die|fail|fatal|abort|err|usage|exit|quit|clean/i.test(name)) return true;
  // `[ -n "$QUIET" ] || echo "no match"; exit 1` only makes the message optional.
  const mayBeOptional =
    statement.parent.type === "If" || statement.parent.type === "Case" || (tested !== undefined && isTestVisit(tested));
  return mayBeOptional && !exit.previous.some(({ visit }) => visit.announces);
}

/** The exit after a list, past any further messages on the same line. */
function exitAfter(list: AndOr, visit: Visit, flow: Flow): Command | undefined {
  return statementsAfter(list, MAX_MESSAGES).find(
    (next) => !isOnOneLine(list, next, flow) || !onlyReports([next], visit, flow),
  );
}

function checkList(list: AndOr, visit: Visit, { flow, report }: RuleContext<"either">): void {
  const { operands, operators } = list;
  const lastOr = operators.findLastIndex(({ text }) => text === "||");
  const isChained =
    lastOr >= 0 && lastOr < operators.length - 1 && endsHandler(visitNear(visit, operands.at(-1), flow));
  const exitNode = isChained ? operands.at(-1) : exitAfter(list, visit, flow);
  const exit = visitNear(visit, exitNode, flow);
  if (!exitNode || !endsHandler(exit) || (!isChained && programOf(exit)?.role === "failing")) return;
  const from = lastOr >= 0 ? lastOr + 1 : operators.length;
  // In `a && exit 0 || echo no && exit 1`, a success has left before the handler.
  if (isChained && endsHandler(visitNear(visit, operands[lastOr], flow))) return;
  const handler = operands.slice(from, isChained ? -1 : undefined);
  // In `a && echo ok || echo failed`, it is `a` that is being tested.
  const tested = operands
    .slice(0, from)
    .map((operand) => visitNear(visit, operand, flow))
    .findLast((each) => each && !isMessage(each));
  if (
    !tested ||
    !onlyReports(handler, visit, flow) ||
    isMeantEitherWay(visit, exit, isChained ? list : exitNode, tested)
  )
    return;

  const sameLine = isChained || isOnOneLine(list, exitNode, flow);
  const fails = exit.departure ? (exit.departure.code ?? 0) !== 0 : true;
  if (!sameLine && !(fails && nextStatement(exitNode))) return;
  const span = { start: (handler[0] as Command).start, end: exitNode.end };
  report({
    node: exitNode,
    messageId: "either",
    data: { exit: quote(textOf(exitNode, flow)), command: describe(tested) },
    related: [place(handler[0], "only this depends on the outcome", flow)],
    remedy: { kind: "braces", list, span, isSure: fails && sameLine },
    about: [list, exitNode],
  });
}
