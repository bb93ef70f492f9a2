import type { Outcome } from "../flow/facts.js";
import { isTestVisit, visitNear } from "../flow/queries/behaviour.js";
import { describe, place } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "negated-status",
  summary: "`$?` in the branch of `if ! command` is the status of the negation.",
  shellcheck: [2319],
  messages: {
    negated: {
      message: "This `$?` is always {{value}}: it is the status of `!`, not of {{command}}.",
      advice: "Drop the `!` and handle the failure in `else`, or write `command || { rc=$?; ...; }`.",
      harm: "broken",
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
        check: read.reader,
        remedy: outcome.failed || read.outcomes.length > 1 ? undefined : { kind: "drop-negation", not, read },
        about: [read.reader.node],
      });
    }
  },
});

function isBranchOfNegation({ visit, failed, uses }: Outcome, side: boolean): boolean {
  const branches = uses.some(({ kind }) => kind === "condition" || kind === "and" || kind === "or");
  return visit.node.type === "Not" && failed === side && branches;
}
