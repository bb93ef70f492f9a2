import { soleParameter } from "../flow/assignments.js";
import { comparisonOf, holdsFor, testOperands } from "../flow/comparison.js";
import { operandsOf } from "../flow/expansion.js";
import type { Flow, Visit } from "../flow/facts.js";
import { holdsOnlyStatus } from "../flow/fate.js";
import { possibleValues, type Value } from "../flow/values.js";
import type { Command, Parameter, Word } from "../syntax/tree.js";
import { createRule, type Report } from "./rule.js";
import { place, quote } from "./support/describe.js";
import { fix, insert, repair, replace, wrap } from "./support/edits.js";
import { textOf } from "./support/tree.js";

type MessageId = "string" | "redirect" | "command" | "range" | "unset";
type Found = Omit<Report<MessageId>, "node"> | undefined;

/** A read of `$?`, or of a variable with its value. */
interface Operand {
  node: Parameter;
  reader: Visit;
  value: Value | undefined;
}

const STATUSES = Array.from({ length: 256 }, (_, status) => status);

function asString({ node, reader }: Operand): Found {
  const test = reader.node as Command;
  const word = node.parent as Word;
  const words = test.type === "Conditional" ? operandsOf(test.expression) : testOperands(test);
  const others = words?.filter((other) => other !== word).map(({ literal }) => literal ?? "?") ?? [];
  if (!words?.includes(word) || !others.every((other) => /^(!|-[nz])$/.test(other))) return undefined;
  const isBare =
    others.every((other) => other === "!") && (word.parent.type !== "Unary" || word.parent.operator === "!");
  if (word.parent.type === "Unary" && !/^(!|-[nz])$/.test(word.parent.operator)) return undefined;
  const redirect = test.redirects.find(
    ({ operator, target }) => /^[<>]$/.test(operator) && /^\d+$/.test(target.literal ?? "") && test.type === "Simple",
  );
  if (redirect) {
    const edit = replace(
      { start: redirect.start, end: redirect.target.start },
      redirect.operator === ">" ? "-gt " : "-lt ",
    );
    return {
      messageId: "redirect",
      data: { operator: quote(redirect.operator) },
      repairs: [fix("Compare as numbers", edit)],
    };
  }
  const isWhole = soleParameter(word) === node;
  return {
    messageId: "string",
    repairs: [isBare && isWhole ? fix("Compare it with 0", insert(word.end, " -eq 0")) : undefined],
  };
}

function asCommand({ node, reader }: Operand): Found {
  const { invocation } = reader;
  if (!invocation || soleParameter(invocation.word) !== node || invocation.args.length > 0 || !reader.scope.guard)
    return;
  return { messageId: "command", repairs: [fix("Compare it with 0", wrap(invocation.word, "[ ", " -eq 0 ]"))] };
}

function outOfRange({ node, reader }: Operand): Found {
  const comparison = comparisonOf(reader.node as Command);
  const answers = new Set(comparison?.operand === node ? STATUSES.map((status) => holdsFor(comparison, status)) : []);
  // ksh reports a signal as 256 and more, which portable code asks about.
  const asksForSignal = Number(comparison?.constant) > 254 && /^-[gl]/.test(comparison?.operator ?? "");
  if (answers.size !== 1 || answers.has(undefined) || asksForSignal) return undefined;
  return { messageId: "range", data: { answer: String(answers.has(true)) } };
}

/** `cmd || rc=$?`, and then `[ $rc -eq 0 ]` with nothing that sets it on success. */
function unsetOnSuccess({ node, reader, value }: Operand, flow: Flow): Found {
  const operands = testOperands(reader.node as Command);
  const numeric = operands?.length === 3 && /^-(eq|ne|[gl][te])$/.test(operands[1]?.literal ?? "");
  if (!value || !numeric || node.operator || flow.isLibrary) return undefined;
  const leaves = possibleValues(value).filter(({ inputs }) => inputs.length === 0);
  const saved = leaves.find(({ kind, mayBeZero }) => kind === "status" && !mayBeZero);
  const isUnset = ({ kind }: Value): boolean => kind === "unset" || (kind === "outside" && !flow.hasHiddenCode);
  const isAsked = new RegExp(`-[nzv] "?\\$?\\{?${node.name}\\b`).test(flow.script.text);
  if (
    !saved ||
    isAsked ||
    !leaves.some(isUnset) ||
    !leaves.every((leaf) => isUnset(leaf) || (leaf.kind === "status" && !leaf.mayBeZero))
  )
    return;
  return {
    messageId: "unset",
    related: [place(saved.node, "it is set only when the command fails", flow)],
    repairs: [repair("Default it to 0", true, replace(node, `\${${node.name}:-0}`))],
  };
}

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
      message: "This test is always true: inside `[ ]`, {{operator}} is a redirection, not a comparison.",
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
    unset: {
      message: "When the command succeeds, {{status}} is not set, so this test prints an error and is false.",
      advice: "Set the variable to 0 before the command.",
      level: "warn",
    },
  },
  check({ flow, report }) {
    const variables = flow.variableReads.filter(
      ({ node, reader, purpose }) =>
        node.type === "Parameter" && (purpose === "tested" || reader.invocation?.word === node.parent),
    );
    const operands = [...flow.statusReads.map((read) => ({ ...read, value: undefined })), ...variables] as Operand[];
    for (const operand of operands) {
      const { node, reader, value } = operand;
      if (node.operator || node.length || node.index) continue;
      const constant = asString(operand) ?? asCommand(operand) ?? outOfRange(operand);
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
