import { soleParameter } from "../../flow/interpreter/assignments.js";
import { testOperands } from "../../flow/comparison.js";
import { operandsOf } from "../../flow/interpreter/expansion.js";
import type { Flow } from "../../flow/facts.js";
import { memoised } from "../../flow/memoised.js";
import { append } from "../../flow/script-index.js";
import type { Command, Node } from "../../syntax/tree.js";
import { enclosing, findNode, statementsAfter } from "./tree.js";

function asksIfEmpty(node: Node, name: string): boolean {
  const words = node.type === "Conditional" ? operandsOf(node.expression) : "redirects" in node && testOperands(node);
  if (!words) return false;
  return words.some((word, at) => {
    if (soleParameter(word)?.name !== name) return false;
    const { parent } = word;
    if (parent.type === "Unary") return /^(-[zn]|!)$/.test(parent.operator);
    if (parent.type === "Binary") return /^(&&|\|\|)$/.test(parent.operator) || words[at + 1]?.literal === "";
    const isNegated = words.length === 2 && words[0]?.literal === "!";
    return (
      words.length === 1 || isNegated || /^-[zn]$/.test(words[at - 1]?.literal ?? "") || words[at + 2]?.literal === ""
    );
  });
}

function headOf(statement: Command): Node | undefined {
  if (statement.type === "If") return statement.branches[0]?.condition[0];
  return statement.type === "AndOr" ? statement : undefined;
}

/** A test, soon after an assignment, of whether the variable is empty. */
export function emptinessCheck(statement: Node, name: string, within: number): Node | undefined {
  for (const later of statementsAfter(statement, within)) {
    const head = headOf(later);
    const check = head && findNode(head, (node) => asksIfEmpty(node, name));
    if (check) return check;
    if (findNode(later, (node) => node.type === "Assignment" && node.name === name)) return undefined;
  }
  return undefined;
}

/** Whether one of the next statements tests the variable in any way, which makes up for a lost status. */
export function isValidated(statement: Node, name: string): boolean {
  return statementsAfter(statement, 5).some((later) => {
    const head =
      later.type === "Case"
        ? later.subject
        : (headOf(later) ?? (testOperands(later) || later.type === "Conditional" ? later : undefined));
    return head && findNode(head, (node) => node.type === "Parameter" && node.name === name);
  });
}

const EMPTINESS_QUESTION = /-[zn] +"?\$\{?(\w+)|\$\{(\w+):[-?=+]|\$\{?(\w+)\}?"? +[!=]=? +(""|'')/g;

const emptinessQuestions = memoised(({ script }: Flow) => {
  const offsets = new Map<string, number[]>();
  for (const { 1: tested, 2: defaulted, 3: compared, index } of script.text.matchAll(EMPTINESS_QUESTION))
    append(offsets, tested ?? defaulted ?? compared ?? "", index);
  return offsets;
});

/** Whether any later code that sees the variable provides for an empty value. */
export function isAskedIfEmpty(name: string, assignment: Node, flow: Flow): boolean {
  const isLocal = assignment.type === "Declaration" && !/^(export|readonly)$/.test(assignment.keyword);
  const end = (isLocal ? enclosing(assignment, "FunctionDefinition")?.end : undefined) ?? Infinity;
  return (
    emptinessQuestions(flow)
      .get(name)
      ?.some((offset) => offset > assignment.end && offset < end) ?? false
  );
}
