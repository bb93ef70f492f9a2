import { comparisonOf } from "../../flow/comparison.js";
import type { Flow, Visit } from "../../flow/facts.js";
import { variableReadsBy } from "../../flow/queries/lookup.js";
import { enclosingLoop, mentionsIn, textOf } from "../../flow/queries/tree.js";
import { possibleValues, type Value } from "../../flow/values.js";
import { soleParameter } from "../../flow/words.js";
import type { Arithmetic, ArithmeticCommand, Assignment, Binary, Node, Unary } from "../../syntax/tree.js";
import { place, quote } from "../describe.js";
import type { Candidate } from "../rule.js";

export type ArithmeticMessageId = "increment" | "zero" | "arithmetic";
type Found = Omit<Candidate<ArithmeticMessageId>, "node"> | undefined;

function isZeroStart(value: Value, flow: Flow): boolean {
  if (value.kind === "constant") return value.text === "0";
  const isNeverSet = value.kind === "outside" && !flow.index.assignments.has(value.name) && !flow.hasHiddenCode;
  return value.kind === "unset" || (isNeverSet && /^[a-z]/.test(value.name));
}

/** The value with which an operand may start at 0. */
function zeroOf(operand: Arithmetic, visit: Visit, flow: Flow): Value | undefined {
  const read = variableReadsBy(flow, visit).find(({ node }) => node === operand || node.parent === operand);
  return read && possibleValues(read.value, ({ kind }) => kind !== "nonzero").find((value) => isZeroStart(value, flow));
}

/** A sum with a positive number in it is taken never to be 0. */
function mayBeZero(expression: Arithmetic): boolean {
  if (expression.type === "Word") return !/^[1-9]/.test(expression.literal ?? "");
  if (expression.type === "Unary" || expression.operator !== "+") return true;
  return mayBeZero(expression.left) && mayBeZero(expression.right);
}

function increment(operand: Arithmetic, visit: Visit, flow: Flow): Found {
  const element = operand.type === "Word" ? soleParameter(operand) : undefined;
  const startsEmpty = ({ bare, elements }: Assignment): boolean => bare || elements?.length === 0;
  const isFreshElement = element?.index && flow.index.assignments.get(element.name)?.every(startsEmpty);
  const zero = zeroOf(operand, visit, flow);
  if (!zero && !isFreshElement) return undefined;
  const related = [place(zero?.node, "it starts at 0", flow)];
  return { messageId: "increment", data: { name: quote(textOf(operand, flow)) }, related };
}

/** A countdown that runs while its variable is above 0 gets there. */
function countsDown(expression: Binary | Unary, node: Node): boolean {
  const loop = enclosingLoop(node);
  const bound = loop?.type === "While" && loop.condition[0] ? comparisonOf(loop.condition[0]) : undefined;
  const lowers =
    expression.type === "Unary" ? expression.operator === "--" && !expression.postfix : expression.operator === "-=";
  return lowers && bound?.constant === "0" && mentionsIn(node, bound.name) > 0;
}

/** `(( ))` and `let` return 1 when their value is 0. */
export function zeroResult(visit: Visit, flow: Flow): Found {
  const node = visit.node as ArithmeticCommand;
  const expression = node.expressions.at(-1);
  // Some releases of ksh do not apply errexit to `(( ))`.
  if (!expression || expression.type === "Word" || (visit.scope.dialect === "ksh" && node.keyword === "((")) return;
  const remedy = { kind: "assign-arithmetic", visit } as const;
  if (countsDown(expression, node)) return { messageId: "zero", remedy };
  if (expression.type === "Unary") {
    const found =
      expression.postfix && expression.operator === "++" ? increment(expression.operand, visit, flow) : undefined;
    return found && { ...found, remedy };
  }
  const { left, operator, right } = expression;
  const zero = /^[+|]=$/.test(operator) ? zeroOf(left, visit, flow) : undefined;
  const canBeZero = mayBeZero(right) ? zero !== undefined || /^[-*/%&]?=$/.test(operator) : /^[%&]=$/.test(operator);
  const isSeenZero =
    right.type === "Word" &&
    (right.literal === "0" || zeroOf(right, visit, flow) !== undefined) &&
    (zero !== undefined || operator === "=");
  return canBeZero
    ? { messageId: isSeenZero ? "zero" : "arithmetic", related: [place(zero?.node, "it starts at 0", flow)], remedy }
    : undefined;
}
