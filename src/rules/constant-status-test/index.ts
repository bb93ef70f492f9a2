import { visitsNamed, visitsOfType } from "../../flow/queries/lookup.js";
import { createRule } from "../rule.js";
import { commandInBrackets, type CommandMessageId, silentSubstitution } from "./commands.js";
import { constantTest, type OperandMessageId, statusOperands } from "./operands.js";

export default createRule<CommandMessageId | OperandMessageId>({
  id: "constant-status-test",
  summary: "A test of a status gives the same answer for success and failure.",
  shellcheck: [2070, 2071, 2077, 2078],
  messages: {
    string: {
      message:
        "This test does not depend on {{status}}: it only asks whether a string is empty, and a status never is.",
      advice: "Compare it as a number: `[ $? -eq 0 ]`.",
      harm: "broken",
    },
    redirect: {
      message:
        "This test does not depend on {{status}}: inside `[ ]`, {{operator}} is a redirection, not a comparison.",
      advice: "Use `-gt` or `-lt`.",
      harm: "broken",
    },
    command: {
      message: "This runs {{status}} as a command named after the number, which always fails.",
      advice: "Compare it as a number: `[ $? -eq 0 ]`.",
      harm: "broken",
    },
    range: {
      message: "This test is always {{answer}}: a status is between 0 and 255.",
      advice: "Compare it with 0.",
      harm: "broken",
    },
    onlyOne: {
      message: "This test takes only status 1 for a failure, but {{command}} also fails with {{codes}}.",
      advice: "Compare it with 0.",
      harm: "broken",
    },
    silent: {
      message: "This is always empty: {{command}} prints nothing, and answers only through its status.",
      advice: "Use the command itself as the condition, without `[ ]` and `$( )`.",
      harm: "broken",
    },
    bracketed: {
      message: "This does not run {{command}}: `[` takes the words for a malformed test, which is never true.",
      advice: "Use the command itself as the condition, without `[ ]`.",
      harm: "broken",
    },
    named: {
      message: "This does not call {{command}}: inside brackets the name is a string, so the answer never changes.",
      advice: "Use the command itself as the condition, without the brackets.",
      harm: "broken",
    },
    unset: {
      message: "When the command succeeds, {{status}} is not set, so this test prints an error and is false.",
      advice: "Set the variable to 0 before the command.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    for (const subshell of flow.subshells) report(silentSubstitution(subshell, flow));
    for (const test of [...visitsNamed(flow, "[", "test"), ...visitsOfType(flow, "Conditional")]) {
      report(commandInBrackets(test, flow));
    }
    for (const operand of statusOperands(flow)) report(constantTest(operand, flow));
  },
});
