import { isCleanup, isSilenced } from "../flow/queries/behaviour.js";
import { Cause } from "../flow/facts.js";
import { failureOf, hasCause, isNoticed } from "../flow/queries/fate.js";
import { createRule } from "./rule.js";
import { blame } from "./support/describe.js";
import { addHandler, leaveKeyword, suggestion } from "./support/edits.js";
import { isStatement } from "./support/tree.js";

export default createRule({
  id: "unchecked-command",
  summary: "Nothing notices when a command fails.",
  preset: "strict",
  level: "warn",
  shellcheck: [],
  messages: {
    unchecked: {
      message: "If {{command}} fails, nothing notices, and the {{unit}} goes on.",
      advice: "Turn on errexit, add `|| exit`, or say with `|| true` that the failure does not matter.",
    },
  },
  check({ flow, report }) {
    if (flow.setup.kind === "tolerated-task") return;
    for (const visit of flow.visits) {
      const { node } = visit;
      const failure = node.type === "Simple" || node.type === "Pipeline" ? failureOf(visit) : undefined;
      if (!failure?.replacedBy || !hasCause(failure, Cause.work) || isNoticed(failure) || !isStatement(node)) continue;
      if (isSilenced(visit) || isCleanup(visit)) continue;
      const keyword = leaveKeyword(visit);
      const repairs = [suggestion(`Add \`|| ${keyword}\``, addHandler(node, keyword))];
      report({ node, messageId: "unchecked", data: { command: blame(failure) }, repairs, about: [node] });
    }
  },
});
