import { comparisonOf, holdsFor, separatesZero } from "../flow/comparison.js";
import type { Command } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { describeCommand } from "./support/describe.js";
import { hasHereDocument, insert, plainGap, repair, replace } from "./support/edits.js";
import { findNode, previousStatement } from "./support/tree.js";

export default createRule({
  id: "indirect-status-check",
  summary: "`$?` is tested where the `if` could run the command itself.",
  preset: "strict",
  level: "warn",
  shellcheck: [2181],
  messages: {
    indirect: {
      message: "This checks {{command}} through `$?`, which breaks under errexit or when a line is added in between.",
      advice: "Write `if command` or `if ! command`.",
    },
  },
  check({ flow, report }) {
    for (const read of flow.statusReads) {
      const test = read.reader.node as Command;
      const { parent } = test;
      const comparison = comparisonOf(test);
      const isWholeCondition =
        parent.type === "If" && parent.branches[0]?.condition.length === 1 && parent.branches[0].condition[0] === test;
      const command = isWholeCondition ? previousStatement(parent) : undefined;
      if (!command || comparison?.name !== "?" || !separatesZero(comparison)) continue;
      if (command.type !== "Simple" && command.type !== "Pipeline") continue;
      if (findNode(parent, (node) => node !== read.node && node.type === "Parameter" && node.name === "?")) continue;
      const gap =
        hasHereDocument(command) || (parent as Command).redirects.length > 0
          ? undefined
          : plainGap(command, parent as Command, flow);
      const isSame = read.outcomes.every(({ visit }) => visit.settings.errexit === "off" && !visit.settings.errTrap);
      const opening = insert(command.start, holdsFor(comparison, 0) ? "if " : "if ! ");
      report({
        node: test,
        messageId: "indirect",
        data: { command: describeCommand(command, flow) },
        repairs: [
          repair("Test the command itself", isSame, opening, gap && replace({ start: gap.start, end: test.end }, "")),
        ],
        about: [test],
      });
    }
  },
});
