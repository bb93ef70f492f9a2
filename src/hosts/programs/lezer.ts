import type { SyntaxNode, Tree } from "@lezer/common";
import type { Span } from "../../syntax/tree.js";
import { type Code, type Kind, MAX_DEPTH, node } from "./code.js";

/** A node of a Lezer tree, on its way to becoming `Code`. */
export class Syntax implements Span {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  private parts: Syntax[] | undefined;

  constructor(
    private readonly own: SyntaxNode,
    private readonly source: Source,
    private readonly depth: number,
  ) {
    this.type = own.type.isError ? "Error" : own.name;
    this.start = own.from + source.offset;
    this.end = own.to + source.offset;
  }

  get text(): string {
    return this.source.text.slice(this.own.from, this.own.to);
  }

  /** All children but comments. */
  get children(): Syntax[] {
    if (!this.parts) {
      this.parts = [];
      for (let child = this.own.firstChild; child; child = child.nextSibling) {
        if (!child.name.endsWith("Comment")) this.parts.push(new Syntax(child, this.source, this.depth + 1));
      }
    }
    return this.parts;
  }

  /** The children that are neither keywords nor punctuation. */
  get operands(): Syntax[] {
    return this.children.filter(
      ({ type }) => /^[A-Z]/.test(type) && !/Op$|^(Equals|Arrow|Type\w*|Interpolation\w+)$/.test(type),
    );
  }

  lower(): Code {
    if (this.depth > MAX_DEPTH) return node("other", this);
    return this.type === "Error" ? this.as("broken") : (this.source.lower(this) ?? this.as("other"));
  }

  /** A node of this kind with all the operands below it. */
  as(kind: Kind, name = ""): Code {
    return node(
      kind,
      this,
      this.operands.map((operand) => operand.lower()),
      name,
    );
  }
}

interface Source {
  text: string;
  /** Where `text` starts in the file. */
  offset: number;
  lower(syntax: Syntax): Code | undefined;
}

export function lowerTree(tree: Tree, source: Source): Code {
  return new Syntax(tree.topNode, source, 0).lower();
}

/** The children between each two commas, without the brackets around them all. */
export function commaSeparated(parts: readonly Syntax[]): Syntax[][] {
  const groups: Syntax[][] = [[]];
  for (const part of parts) {
    if (part.type === ",") groups.push([]);
    else if (!/^[()[\]{}]$/.test(part.type)) groups.at(-1)!.push(part);
  }
  return groups.filter((group) => group.length > 0);
}

export function commentsOf(tree: Tree): Span[] {
  const comments: Span[] = [];
  for (const cursor = tree.cursor(); cursor.next();) {
    if (cursor.name.endsWith("Comment")) comments.push({ start: cursor.from, end: cursor.to });
  }
  return comments;
}

/** The nodes that Lezer's grammars for Python and JavaScript have in common. */
export function lowerCommon(syntax: Syntax): Code | undefined {
  switch (syntax.type) {
    case "VariableName":
    case "VariableDefinition":
      return node("name", syntax, [], syntax.text);
    case "MemberExpression": {
      const property = syntax.children.at(-1)!;
      if (!property.type.endsWith("PropertyName")) return undefined;
      return node("member", syntax, [syntax.children[0]!.lower()], property.text);
    }
    case "ParenthesizedExpression":
    case "AwaitExpression":
      return syntax.as("through");
    case "ExpressionStatement":
      return syntax.as("discard");
    case "ReturnStatement":
      return syntax.as("return");
    case "ArrayExpression":
      return syntax.as("list");
    case "BinaryExpression":
      return syntax.children[1]?.text === "+" ? syntax.as("sum") : undefined;
    default:
      return undefined;
  }
}
