import { soleParameter } from "../flow/assignments.js";
import { isTestVisit, programOf, visitNear } from "../flow/behaviour.js";
import { ROLES } from "../flow/command-table.js";
import { comparisonOf, holdsFor, testOperands } from "../flow/comparison.js";
import { operandsOf } from "../flow/expansion.js";
import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { hasFlag, isGrep } from "../flow/invocation.js";
import { visitsNamed } from "../flow/lookup.js";
import { memoised } from "../flow/memoised.js";
import { causeOf } from "../flow/outcomes.js";
import { holdsOnlyStatus } from "../flow/fate.js";
import { possibleValues, type Value } from "../flow/values.js";
import type { Command, Parameter, Word } from "../syntax/tree.js";
import type { Edit, Repair } from "./finding.js";
import { createRule, type Report, type RuleContext } from "./rule.js";
import { describe, place, quote } from "./support/describe.js";
import { fix, insert, repair, replace, wrap } from "./support/edits.js";
import { textOf } from "./support/tree.js";

type MessageId = "string" | "redirect" | "command" | "range" | "unset" | "silent" | "bracketed";
type Found = Omit<Report<MessageId>, "node"> | undefined;

const BINARY_TEST = /^([!=]?=~?|[<>]|-(eq|ne|[gl][te]|[no]t|ef|[ao]))$/;

/** A read of `$?`, or of a variable with its value. */
interface Operand {
  node: Parameter;
  reader: Visit;
  value: Value | undefined;
  /** Why the status may be a failure. */
  cause: number;
}

/** Whether the branch that a true answer leads to is an error handler, as in C's `if (rc)`. */
function guardsHandler(test: Visit, flow: Flow): boolean {
  const { parent } = test.node;
  const branch =
    parent?.type === "If"
      ? parent.branches.find(({ condition }) => condition.includes(test.node as Command))?.body
      : undefined;
  const taken =
    branch ?? (parent?.type === "AndOr" && parent.operators[0]?.text === "&&" ? parent.operands.slice(1, 2) : []);
  return taken
    .flatMap((command) => (command.type === "Group" ? command.body : command))
    .map((command) => visitNear(test, command, flow))
    .some(
      (visit) =>
        visit &&
        (visit.announces ||
          Boolean(visit.departure?.code) ||
          visit.departure?.form === "variable" ||
          visit.invocation?.role === "fatal"),
    );
}

function compareWithZero(
  { reader, cause }: Operand,
  isNegated: boolean,
  flow: Flow,
  edits: (comparison: string) => Edit[],
): Repair | undefined {
  const comparison = !isNegated && guardsHandler(reader, flow) ? " -ne 0" : " -eq 0";
  return repair("Compare it with 0", (cause & Cause.answer) === 0, edits(comparison));
}

function asString(operand: Operand, flow: Flow): Found {
  const { node, reader } = operand;
  const test = reader.node as Command;
  const word = node.parent as Word;
  const words = test.type === "Conditional" ? operandsOf(test.expression) : testOperands(test);
  const operators = words?.filter((other) => other !== word).map(({ literal }) => literal ?? "?") ?? [];
  for (let outer = word.parent; outer.type === "Unary"; outer = outer.parent) operators.push(outer.operator);
  if (!words?.includes(word) || !operators.every((operator) => /^(!|-[nz])$/.test(operator))) return undefined;
  const redirect = test.redirects.find(
    ({ operator, descriptor, target, start }) =>
      /^[<>]$/.test(operator) && !descriptor && /^\d+$/.test(target.literal ?? "") && start - word.end <= 1,
  );
  if (redirect && test.type === "Simple") {
    const edit = replace(
      { start: word.end, end: redirect.target.start },
      redirect.operator === ">" ? " -gt " : " -lt ",
    );
    return {
      messageId: "redirect",
      data: { operator: quote(redirect.operator) },
      repairs: [fix("Compare as numbers", edit)],
    };
  }
  // `[ -n "$rc" ] && [ "$rc" -ne 0 ]` is only careful.
  const guardsComparison =
    test.parent.type === "AndOr" && test.parent.operands.some((other) => comparisonOf(other)?.name === node.name);
  if (guardsComparison) return undefined;
  const isPlain = soleParameter(word) === node && operators.every((operator) => operator === "!");
  const repairs = isPlain
    ? [compareWithZero(operand, operators.length > 0, flow, (comparison) => [insert(word.end, comparison)])]
    : [];
  return { messageId: "string", repairs };
}

