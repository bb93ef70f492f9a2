import { isReached, isTestVisit, programOf } from "../flow/queries/behaviour.js";
import { isTest } from "../flow/comparison.js";
import type { Visit } from "../flow/facts.js";
import { searchOnward } from "../flow/queries/fate.js";
import { visitsNamed, visitsOfType } from "../flow/queries/lookup.js";
import type { Arithmetic, Command } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { describe, place } from "./support/describe.js";
import { addHandler, leaveKeyword, suggestion } from "./support/edits.js";
import { contains, enclosing, findNode, isStatement } from "./support/tree.js";

/** A match fills BASH_REMATCH, and arithmetic or an expansion may assign. */
function hasEffect(node: Command): boolean {
  const effect = findNode(node, (inner) => {
    if (inner.type === "ArithmeticCommand") return !inner.expressions.every(isComparison);
    if (inner.type === "Binary")
      return inner.operator === "=~" || (/^[-+*/]?=$/.test(inner.operator) && !enclosing(inner, "Conditional"));
    if (inner.type === "Unary") return inner.operator === "++" || inner.operator === "--";
    return inner.type === "Hole" || (inner.type === "Parameter" && /[=?]$/.test(inner.operator ?? ""));
  });
  return effect !== undefined;
}

function isComparison(expression: Arithmetic): boolean {
  return expression.type === "Binary" && /^([=!<>]=|[<>])$/.test(expression.operator);
}

function onlyTests(node: Command): boolean {
  if (node.type === "AndOr") return node.operands.every(onlyTests);
  return node.type === "Not" ? onlyTests(node.command) : node.type === "ArithmeticCommand" || isTest(node);
}

function isDiscarded({ node, settings, scope, results }: Visit): boolean {
  const isUnprotected = settings.errexit === "off" && !settings.errexitDropped && isReached(scope.frame);
  const isTaken = searchOnward(results, ({ uses }) =>
    uses.find((use) => !contains(node, use.node) || (use.kind !== "and" && use.kind !== "or")),
  );
  return isUnprotected && !isTaken;
}

export default createRule({
  id: "discarded-test",
  summary: "Nothing takes the answer of a test.",
  preset: "recommended",
  level: "error",
  shellcheck: [],
  messages: {
    discarded: {
      message: "This test has no effect: {{next}} runs whatever the answer is.",
      advice: "Use it in an `if`, or add `|| exit 1`.",
    },
  },
  check({ flow, report }) {
    const compounds = visitsOfType(flow, "Conditional", "ArithmeticCommand", "Not", "AndOr");
    for (const visit of [...visitsNamed(flow, "[", "test"), ...compounds]) {
      const { node } = visit;
      if (
        visit.settings.errexit !== "off" ||
        visit.scope.guard?.operand === node ||
        !onlyTests(node as Command) ||
        !isStatement(node)
      )
        continue;
      const next = visit.results.find(({ failed }) => failed)?.replacedBy;
      // A helper that is not seen may start by reading `$?`.
      const mayRead = /check|assert|result|^ok$|report|status|eend|log_end/i.test(programOf(next)?.name ?? "");
      if (!next || mayRead || !flow.visitsOf.get(node)?.every(isDiscarded) || hasEffect(node as Command)) continue;
      report({
        node,
        messageId: "discarded",
        data: { next: isTestVisit(next) ? "the next test" : describe(next) },
        related: [place(next.node, "this replaces the answer", flow)],
        repairs: [suggestion("Stop when the test is false", addHandler(node, `${leaveKeyword(visit)} 1`))],
        about: [node],
      });
    }
  },
});
