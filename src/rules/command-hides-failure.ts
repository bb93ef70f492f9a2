import { factsAt, isTolerated, isWaived } from "../flow/queries/behaviour.js";
import { evidenceFor, failureOf } from "../flow/queries/fate.js";
import type { Visit } from "../flow/facts.js";
import { operatorBefore } from "../flow/queries/tree.js";
import { describe, evidencePlace } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "command-hides-failure",
  summary: "A program succeeds although the work that it was asked to do has failed.",
  shellcheck: [],
  messages: {
    hidden: { message: "When {{when}}, {{command}} still succeeds.", advice: "{{advice}}", harm: "lost" },
  },
  check({ flow, report }) {
    for (const visit of flow.visits) {
      const failure = visit.invocation && failureOf(visit);
      const hides = failure && factsAt(visit)?.hides;
      if (!hides || isWaived(visit) || isTolerated(flow)) continue;
      // Who would take the failure, if the program reported it.
      const reliance = evidenceFor([failure], flow);
      if (!reliance && (visit.scope.subshell || hides.kind === "false-answer")) continue;
      // After `work &&`, a listing is there to be seen.
      const isAsked = reliance?.kind === "tested" && !isLastLink(visit);
      if (hides.kind === "false-answer" && !isAsked) continue;
      report({
        node: visit.node,
        messageId: "hidden",
        data: { command: describe(visit), when: hides.when, advice: hides.advice },
        related: [evidencePlace(reliance, flow)],
        failure,
        subject: visit,
        reliance,
        remedy: { kind: "reveal-failure", visit },
        about: [visit.node],
      });
    }
  },
});

function isLastLink({ node, scope }: Visit): boolean {
  return operatorBefore(node) === "&&" && scope.guard === undefined;
}
