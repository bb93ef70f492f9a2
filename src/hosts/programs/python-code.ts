import { parser } from "@lezer/python";
import type { Span } from "../../syntax/tree.js";
import { backslashes, closing, verbatim } from "../strings/quoting.js";
import { appending, callNode, type Code, node, spanOf, stringNode } from "./code.js";
import { commaSeparated, commentsOf, lowerCommon, lowerTree, type Syntax } from "./lezer.js";
import { FIELDS } from "./texts.js";

function lowerString(syntax: Syntax): Code | undefined {
  const [opening, prefix, quote] = /^(\w*)('''|"""|'|")/.exec(syntax.text) ?? [];
  if (opening === undefined || !quote) return undefined;
  const multiline = quote.length === 3;
  const quoting = /r/i.test(prefix!)
    ? verbatim(new RegExp(`${closing(quote)}|\\\\$${multiline ? "" : "|\n"}`))
    : backslashes({ controls: "abfnrtv", reserved: new RegExp(closing(quote), "g"), multiline, keepsUnknown: true });
  const inside = { start: syntax.start + opening.length, end: syntax.end - quote.length };
  const templates = syntax.children
    .filter(({ type }) => type === "FormatReplacement" || type === "Error")
    .map((field) =>
      field.type === "Error"
        ? field.lower()
        : node("template", field, [field.operands.length === 1 ? field.operands[0]!.lower() : field.as("other")]),
    );
  return stringNode(syntax, inside, syntax.type === "FormatString" ? [quoting, FIELDS] : [quoting], templates);
}

function lowerArgument(parts: Syntax[]): Code {
  const [first, second, third] = parts as [Syntax, Syntax?, Syntax?];
  if (second?.text === "=") return node("entry", spanOf(parts), [third?.lower()], first.text);
  if (first.type === "*" || first.type === "**") return node("spread", spanOf(parts), [second?.lower()], first.type);
  return second
    ? node(
        "other",
        spanOf(parts),
        parts.map((part) => part.lower()),
      )
    : first.lower();
}

function lowerImport(syntax: Syntax): Code {
  const keyword = syntax.children.findIndex(({ type }) => type === "import");
  const dotted = (parts: Syntax[]): string => parts.map(({ text }) => text).join("");
  const from = dotted(syntax.children.slice(1, keyword));
  const assignments = commaSeparated(syntax.children.slice(keyword + 1)).map((parts) => {
    const path = parts.at(-2)?.type === "as" ? parts.slice(0, -2) : parts;
    if (path === parts && !from) return undefined;
    const module = node("module", syntax, [], [from, dotted(path)].filter(Boolean).join("."));
    return node("assignment", syntax, [parts.at(-1)!.lower(), module]);
  });
  return node("discard", syntax, assignments);
}

/** `a, b` without brackets. */
function lowerSeveral(parts: Syntax[]): Code | undefined {
  const items = parts.filter(({ type }) => /^[A-Z]/.test(type) && type !== "TypeDef").map((part) => part.lower());
  return parts.some(({ type }) => type === ",") ? node("list", spanOf(parts), items) : items[0];
}

function lowerAssignment(syntax: Syntax): Code | undefined {
  const first = syntax.children.findIndex(({ type }) => type === "AssignOp");
  const last = syntax.children.findLastIndex(({ type }) => type === "AssignOp");
  if (first < 1) return undefined;
  return node("assignment", syntax, [
    lowerSeveral(syntax.children.slice(0, first)),
    lowerSeveral(syntax.children.slice(last + 1)),
  ]);
}

/** `with a as b` and `for b in a` bind names too. */
function lowerBlockHead(syntax: Syntax): Code {
  const { children } = syntax;
  const loopEnd = syntax.type === "ForStatement" ? children.findIndex(({ type }) => type === "in") : -1;
  const parts = children.map((child, at) => {
    if (at < loopEnd) return node("assignment", child, [node("list", child, [child.lower()])]);
    if (children[at + 1]?.type === "as") return node("assignment", child, [children[at + 2]?.lower(), child.lower()]);
    return children[at - 1]?.type === "as" ? undefined : child.lower();
  });
  return node("other", syntax, parts);
}

function lowerFunction(syntax: Syntax): Code {
  const list = syntax.children.find(({ type }) => type === "ParamList");
  const parameters = commaSeparated(list?.children ?? [])
    .flatMap((parts) => parts.find(({ type }) => type === "VariableName") ?? [])
    .filter(({ text }, at) => at > 0 || !/^(self|cls)$/.test(text))
    .map((name) => node("parameter", name, [], name.text));
  const body = syntax.children.at(-1)!.lower();
  if (syntax.type === "LambdaExpression")
    return node("function", syntax, [...parameters, node("return", body, [body])]);
  return node("function", syntax, [...parameters, body], syntax.operands[0]?.text);
}

function lowerTry(syntax: Syntax): Code {
  const { children } = syntax;
  const bodies = children.filter(({ type }) => type === "Body");
  const handlers = bodies.slice(1, 1 + children.filter(({ type }) => type === "except").length);
  const isSilent =
    handlers.length > 0 && handlers.every(({ operands }) => operands.every(({ type }) => type === "PassStatement"));
  return node(
    "other",
    syntax,
    bodies.map((body, at) => (at === 0 && isSilent ? body.as("silenced") : body.lower())),
  );
}

function lower(syntax: Syntax): Code | undefined {
  const [first, second, third] = syntax.children;
  switch (syntax.type) {
    case "String":
    case "FormatString":
      return lowerString(syntax);
    case "ContinuedString":
      return syntax.as("sum");
    case "BinaryExpression":
      return second?.text === "%" ? syntax.as("percent") : lowerCommon(syntax);
    case "TupleExpression":
      return syntax.as("list");
    case "CallExpression":
      return callNode(syntax, first!.lower(), commaSeparated(second?.children ?? []).map(lowerArgument));
    case "ImportStatement":
      return lowerImport(syntax);
    case "AssignStatement":
      return lowerAssignment(syntax);
    case "UpdateStatement":
      return second?.text === "+=" ? appending(syntax, first!.lower(), third?.lower()) : syntax.as("assignment");
    case "WithStatement":
    case "ForStatement":
      return lowerBlockHead(syntax);
    case "FunctionDefinition":
    case "LambdaExpression":
      return lowerFunction(syntax);
    case "ClassDefinition":
      return syntax.as("function");
    case "TryStatement":
      return lowerTry(syntax);
    case "StatementGroup":
      return syntax.as("discard");
    default:
      return lowerCommon(syntax);
  }
}

/** `text` starts at `offset` in the file. The comments count from the start of `text`. */
export function parsePython(text: string, offset = 0): { root: Code; comments: Span[] } {
  const tree = parser.parse(text);
  return { root: lowerTree(tree, { text, offset, lower }), comments: commentsOf(tree) };
}
