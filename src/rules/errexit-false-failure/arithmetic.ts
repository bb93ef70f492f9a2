import { soleParameter } from "../../flow/interpreter/assignments.js";
import { comparisonOf } from "../../flow/comparison.js";
import type { Flow, Visit } from "../../flow/facts.js";
import type { Invocation } from "../../commands/invocation.js";
import { variableReadsBy } from "../../flow/queries/lookup.js";
import { possibleValues, type Value } from "../../flow/values.js";
import type { ArithmeticCommand, Word } from "../../syntax/tree.js";
import { place, quote } from "../support/describe.js";
import { addHandler, fix, replace, suggestion } from "../support/edits.js";
import { enclosing, enclosingLoop, textOf } from "../support/tree.js";
import type { Found } from "./found.js";

const OPERATIONS = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => Math.trunc(a / b)],
  ["%", (a, b) => a % b],
]);

function isZeroStart(value: Value, flow: Flow): boolean {
  if (value.kind === "constant") return value.text === "0";
  const isNeverSet = value.kind === "outside" && !flow.index.assignments.has(value.name) && !flow.hasHiddenCode;
  return value.kind === "unset" || (isNeverSet && /^[a-z]/.test(value.name));
}

export function arithmetic(node: ArithmeticCommand, visit: Visit, flow: Flow, strict: boolean): Found {
  const expression = node.expressions.at(-1);
  const ignore = [fix("Ignore the status", addHandler(node, "true"))];
  // A countdown that runs while its variable is above 0 gets there.
  const countsDown =
    expression?.type !== "Word" &&
    /^(--|-=)$/.test(expression?.operator ?? "") &&
    !(expression?.type === "Unary" && expression.postfix);
  const loop = enclosingLoop(node);
  const bound = loop?.type === "While" && loop.condition[0] ? comparisonOf(loop.condition[0]) : undefined;
  if (countsDown && bound?.constant === "0" && textOf(node, flow).includes(bound.name))
    return { messageId: "arithmetic", repairs: ignore };
  if (expression?.type === "Unary" && expression.postfix && expression.operator === "++") {
    const element = expression.operand.type === "Word" ? soleParameter(expression.operand) : undefined;
    const isFilledHereOnly =
      element?.index &&
      flow.index.assignments.get(element.name)?.every(({ bare, elements }) => bare || elements?.length === 0);
    if (isFilledHereOnly)
      return { messageId: "increment", data: { name: quote(textOf(expression.operand, flow)) }, repairs: ignore };
    const read = variableReadsBy(flow, visit).find(({ node: operand }) => operand === expression.operand);
    const zero =
      read && possibleValues(read.value, ({ kind }) => kind !== "nonzero").find((value) => isZeroStart(value, flow));
    if (!read || !zero) return undefined;
    const { name } = read;
    const isWhole = node.expressions.length === 1 && node.redirects.length === 0;
    return {
      messageId: "increment",
      data: { name: quote(name) },
      related: [place(zero.node, "it starts at 0", flow)],
      repairs: [
        fix("Count with an assignment", isWhole ? replace(node, `${name}=$((${name} + 1))`) : addHandler(node, "true")),
      ],
    };
  }
  if (expression?.type !== "Binary" || !/^[-*/%&]?=$/.test(expression.operator)) return undefined;
  const { right } = expression;
  const isZero = expression.operator === "=" && right.type === "Word" && right.literal === "0";
  const mayBeZero = right.type === "Binary" ? /^[%&]$/.test(right.operator) : /^[%&]/.test(expression.operator);
  if (!isZero && !mayBeZero && !(strict && (right.type !== "Word" || !/^\d+$/.test(right.literal ?? ""))))
    return undefined;
  return { messageId: "arithmetic", repairs: ignore };
}

/** The numbers that an operand of `expr` is known to take. */
function knownNumbers(word: Word | undefined, visit: Visit, flow: Flow): number[] {
  const read = variableReadsBy(flow, visit).find(({ node }) => node.parent === word);
  const texts = read ? possibleValues(read.value).map(({ text }) => text) : [word?.literal];
  return texts.map((text) => Number(text ?? Number.NaN)).filter((number) => !Number.isNaN(number));
}

export function expr({ args }: Invocation, visit: Visit, flow: Flow): Found {
  const assignment = enclosing(visit.node, "Assignment");
  const operator = args[1]?.literal ?? "";
  const operation = args.length === 3 ? OPERATIONS.get(operator) : undefined;
  if (!assignment || !operation) return undefined;
  const [left, right] = [args[0], args[2]].map((word) => knownNumbers(word, visit, flow)) as [number[], number[]];
  const givesZero = left.some((a) => right.some((b) => operation(a, b) === 0));
  const countsDown = operator === "-" && soleParameter(args[0])?.name === assignment.name && enclosingLoop(assignment);
  if (!givesZero && !countsDown && operator !== "%") return undefined;
  const substitution = enclosing(visit.node, "CommandSubstitution");
  const sum = args.map((word) => word.literal ?? textOf(soleParameter(word) ?? word, flow)).join(" ");
  const isWhole = substitution?.body.length === 1 && substitution.body[0] === visit.node;
  return {
    messageId: "arithmetic",
    repairs: [isWhole ? suggestion("Use `$(( ))`", replace(substitution, `$((${sum}))`)) : undefined],
  };
}
