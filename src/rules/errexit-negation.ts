import { isCleanup, isTestFile, programOf } from "../flow/queries/behaviour.js";
import { Cause, type Flow } from "../flow/facts.js";
import { failureOf, findUse, hasCause, isNoticed, repeatingLoop } from "../flow/queries/fate.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import type { Command, Not } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { describeCommand, optionPlace } from "./support/describe.js";
import { addHandler, repair } from "./support/edits.js";
import { isStatement, statementsAfter, textOf } from "./support/tree.js";

/** `! command >file; diff file expected`: the `!` lets the command fail, and the next line is the assertion. */
function isOutputJudgedNext(node: Not, flow: Flow): boolean {
  const last = node.command.type === "Pipeline" ? (node.command.stages.at(-1) as Command) : node.command;
  const files = last.redirects
    .filter(({ operator }) => /^&?>>?$/.test(operator))
    .map(({ target }) => textOf(target, flow));
  const next = statementsAfter(node, 2).map((later) => textOf(later, flow));
  return files.some((file) => !file.startsWith("/dev/") && next.some((text) => text.includes(file)));
}

export default createRule({
  id: "errexit-negation",
  summary: "`! command` never trips errexit, so it asserts nothing.",
  preset: "recommended",
  level: "error",
  shellcheck: [2251, 2314, 2315],
  messages: {
    ignored: {
      message: "If {{command}} succeeds, the {{outer}} still goes on: errexit ignores a command that starts with `!`.",
      advice: "Write `! command || false`, or in bats `run ! command`.",
    },
  },
  check({ flow, strict, report }) {
    for (const visit of visitsOfType(flow, "Not")) {
      const { node, scope } = visit;
      if (node.type !== "Not" || visit.stops !== "on" || !isStatement(node)) continue;
      const failure = failureOf(visit);
      const inner = visit.results.find(({ failed }) => !failed)?.sources[0];
      if (!failure || !inner || (isNoticed(failure) && !repeatingLoop(failure))) continue;
      // Some people write `!` to let a command fail, and then read PIPESTATUS or nothing at all.
      const mayFail = isCleanup(inner.visit) || /^(read|shift|wait)$/.test(programOf(inner.visit)?.name ?? "");
      if (mayFail || node.command.type === "ArithmeticCommand" || findUse([inner], "read")) continue;
      if (!strict && isOutputJudgedNext(node, flow)) continue;
      const asserts = scope.dialect === "bats" || (hasCause(inner, Cause.answer) && inner.visit.callees.length === 0);
      if (!asserts && !strict && !isTestFile(flow)) continue;
      report({
        node,
        messageId: "ignored",
        data: {
          command: describeCommand(node.command, flow),
          outer: scope.frame.kind === "test" ? "test" : flow.setup.noun,
        },
        related: [optionPlace("errexit", visit, flow)],
        repairs: [repair("Fail when the command succeeds", asserts, addHandler(node, "false"))],
        about: [node],
      });
    }
  },
});
