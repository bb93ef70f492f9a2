import { isTestVisit } from "../flow/behaviour.js";
import { failureOf, isNoticed } from "../flow/fate.js";
import type { Command } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { describe, place } from "./support/describe.js";
import { addHandler, leaveKeyword, suggestion } from "./support/edits.js";
import { findNode, isStatement } from "./support/tree.js";

/** A match fills BASH_REMATCH, and arithmetic or an expansion may assign. */
function hasEffect(node: Command): boolean {
  if (node.type === "ArithmeticCommand") {
    const [expression] = node.expressions;
    if (expression?.type !== "Binary" || !/^([=!<>]=|[<>])$/.test(expression.operator)) return true;
  }
  const effect = findNode(node, (inner) => {
    if (inner.type === "Binary")
      return inner.operator === "=~" || (node.type === "ArithmeticCommand" && /^[-+*/]?=$/.test(inner.operator));
    return (
      inner.type === "Hole" ||
      (inner.type === "Unary" && /\+\+|--/.test(inner.operator)) ||
      (inner.type === "Parameter" && /[=?]$/.test(inner.operator ?? ""))
    );
  });
  return effect !== undefined;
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
    for (const [node, visits] of flow.visitsOf) {
      const [visit] = visits;
      if (!visit || !isTestVisit(visit)) continue;
      const isDiscarded = visits.every((each) => {
        const failure = failureOf(each);
        const isUnprotected =
          each.settings.errexit === "off" && !each.settings.errexitDropped && !each.scope.frame.assumed;
        return isUnprotected && failure?.replacedBy !== undefined && !isNoticed(failure) && failure.uses.length === 0;
      });
      const next = failureOf(visit)?.replacedBy;
      if (!isDiscarded || !next || !isStatement(node) || hasEffect(node as Command)) continue;
      report({
        node,
        messageId: "discarded",
        data: { next: describe(next) },
        related: [place(next.node, "this replaces the answer", flow)],
        repairs: [suggestion("Stop when the test is false", addHandler(node, `${leaveKeyword(visit)} 1`))],
        about: [node],
      });
    }
  },
});