function asCommand(operand: Operand, flow: Flow): Found {
  const { invocation, scope } = operand.reader;
  if (!invocation || soleParameter(invocation.word) !== operand.node || invocation.args.length > 0 || !scope.guard)
    return undefined;
  const edits = (comparison: string): Edit[] => wrap(invocation.word, "[ ", `${comparison} ]`);
  return { messageId: "command", repairs: [compareWithZero(operand, scope.guard.kind === "!", flow, edits)] };
}

function outOfRange({ node, reader }: Operand): Found {
  const comparison = comparisonOf(reader.node as Command);
  const samples = [0, 255, Math.max(0, Math.min(255, Number(comparison?.constant) || 0))];
  const answers = new Set(comparison?.operand === node ? samples.map((status) => holdsFor(comparison, status)) : []);
  // ksh reports a signal as 256 and more, which portable code asks about.
  const asksForSignal = Number(comparison?.constant) > 254 && /^-[gl]/.test(comparison?.operator ?? "");
  if (answers.size !== 1 || answers.has(undefined) || asksForSignal) return undefined;
  return { messageId: "range", data: { answer: String(answers.has(true)) } };
}

const namesAskedIfSet = memoised(
  ({ script }: Flow) => new Set([...script.text.matchAll(/-[nzv] "?\$?\{?(\w+)/g)].map(([, name]) => name)),
);

/** `cmd || rc=$?`, and then `[ $rc -eq 0 ]` with nothing that sets it on success. */
function unsetOnSuccess({ node, reader, value }: Operand, flow: Flow): Found {
  const operands = testOperands(reader.node as Command);
  const numeric = operands?.length === 3 && /^-(eq|ne|[gl][te])$/.test(operands[1]?.literal ?? "");
  if (!value?.cause || !numeric || node.operator || flow.isLibrary) return undefined;
  const leaves = possibleValues(value).filter(({ inputs }) => inputs.length === 0);
  const saved = leaves.find(({ kind, mayBeZero }) => kind === "status" && !mayBeZero);
  const isUnset = ({ kind }: Value): boolean => kind === "unset" || (kind === "outside" && !flow.hasHiddenCode);
  const isAsked = namesAskedIfSet(flow).has(node.name);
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

/** `if [ "$(grep -q x file)" ]` tests the output, where only the status has the answer. */
function checkSilentSubstitutions({ flow, report }: Pick<RuleContext<MessageId>, "flow" | "report">): void {
  for (const { node, owner, failure } of flow.subshells) {
    const [command, another] = node.type === "CommandSubstitution" && failure && isTestVisit(owner) ? node.body : [];
    const last = visitNear(owner, command?.type === "Pipeline" ? command.stages.at(-1) : command, flow);
    const program = programOf(last);
    if (!last || another || (node.parent as Word).parts.length > 1 || /2>&1/.test(textOf(node, flow))) continue;
    const isSilent = isTestVisit(last) || (program !== undefined && isGrep(program) && hasFlag(program, "q", /^quiet/));
    if (isSilent) report({ node, messageId: "silent", data: { command: describe(last) }, about: [owner.node] });
  }
}

/** `[ ! command -v tool ]` hands the words to `[`, and runs nothing. */
function checkBracketedCommands({ flow, report }: Pick<RuleContext<MessageId>, "flow" | "report">): void {
  for (const { node } of visitsNamed(flow, "[")) {
    const words = testOperands(node as Command) ?? [];
    const [first, second] = words[0]?.literal === "!" ? words.slice(1) : words;
    const isCommand = first?.literal === "command" || /^(work|question)$/.test(ROLES.get(first?.literal ?? "") ?? "");
    if (!first || !isCommand || second?.literal === undefined || BINARY_TEST.test(second.literal)) continue;
    report({ node, messageId: "bracketed", data: { command: quote(textOf(first, flow)) }, about: [node] });
  }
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
