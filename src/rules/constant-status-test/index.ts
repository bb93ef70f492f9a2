import { visitsNamed, visitsOfType } from "../../flow/queries/lookup.js";
import { createRule } from "../rule.js";
import { commandInBrackets, type CommandMessageId, printedAnswer, silentSubstitution } from "./commands.js";
import { constantTest, type OperandMessageId, statusOperands } from "./operands.js";
import { flagAsString, outputAsStatus, type VariableMessageId } from "./variables.js";

export default createRule<CommandMessageId | OperandMessageId | VariableMessageId>({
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
    printed: {
      message: "{{command}} says no only in what it prints, and this tests its status, which is 0 then too.",
      advice: "Test its output, or let it answer with `return 0` and `return 1`.",
      harm: "broken",
    },
    output: {
      message: "{{name}} gets what {{command}} prints, not its status, and is then compared with 0.",
      advice: "Run the command by itself, and save `$?`.",
      harm: "broken",
    },
    flag: {
      message: "This test does not depend on {{name}}: it only asks whether a string is empty, and {{no}} is not.",
      advice: "Compare it with one of its values.",
      harm: "broken",
    },
    unset: {
      message: "When the command succeeds, {{status}} is not set, so this test prints an error and is false.",
      advice: "Set the variable to 0 before the command.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    for (const subshell of flow.subshells) report(silentSubstitution(subshell, flow) ?? outputAsStatus(subshell, flow));
    for (const read of flow.variableReads) if (read.purpose === "tested") report(flagAsString(read, flow));
    for (const test of [...visitsNamed(flow, "[", "test"), ...visitsOfType(flow, "Conditional")]) {
      report(commandInBrackets(test, flow));
    }
    for (const visit of flow.visits) if (visit.callees.length > 0) report(printedAnswer(visit, flow));
    for (const operand of statusOperands(flow)) report(constantTest(operand, flow));
  },
});
