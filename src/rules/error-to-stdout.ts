import type { Visit } from "../flow/facts.js";
import { visitsNamed } from "../flow/queries/lookup.js";
import { messageText, outputOf } from "../flow/wording.js";
import type { Command, Node } from "../syntax/tree.js";
import { respell } from "./remedy.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "error-to-stdout",
  summary: "A failure handler prints its message to standard output.",
  shellcheck: [],
  messages: {
    stdout: {
      message: "This error message goes to standard output, where a pipe or `$( )` takes it for data.",
      advice: "Add `>&2`.",
      harm: "style",
    },
  },
  check({ flow, report }) {
    if (visitsNamed(flow, "exec").some(({ node }) => outputOf(node as Command) !== "inherited")) return;
    const beforeFailure = new Set(
      flow.visits.filter(({ departure }) => departure?.code).map(({ announced }) => announced),
    );
    for (const visit of visitsNamed(flow, "echo", "printf")) {
      const { node, invocation, announces, handling } = visit;
      if (!announces || !invocation || !printsToStdout(visit) || !(handling ?? beforeFailure.has(visit))) continue;
      // CI services read their own commands, such as `::error::`, from standard output.
      if (/^(::|##)/.test(messageText(invocation))) continue;
      const remedy = respell({ start: node.end, end: node.end }, " >&2", "Print it to standard error");
      report({ node, messageId: "stdout", remedy });
    }
  },
});

function printsToStdout(visit: Visit): boolean {
  for (let node: Node | undefined = visit.node; node; node = node.parent) {
    if (node.type === "Pipeline" || ("redirects" in node && outputOf(node) !== "inherited")) return false;
  }
  const { callers } = visit.scope.frame;
  return callers.length === 0 || callers.some(({ node }) => node.type !== "Script" && outputOf(node) === "inherited");
}
