import { isSerious, programOf, visitNear } from "../flow/queries/behaviour.js";
import type { Flow, Visit } from "../flow/facts.js";
import { mentionsOf, variableReadsNamed, visitsOfType } from "../flow/queries/lookup.js";
import { append } from "../flow/script-index.js";
import type { Value } from "../flow/values.js";
import type { Assignment, Node } from "../syntax/tree.js";
import { createRule, type RuleContext } from "./rule.js";
import { blame, place, quote } from "./support/describe.js";
import {
  contains,
  enclosingLoop,
  findNode,
  isStatement,
  nextStatement,
  operatorBefore,
  soleAssignment,
  statementOf,
  statementsAfter,
  textOf,
} from "./support/tree.js";

type MessageId = "replaced" | "unread" | "repeated" | "afterReturn";

const MAX_STATEMENTS = 40;
const STATUS_FLAG = /fail|error|^(rc|ret|retval|result|status|exit_?code)$/i;

function isOnlyAssigned(name: string, flow: Flow): boolean {
  return mentionsOf(name, flow) <= (flow.index.assignments.get(name)?.length ?? 0);
}

/** After `declare -n`, the value goes to a variable of another name. */
function isReference(name: string, flow: Flow): boolean {
  return (flow.index.assignments.get(name) ?? []).some(
    ({ parent }) =>
      parent.type === "Declaration" &&
      (parent.keyword === "nameref" || parent.words.some(({ literal }) => /^-\w*n/.test(literal ?? ""))),
  );
}

/** The next assignment in the same list, with no mention of the variable on the way. */
function replacement(node: Assignment, flow: Flow): Assignment | undefined {
  const mention = new RegExp(`\\b${node.name}\\b`, "g");
  for (const later of statementsAfter(statementOf(node) ?? node, MAX_STATEMENTS)) {
    const mentions = textOf(later, flow).match(mention)?.length ?? 0;
    // A helper that is not seen may read the variable.
    const helper = findNode(
      later,
      (inner) => flow.visitsOf.get(inner)?.some((visit) => programOf(visit)?.name?.includes("_")) ?? false,
    );
    if (mentions > 0 || helper)
      return mentions === 1 && soleAssignment(later)?.name === node.name ? soleAssignment(later) : undefined;
  }
  return undefined;
}

/** `rc=$?` in each iteration, looked at only after the last one. */
function isRepeated(node: Assignment, flow: Flow): boolean {
  const loop = enclosingLoop(node);
  if (
    !loop ||
    (loop.type === "While" && !/^while\b[^\n]*\bread\b/.test(textOf(loop, flow))) ||
    node.parent.parent !== loop ||
    !isStatement(node.parent)
  )
    return false;
  const mentions = textOf(loop, flow).match(new RegExp(`\\b${node.name}\\b`, "g"))?.length;
  const leaves = findNode(
    loop,
    (inner) => inner.type === "Simple" && /^(break|return|exit)$/.test(inner.words[0]?.literal ?? ""),
  );
  if (mentions !== 1 || leaves) return false;
  const reads = variableReadsNamed(flow, node.name);
  const isReadInHelper = reads.some(({ reader }) =>
    reader.scope.frame.callers.some((call) => contains(loop, call.node)),
  );
  return !isReadInHelper && (reads.at(-1)?.node.start ?? 0) > loop.end;
}

function checkSaved(node: Assignment, values: Value[], { flow, report }: RuleContext<MessageId>): void {
  const [{ name, read, visit }] = values as [Value & { visit: Visit }];
  const failure = read?.outcomes.find(({ failed, visit: origin }) => failed && !origin.isEntry);
  // Any program may read an exported variable.
  const isExported = node.parent.type === "Declaration" && node.parent.keyword === "export";
  if (!failure || isExported || name === "_" || isReference(name, flow)) return;
  const data = { name: quote(name), command: blame(failure) };
  const about = [node, failure.visit.node];
  if (values.some(({ used }) => used)) {
    if (isRepeated(node, flow)) report({ node, messageId: "repeated", data, about });
    return;
  }
  const next = replacement(node, flow);
  const isPrivate = visit.scope.frame.locals.has(name) || (!flow.hasHiddenCode && !flow.isLibrary);
  // `command || rc=$?` with an unread variable is one more way to write `|| true`.
  const isWaiver = operatorBefore(node.parent) === "||";
  if (next) report({ node, messageId: "replaced", data, related: [place(next, "it is replaced here", flow)], about });
  else if (isPrivate && !isWaiver && isOnlyAssigned(name, flow)) report({ node, messageId: "unread", data, about });
}

/** `work || failed=1`, and nothing ever looks at `failed`. */
function checkFlags({ flow, report }: RuleContext<MessageId>): void {
  if (flow.hasHiddenCode || flow.isLibrary) return;
  for (const [name, assignments] of flow.index.assignments) {
    if (
      !STATUS_FLAG.test(name) ||
      assignments.some(({ parent }) => soleAssignment(parent) === undefined || /^export /.test(textOf(parent, flow)))
    )
      continue;
    for (const node of isOnlyAssigned(name, flow) ? assignments : []) {
      const failure = flow.visitsOf.get(node.parent)?.[0]?.handling?.failures.find(isSerious);
      const leavesNext = flow.visitsOf.get(nextStatement(node.parent) ?? node)?.[0]?.departure?.code;
      if (!failure || leavesNext || !/^([1-9]\d*|true|yes)$/.test(node.value?.literal ?? "")) continue;
      report({ node, messageId: "unread", data: { name: quote(name), command: blame(failure) }, about: [node] });
      break;
    }
  }
}

export default createRule<MessageId>({
  id: "unused-status",
  summary: "A saved status is replaced or never read.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    replaced: {
      message: "{{name}} is replaced before anything reads it, so a failure of {{command}} is lost.",
      advice: "Check it first, use a second variable, or write `command || rc=$?` each time.",
    },
    unread: {
      message: "{{name}} is never read, so a failure of {{command}} is lost.",
      advice: "Check or return the variable.",
    },
    repeated: {
      message: "The next iteration replaces {{name}}, so only the last run of {{command}} counts.",
      advice: "Set it to 0 before the loop, and write `command || rc=$?`.",
    },
    afterReturn: {
      message: "This never runs: {{keyword}} has already left, so the second status is lost.",
      advice: "Combine the statuses first, as in `return $((a || b))`.",
      level: "error",
    },
  },
  check(context) {
    const { flow, report } = context;
    const valuesOf = new Map<Node, Value[]>();
    for (const value of flow.definitions) append(valuesOf, value.node as Node, value);
    for (const [node, values] of valuesOf) checkSaved(node as Assignment, values, context);

    checkFlags(context);

    for (const visit of visitsOfType(flow, "AndOr")) {
      const { node } = visit;
      if (node.type !== "AndOr" || node.operators[0]?.text !== "||") continue;
      const departure = visitNear(visit, node.operands[0], flow)?.departure;
      const second = node.operands[1];
      // `return 2>/dev/null || exit` serves a file that is both sourced and executed.
      const isValue =
        second?.type === "Simple" && second.words.length === 1 && !/^[a-z:]/.test(second.words[0]?.literal ?? "");
      if (departure && isValue)
        report({ node: second, messageId: "afterReturn", data: { keyword: quote(departure.keyword) } });
    }
  },
});
