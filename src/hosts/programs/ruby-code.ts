import type { Location } from "@ruby/prism/src/location.js";
import type * as Prism from "@ruby/prism/src/nodes.js";
import type { Span } from "../../syntax/tree.js";
import { backslashes, type Quoting, verbatim } from "../strings/quoting.js";
import { appending, type Code, type Kind, MAX_DEPTH, node, stringNode } from "./code.js";
import { parseWithPrism } from "./prism.js";

type Literal = Prism.StringNode | Prism.XStringNode | Prism.InterpolatedStringNode | Prism.InterpolatedXStringNode;

/** The methods that use what their block gives. */
const USES_BLOCK_VALUE = /\?$|^(map|collect|flat_map|select|filter|reject|find|detect|count|chdir|with_\w+)$/;

const spanOf = ({ startOffset, length }: Location): Span => ({ start: startOffset, end: startOffset + length });

function quotingFor(opening: string, closing: string): Quoting {
  const isHereDocument = opening.startsWith("<<");
  if (isHereDocument && opening.endsWith("'")) return verbatim();
  const delimiters = isHereDocument ? "" : (opening.at(-1)! + closing).replace(/./g, "\\$&");
  if (opening === "'" || opening.startsWith("%q")) {
    const escaped = `[\\\\${delimiters}]`;
    return {
      special: new RegExp(`\\\\${escaped}`, "g"),
      read: (written) => written.slice(1),
      escape: (text) => text.replace(new RegExp(escaped, "g"), "\\$&"),
    };
  }
  return backslashes({
    controls: "abefnrstv",
    reserved: new RegExp(`[${delimiters}]|#(?=[{$@]|$)`, "g"),
    multiline: isHereDocument,
  });
}

class Lowering {
  private depth = 0;

  constructor(private readonly text: string) {}

  lower(ruby: Prism.Node | null | undefined): Code | undefined {
    if (!ruby || this.depth >= MAX_DEPTH) return undefined;
    this.depth++;
    const code = this.lowerNode(ruby, spanOf(ruby.location));
    this.depth--;
    return code;
  }

  private as(kind: Kind, span: Span, children: (Prism.Node | null)[], name = ""): Code {
    return node(
      kind,
      span,
      children.map((child) => this.lower(child)),
      name,
    );
  }

  private slice(location: Location): string {
    const { start, end } = spanOf(location);
    return this.text.slice(start, end);
  }

  private lowerNode(ruby: Prism.Node, span: Span): Code {
    // A bundler may rename the classes.
    const type = (ruby.toJSON() as { type: string }).type.replace(/Node$/, "");
    const children = ruby.compactChildNodes();
    const named = ruby as Prism.LocalVariableOperatorWriteNode;
    if (/^(Interpolated)?X?String$/.test(type)) {
      const string = this.string(ruby as Literal, span);
      return type.includes("X") ? node("call", span, [node("name", span, [], "`"), string]) : string;
    }
    if (/^(\w+Variable|Constant)(Read|Target)$/.test(type)) return node("name", span, [], this.slice(ruby.location));
    if (/^(\w+Variable|Constant)(Operator|And|Or)?Write$/.test(type)) {
      const [target, value] = [
        node("name", spanOf(named.nameLoc), [], this.slice(named.nameLoc)),
        this.lower(named.value),
      ];
      if (named.binaryOperator === "+") return appending(span, target, value);
      return node("assignment", span, [
        target,
        /(Operator|And|Or)Write/.test(type) ? node("other", span, [value]) : value,
      ]);
    }
    switch (type) {
      case "Call":
        return this.call(ruby as Prism.CallNode, span);
      case "Symbol":
        return node("name", span, [], this.slice((ruby as Prism.SymbolNode).contentLoc));
      case "Self":
        return node("name", span, [], "self");
      case "Array":
        return this.as("list", span, children);
      case "Hash":
      case "KeywordHash":
        return this.as("object", span, children);
      case "Assoc":
        return this.as(
          "entry",
          span,
          children.slice(1),
          this.lower(children[0]?.compactChildNodes().length ? null : children[0])?.name,
        );
      case "MultiWrite":
        return node("assignment", span, [this.as("list", span, children.slice(0, -1)), this.lower(children.at(-1))]);
      case "Def":
        return this.definition(ruby as Prism.DefNode, span);
      case "Return":
        return this.as("return", span, children[0]?.compactChildNodes() ?? []);
      case "Statements": {
        const earlier = children.slice(0, -1).map((child) => this.as("discard", spanOf(child.location), [child]));
        return node("through", span, [...earlier, this.lower(children.at(-1))]);
      }
      case "If":
      case "Unless":
      case "And":
      case "Or":
      case "Case":
      case "While":
      case "Until":
        return node("through", span, [
          this.as("other", span, children.slice(0, 1)),
          ...children.slice(1).map((child) => node("through", span, [this.lower(child)])),
        ]);
      case "Begin":
      case "RescueModifier":
        return this.rescued(ruby as Prism.BeginNode | Prism.RescueModifierNode, span);
      case "Parentheses":
      case "Else":
      case "When":
      case "Rescue":
        return this.as("through", span, children);
      case "Program":
      case "Class":
      case "Module":
      case "For":
      case "Ensure":
        return this.as("discard", span, children);
      default:
        return this.as("other", span, children);
    }
  }

