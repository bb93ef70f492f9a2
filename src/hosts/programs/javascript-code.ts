import { parser } from "@lezer/javascript";
import type { Span } from "../../syntax/tree.js";
import { backslashes } from "../strings/quoting.js";
import { appending, type Code, node, spanOf, stringNode } from "./code.js";
import { commaSeparated, commentsOf, lowerCommon, lowerTree, type Syntax } from "./lezer.js";

function lowerString(syntax: Syntax): Code {
  const quote = syntax.text[0]!;
  const reserved = quote === "`" ? /`|\$(?=\{|$)/g : quote === "'" ? /'/g : /"/g;
  const templates = syntax.children.flatMap((child) =>
    child.type === "Interpolation" ? child.as("template") : child.type === "Error" ? child.lower() : [],
  );
  const quoting = backslashes({ controls: "bfnrtv", reserved, multiline: quote === "`" });
  return stringNode(syntax, { start: syntax.start + 1, end: syntax.end - 1 }, [quoting], templates);
}

function moduleOf(string: Syntax): Code {
  return node("module", string, [], string.text.slice(1, -1).replace(/^node:/, ""));
}

function lowerItem(parts: Syntax[]): Code {
  const kind = parts[0]!.type === "Spread" ? "spread" : "other";
  return parts.length === 1
    ? parts[0]!.lower()
    : node(
        kind,
        spanOf(parts),
        parts.map((part) => part.lower()),
      );
}

function lowerCall(syntax: Syntax): Code {
  const args = commaSeparated(syntax.children.at(-1)!.children);
  const callee = syntax.children[0]!;
  const required = callee.type === "VariableName" && callee.text === "require" ? args[0]?.[0] : undefined;
  return required?.type === "String"
    ? moduleOf(required)
    : node("call", syntax, [callee.lower(), ...args.map(lowerItem)]);
}

function lowerProperty(syntax: Syntax): Code | undefined {
  const [key, colon, value] = syntax.children as [Syntax, Syntax?, Syntax?];
  if (key.type === "Spread") return node("spread", syntax, [colon?.lower()]);
  if (colon && colon.type !== ":") return lowerFunction(syntax);
  const name = key.text.replace(/^["']|["']$/g, "");
  return node("entry", syntax, [value?.lower() ?? node("name", key, [], name)], name);
}

/** `{ a, b: c }` as a pattern or an import: each property's name, and the variable that gets it. */
function propertiesOf(pattern: Syntax): { property: Syntax; variable: Syntax }[] {
  return commaSeparated(pattern.children).flatMap((group) => {
    const parts = group[0]!.type === "PatternProperty" ? group[0]!.children : group;
    const variable = parts.find(({ type }) => type === "VariableDefinition");
    return variable ? { property: parts[0]!, variable } : [];
  });
}

function lowerBinding(target: Syntax, value: Code | undefined): Code[] {
  const span = { start: target.start, end: Math.max(target.end, value?.end ?? 0) };
  if (!/^(ObjectPattern|ImportGroup)$/.test(target.type)) {
    const own = target.type === "ArrayPattern" ? target.as("list") : target.lower();
    // A function is known by the name of its variable.
    if (value?.kind === "function") value.name ||= own.name;
    return [node("assignment", span, [own, value])];
  }
  const properties = propertiesOf(target);
  const module = value?.kind === "through" ? value.children[0] : value;
  if (module?.kind === "module") {
    return properties.map(({ property, variable }) =>
      node("assignment", span, [variable.lower(), node("module", module, [], `${module.name}.${property.text}`)]),
    );
  }
  const items = properties.map(({ property, variable }) => node("entry", property, [variable.lower()], property.text));
  return [node("assignment", span, [node("list", target, items), value])];
}

function lowerDeclaration(syntax: Syntax): Code {
  const bindings = commaSeparated(syntax.children.slice(1)).flatMap((parts) => {
    const equals = parts.findIndex(({ type }) => type === "Equals");
    return lowerBinding(parts[0]!, equals < 0 ? undefined : parts[equals + 1]?.lower());
  });
  return node("discard", syntax, bindings);
}

function lowerImport(syntax: Syntax): Code {
  const path = syntax.children.find(({ type }) => type === "String");
  const targets = syntax.children.filter(({ type }) => type === "VariableDefinition" || type === "ImportGroup");
  return node("discard", syntax, path && targets.flatMap((target) => lowerBinding(target, moduleOf(path))));
}

function lowerFunction(syntax: Syntax): Code {
  const list = syntax.children.find(({ type }) => type === "ParamList");
  const parameters = commaSeparated(list?.children ?? []).map(([first]) => node("parameter", first!, [], first!.text));
  const name = syntax.children.find(({ type }) => type.endsWith("Definition"))?.text;
  const last = syntax.children.at(-1)!;
  const body = last.type === "Block" ? last.lower() : node("return", last, [last.lower()]);
  return node("function", syntax, [...parameters, body], name);
}

function lowerTry(syntax: Syntax): Code {
  const handler = syntax.children.find(({ type }) => type === "CatchClause")?.children.at(-1);
  const isSilent = handler?.operands.length === 0;
  return node(
    "other",
    syntax,
    syntax.operands.map((part, at) => (at === 0 && isSilent ? part.as("silenced") : part.lower())),
  );
}

function lower(syntax: Syntax): Code | undefined {
  const [first, second, third] = syntax.children;
  switch (syntax.type) {
    case "String":
    case "TemplateString":
      return lowerString(syntax);
    case "this":
      return node("name", syntax, [], "this");
    case "CallExpression":
      return lowerCall(syntax);
    case "DynamicImport":
      return third?.type === "String" ? moduleOf(third) : undefined;
    case "ArrayExpression":
      return node("list", syntax, commaSeparated(syntax.children).map(lowerItem));
    case "ObjectExpression":
      return syntax.as("object");
    case "Property":
      return first && lowerProperty(syntax);
    case "VariableDeclaration":
      return lowerDeclaration(syntax);
    case "ExportDeclaration":
      return syntax.as("discard");
    case "ImportDeclaration":
      return lowerImport(syntax);
    case "AssignmentExpression":
      if (second?.text === "+=") return appending(syntax, first!.lower(), third?.lower());
      return second?.text === "="
        ? node("discard", syntax, lowerBinding(first!, third?.lower()))
        : syntax.as("assignment");
    case "ForOfSpec":
    case "ForInSpec":
      return node("discard", syntax, [
        node("assignment", syntax, [node("list", syntax, [syntax.operands[0]?.lower()])]),
        node("other", syntax, [syntax.operands[1]?.lower()]),
      ]);
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunction":
    case "MethodDeclaration":
      return lowerFunction(syntax);
    case "TryStatement":
      return lowerTry(syntax);
    default:
      return lowerCommon(syntax);
  }
}

/** `dialect` is Lezer's: any of `ts` and `jsx`. */
export function parseJavaScript(text: string, dialect: string): { root: Code; comments: Span[] } {
  const tree = parser.configure({ dialect }).parse(text);
  return { root: lowerTree(tree, { text, offset: 0, lower }), comments: commentsOf(tree) };
}
