import { comparisonOf, testOperands } from "../../flow/comparison.js";
import type { Flow, Subshell, VariableRead, Visit } from "../../flow/facts.js";
import { factsAt, visitNear } from "../../flow/queries/behaviour.js";
import { visitsAfter } from "../../flow/queries/onward.js";
import { mentionsIn, soleAssignment, textOf } from "../../flow/queries/tree.js";
import { possibleValues, type Value } from "../../flow/values.js";
import { isResultName } from "../../flow/wording.js";
import { soleParameter } from "../../flow/words.js";
import type { Command, Word } from "../../syntax/tree.js";
import { describe, place, quote } from "../describe.js";
import { respell } from "../remedy.js";
import type { Candidate } from "../rule.js";
import { printsNothing } from "./commands.js";

// Variables that are tested as if they held a status, and hold something else.

export type VariableMessageId = "output" | "flag";
type Found = Candidate<VariableMessageId> | undefined;

const NEARBY = 6;
const SAYS_NO = /^(0|false|no)$/i;

/** It prints a log or nothing, and so never a number. */
function printsNoNumber(visit: Visit): boolean {
  const facts = visit.invocation?.known && !visit.invocation.inner ? factsAt(visit) : undefined;
  const printsLog = /^(verdict|build|install)$/.test(facts?.purpose ?? "") && facts?.output === "unbounded";
  return printsLog || facts?.output === "none" || printsNothing(visit);
}

/** `rc=$(make); if [ "$rc" -ne 0 ]` */
export function outputAsStatus({ node, owner, failure }: Subshell, flow: Flow): Found {
  const name = failure && soleAssignment(owner.node)?.name;
  if (node.type !== "CommandSubstitution" || name === undefined || !isResultName(name)) return undefined;
  const [command, another] = node.body;
  const work = command?.type === "Simple" && !another ? visitNear(owner, command, flow) : undefined;
  const isWhole =
    node.parent.parent?.type === "Assignment" && textOf(node.parent, flow).replace(/^"|"$/g, "") === textOf(node, flow);
  if (!work?.invocation || !isWhole || !printsNoNumber(work) || factsAt(work)?.writes.length) return undefined;
  const test = visitsAfter(owner, NEARBY).find(
    (later) => /^(Simple|Conditional|ArithmeticCommand)$/.test(later.node.type) && mentionsIn(later.node, name) > 0,
  );
  const comparison = test && comparisonOf(test.node as Command);
  if (!test || comparison?.name !== name || comparison.constant !== "0") return undefined;
  const canSplit = owner.node.type === "Simple" && owner.node.parent.type !== "AndOr";
  const saved = `${name}=0; ${textOf(work.node, flow)} || ${name}=$?`;
  return {
    node,
    messageId: "output",
    data: { name: quote(name), command: describe(work) },
    related: [place(test.node, "it is taken for a status here", flow)],
    subject: work,
    remedy: canSplit ? respell(owner.node, saved, "Save the status") : undefined,
    about: [owner.node, test.node],
  };
}

function loneOperand(test: Command): Word | undefined {
  if (test.type === "Conditional") {
    const { expression } = test;
    const operand = expression.type === "Unary" && expression.operator === "!" ? expression.operand : expression;
    return operand.type === "Word" ? operand : undefined;
  }
  const [word, another] = testOperands(test)?.filter(({ literal }) => literal !== "!") ?? [];
  return another ? undefined : word;
}

/** `ok=true; work || ok=false; if [ $ok ]` */
export function flagAsString({ node, name, reader, value }: VariableRead, flow: Flow): Found {
  const word = reader.node.type === "Script" ? undefined : loneOperand(reader.node);
  if (!word || node.type !== "Parameter" || soleParameter(word) !== node || node.operator) return undefined;
  const leaves = possibleValues(value).filter(({ inputs }) => inputs.length === 0);
  const saysNo = ({ text }: Value): boolean => SAYS_NO.test(text ?? "");
  const record = leaves.find(({ visit }) => visit?.handling ?? visit?.announced);
  const yes = leaves.find((leaf) => !saysNo(leaf));
  if (!record || !yes || !leaves.some(saysNo) || leaves.some(({ kind }) => kind !== "constant")) return undefined;
  return {
    node: reader.node,
    messageId: "flag",
    data: { name: quote(name), no: quote(leaves.find(saysNo)?.text ?? "") },
    related: [place(record.node, "it is set here", flow)],
    subject: reader,
    remedy: respell(word, `"$${name}" = ${yes.text}`, "Compare the value"),
    about: [reader.node],
  };
}
