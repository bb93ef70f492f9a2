import type { Flow, Visit } from "../flow/facts.js";
import { factsAt, isCleanup, isMessage, programOf } from "../flow/queries/behaviour.js";
import { printsCount } from "../flow/queries/emptiness.js";
import { rootsOf } from "../flow/queries/fate.js";
import { textOf } from "../flow/queries/tree.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { ArithmeticCommand } from "../syntax/tree.js";
import { addHandler, fix, repair, type Repairs, replace } from "./edits.js";

// Repairs that let a harmless status pass.

export function waive({ visit, failure }: RemedyOf<"waive">): Repairs {
  // `|| true` hides every failure in its reach, so only one that is all answer or all teardown may be waived unasked.
  const isHarmless = (root: Visit): boolean =>
    isMessage(root) ||
    factsAt(root)?.benign?.always === true ||
    (factsAt(root)?.benign !== undefined &&
      (isCleanup(root) ? root.scope.trapped === "exit" : programOf(root)?.role === "question")) ||
    programOf(root)?.role === "filter";
  const isMeant =
    !visit.invocation || isCleanup(visit) || printsCount(visit) || factsAt(visit)?.benign?.always === true;
  return [repair("Ignore the status", isMeant && rootsOf(failure).every(isHarmless), addHandler(visit.node, "true"))];
}

export function assignArithmetic({ visit }: RemedyOf<"assign-arithmetic">, flow: Flow): Repairs {
  const node = visit.node as ArithmeticCommand;
  const [expression, another] = node.expressions;
  const target =
    expression?.type === "Unary" ? expression.operand : expression?.type === "Binary" ? expression.left : undefined;
  const name = target?.type === "Word" && /^\w+$/.test(target.literal ?? "") ? target.literal : undefined;
  if (!expression || expression.type === "Word" || name === undefined || another || node.redirects.length > 0) {
    return [fix("Ignore the status", addHandler(node, "true"))];
  }
  const operator = expression.type === "Unary" ? expression.operator[0] : expression.operator.slice(0, -1);
  const isPlain = expression.type === "Unary" || expression.right.type === "Word";
  if (!isPlain) return [fix("Ignore the status", addHandler(node, "true"))];
  const operand = expression.type === "Unary" ? "1" : textOf(expression.right, flow);
  return [fix("Use an assignment", replace(node, `${name}=$((${operator ? `${name} ${operator} ` : ""}${operand}))`))];
}
