import { comparisonOf, separatesZero } from "../flow/comparison.js";
import { mentionsIn, previousStatement } from "../flow/queries/tree.js";
import type { Command } from "../syntax/tree.js";
import { describeCommand } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "indirect-status-check",
  summary: "`$?` is tested where the `if` could run the command itself.",
  shellcheck: [2181],
  messages: {
    indirect: {
      message: "This checks {{command}} through `$?`, which breaks under errexit or when a line is added in between.",
      advice: "Write `if command` or `if ! command`.",
      harm: "style",
    },
  },
  check({ flow, report }) {
    for (const read of flow.statusReads) {
      const test = read.reader.node as Command;
      const { parent } = test;
      const comparison = comparisonOf(test);
      const condition = parent.type === "If" ? parent.branches[0]?.condition : undefined;
      const command = condition?.length === 1 && condition[0] === test ? previousStatement(parent) : undefined;
      if (!command || comparison?.name !== "?" || !separatesZero(comparison)) continue;
      if ((command.type !== "Simple" && command.type !== "Pipeline") || mentionsIn(parent, "?") > 1) continue;
      const data = { command: describeCommand(command, flow) };
      report({ node: test, messageId: "indirect", data, remedy: { kind: "test-directly", read }, about: [test] });
    }
  },
});
