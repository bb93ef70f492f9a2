import { isTest } from "../flow/comparison.js";
import type { Flow, Visit } from "../flow/facts.js";
import { factsAt, isReached, isTestVisit, programOf, stageVisits, visitNear } from "../flow/queries/behaviour.js";
import { searchOnward } from "../flow/queries/fate.js";
import { visitsNamed, visitsOfType } from "../flow/queries/lookup.js";
import { contains, enclosing, findNode, isStatement, nextStatement } from "../flow/queries/tree.js";
import { isCheckerName } from "../flow/wording.js";
import type { Arithmetic, Command } from "../syntax/tree.js";
import { describe, place } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "discarded-test",
  summary: "Nothing takes the answer of a test.",
  shellcheck: [],
  messages: {
    discarded: {
      message: "This test has no effect: {{next}} runs whatever the answer is.",
      advice: "Use it in an `if`, or add `|| exit 1`.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    const compounds = visitsOfType(flow, "Conditional", "ArithmeticCommand", "Not", "AndOr");
    const searches = new Set(
      visitsOfType(flow, "Simple", "Pipeline").filter((visit) => isUnprotected(visit) && onlySearches(visit, flow)),
    );
    for (const test of [...visitsNamed(flow, "[", "test"), ...compounds, ...searches]) {
      const node = test.node as Command;
      if (!isUnprotected(test) || test.scope.guard?.operand === node) continue;
      const next =
        (onlyTests(node) || searches.has(test)) &&
        isStatement(node) &&
        (test.results.find(({ failed }) => failed)?.replacedBy ?? visitNear(test, nextStatement(node), flow));
      // A helper that is not seen may start by reading `$?`.
      if (!next || isCheckerName(programOf(next)?.name ?? "")) continue;
      if (!flow.visitsOf.get(node)?.every(isDiscarded) || hasEffect(node)) continue;
      report({
        node,
        messageId: "discarded",
        data: { next: isTestVisit(next) ? "the next test" : describe(next) },
        related: [place(next.node, "this replaces the answer", flow)],
        subject: test,
        remedy: { kind: "fail-test", test },
        about: [node],
      });
    }
  },
});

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

/** `grep -q x file`, which does nothing but answer. At the end of a pipe it may also be there to wait for a line. */
function onlySearches(visit: Visit, flow: Flow): boolean {
  const stages = visit.node.type === "Pipeline" ? stageVisits(visit, flow) : [visit];
  const facts = factsAt(stages.at(-1));
  const isSearch = facts?.purpose === "transform" && facts.benign !== undefined && facts.output === "none";
  const hasNoEffect = (stage: Visit | undefined): boolean =>
    stage !== undefined &&
    factsAt(stage)?.output !== "endless" &&
    /^(lookup|transform|diagnostic)$/.test(factsAt(stage)?.purpose ?? "");
  return isSearch && stages.every(hasNoEffect);
}

function onlyTests(node: Command): boolean {
  if (node.type === "AndOr") return node.operands.every(onlyTests);
  return node.type === "Not" ? onlyTests(node.command) : node.type === "ArithmeticCommand" || isTest(node);
}

/** errexit is off, or is ignored because the function is called in a condition. */
function isUnprotected({ settings, scope }: Visit): boolean {
  const isOff = settings.errexit === "off" && !settings.errexitDropped;
  return (isOff || (scope.ignoring === "on" && !scope.guard && !scope.trapped)) && isReached(scope.frame);
}

function isDiscarded(visit: Visit): boolean {
  const { node, results } = visit;
  const isTaken = searchOnward(results, ({ uses }) =>
    uses.find((use) => !contains(node, use.node) || (use.kind !== "and" && use.kind !== "or")),
  );
  return isUnprotected(visit) && !isTaken;
}
