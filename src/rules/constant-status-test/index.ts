import { causeOf } from "../../flow/interpreter/outcomes.js";
import { holdsOnlyStatus } from "../../flow/queries/fate.js";
import type { Parameter } from "../../syntax/tree.js";
import { createRule } from "../rule.js";
import { quote } from "../support/describe.js";
import { textOf } from "../support/tree.js";
import type { MessageId } from "./found.js";
import { asString, asCommand, outOfRange, unsetOnSuccess } from "./operands.js";
import { checkSilentSubstitutions, checkBracketedCommands } from "./commands.js";

export default createRule<MessageId>({
  id: "constant-status-test",
  summary: "A test of a status gives the same answer for success and failure.",
  preset: "recommended",
  level: "error",
  shellcheck: [2070, 2071, 2077, 2078],
  messages: {
    string: {
      message:
        "This test does not depend on {{status}}: it only asks whether a string is empty, and a status never is.",
      advice: "Compare it as a number: `[ $? -eq 0 ]`.",
    },
    redirect: {
      message:
        "This test does not depend on {{status}}: inside `[ ]`, {{operator}} is a redirection, not a comparison.",
      advice: "Use `-gt` or `-lt`.",
    },
    command: {
      message: "This runs {{status}} as a command named after the number, which always fails.",
      advice: "Compare it as a number: `[ $? -eq 0 ]`.",
    },
    range: {
      message: "This test is always {{answer}}: a status is between 0 and 255.",
      advice: "Compare it with 0.",
    },
    silent: {
      message: "This is always empty: {{command}} prints nothing, and answers only through its status.",
      advice: "Use the command itself as the condition, without `[ ]` and `$( )`.",
    },
    bracketed: {
      message: "This does not run {{command}}: `[` takes the words for a malformed test, which is never true.",
      advice: "Use the command itself as the condition, without `[ ]`.",
    },
    unset: {
      message: "When the command succeeds, {{status}} is not set, so this test prints an error and is false.",
      advice: "Set the variable to 0 before the command.",
      level: "warn",
    },
  },
  check({ flow, report }) {
    checkSilentSubstitutions({ flow, report });
    checkBracketedCommands({ flow, report });
    const saved = new Set(flow.definitions.map(({ name }) => name));
    const variables = flow.variableReads.filter(
      ({ node, name, reader, purpose }) =>
        saved.has(name) &&
        node.type === "Parameter" &&
        (purpose === "tested" || reader.invocation?.word === node.parent),
    );
    const operands = [
      ...flow.statusReads.map(({ node, reader, outcomes }) => ({
        node,
        reader,
        value: undefined,
        cause: causeOf(outcomes),
      })),
      ...variables.map(({ node, reader, value }) => ({ node: node as Parameter, reader, value, cause: value.cause })),
    ];
    for (const operand of operands) {
      const { node, reader, value } = operand;
      if (node.operator || node.length || node.index) continue;
      const constant = asString(operand, flow) ?? asCommand(operand, flow) ?? outOfRange(operand);
      const found = constant && (!value || holdsOnlyStatus(value)) ? constant : unsetOnSuccess(operand, flow);
      if (found)
        report({
          ...found,
          node: reader.node,
          data: { status: quote(textOf(node, flow)), ...found.data },
          about: [reader.node],
        });
    }
  },
});
