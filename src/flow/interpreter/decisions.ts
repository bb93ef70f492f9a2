import type { Arithmetic, Case, Command, Word } from "../../syntax/tree.js";
import { comparisonOf, holdsFor, testOperands } from "../comparison.js";
import { askArguments } from "./calls.js";
import type { Context } from "./context.js";
import { operandsOf } from "../words.js";
import { type Arguments, type Parameters, textOf } from "./parameters.js";

/** Undefined where the arguments do not settle it. */
type Verdict = boolean | undefined;
type Read = (word: Word) => string | undefined;

function not(verdict: Verdict): Verdict {
  return verdict === undefined ? undefined : !verdict;
}

/** Only `*` and `?` are understood. */
function matches(text: string | undefined, pattern: Word, read: Read): Verdict {
  if (text === undefined) return undefined;
  if (pattern.literal === undefined) {
    const wanted = pattern.parts.every(({ quoted }) => quoted) ? read(pattern) : undefined;
    return wanted === undefined ? undefined : text === wanted;
  }
  let source = "";
  for (const part of pattern.parts) {
    if (part.type !== "Text" || (!part.quoted && /[[(~]|\*.*\*.*\*/.test(part.value))) return undefined;
    const wildcard = (mark: string): string | false => !part.quoted && (mark === "*" ? ".*" : mark === "?" && ".");
    source += part.value.replace(/[\\^$.*+?()[\]{}|]/g, (mark) => wildcard(mark) || `\\${mark}`);
  }
  return new RegExp(`^${source}$`, "s").test(text);
}

function unary(operator: string | undefined, text: string | undefined): Verdict {
  if (text === undefined) return undefined;
  return operator === "-z" ? text === "" : operator === "-n" ? text !== "" : undefined;
}

function binary(left: string | undefined, operator = "", right: string | undefined): Verdict {
  if (left === undefined || right === undefined) return undefined;
  if (/^(==?|!=)$/.test(operator)) return (left === right) === (operator !== "!=");
  if (!/^-(eq|ne|[gl][te])$/.test(operator) || !/^(0|-?[1-9]\d*)$/.test(left)) return undefined;
  return holdsFor({ operator, constant: right }, Number(left));
}

function ofExpression(node: Arithmetic, read: Read): Verdict {
  if (node.type === "Word") return unary("-n", read(node));
  if (node.type === "Unary") {
    if (node.operator === "!") return not(ofExpression(node.operand, read));
    return node.operand.type === "Word" ? unary(node.operator, read(node.operand)) : undefined;
  }
  const { left, operator, right } = node;
  if (operator === "&&" || operator === "||") {
    const sides = [ofExpression(left, read), ofExpression(right, read)];
    const deciding = operator === "||";
    return sides.includes(deciding) ? deciding : sides.includes(undefined) ? undefined : !deciding;
  }
  if (left.type !== "Word" || right.type !== "Word") return undefined;
  if (operator === "=" || operator === "==") return matches(read(left), right, read);
  return operator === "!=" ? not(matches(read(left), right, read)) : binary(read(left), operator, read(right));
}

function ofOperands(words: readonly Word[], read: Read): Verdict {
  const [first, second, third] = words;
  if (!first || words.length > 4) return undefined;
  if (first.literal === "!" && second) return not(ofOperands(words.slice(1), read));
  if (!second) return unary("-n", read(first));
  if (!third) return unary(first.literal, read(second));
  return words.length === 3 ? binary(read(first), second.literal, read(third)) : undefined;
}

function verdictOf(node: Command, parameters: Parameters, given: Arguments): Verdict {
  const read: Read = (word) => textOf(word, parameters, given);
  if (node.type === "Conditional") return ofExpression(node.expression, read);
  if (node.type === "ArithmeticCommand") {
    const comparison = node.expressions.length === 1 ? comparisonOf(node) : undefined;
    const word = comparison?.operand.type === "Parameter" ? (comparison.operand.parent as Word) : undefined;
    return word && binary(read(word), comparison?.operator, comparison?.constant);
  }
  // Outside quotes, an empty or spaced value changes how many operands there are.
  return ofOperands(testOperands(node) ?? [], (word) => {
    const text = read(word);
    return word.literal !== undefined || word.parts.every(({ quoted }) => quoted) || /^[\w.-]+$/.test(text ?? "")
      ? text
      : undefined;
  });
}

function wordsOf(node: Command): readonly Word[] {
  if (node.type === "Conditional") return operandsOf(node.expression);
  return node.type === "ArithmeticCommand" ? operandsOf(node.expressions[0]) : (testOperands(node) ?? []);
}

/** Whether a test holds, where the function's arguments settle that. */
export function decideTest(node: Command, context: Context): Verdict {
  if (!context.call) return undefined;
  const verdict = askArguments(wordsOf(node), context, (parameters, given) => verdictOf(node, parameters, given));
  context.call.pruned ||= verdict !== undefined;
  return verdict;
}

/** The number of the arm that is taken, or -1 for none, where the function's arguments settle that. */
export function decideCase(node: Case, context: Context): number | undefined {
  if (!context.call || node.arms.some(({ terminator }) => terminator === ";;&")) return undefined;
  const taken = askArguments([node.subject], context, (parameters, given) => {
    const read: Read = (word) => textOf(word, parameters, given);
    const subject = read(node.subject);
    for (const [at, { patterns }] of node.arms.entries()) {
      const verdicts = patterns.map((pattern) => matches(subject, pattern, read));
      if (verdicts.includes(true)) return at;
      if (verdicts.includes(undefined)) return undefined;
    }
    return -1;
  });
  context.call.pruned ||= taken !== undefined;
  return taken;
}

/** The code that an argument gives to `exit` or `return`, or "" where it gives none. */
export function decideCode(word: Word, context: Context): string | undefined {
  return askArguments([word], context, (parameters, given) => {
    const text = textOf(word, parameters, given);
    const vanishes = text === "" && word.parts.every(({ quoted }) => !quoted);
    return vanishes || /^\d+$/.test(text ?? "") ? text : undefined;
  });
}
