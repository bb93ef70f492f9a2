import type { Span } from "../../syntax/tree.js";
import type { Quoting } from "../strings/quoting.js";

/**
 * What matters here of a program in any language. The children of each kind:
 *
 * - `string`: its `template`s, each of which holds an expression.
 * - `indented`: a string that loses its indentation.
 * - `name`, `module`, `parameter`: none. Constants and Ruby's symbols are names too.
 * - `member`: the object. `call`: the callee, then the arguments. Named arguments are one `object`.
 * - `object`: `entry`s, each with its value, and `spread`s.
 * - `sum`, `percent`: the operands of `+` and `%`. `list`: the items.
 * - `assignment`: the target and the value. `function`: the parameters, then the body.
 * - `through`: whatever gives this node its value, as between parentheses. `return`: the value.
 * - `discard`: what is run for its effect. `silenced`: code whose exceptions are caught and dropped.
 * - `broken`: text that the parser did not understand.
 */
export type Kind =
  | "string"
  | "template"
  | "indented"
  | "name"
  | "module"
  | "parameter"
  | "member"
  | "call"
  | "object"
  | "entry"
  | "spread"
  | "sum"
  | "percent"
  | "list"
  | "assignment"
  | "function"
  | "through"
  | "return"
  | "discard"
  | "silenced"
  | "broken"
  | "other";

export interface Code extends Span {
  kind: Kind;
  /** Of a name, module, parameter, member, entry or function. */
  name: string;
  children: Code[];
  parent?: Code;
  /** A string's text between its quotes, and how to read that, from the outside in. */
  content?: Span & { quotings: Quoting[] };
}

/** Code that lies deeper than this is not looked at. */
export const MAX_DEPTH = 200;

export function spanOf(parts: readonly Span[]): Span {
  return { start: parts[0]!.start, end: parts.at(-1)!.end };
}

export function node(kind: Kind, { start, end }: Span, children: (Code | undefined)[] = [], name = ""): Code {
  const code: Code = { kind, start, end, name, children: children.filter((child) => child !== undefined) };
  for (const child of code.children) child.parent = code;
  return code;
}

export function stringNode(span: Span, inside: Span, quotings: Quoting[], templates: Code[] = []): Code {
  const code = node("string", span, templates);
  code.content = { start: inside.start, end: Math.max(inside.start, inside.end), quotings };
  return code;
}

/** `a += b` is `a = a + b`. */
export function appending(span: Span, target: Code, value: Code | undefined): Code {
  return node("assignment", span, [target, node("sum", span, [{ ...target }, value])]);
}

/** A call's positional arguments, and then its named ones as one object. */
export function callNode(span: Span, callee: Code, args: Code[]): Code {
  const named = args.filter(({ kind, name }) => kind === "entry" || (kind === "spread" && name === "**"));
  const object = named.length > 0 ? node("object", span, named) : undefined;
  return node("call", span, [callee, ...args.filter((each) => each.parent !== object || !object), object]);
}

/** In the order of the text. */
export function descendants(root: Code): Code[] {
  const found: Code[] = [];
  for (let stack = [root], code; (code = stack.pop());) {
    found.push(code);
    for (let at = code.children.length - 1; at >= 0; at--) stack.push(code.children[at]!);
  }
  return found;
}

/** The function that holds this code, or else the whole program. */
export function scopeOf(code: Code): Code {
  let scope = code.parent ?? code;
  while (scope.kind !== "function" && scope.parent) scope = scope.parent;
  return scope;
}

export function isWithin(code: Code | undefined, outer: Code): boolean {
  while (code && code !== outer) code = code.parent;
  return code !== undefined;
}
