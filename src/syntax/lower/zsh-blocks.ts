import type * as Raw from "../parser/raw.js";
import type * as Tree from "../tree.js";
import { lowerStatement } from "./commands.js";
import type { Context } from "./context.js";
import { lowerWords } from "./words.js";

/** A group that starts by defining a function, under a name that the script does not spell. */
function groupDefining(context: Context, name: string, raw: Raw.Stmt, outer: Tree.Node, start: number): Tree.Group {
  const parent: Tree.Group = { type: "Group", parent: outer, start, end: start, redirects: [], body: [] };
  const body = lowerStatement(context, raw, parent);
  const end = (parent.end = body.end);
  const nameSpan = { start, end: start };
  body.parent = { type: "FunctionDefinition", parent, start, end, redirects: [], name, nameSpan, keyword: false, body };
  parent.body.push(body.parent);
  return parent;
}

/** `() { ... } args` defines a function and calls it, under the name that zsh gives it. */
export function lowerAnonymous(
  context: Context,
  raw: Raw.Stmt,
  args: Raw.Word[],
  outer: Tree.Node,
  start: number,
): Tree.Group {
  const name = "(anon)";
  const parent = groupDefining(context, name, raw, outer, start);
  const { end } = parent;
  const call: Tree.Simple = { type: "Simple", parent, start: end, end, redirects: [], assignments: [], words: [] };
  const callee: Tree.Word = { type: "Word", parent: call, start: end, end, parts: [], literal: name };
  callee.parts.push({ type: "Text", parent: callee, start: end, end, quoted: true, value: name });
  call.words = [callee, ...lowerWords(context, args, call)];
  parent.end = call.end = call.words.at(-1)?.end ?? end;
  parent.body.push(call);
  return parent;
}

/**
 * In `{ tried } always { cleanup }` the second block runs on every way out of the first, and leaves its status alone.
 * So it becomes a handler: a function that is defined first, and that the script itself never calls.
 */
export function lowerAlways(
  context: Context,
  tried: Raw.Stmt,
  cleanup: Raw.Stmt,
  outer: Tree.Node,
  start: number,
): Tree.Group {
  const group = groupDefining(context, "(always)", cleanup, outer, start);
  group.body.push(lowerStatement(context, tried, group));
  return group;
}
