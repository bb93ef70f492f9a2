import { comparisonOf, holdsFor, testOperands } from "../../flow/comparison.js";
import type { Flow, Outcome, Visit } from "../../flow/facts.js";
import { factsAt, leavesWithFailure } from "../../flow/queries/behaviour.js";
import { culpritOf, holdsOnlyStatus } from "../../flow/queries/fate.js";
import { variableReadsNamed } from "../../flow/queries/lookup.js";
import { visitsOfBranches } from "../../flow/queries/onward.js";
import { operatorBefore, textOf } from "../../flow/queries/tree.js";
import { possibleValues, type Value } from "../../flow/values.js";
import { operandsOf, soleParameter } from "../../flow/words.js";
import type { Command, Parameter, Word } from "../../syntax/tree.js";
import { blame, place, quote } from "../describe.js";
import type { Candidate } from "../rule.js";

export type OperandMessageId = "string" | "redirect" | "command" | "range" | "onlyOne" | "unset";
type Found = Omit<Candidate<OperandMessageId>, "node"> | undefined;

/** A read of `$?`, or of a variable that somewhere gets a copy of it. */
interface Operand {
  node: Parameter;
  reader: Visit;
  value?: Value;
  outcomes: readonly Outcome[];
}

export function statusOperands(flow: Flow): Operand[] {
  const copies = variableReadsNamed(flow, ...new Set(flow.definitions.map(({ name }) => name))).flatMap(
    ({ node, reader, purpose, value }): Operand[] => {
      if (node.type !== "Parameter" || (purpose !== "tested" && reader.invocation?.word !== node.parent)) return [];
      return [{ node, reader, value, outcomes: possibleValues(value).flatMap(({ read }) => read?.outcomes ?? []) }];
    },
  );
  return [...flow.statusReads, ...copies].filter(({ node }) => !node.operator && !node.length && !node.index);
}

export function constantTest(operand: Operand, flow: Flow): Candidate<OperandMessageId> | undefined {
  const { node, reader, value } = operand;
  const constant = asString(operand) ?? asCommand(operand) ?? outOfRange(operand) ?? comparedWithOne(operand, flow);
  const found = constant && (!value || holdsOnlyStatus(value)) ? constant : unsetOnSuccess(operand, flow);
  const data = { status: quote(textOf(node, flow)), ...found?.data };
  return found && { ...found, node: reader.node, data, about: [reader.node] };
}

function asString(operand: Operand): Found {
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
    const remedy = { kind: "compare-numbers", word, redirect } as const;
    return { messageId: "redirect", data: { operator: quote(redirect.operator) }, remedy };
  }
  // `[ -n "$rc" ] && [ "$rc" -ne 0 ]` is only careful.
  if (test.parent.type === "AndOr" && test.parent.operands.some((other) => comparisonOf(other)?.name === node.name))
    return;
  const isPlain = soleParameter(word) === node && operators.every((operator) => operator === "!");
  const how = { test: reader, word, isNegated: operators.length > 0, isCommand: false, outcomes: operand.outcomes };
  return { messageId: "string", remedy: isPlain ? { kind: "compare-with-zero", ...how } : undefined };
}

function asCommand(operand: Operand): Found {
  const { invocation, scope } = operand.reader;
  if (!invocation || soleParameter(invocation.word) !== operand.node || invocation.args.length > 0 || !scope.guard)
    return;
  const how = { test: operand.reader, word: invocation.word, isNegated: scope.guard.kind === "!", isCommand: true };
  return { messageId: "command", remedy: { kind: "compare-with-zero", ...how, outcomes: operand.outcomes } };
}

function outOfRange({ node, reader, outcomes }: Operand): Found {
  const comparison = comparisonOf(reader.node as Command);
  const samples = [0, 255, Math.max(0, Math.min(255, Number(comparison?.constant) || 0))];
  const answers = new Set(comparison?.operand === node ? samples.map((status) => holdsFor(comparison, status)) : []);
  // ksh reports a signal as 256 and more, which portable code asks about.
  const asksForSignal = Number(comparison?.constant) > 254 && /^-[gl]/.test(comparison?.operator ?? "");
  if (answers.size !== 1 || answers.has(undefined) || asksForSignal) return undefined;
  const remedy = { kind: "test-for-failure", test: reader, outcomes } as const;
  return { messageId: "range", data: { answer: String(answers.has(true)) }, remedy };
}

/** `git clone ...; if [ $? -eq 1 ]`, where 1 means nothing special and no other code is asked for. */
function comparedWithOne({ node, reader, outcomes }: Operand, flow: Flow): Found {
  const comparison = comparisonOf(reader.node as Command);
  const [failure, another] = outcomes.filter(({ failed }) => failed);
  if (comparison?.constant !== "1" || !/^-(eq|ne)$/.test(comparison.operator) || !failure || another) return undefined;
  const facts = factsAt(culpritOf(failure));
  const { parent } = reader.node;
  const isOneOfSeveral =
    (parent?.type === "If" && parent.branches.length > 1) ||
    variableReadsNamed(flow, node.name).filter(({ purpose }) => purpose !== "printed").length > 1;
  // As a statement of its own, or after `||`, the test accepts one code and no other.
  const accepts = !reader.scope.guard || operatorBefore(reader.node) === "||";
  if (!facts || accepts || facts.benign || facts.failureCodes.length === 0 || isOneOfSeveral) return undefined;
  const forOne = visitsOfBranches(reader, [comparison.operator === "-eq"], 12);
  const takesItForFailure = forOne.some((visit) => visit.announces || leavesWithFailure(visit));
  if (!takesItForFailure) return undefined;
  const data = { command: blame(failure), codes: facts.failureCodes.slice(0, 3).join(" or ") };
  const remedy = { kind: "test-for-failure", test: reader, outcomes } as const;
  return { messageId: "onlyOne", data, failure, check: reader, remedy };
}

/** `cmd || rc=$?`, and then `[ $rc -eq 0 ]` with nothing that sets it on success. */
function unsetOnSuccess({ node, reader, value }: Operand, flow: Flow): Found {
  const operands = testOperands(reader.node as Command);
  const numeric = operands?.length === 3 && /^-(eq|ne|[gl][te])$/.test(operands[1]?.literal ?? "");
  if (!value?.cause || !numeric || flow.isLibrary) return undefined;
  const leaves = possibleValues(value).filter(({ inputs }) => inputs.length === 0);
  const isUnset = ({ kind }: Value): boolean => kind === "unset" || (kind === "outside" && !flow.hasHiddenCode);
  const isFailure = ({ kind, mayBeZero }: Value): boolean => kind === "status" && !mayBeZero;
  const saved = leaves.find(isFailure);
  if (!saved?.visit || !leaves.some(isUnset) || !leaves.every((leaf) => isUnset(leaf) || isFailure(leaf))) return;
  const isAskedIfSet = variableReadsNamed(flow, node.name).some(
    ({ reader: other }) =>
      testOperands(other.node as Command)?.some(({ literal }) => /^-[nzv]$/.test(literal ?? "")) ??
      other.node.type === "Conditional",
  );
  if (isAskedIfSet) return undefined;
  const related = [place(saved.node, "it is set only when the command fails", flow)];
  return { messageId: "unset", related, remedy: { kind: "default-to-zero", parameter: node } };
}
