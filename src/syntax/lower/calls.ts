import { present } from "../parser/go.js";
import type * as Raw from "../parser/raw.js";
import { HERE_DOCUMENT_TABS, tokenText } from "../parser/tokens.js";
import type { ArithmeticCommand, Assignment, Command, Declaration, Node, Redirect, Simple } from "../tree.js";
import { plainText, wordEnd } from "../parser/extent.js";
import { type Context, NO_NODES } from "./context.js";
import { lowerExpression, lowerLetOperand } from "./expressions.js";
import { lowerDocument, lowerWord, lowerWords } from "./words.js";

function lowerAssignment(context: Context, raw: Raw.Assign, parent: Node): Assignment {
  const { source } = context;
  const node: Assignment = {
    type: "Assignment",
    parent,
    start: source.start(raw.start),
    end: source.end(raw.end),
    name: raw.name,
    bare: raw.operator === undefined,
    append: raw.operator === "+=",
    index: undefined,
    value: undefined,
    elements: undefined,
  };
  if (raw.index) node.index = lowerExpression(context, raw.index, node);
  if (raw.value) node.value = lowerWord(context, raw.value, node);
  if (raw.elements) node.elements = lowerWords(context, raw.elements, node);
  return node;
}

export function lowerRedirect(context: Context, raw: Raw.Redirect, parent: Node): Redirect {
  const descriptor = present(raw.N);
  const target = lowerWord(context, raw.Word, parent);
  const node: Redirect = {
    type: "Redirect",
    parent,
    start: context.source.start((descriptor?.ValuePos ?? raw.OpPos).offs),
    end: target.end,
    descriptor: descriptor?.Value,
    operator: tokenText(raw.Op),
    target,
    hereDocument: undefined,
  };
  target.parent = node;
  const document = present(raw.Hdoc);
  if (document) node.hereDocument = lowerDocument(context, document, node, raw.Op === HERE_DOCUMENT_TABS);
  if (document?.unclosed) {
    context.problems.push({ start: node.start, end: node.end, message: document.unclosed, inAnyDialect: true });
  }
  return node;
}

/** A simple command, a declaration or a `let`, without its redirections. */
export function lowerCall(context: Context, raw: Raw.Call, parent: Node, start: number): Command {
  const { source } = context;
  const name = raw.words[0]?.kind === "Word" ? plainText(raw.words[0]) : undefined;
  const last = raw.words.at(-1) ?? raw.prefix.at(-1);
  const end = last ? source.end(last.kind === "Word" ? wordEnd(last, source.text) : last.end) : start;
  if (name === "let" && raw.prefix.length === 0 && raw.words.length > 1) {
    const node: ArithmeticCommand = {
      type: "ArithmeticCommand",
      parent,
      start,
      end,
      redirects: NO_NODES,
      keyword: "let",
      expressions: [],
    };
    const operands = lowerWords(context, raw.words.slice(1) as Raw.Word[], node);
    node.expressions = operands.map((operand) => lowerLetOperand(context, operand));
    return node;
  }
  const node: Simple | Declaration = raw.declares
    ? {
        type: "Declaration",
        parent,
        start,
        end,
        redirects: NO_NODES,
        assignments: NO_NODES,
        words: [],
        keyword: name ?? "",
      }
    : { type: "Simple", parent, start, end, redirects: NO_NODES, assignments: NO_NODES, words: [] };
  const operands = raw.declares ? raw.words.slice(1) : raw.words;
  const words = raw.declares ? operands.filter((operand) => operand.kind === "Word") : (operands as Raw.Word[]);
  const assignments = raw.declares
    ? [...raw.prefix, ...operands.filter((operand) => operand.kind === "Assign")]
    : raw.prefix;
  if (assignments.length > 0) node.assignments = assignments.map((each) => lowerAssignment(context, each, node));
  node.words = lowerWords(context, words, node);
  return node;
}
