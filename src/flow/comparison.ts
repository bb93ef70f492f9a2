import type { Arithmetic, Command, Parameter, Word } from "../syntax/tree.js";
import { soleParameter } from "./words.js";

/** A test of one variable against one literal, in any of the shell's spellings. */
export interface Comparison {
  /** The variable, or `?`. */
  name: string;
  operand: Parameter | Word;
  /** `-eq`, `-ne`, `-gt`, `-ge`, `-lt` or `-le`, with the variable on the left and any `!` worked in. */
  operator: string;
  constant: string;
}

const OPERATORS = new Map(
  Object.entries({ "=": "-eq", "==": "-eq", "!=": "-ne", ">": "-gt", ">=": "-ge", "<": "-lt", "<=": "-le" }),
);
const MIRRORED = new Map(Object.entries({ "-gt": "-lt", "-lt": "-gt", "-ge": "-le", "-le": "-ge" }));
const NEGATED = new Map(
  Object.entries({ "-eq": "-ne", "-ne": "-eq", "-gt": "-le", "-le": "-gt", "-lt": "-ge", "-ge": "-lt" }),
);

/** The operands of `[ ... ]` or `test ...`. */
export function testOperands(command: Command): Word[] | undefined {
  if (command.type !== "Simple") return undefined;
  const name = command.words[0]?.literal;
  if (name === "test") return command.words.slice(1);
  return name === "[" ? command.words.slice(1, -1) : undefined;
}

export function isTest(command: Command): boolean {
  return command.type === "Conditional" || testOperands(command) !== undefined;
}

function compare(left: Word, written: string | undefined, right: Word, bareNames: boolean): Comparison | undefined {
  const operator = OPERATORS.get(written ?? "") ?? written ?? "";
  if (!NEGATED.has(operator)) return undefined;
  const side = (word: Word, other: Word, facing: string): Comparison | undefined => {
    const parameter = soleParameter(word);
    const name = parameter?.name ?? (bareNames && /^[a-z_]\w*$/i.test(word.literal ?? "") ? word.literal : undefined);
    if (name === undefined || other.literal === undefined) return undefined;
    return { name, operand: parameter ?? word, operator: facing, constant: other.literal };
  };
  return side(left, right, operator) ?? side(right, left, MIRRORED.get(operator) ?? operator);
}

function negate(comparison: Comparison | undefined): Comparison | undefined {
  return comparison && { ...comparison, operator: NEGATED.get(comparison.operator) as string };
}

function ofExpression(expression: Arithmetic, arithmetic: boolean): Comparison | undefined {
  if (expression.type === "Unary") {
    return expression.operator === "!" ? negate(ofExpression(expression.operand, arithmetic)) : undefined;
  }
  if (expression.type === "Word") {
    return arithmetic ? compare(expression, "-ne", { ...expression, parts: [], literal: "0" }, true) : undefined;
  }
  const { left, operator, right } = expression;
  if (left.type !== "Word" || right.type !== "Word" || (arithmetic && operator === "=")) return undefined;
  return compare(left, operator, right, arithmetic || operator.startsWith("-"));
}

export function comparisonOf(command: Command): Comparison | undefined {
  if (command.type === "Conditional") return ofExpression(command.expression, false);
  if (command.type === "ArithmeticCommand") return command.expressions[0] && ofExpression(command.expressions[0], true);
  const words = testOperands(command) ?? [];
  const negated = words[0]?.literal === "!";
  const [left, operator, right, extra] = negated ? words.slice(1) : words;
  const comparison = left && right && !extra ? compare(left, operator?.literal, right, false) : undefined;
  return negated ? negate(comparison) : comparison;
}

/** Whether the comparison holds for this number; undefined when its constant is not a number. */
export function holdsFor(
  { operator, constant }: Pick<Comparison, "operator" | "constant">,
  value: number,
): boolean | undefined {
  if (!/^-?\d+$/.test(constant)) return undefined;
  const difference = value - Number(constant);
  if (difference === 0) return operator === "-eq" || operator === "-ge" || operator === "-le";
  return operator === "-ne" || operator.startsWith(difference > 0 ? "-g" : "-l");
}

/** Whether the comparison tells 0 from every failure. */
export function separatesZero(comparison: Comparison): boolean {
  const zero = holdsFor(comparison, 0);
  return zero !== undefined && [1, 2, 255].every((code) => holdsFor(comparison, code) !== zero);
}
