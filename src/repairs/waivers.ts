import type { Flow, Visit } from "../flow/facts.js";
import {
  factsAt,
  isCleanup,
  isMessage,
  isSilenced,
  isTestVisit,
  programOf,
  visitNear,
} from "../flow/queries/behaviour.js";
import { emptinessCheck, printsCount } from "../flow/queries/emptiness.js";
import { failureOf, rootsOf } from "../flow/queries/fate.js";
import { visitsInside } from "../flow/queries/onward.js";
import { findNode, isStatement, soleAssignment, textOf } from "../flow/queries/tree.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { ArithmeticCommand, Binary } from "../syntax/tree.js";
import { addHandler, fix, isOwn, repair, type Repairs, replace, suggestion } from "./edits.js";

// Repairs that let a harmless status pass.

const DESCRIPTION = "Ignore the status";

/** `|| true` hides every failure in its reach, so a fix waives only answers, teardown and small local steps. */
function isHarmless(root: Visit): boolean {
  const facts = factsAt(root);
  const role = programOf(root)?.role;
  if (isMessage(root) || facts?.benign?.always === true || role === "filter" || role === "early-reader") return true;
  if (!facts?.benign) return role === "chore" && facts?.fails !== "often";
  return isCleanup(root) ? root.scope.trapped === "exit" || isSilenced(root) : role === "question" || isSilenced(root);
}

/** The last stage needs no braces when the stages before it cannot fail, or do not count. */
function waiverOf(visit: Visit, handler: string, flow: Flow): Edit[] {
  const { node, settings } = visit;
  const pipeline = node.parent?.type === "Pipeline" && node.parent.stages.at(-1) === node ? node.parent : undefined;
  const earlier = pipeline?.stages.slice(0, -1).map((stage) => visitNear(visit, stage, flow)) ?? [];
  const isAlike =
    settings.pipefail === "off" || earlier.every((stage) => stage && (isMessage(stage) || !failureOf(stage)));
  return addHandler(pipeline && isAlike && isStatement(pipeline) ? pipeline : node, handler);
}

/** In `$(curl ... | grep x)`, only the search may find nothing. */
function waiveAnswers(roots: readonly Visit[], flow: Flow): Repair | undefined {
  const answers = [...new Map(roots.filter((root) => factsAt(root)?.benign).map((root) => [root.node, root])).values()];
  if (!answers.every((root) => isOwn(root.node, flow) && root.node.parent?.type === "Pipeline")) return undefined;
  return suggestion("Let the search find nothing", ...answers.map((root) => waiverOf(root, "true", flow)));
}

function feedsCount(visit: Visit, flow: Flow): boolean {
  const last = visit.node.parent?.type === "Pipeline" ? visitNear(visit, visit.node.parent.stages.at(-1), flow) : visit;
  return last !== undefined && printsCount(last);
}

/** Whether the first thing that the script does with an assigned value is to provide for an empty one. */
function isCheckedFirst(assignment: Visit, flow: Flow): boolean {
  const name = soleAssignment(assignment.node)?.name ?? "";
  const check = emptinessCheck(assignment, name, visitsInside(assignment).some(printsCount) ? "0" : "");
  // In a test case, the assignment is an assertion too.
  if (!check || assignment.scope.frame.kind === "test") return false;
  const between = textOf({ start: assignment.node.end, end: check.node.start }, flow);
  const other = findNode(check.node, (node) => node.type === "Parameter" && node.name !== name);
  return !new RegExp(`\\$\\{?${name}\\b`).test(between) && (!other || !isTestVisit(check));
}

export function waive({ visit, failure }: RemedyOf<"waive">, flow: Flow): Repairs {
  const roots = rootsOf(failure);
  const facts = factsAt(visit);
  const areHarmless = roots.every(isHarmless);
  if (!visit.invocation) {
    const whole = repair(DESCRIPTION, areHarmless && isCheckedFirst(visit, flow), addHandler(visit.node, "true"));
    return areHarmless ? [whole] : [waiveAnswers(roots, flow), whole];
  }
  const [status, another] = facts?.benign?.statuses ?? [];
  // Where the program tells its answer from its errors, those stay fatal.
  const isDistinct =
    status !== undefined && another === undefined && (status !== 1 || facts?.failureCodes.length !== 0);
  if (isDistinct && !printsCount(visit) && !isCleanup(visit) && !isSilenced(visit)) {
    const isExpected = feedsCount(visit, flow) || facts?.benign?.always === true;
    return [repair(`Accept status ${status}`, isExpected, waiverOf(visit, `[ $? -eq ${status} ]`, flow))];
  }
  const isMeant = isCleanup(visit) || printsCount(visit) || facts?.benign?.always === true;
  return [repair(DESCRIPTION, isMeant && areHarmless, waiverOf(visit, "true", flow))];
}

/** The right side as it is written, with the parentheses that leave no node. */
function rightSideOf({ left, operator }: Binary, node: ArithmeticCommand, flow: Flow): string | undefined {
  const written = textOf({ start: left.end, end: node.keyword === "((" ? node.end - 2 : node.end }, flow).trim();
  const quote = /["']/.exec(flow.script.text[left.start - 1] ?? "")?.[0] ?? "";
  const right = written.slice(operator.length, written.length - quote.length).trim();
  return written.startsWith(operator) && written.endsWith(quote) && !/["'\\,]/.test(right) ? right : undefined;
}

export function assignArithmetic({ visit }: RemedyOf<"assign-arithmetic">, flow: Flow): Repairs {
  const node = visit.node as ArithmeticCommand;
  const [expression, another] = node.expressions;
  const waiver = [fix(DESCRIPTION, addHandler(node, "true"))];
  if (!expression || expression.type === "Word" || another || node.redirects.length > 0) return waiver;
  const target = expression.type === "Unary" ? expression.operand : expression.left;
  const right = expression.type === "Unary" ? "1" : rightSideOf(expression, node, flow);
  const name = target.type === "Word" ? target.literal : undefined;
  if (name === undefined || !/^\w+$/.test(name) || !right) return waiver;
  const operator = expression.type === "Unary" ? expression.operator[0] : expression.operator.slice(0, -1);
  const isTerm = expression.type === "Unary" || expression.right.type === "Word";
  const value = operator ? `${name} ${operator} ${isTerm ? right : `(${right})`}` : right;
  return [
    fix(
      "Use an assignment",
      replace(node, /^[1-9]\d*$|^0$/.test(value) ? `${name}=${value}` : `${name}=$((${value}))`),
    ),
  ];
}
