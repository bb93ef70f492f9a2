import { programOf } from "../flow/queries/behaviour.js";
import type { Visit } from "../flow/facts.js";
import { messageText, outputOf } from "../flow/wording.js";
import type { Node } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { insert, suggestion } from "./support/edits.js";

function printsToStdout(visit: Visit): boolean {
  for (let node: Node | undefined = visit.node; node; node = node.parent) {
    if (node.type === "Pipeline" || ("redirects" in node && outputOf(node) !== "inherited")) return false;
  }
  const { callers } = visit.scope.frame;
  return callers.length === 0 || callers.some(({ node }) => node.type !== "Script" && outputOf(node) === "inherited");
}

export default createRule({
  id: "error-to-stdout",
  summary: "A failure handler prints its message to standard output.",
  preset: "strict",
  level: "warn",
  shellcheck: [],
  messages: {
    stdout: {
      message: "This error message goes to standard output, where a pipe or `$( )` takes it for data.",
      advice: "Add `>&2`.",
    },
  },
  check({ flow, report }) {
    const redirectsAll = ({ invocation, node }: Visit): boolean =>
      invocation?.name === "exec" && node.type !== "Script" && outputOf(node) !== "inherited";
    if (flow.visits.some(redirectsAll)) return;
    const beforeFailure = new Set(
      flow.visits.filter(({ departure }) => departure?.code).map(({ announced }) => announced),
    );
    for (const visit of flow.visits) {
      const program = programOf(visit);
      if (!visit.announces || !program || !/^(echo|printf)$/.test(program.name ?? "") || !printsToStdout(visit))
        continue;
      // CI services read their own commands, such as `::error::`, from standard output.
      if (!(visit.handling ?? beforeFailure.has(visit)) || /^(::|##)/.test(messageText(program))) continue;
      const repairs = [suggestion("Print it to standard error", insert(visit.node.end, " >&2"))];
      report({ node: visit.node, messageId: "stdout", repairs });
    }
  },
});
