import { isTestVisit, visitNear } from "../flow/queries/behaviour.js";
import type { Flow, Outcome, StatusRead } from "../flow/facts.js";
import type { Not } from "../syntax/tree.js";
import type { Repair } from "./finding.js";
import { createRule } from "./rule.js";
import { describe, place } from "./support/describe.js";
import { fix, replace } from "./support/edits.js";
import { textOf } from "./support/tree.js";

/** Takes the `!` away, so that the handler starts with the command's own status. */
function withoutNegation(not: Not, read: StatusRead, flow: Flow): Repair | undefined {
  const { parent } = not;
  const dropBang = replace({ start: not.start, end: not.command.start }, "");
  if (
    parent.type === "AndOr" &&
    parent.operands[0] === not &&
    parent.operands.length === 2 &&
    parent.operators[0]?.text === "&&"
  ) {
    if (read.reader.scope.guard) return undefined;
    return fix("Use `||` in place of `!` and `&&`", dropBang, replace(parent.operators[0], "||"));
  }
  const branch = parent.type === "If" && !parent.otherwise ? parent.branches.at(-1) : undefined;
  const first = branch?.body[0];
  if (branch?.condition.at(-1) !== not || !first || read.node.start < first.start) return undefined;
  const keyword = /^[\s;]*then\b/.exec(textOf({ start: not.end, end: first.start }, flow));
  const at = not.end + (keyword?.[0].length ?? 0);
  return keyword
    ? fix("Handle the failure in `else`", dropBang, replace({ start: at, end: at }, " :; else"))
    : undefined;
}

function isBranchOfNegation({ visit, failed, uses }: Outcome, side: boolean): boolean {
  return (
    visit.node.type === "Not" &&
    failed === side &&
    uses.some(({ kind }) => kind === "condition" || kind === "and" || kind === "or")
  );
}

export default createRule({
  id: "negated-status",
  summary: "`$?` in the branch of `if ! command` is the status of the negation.",
  preset: "recommended",
  level: "error",
  shellcheck: [2319],
  messages: {
    negated: {
      message: "This `$?` is always {{value}}: it is the status of `!`, not of {{command}}.",
      advice: "Drop the `!` and handle the failure in `else`, or write `command || { rc=$?; ...; }`.",
    },
  },
  check({ flow, report }) {
    for (const read of flow.statusReads) {
      const [outcome] = read.outcomes;
      const not = outcome?.visit.node;
      if (!outcome || not?.type !== "Not" || !read.outcomes.every((each) => isBranchOfNegation(each, outcome.failed)))
        continue;
      const inner = visitNear(outcome.visit, not.command, flow);
      // On the other side the 1 is harmless unless it is reported as the command's.
      if (!inner || (outcome.failed && (isTestVisit(inner) || read.purpose === "returned"))) continue;
      report({
        node: read.node,
        messageId: "negated",
        data: { value: outcome.failed ? "1" : "0", command: describe(inner) },
        related: [place(not, "the status is negated here", flow)],
        repairs: [outcome.failed || read.outcomes.length > 1 ? undefined : withoutNegation(not, read, flow)],
        about: [read.reader.node],
      });
    }
  },
});
