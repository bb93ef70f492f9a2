import { OPERATOR_LEVELS } from "../limits.js";
import { tagged } from "../parser/go.js";
import type * as Raw from "../parser/raw.js";
import { AND, BANG, OR, tokenText } from "../parser/tokens.js";
import { WordParser } from "../parser/word-parser.js";
import type { Arithmetic, Binary, Node, Unary, Word } from "../tree.js";
import { descend } from "./context.js";
import type { Context } from "./context.js";
import { sourceOfWord } from "./text.js";
import { lowerWord } from "./words.js";

const TEST_OPERATOR = /-\w+|=~|[=!]=?|[<>]/y;

function operatorOf({ source }: Context, raw: Raw.Binary | Raw.Unary): string {
  TEST_OPERATOR.lastIndex = raw.OpPos.offs;
  return (raw.kind.endsWith("Test") ? TEST_OPERATOR.exec(source.text)?.[0] : undefined) ?? tokenText(raw.Op);
}

function join(
  left: Raw.Expression | undefined,
  operator: Raw.Binary | undefined,
  right: Raw.Expression,
): Raw.Expression {
  if (!left || !operator) return right;
  return { kind: "BinaryTest", OpPos: operator.OpPos, Op: operator.Op, X: left, Y: right };
}

/** In `[[ ]]` mvdan-sh lets `!`, `&&` and `||` each take all that follows. This restores their precedence. */
function withPrecedence(chain: Raw.Expression): Raw.Expression {
  let alternatives: Raw.Expression | undefined;
  let conjunction: Raw.Expression | undefined;
  let or: Raw.Binary | undefined;
  let and: Raw.Binary | undefined;
  for (let rest = tagged(chain); ;) {
    const negations: Raw.Unary[] = [];
    for (; rest.kind === "UnaryTest" && rest.Op === BANG; rest = tagged(rest.X)) negations.push(rest);
    const link = rest.kind === "BinaryTest" && (rest.Op === AND || rest.Op === OR) ? rest : undefined;
    const operand = negations.reduceRight<Raw.Expression>(
      (X, { OpPos, Op }) => ({ kind: "UnaryTest", OpPos, Op, X }),
      link ? link.X : rest,
    );
    conjunction = join(conjunction, and, operand);
    and = link?.Op === AND ? link : undefined;
    if (!and) alternatives = join(alternatives, or, conjunction);
    if (!link) return alternatives ?? conjunction;
    if (!and) or = link;
    rest = tagged(link.Y);
  }
}

export function lowerTest(context: Context, raw: Raw.Expression, parent: Node): Arithmetic {
  return lowerExpression(context, withPrecedence(raw), parent);
}

/** Parentheses leave no node, but the span of the operation around them covers them. */
function outerStart({ source }: Context, raw: Raw.Expression, lowered: Arithmetic): number {
  return "Lparen" in raw ? source.start(raw.Lparen.offs) : lowered.start;
}

function outerEnd({ source }: Context, raw: Raw.Expression, lowered: Arithmetic): number {
  return "Rparen" in raw ? source.end(raw.Rparen.offs + 1) : lowered.end;
}

export function lowerExpression(context: Context, expression: Raw.Expression, parent: Node): Arithmetic {
  const raw = tagged(expression);
  if (raw.kind === "Word") return lowerWord(context, raw, parent);
  const levels = "Lparen" in raw ? 1 : OPERATOR_LEVELS;
  descend(context, levels);
  let node: Arithmetic;
  if ("Lparen" in raw) node = (raw.kind === "ParenTest" ? lowerTest : lowerExpression)(context, raw.X, parent);
  else node = "Y" in raw ? lowerBinary(context, raw, parent) : lowerUnary(context, raw, parent);
  context.depth -= levels;
  return node;
}

function lowerBinary(context: Context, raw: Raw.Binary, parent: Node): Binary {
  const left = lowerExpression(context, raw.X, parent);
  const right = lowerExpression(context, raw.Y, parent);
  const start = outerStart(context, raw.X, left);
  const end = outerEnd(context, raw.Y, right);
  const node: Binary = { type: "Binary", parent, start, end, operator: operatorOf(context, raw), left, right };
  left.parent = right.parent = node;
  return node;
}

function lowerUnary(context: Context, raw: Raw.Unary, parent: Node): Unary {
  const { source } = context;
  const operand = lowerExpression(context, raw.X, parent);
  const postfix = raw.Post === true;
  const start = postfix ? outerStart(context, raw.X, operand) : source.start(raw.OpPos.offs);
  const end = postfix ? source.end(raw.OpPos.offs + 2) : outerEnd(context, raw.X, operand);
  const node: Unary = { type: "Unary", parent, start, end, operator: operatorOf(context, raw), postfix, operand };
  operand.parent = node;
  return node;
}

/** `let` gets its operands as words, and evaluates what is left of each after expansion and quote removal. */
export function lowerLetOperand(context: Context, word: Word): Arithmetic {
  const source = sourceOfWord(word, (expansion) => expansion);
  // A quoted expansion is text here, which arithmetic reads in ways of its own.
  if (/[$`'"\\]/.test(source.text)) return word;
  const expression = new WordParser(source.text, context.dialect).readArithmetic();
  return expression ? lowerExpression({ ...context, source }, expression, word.parent) : word;
}
