import { soleParameter } from "../../flow/interpreter/assignments.js";
import { visitNear } from "../../flow/queries/behaviour.js";
import { comparisonOf, holdsFor, testOperands } from "../../flow/comparison.js";
import { operandsOf } from "../../flow/interpreter/expansion.js";
import { Cause, type Flow, type Visit } from "../../flow/facts.js";
import { memoised } from "../../flow/memoised.js";
import { possibleValues, type Value } from "../../flow/values.js";
import type { Command, Parameter, Word } from "../../syntax/tree.js";
import type { Edit, Repair } from "../finding.js";
import { place, quote } from "../support/describe.js";
import { fix, insert, repair, replace, wrap } from "../support/edits.js";
import type { Found } from "./found.js";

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

export function asString(operand: Operand, flow: Flow): Found {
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

export function asCommand(operand: Operand, flow: Flow): Found {
  const { invocation, scope } = operand.reader;
  if (!invocation || soleParameter(invocation.word) !== operand.node || invocation.args.length > 0 || !scope.guard)
    return undefined;
  const edits = (comparison: string): Edit[] => wrap(invocation.word, "[ ", `${comparison} ]`);
  return { messageId: "command", repairs: [compareWithZero(operand, scope.guard.kind === "!", flow, edits)] };
}

export function outOfRange({ node, reader }: Operand): Found {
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
export function unsetOnSuccess({ node, reader, value }: Operand, flow: Flow): Found {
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
