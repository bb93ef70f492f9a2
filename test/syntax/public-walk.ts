import { createRequire } from "node:module";
import type { Node, Script } from "../../src/syntax/tree.js";
import { walk } from "../../src/syntax/walk.js";

const { syntax } = createRequire(import.meta.url)("mvdan-sh");

const SAME_SPAN = {
  CallExpr: "Call",
  DeclClause: "Call",
  Block: "Group",
  Subshell: "Subshell",
  IfClause: "If",
  WhileClause: "While",
  ForClause: "For",
  CaseClause: "Case",
  FuncDecl: "FunctionDefinition",
  TestDecl: "BatsTest",
  TestClause: "Conditional",
  ArithmCmd: "ArithmeticCommand",
  TimeClause: "Timed",
  CmdSubst: "CommandSubstitution",
  ProcSubst: "ProcessSubstitution",
  ArithmExp: "ArithmeticExpansion",
  ParamExp: "Parameter",
  Comment: "Comment",
  Redirect: "Redirect",
  Word: "Word",
};
/** mvdan-sh ends these elsewhere: without their redirections, or after a `;` or a here-document. */
const START_ONLY =
  /^(Call|Group|Subshell|If|While|For|Case|Function|Bats|Conditional|ArithmeticCommand|Timed|Redirect)/;

function fact(kind: string, start: number, end: number) {
  return START_ONLY.test(kind) ? `${kind} ${start}` : `${kind} ${start}-${end}`;
}

/** The nodes that an unchanged mvdan-sh finds, through its public API. */
export function factsOfPublicWalk(text: string, variant: number) {
  const bytes = Buffer.from(text);
  const offset = (pos) =>
    bytes.length === text.length ? pos.Offset() : bytes.toString("utf8", 0, pos.Offset()).length;
  const facts: string[] = [];
  const skipped = new Set<string>();
  const file = syntax.NewParser(syntax.KeepComments(true), syntax.Variant(variant)).Parse(text, "");
  const visit = (node) => {
    if (node === null) return true;
    const type = syntax.NodeType(node);
    const kind = SAME_SPAN[type];
    const skip = (other, otherKind: string) => other && skipped.add(`${otherKind} ${offset(other.Pos())}`);
    if (type === "BinaryCmd") facts.push(`Operator ${offset(node.OpPos)}`);
    if (type === "Stmt" && node.Negated) facts.push(`Not ${offset(node.Pos())}`);
    if (type === "Assign" && node.Name) facts.push(`Assignment ${node.Name.Value} ${offset(node.Pos())}`);
    if (type === "IfClause") skip(node.Else, "If");
    if (type === "Redirect") skip(node.Hdoc, "Word");
    if (type === "CoprocClause") skip(node.Name, "Word");
    if (kind && !skipped.delete(`${kind} ${offset(node.Pos())}`)) {
      facts.push(fact(kind, offset(node.Pos()), offset(node.End())));
    }
    // Walk leaves these out.
    if (type === "ParamExp" && node.Slice) {
      for (const bound of [node.Slice.Offset, node.Slice.Length]) if (bound) syntax.Walk(bound, visit);
    }
    return true;
  };
  syntax.Walk(file, visit);
  return facts.sort();
}

function factsOfNode(node: Node): string[] {
  const { start, end } = node;
  switch (node.type) {
    case "AndOr":
    case "Pipeline":
      return node.operators.map((operator) => `Operator ${operator.start}`);
    case "Not":
      return [`Not ${start}`];
    case "Assignment":
      return [`Assignment ${node.name} ${start}`];
    case "Declaration":
      return [fact("Call", start, end)];
    case "Simple": {
      const first = node.assignments[0] ?? node.words[0];
      return first ? [fact("Call", first.start, end)] : [];
    }
    case "Word":
      if (node.parent.type === "Redirect" && node.parent.hereDocument === node) return [];
      return [fact("Word", start, end)];
    default:
      return Object.values(SAME_SPAN).includes(node.type) ? [fact(node.type, start, end)] : [];
  }
}

export function factsOfTree(script: Script) {
  const facts = script.comments.map(({ start, end }) => fact("Comment", start, end));
  walk(script, (node) => void facts.push(...factsOfNode(node)));
  return facts.sort();
}
