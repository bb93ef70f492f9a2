import { isCleanup, programOf } from "../flow/queries/behaviour.js";
import { failureOf, findUse, isNoticed, repeatingLoop } from "../flow/queries/fate.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { isStatement } from "../flow/queries/tree.js";
import type { Not } from "../syntax/tree.js";
import { describeCommand, optionPlace } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "errexit-negation",
  summary: "`! command` never trips errexit, so it asserts nothing.",
  shellcheck: [2251, 2314, 2315],
  messages: {
    ignored: {
      message: "If {{command}} succeeds, the {{outer}} still goes on: errexit ignores a command that starts with `!`.",
      advice: "Write `! command || false`, or in bats `run ! command`.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    for (const negation of visitsOfType(flow, "Not")) {
      const node = negation.node as Not;
      const failure = negation.stops === "on" && isStatement(node) ? failureOf(negation) : undefined;
      const inner = negation.results.find(({ failed }) => !failed)?.sources[0];
      if (!failure || !inner || (isNoticed(failure) && !repeatingLoop(failure))) continue;
      // Some people write `!` to let a command fail, and then read PIPESTATUS or nothing at all.
      const isWaiver = isCleanup(inner.visit) || /^(read|shift|wait)$/.test(programOf(inner.visit)?.name ?? "");
      if (isWaiver || node.command.type === "ArithmeticCommand" || findUse([inner], "read")) continue;
      const outer = negation.scope.frame.kind === "test" ? "test" : flow.setup.noun;
      report({
        node,
        messageId: "ignored",
        data: { command: describeCommand(node.command, flow), outer },
        related: [optionPlace("errexit", negation, flow)],
        failure: inner,
        remedy: { kind: "fail-negation", negation, inner },
        about: [node],
      });
    }
  },
});
