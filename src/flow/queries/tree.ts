import type { Assignment, Case, Command, For, Node, Span, While, Word } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { isTest } from "../comparison.js";
import type { Flow } from "../facts.js";

export function textOf(span: Span, flow: Flow): string {
  return flow.script.text.slice(span.start, span.end);
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The last item that starts at or before an offset. */
function lastFrom<Item>(items: readonly Item[], offset: number, startOf: (item: Item) => number | undefined): number {
  let low = 0;
  for (let high = items.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if ((startOf(items[middle] as Item) ?? Infinity) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The lists of a node that may hold a command at this offset. */
function listsAt(node: Node, offset: number): (readonly Command[] | undefined)[] {
  switch (node.type) {
    case "If": {
      const branch = node.branches[lastFrom(node.branches, offset, ({ condition }) => condition[0]?.start)];
      return [branch?.condition, branch?.body, node.otherwise];
    }
    case "While":
      return [node.condition, node.body];
    case "Case":
      return [node.arms[lastFrom(node.arms, offset, ({ patterns }) => patterns[0]?.start)]?.body];
    default:
      return "body" in node && Array.isArray(node.body) ? [node.body] : [];
  }
}

function indexIn(list: readonly Command[], node: Node): number {
  const at = lastFrom(list, node.start, ({ start }) => start);
  return list[at] === node ? at : -1;
}

/** The list in which a command is a statement of its own, and its place there. */
export function positionOf(node: Node): { list: readonly Command[]; at: number } | undefined {
  for (const list of node.parent ? listsAt(node.parent, node.start) : []) {
    const at = list ? indexIn(list, node) : -1;
    if (list && at >= 0) return { list, at };
  }
  return undefined;
}

export function isStatement(node: Node): boolean {
  return positionOf(node) !== undefined;
}

/** The statement that a node is part of. */
export function statementOf(node: Node): Command | undefined {
  let statement: Node | undefined = node;
  while (statement && !isStatement(statement)) statement = statement.parent;
  return statement as Command | undefined;
}

export function statementsAfter(node: Node, count: number): readonly Command[] {
  const position = positionOf(node);
  return position?.list.slice(position.at + 1, position.at + 1 + count) ?? [];
}

export function nextStatement(node: Node): Command | undefined {
  return statementsAfter(node, 1)[0];
}

/** Whether `later` is in the next statement, and runs there only once. */
export function isInNextStatement(statement: Node, later: Node): boolean {
  const next = nextStatement(statement);
  return next !== undefined && contains(next, later) && next.type !== "While" && next.type !== "For";
}

export function previousStatement(node: Node): Command | undefined {
  const position = positionOf(node);
  return position?.list[position.at - 1];
}

export function enclosing<Type extends Node["type"]>(
  node: Node,
  ...types: Type[]
): Extract<Node, { type: Type }> | undefined {
  let outer = node.parent;
  while (outer && !types.includes(outer.type as Type)) outer = outer.parent;
  return outer as Extract<Node, { type: Type }> | undefined;
}

/** The loop around a node, within the same function. */
export function enclosingLoop(node: Node): For | While | undefined {
  const outer = enclosing(node, "For", "While", "FunctionDefinition");
  return outer?.type === "FunctionDefinition" ? undefined : outer;
}

export function findNode(root: Node, matches: (node: Node) => boolean): Node | undefined {
  let found: Node | undefined;
  walk(root, (node) => {
    if (!found && matches(node)) found = node;
    return !found;
  });
  return found;
}

/** Whether a test has such an operator, as a word of `[ ]` or in the expression of `[[ ]]`. */
export function usesOperator(test: Node, operator: RegExp): boolean {
  const matches = (node: Node): boolean =>
    operator.test((node.type === "Unary" ? node.operator : node.type === "Word" && node.literal) || "");
  return findNode(test, matches) !== undefined;
}

/** The patterns of the arm that holds a command. */
export function patternsAround(node: Node, { arms }: Case): readonly Word[] {
  return arms.find(({ body }) => body.some((command) => contains(command, node)))?.patterns ?? [];
}

/** The operator before a command that is an operand of an `&&`/`||` list. */
export function operatorBefore(node: Node): "&&" | "||" | undefined {
  const { parent } = node;
  return parent?.type === "AndOr" ? parent.operators[indexIn(parent.operands, node) - 1]?.text : undefined;
}

/** In `test && this || other`, the `||` is meant as an `else`. */
export function isThenBranch(node: Node | undefined): boolean {
  const list = node?.parent;
  return (
    node !== undefined && list?.type === "AndOr" && operatorBefore(node) === "&&" && isTest(list.operands[0] as Command)
  );
}

/** The one assignment of `x=...` or `local x=...`. */
export function soleAssignment(node: Node): Assignment | undefined {
  const assigns = node.type === "Declaration" || (node.type === "Simple" && node.words.length === 0);
  return assigns && node.assignments.length === 1 ? node.assignments[0] : undefined;
}

/** The commands of a branch, with braces and parentheses taken off. */
export function flattened(commands: readonly Command[]): Command[] {
  return commands.flatMap((each) => (each.type === "Group" || each.type === "Subshell" ? flattened(each.body) : each));
}

/** How often a variable is assigned, expanded or named in arithmetic below a node. */
export function mentionsIn(root: Node, name: string): number {
  let count = 0;
  walk(root, (node) => {
    if (node.type === "Word" ? node.literal === name : "name" in node && node.name === name) count++;
  });
  return count;
}

export function isOnOneLine(first: Span, last: Span, flow: Flow): boolean {
  return !textOf({ start: first.end, end: last.start }, flow).replaceAll("\\\n", "").includes("\n");
}

/** A `for` over names, or a `while read`. Any other loop retries or waits, so its earlier failures are expected. */
export function goesThroughItems(loop: For | While): boolean {
  if (loop.type === "For") return !countsTries(loop);
  const reads = (node: Node): boolean => node.type === "Simple" && node.words[0]?.literal === "read";
  return loop.condition.some((command) => findNode(command, reads));
}

/** A loop that runs so many times, where no work depends on which time it is. */
export function countsTries({ items, arithmetic, variable, body }: For): boolean {
  const isCount = ({ literal, parts: [part] }: Word): boolean =>
    /^(\d+|\{\d+\.\.\d+\})$/.test(literal ?? "") ||
    (part?.type === "CommandSubstitution" &&
      part.body[0]?.type === "Simple" &&
      part.body[0].words[0]?.literal === "seq");
  const leaves = (node: Node): boolean =>
    node.type === "Simple" && /^(break|return|exit|sleep)$/.test(node.words[0]?.literal ?? "");
  const counts = arithmetic !== undefined || (variable !== undefined && (items?.every(isCount) ?? false));
  return counts && body.some((command) => findNode(command, leaves));
}

/** A loop that sleeps between its tries. */
export function isPollingLoop(loop: For | While): boolean {
  const sleeps = (node: Node): boolean => node.type === "Simple" && node.words[0]?.literal === "sleep";
  return !goesThroughItems(loop) && loop.body.some((command) => findNode(command, sleeps));
}
