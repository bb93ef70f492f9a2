import { isCleanup, isMessage, visitNear } from "../flow/behaviour.js";
import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { hasCause } from "../flow/fate.js";
import type { AndOr, Command } from "../syntax/tree.js";
import { createRule, type RuleContext } from "./rule.js";
import { describeNode, place, quote } from "./support/describe.js";
import { hasHereDocument, repair, wrap } from "./support/edits.js";
import { enclosing, nextStatement, textOf } from "./support/tree.js";

function leaves(visit: Visit | undefined): visit is Visit {
  return visit !== undefined && (visit.departure !== undefined || visit.invocation?.role === "failing");
}

/** The operands from the last `||` on, when they only report and tidy up. */
function handlerStart(list: AndOr, upTo: number, visit: Visit, flow: Flow): number | undefined {
  const from = list.operators.findLastIndex(({ text }, at) => at < upTo && text === "||") + 1 || upTo;
  const parts = list.operands.slice(from, upTo + 1).map((operand) => visitNear(visit, operand, flow));
  const onlyReports = parts.every((part) => part && (isMessage(part) || isCleanup(part)));
  return from > 0 && onlyReports && parts.some((part) => part && isMessage(part)) ? from : undefined;
}

/** In an error handler, a trap or a `die` function, the exit is the point, and the list before it is incidental. */
function isMeantEitherWay(list: Visit, exit: Visit, statement: Command): boolean {
  if (nextStatement(statement)) return false;
  const succeeds = exit.departure && (exit.departure.code ?? 0) === 0;
  const inHandler =
    hasCause(list.handling, ~Cause.answer) || list.announced !== undefined || list.scope.trapped !== undefined;
  const name = enclosing(statement, "FunctionDefinition")?.name ?? "";
  const inBranch = statement.parent.type === "If" || statement.parent.type === "Case";
  const named = /die|fail|fatal|abort|err|usage|exit|quit|clean/i.test(name);
  return succeeds || named || inHandler || (inBranch && !exit.previous.some(({ visit }) => visit.announces));
}

function checkList(list: AndOr, visit: Visit, { flow, report }: RuleContext<"either">): void {
  const inList = list.operands.findIndex(
    (operand, at) => list.operators[at - 1]?.text === "&&" && leaves(visitNear(visit, operand, flow)),
  );
  const chained = inList > 1 && list.operators.slice(0, inList).some(({ text }) => text === "||");
  const exitNode = chained ? list.operands[inList] : nextStatement(list);
  const exit = visitNear(visit, exitNode, flow);
  if (!exitNode || !leaves(exit) || (!chained && !exit.departure)) return;
  const from = handlerStart(list, chained ? inList - 1 : list.operands.length - 1, visit, flow);
  if (from === undefined || isMeantEitherWay(visit, exit, chained ? list : exitNode)) return;

  const gap = textOf({ start: list.end, end: exitNode.start }, flow);
  const sameLine = chained || !gap.replaceAll("\\\n", "").includes("\n");
  if (!sameLine && (!nextStatement(exitNode) || !exit.departure?.code)) return;
  const handler = { start: (list.operands[from] as Command).start, end: exitNode.end };
  const fails = exit.results.every(({ failed }) => failed);
  report({
    node: exitNode,
    messageId: "either",
    data: { exit: quote(textOf(exitNode, flow)), command: describeNode(list.operands[from - 1] as Command) },
    related: [place(list.operands[from], "only this depends on the outcome", flow)],
    repairs: [
      hasHereDocument(list)
        ? undefined
        : repair("Group the handler in braces", fails && sameLine, wrap(handler, "{ ", "; }")),
    ],
    about: [list, exitNode],
  });
}

export default createRule({
  id: "unconditional-exit",
  summary: "An `exit` or `return` that was meant for the failure runs after success too.",
  preset: "recommended",
  level: "error",
  shellcheck: [],
  messages: {
    either: {
      message: "{{exit}} runs whether {{command}} fails or not: it is not part of the handler before it.",
      advice: "Put the whole handler in braces: `command || { echo failed; exit 1; }`.",
    },
  },
  check(context) {
    for (const visit of context.flow.visits) if (visit.node.type === "AndOr") checkList(visit.node, visit, context);
  },
});