  private string(ruby: Literal, span: Span): Code {
    const parts = "parts" in ruby ? ruby.parts : [];
    const { openingLoc, closingLoc } = ruby;
    // Without quotes of its own, it is a row of strings, or a word of `%w[]`.
    if (!openingLoc || !closingLoc)
      return "parts" in ruby ? this.as("sum", span, parts) : stringNode(span, span, [verbatim(/./s)]);
    const opening = this.slice(openingLoc);
    const end = closingLoc.startOffset;
    const first = "parts" in ruby ? (parts[0]?.location.startOffset ?? end) : ruby.contentLoc.startOffset;
    const start = opening.startsWith("<<") ? this.text.lastIndexOf("\n", first - 1) + 1 : spanOf(openingLoc).end;
    const templates = parts
      .filter((part) => !("unescaped" in part))
      .map((part) => {
        const [inner] = part.compactChildNodes();
        return this.as(
          "template",
          spanOf(part.location),
          inner && "body" in inner ? inner.compactChildNodes() : [inner ?? null],
        );
      });
    const string = stringNode(span, { start, end }, [quotingFor(opening, this.slice(closingLoc))], templates);
    return opening.startsWith("<<~") ? node("indented", span, [string]) : string;
  }

  private call(ruby: Prism.CallNode, span: Span): Code {
    const { receiver, name, block } = ruby;
    const args = ruby.arguments_?.compactChildNodes() ?? [];
    if (receiver && (name === "+" || name === "%"))
      return this.as(name === "+" ? "sum" : "percent", span, [receiver, ...args]);
    if (receiver && name === "<<" && receiver.compactChildNodes().length === 0) {
      const target = this.lower(receiver);
      if (target?.kind === "name") return appending(span, target, this.lower(args[0]));
    }
    const callee = receiver ? this.as("member", span, [receiver], name) : node("name", span, [], name);
    const body =
      block && "locals" in block
        ? this.definition(block as Prism.BlockNode, spanOf(block.location), USES_BLOCK_VALUE.test(name))
        : undefined;
    return node("call", span, [callee, ...args.map((each) => this.lower(each)), body]);
  }

  private definition(ruby: Prism.DefNode | Prism.BlockNode, span: Span, givesValue = true): Code {
    const list = "name" in ruby ? ruby.parameters : ruby.parameters?.compactChildNodes()[0];
    const parameters = (list?.compactChildNodes() ?? []).map((each) =>
      node("parameter", spanOf(each.location), [], "name" in each ? String(each.name) : ""),
    );
    const body = this.as(givesValue ? "return" : "discard", span, [ruby.body]);
    return node("function", span, [...parameters, body], "name" in ruby ? ruby.name : "");
  }

  private rescued(ruby: Prism.BeginNode | Prism.RescueModifierNode, span: Span): Code {
    const [body, ...rest] = ruby.compactChildNodes().map((child) => this.lower(child));
    const isSilent =
      "rescueClause" in ruby
        ? ruby.rescueClause?.statements === null
        : /^(nil|true)$/.test(this.slice(ruby.rescueExpression.location));
    return node("through", span, [
      isSilent ? node("discard", span, [node("silenced", span, [node("discard", span, [body])])]) : body,
      ...rest,
    ]);
  }
}

/** Undefined when the text is not Ruby that can be read. */
export function parseRuby(text: string): { root: Code; comments: Span[] } | undefined {
  const result = parseWithPrism(text);
  // The other errors, such as a `return` in a class, leave the tree whole.
  if (!result || result.errors.some(({ type }) => /^(unexpected_token|expect_)|_term(_|$)/.test(type)))
    return undefined;
  return {
    root: new Lowering(text).lower(result.value as Prism.ProgramNode)!,
    comments: result.comments.map(({ location }) => spanOf(location)),
  };
}
