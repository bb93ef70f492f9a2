import type { Flow, Outcome, Visit } from "../flow/facts.js";
import { isWork, programOf, visitNear } from "../flow/queries/behaviour.js";
import { handlerAround } from "../flow/queries/handlers.js";
import { mentionsOf, variableReadsNamed, visitsOfType } from "../flow/queries/lookup.js";
import {
  contains,
  enclosingLoop,
  findNode,
  goesThroughItems,
  mentionsIn,
  nextStatement,
  operatorBefore,
  soleAssignment,
  statementsAfter,
} from "../flow/queries/tree.js";
import { append, scriptOf } from "../flow/script-index.js";
import type { Value } from "../flow/values.js";
import { isResultName } from "../flow/wording.js";
import type { AndOr, Assignment, For, Node, While } from "../syntax/tree.js";
import { blame, place, quote } from "./describe.js";
import { respell } from "./remedy.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "replaced" | "unread" | "repeated" | "reset" | "afterReturn";
type Found = Candidate<MessageId> | undefined;

const MAX_STATEMENTS = 40;

export default createRule<MessageId>({
  id: "unused-status",
  summary: "A saved status is replaced or never read.",
  shellcheck: [],
  messages: {
    replaced: {
      message: "{{name}} is replaced before anything reads it, so a failure of {{command}} is lost.",
      advice: "Check it first, use a second variable, or write `command || rc=$?` each time.",
      harm: "broken",
    },
    unread: {
      message: "{{name}} is never read, so a failure of {{command}} is lost.",
      advice: "Check or return the variable.",
      harm: "broken",
    },
    repeated: {
      message: "The next iteration replaces {{name}}, so only the last run of {{command}} counts.",
      advice: "Set it to 0 before the loop, and write `command || rc=$?`.",
      harm: "broken",
    },
    reset: {
      message: "This sets {{name}} back to 0 in each iteration, so only the last run of {{command}} counts.",
      advice: "Set it to 0 once, before the loop.",
      harm: "broken",
    },
    afterReturn: {
      message: "This never runs: {{keyword}} has already left, so the second status is lost.",
      advice: "Combine the statuses first, as in `return $((a || b))`.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    const copies = new Map<Node, Value[]>();
    for (const value of flow.definitions) append(copies, value.node as Node, value);
    for (const [node, values] of copies) {
      const failure = values[0]?.read?.outcomes.find(({ failed, visit }) => failed && !visit.isEntry);
      // `command || rc=$?` with an unread variable is one more way to write `|| true`.
      const mayBeUnread = operatorBefore(node.parent as Node) !== "||";
      if (failure)
        report(
          lostRecord(
            node as Assignment,
            failure,
            values.some(({ used }) => used),
            mayBeUnread,
            flow,
          ),
        );
    }
    for (const [name, assignments] of flow.index.assignments) {
      if (isResultName(name)) for (const node of assignments) report(lostFlag(node, flow) ?? resetFlag(node, flow));
    }
    for (const list of visitsOfType(flow, "AndOr")) report(afterReturn(list, flow));
  },
});

/** Any program may read an exported variable, and after `declare -n` the value goes to another name. */
function escapes(name: string, flow: Flow): boolean {
  const passesOn = ({ parent }: Assignment): boolean =>
    parent.type === "Declaration" &&
    (parent.keyword === "export" ||
      parent.keyword === "nameref" ||
      parent.words.some(({ literal }) => /^-\w*[nx]/.test(literal ?? "")));
  return name === "_" || (flow.index.assignments.get(name)?.some(passesOn) ?? false);
}

/** The next assignment in the same list, with nothing on the way that may read the variable. */
function replacement(node: Assignment, flow: Flow): Assignment | undefined {
  const list = node.parent.parent;
  const mayRead = (inner: Node): boolean =>
    flow.visitsOf
      .get(inner)
      ?.some(
        (visit) => visit.callees.length > 0 || visit.departure !== undefined || programOf(visit)?.name?.includes("_"),
      ) ?? false;
  for (const later of statementsAfter(list?.type === "AndOr" ? list : node.parent, MAX_STATEMENTS)) {
    const mentions = mentionsIn(later, node.name);
    if (mentions > 0 || findNode(later, mayRead))
      return mentions === 1 && soleAssignment(later)?.name === node.name ? soleAssignment(later) : undefined;
  }
  return undefined;
}

/** `rc=$?` in each iteration, looked at only after the last one. */
function isRepeated(node: Assignment, flow: Flow): boolean {
  const loop = node.parent.parent;
  return (loop?.type === "For" || loop?.type === "While") && isReadOnlyAfter(loop, node.name, 1, flow);
}

/** Whether a loop goes through all its items, and what it assigns so many times is looked at only after it. */
function isReadOnlyAfter(loop: For | While, name: string, assignments: number, flow: Flow): boolean {
  if (!goesThroughItems(loop) || mentionsIn(loop, name) !== assignments) return false;
  const leaves = (inner: Node): boolean =>
    inner.type === "Simple" && /^(break|return|exit)$/.test(inner.words[0]?.literal ?? "");
  const reads = variableReadsNamed(flow, name);
  const isReadInHelper = reads.some(({ reader }) =>
    reader.scope.frame.callers.some((call) => contains(loop, call.node)),
  );
  return !findNode(loop, leaves) && !isReadInHelper && (reads.at(-1)?.node.start ?? 0) > loop.end;
}

function isInSourcedFile(name: string, { visits }: Flow): boolean {
  return visits.some(({ callees }) => callees.some(({ local, node }) => !local && scriptOf(node).text.includes(name)));
}

function lostRecord(node: Assignment, failure: Outcome, isUsed: boolean, mayBeUnread: boolean, flow: Flow): Found {
  const { name } = node;
  if (escapes(name, flow)) return undefined;
  const found = {
    node,
    data: { name: quote(name), command: blame(failure) },
    failure,
    remedy: { kind: "check-saved", assignment: node } as const,
    about: [node, failure.visit.node],
  };
  if (isUsed) return isRepeated(node, flow) ? { ...found, messageId: "repeated" } : undefined;
  const next = replacement(node, flow);
  if (next) return { ...found, messageId: "replaced", related: [place(next, "it is replaced here", flow)] };
  const isPrivate =
    failure.visit.scope.frame.locals.has(name) ||
    (!flow.hasHiddenCode && !flow.isLibrary && !isInSourcedFile(name, flow));
  const isOnlyAssigned = mentionsOf(name, flow) <= (flow.index.assignments.get(name)?.length ?? 0);
  return isPrivate && isOnlyAssigned && mayBeUnread
    ? { ...found, messageId: "unread", group: flow.index.assignments.get(name) }
    : undefined;
}

/** `work || failed=1`, and nothing looks at `failed`. */
function lostFlag(node: Assignment, flow: Flow): Found {
  const visit = /^([1-9]\d*|true|yes)$/.test(node.value?.literal ?? "")
    ? flow.visitsOf.get(node.parent)?.[0]
    : undefined;
  const isWholeHandler =
    visit && soleAssignment(node.parent) && !nextStatement(node.parent) && handlerAround(node.parent);
  const failure = isWholeHandler ? visit.handling?.failures[0] : undefined;

  return failure && lostRecord(node, failure, false, true, flow);
}

/** `for ...; do failed=0; work || failed=1; done` */
function resetFlag(node: Assignment, flow: Flow): Found {
  const { name } = node;
  const loop = node.value?.literal === "0" ? enclosingLoop(node) : undefined;
  const inside = loop ? (flow.index.assignments.get(name) ?? []).filter((each) => contains(loop, each)) : [];
  const raised = inside.find(({ value }) => /^[1-9]/.test(value?.literal ?? ""));
  const failure = raised && flow.visitsOf.get(raised.parent)?.[0]?.handling?.failures.find(isWork);
  if (!loop || !failure || !contains(loop, failure.visit.node) || /ok|success|passed/i.test(name)) return undefined;
  if (escapes(name, flow) || !isReadOnlyAfter(loop, name, inside.length, flow)) return undefined;
  return {
    node,
    messageId: "reset",
    data: { name: quote(name), command: blame(failure) },
    related: [place(raised, "a failure is recorded here", flow)],
    failure,
    remedy: respell(node, `${name}=\${${name}:-0}`, "Keep an earlier failure"),
    about: [node, failure.visit.node],
  };
}

/** `return $a || $b` */
function afterReturn(list: Visit, flow: Flow): Found {
  const { operands, operators } = list.node as AndOr;
  const [first, node] = operands;
  // `return 2>/dev/null || exit` serves a file that is both sourced and executed.
  const isValue = node?.type === "Simple" && node.words.length === 1 && !/^[a-z:]/.test(node.words[0]?.literal ?? "");
  const departure = isValue && operators[0]?.text === "||" ? visitNear(list, first, flow)?.departure : undefined;
  const remedy = { kind: "combine-statuses", list } as const;
  return node && departure && { node, messageId: "afterReturn", data: { keyword: quote(departure.keyword) }, remedy };
}
