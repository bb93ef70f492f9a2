import type { Node } from "./tree.js";

type Visit = (child: Node) => void;

function each(nodes: readonly Node[] | undefined, visit: Visit): void {
  if (nodes) for (const node of nodes) visit(node);
}

function one(node: Node | undefined, visit: Visit): void {
  if (node) visit(node);
}

/** Assignments, words and redirections may stand in any order. */
function interleaved(first: readonly Node[], second: readonly Node[], third: readonly Node[], visit: Visit): void {
  if (first.length === 0 && third.length === 0) return each(second, visit);
  for (let i = 0, j = 0, k = 0; ;) {
    const a = i < first.length ? first[i] : undefined;
    const b = j < second.length ? second[j] : undefined;
    let next = a && (!b || a.start <= b.start) ? a : b;
    const c = k < third.length ? third[k] : undefined;
    if (c && (!next || c.start < next.start)) next = c;
    if (!next) return;
    if (next === a) i++;
    else if (next === b) j++;
    else k++;
    visit(next);
  }
}

/** Visits the direct children in source order. A here-document's body counts as standing at its redirection. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.type) {
    case "Text":
    case "Hole":
      return;
    case "Word":
      return each(node.parts, visit);
    case "Simple":
    case "Declaration":
      return interleaved(node.assignments, node.words, node.redirects, visit);
    case "Parameter":
      one(node.index, visit);
      return each(node.operands, visit);
    case "Assignment":
      one(node.index, visit);
      one(node.value, visit);
      return each(node.elements, visit);
    case "Redirect":
      visit(node.target);
      return one(node.hereDocument, visit);
    case "Script":
    case "CommandSubstitution":
    case "ProcessSubstitution":
      return each(node.body, visit);
    case "ArithmeticExpansion":
      return one(node.expression, visit);
    case "Binary":
      visit(node.left);
      return visit(node.right);
    case "Unary":
      return visit(node.operand);
    case "ArithmeticCommand":
      return interleaved(node.expressions, node.redirects, [], visit);
    case "Pipeline":
      each(node.stages, visit);
      break;
    case "AndOr":
      each(node.operands, visit);
      break;
    case "Not":
    case "Background":
    case "Timed":
      one(node.command, visit);
      break;
    case "Group":
    case "Subshell":
      each(node.body, visit);
      break;
    case "If":
      for (const branch of node.branches) {
        each(branch.condition, visit);
        each(branch.body, visit);
      }
      each(node.otherwise, visit);
      break;
    case "While":
      each(node.condition, visit);
      each(node.body, visit);
      break;
    case "For":
      each(node.items, visit);
      one(node.arithmetic?.init, visit);
      one(node.arithmetic?.test, visit);
      one(node.arithmetic?.step, visit);
      each(node.body, visit);
      break;
    case "Case":
      visit(node.subject);
      for (const arm of node.arms) {
        each(arm.patterns, visit);
        each(arm.body, visit);
      }
      break;
    case "FunctionDefinition":
      visit(node.body);
      break;
    case "BatsTest":
      visit(node.title);
      visit(node.body);
      break;
    case "Conditional":
      visit(node.expression);
      break;
    case "Unparsed":
      break;
  }
  each(node.redirects, visit);
}

/** Visits `root` and all below it, parents first. The visitor returns false to skip a node's children. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const step = (node: Node): void => {
    if (visit(node) !== false) forEachChild(node, step);
  };
  step(root);
}
