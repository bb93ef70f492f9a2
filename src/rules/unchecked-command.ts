import { Cause } from "../flow/facts.js";
import { isCleanup, isSilenced, isTolerated } from "../flow/queries/behaviour.js";
import { failureOf, hasCause, isNoticed } from "../flow/queries/fate.js";
import { isStatement } from "../flow/queries/tree.js";
import { blame } from "./describe.js";
import type { Remedy } from "./remedy.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "unchecked-command",
  summary: "Nothing notices when a command fails.",
  shellcheck: [],
  messages: {
    unchecked: {
      message: "If {{command}} fails, nothing notices, and the {{unit}} goes on.",
      advice: "Turn on errexit, add `|| exit`, or say with `|| true` that the failure does not matter.",
      harm: "style",
    },
  },
  check({ flow, report }) {
    if (isTolerated(flow)) return;
    for (const visit of flow.visits) {
      const { node } = visit;
      const failure = node.type === "Simple" || node.type === "Pipeline" ? failureOf(visit) : undefined;
      if (!failure?.replacedBy || !hasCause(failure, Cause.work) || isNoticed(failure) || !isStatement(node)) continue;
      if (isSilenced(visit) || isCleanup(visit)) continue;
      const remedy: Remedy = { kind: "stop-at", failures: [failure] };
      report({ node, messageId: "unchecked", data: { command: blame(failure) }, remedy, about: [node] });
    }
  },
});
