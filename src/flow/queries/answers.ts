import type { Arithmetic, Command, Node, Word } from "../../syntax/tree.js";
import { holdsFor, isTest, testOperands } from "../comparison.js";
import { positionOf } from "./tree.js";

/** The value that a word is supposed to have; undefined for a word about which nothing is supposed. */
export type Supposition = (word: Word) => string | undefined;

const not = (answer: boolean | undefined): boolean | undefined => (answer === undefined ? undefined : !answer);
const ARITHMETIC = new Map(
  Object.entries({ "==": "-eq", "!=": "-ne", ">": "-gt", ">=": "-ge", "<": "-lt", "<=": "-le" }),
);

function unary(operator: string, word: Word, suppose: Supposition): boolean | undefined {
  const value = suppose(word);
  return value === undefined ? undefined : operator === "-z" ? value === "" : operator === "-n" && value !== "";
}

/** Whatever the other side is, it is taken to be something, and not the same. */
function binary(left: Word, operator: string, right: Word, suppose: Supposition): boolean | undefined {
  const [first, second] = [suppose(left), suppose(right)];
  if (first === undefined && second === undefined) return undefined;
  const [a, b] = [first ?? left.literal, second ?? right.literal];
  if (/^(==?|=~|!=)$/.test(operator)) return (a === b) !== (operator === "!=");
  if (!/^-(eq|ne|[gl][te])$/.test(operator)) return undefined;
  return holdsFor({ operator, constant: b === "" ? "0" : (b ?? "1") }, Number(a ?? 1));
}

function either(answers: (boolean | undefined)[]): boolean | undefined {
  return answers.find((answer) => answer !== undefined);
}

function ofExpression(expression: Arithmetic, isArithmetic: boolean, suppose: Supposition): boolean | undefined {
  if (expression.type === "Word") return isArithmetic && suppose(expression) ? false : unary("-n", expression, suppose);
  if (expression.type === "Unary") {
    const { operator, operand } = expression;
    if (operator === "!") return not(ofExpression(operand, isArithmetic, suppose));
    return operand.type === "Word" && !isArithmetic ? unary(operator, operand, suppose) : undefined;
  }
  const { left, operator, right } = expression;
  if (operator === "&&" || operator === "||") {
    return either([left, right].map((side) => ofExpression(side, isArithmetic, suppose)));
  }
  if (left.type !== "Word" || right.type !== "Word") return undefined;
  return binary(left, isArithmetic ? (ARITHMETIC.get(operator) ?? "") : operator, right, suppose);
}

function ofWords(words: readonly Word[], suppose: Supposition): boolean | undefined {
  const joint = words.findIndex(({ literal }, at) => at > 0 && (literal === "-a" || literal === "-o"));
  if (joint > 0) return either([words.slice(0, joint), words.slice(joint + 1)].map((side) => ofWords(side, suppose)));
  const [first, second, third] = words;
  if (!first) return undefined;
  if (first.literal === "!") return not(ofWords(words.slice(1), suppose));
  if (!second) return unary("-n", first, suppose);
  return third ? binary(first, second.literal ?? "", third, suppose) : unary(first.literal ?? "", second, suppose);
}

/** What a test says if some of its words have a supposed value. Undefined when it does not look at them. */
export function answerOf(test: Command, suppose: Supposition): boolean | undefined {
  if (test.type === "Conditional") return ofExpression(test.expression, false, suppose);
  if (test.type === "ArithmeticCommand") return test.expressions[0] && ofExpression(test.expressions[0], true, suppose);
  return ofWords(testOperands(test) ?? [], suppose);
}

export interface Branch {
  /** What runs because of the answer. */
  commands: readonly Command[];
  /** The answer is not acted on, and "no" is the status of the statement. */
  failsStatement: boolean;
}

function onlyAsks(command: Command): boolean {
  return command.type === "Not" ? onlyAsks(command.command) : isTest(command) || command.type === "ArithmeticCommand";
}

/** Where an answer of a command leads. Further tests in the same list are taken to agree. */
export function branchOf(command: Node, answer: boolean): Branch {
  const { parent } = command;
  if (parent?.type === "Not") return branchOf(parent, !answer);
  if (parent?.type === "Pipeline") return branchOf(parent, answer);
  if (parent?.type === "AndOr") {
    const at = parent.operands.indexOf(command as Command);
    const commands = parent.operands.filter(
      (operand, index) => index > at && (parent.operators[index - 1]?.text === "&&") === answer && !onlyAsks(operand),
    );
    const isGuard = !onlyAsks(parent.operands.at(-1) as Command) && parent.operands.at(-1) !== command;
    if (commands.length > 0) return { commands, failsStatement: false };
    const outer = branchOf(parent, answer);
    return { ...outer, failsStatement: outer.failsStatement && !isGuard };
  }
  const list = positionOf(command)?.list;
  if (parent?.type === "If") {
    const at = parent.branches.findIndex(({ condition }) => condition === list);
    const otherwise = at === parent.branches.length - 1 ? (parent.otherwise ?? []) : [];
    if (at >= 0) return { commands: answer ? (parent.branches[at]?.body ?? []) : otherwise, failsStatement: false };
  }
  if (parent?.type === "While" && parent.condition === list) {
    return { commands: answer === parent.until ? [] : parent.body, failsStatement: false };
  }
  return { commands: [], failsStatement: !answer };
}
