import type { Node } from "../../syntax/tree.js";
import type { Frame, Visit } from "../facts.js";
import { memoised } from "../memoised.js";
import { scriptOf } from "../script-index.js";
import { branchOf } from "./answers.js";
import { contains, flattened, positionOf } from "./tree.js";

const positionsIn = memoised((frame: Frame) => new Map(frame.visits.map((visit, at) => [visit, at])));

/** Where the code ends that cannot run once `node` has: the other branches of each `if` and `case` around it. */
function excludedSpans(node: Node): { start: number; end: number }[] {
  const spans = [];
  for (let inner = node; inner.parent && inner.type !== "FunctionDefinition"; inner = inner.parent) {
    const { parent } = inner;
    if (parent.type !== "If" && parent.type !== "Case") continue;
    const list = positionOf(inner)?.list;
    const isCondition = parent.type === "If" && parent.branches.some(({ condition }) => condition === list);
    if (list && !isCondition) spans.push({ start: list.at(-1)?.end ?? parent.end, end: parent.end });
  }
  return spans;
}

/** Up to `limit` commands that may run after this one in the same body, in order. */
export function visitsAfter(visit: Visit, limit: number): Visit[] {
  const { node, scope } = visit;
  const { visits } = scope.frame;
  const excluded = excludedSpans(node);
  const later: Visit[] = [];
  const from = (positionsIn(scope.frame).get(visit) ?? visits.length) + 1;
  for (let at = from; at < visits.length && later.length < limit && at < from + 8 * limit; at++) {
    const each = visits[at] as Visit;
    if (contains(node, each.node) || excluded.some((span) => contains(span, each.node))) continue;
    later.push(each);
    if (each.departure && isInevitable(each, visit)) break;
  }
  return later;
}

/** Up to `limit` commands before this one in the same body, the nearest first. */
export function visitsBefore(visit: Visit, limit: number): Visit[] {
  const { frame } = visit.scope;
  const at = positionsIn(frame).get(visit) ?? 0;
  return frame.visits.slice(Math.max(0, at - limit), at).reverse();
}

/** The commands inside a compound command, a pipeline or a substitution. */
export function visitsInside(visit: Visit): Visit[] {
  const { frame } = visit.scope;
  const from = (positionsIn(frame).get(visit) ?? frame.visits.length) + 1;
  let to = from;
  while (to < frame.visits.length && contains(visit.node, (frame.visits[to] as Visit).node)) to++;
  return frame.visits.slice(from, to);
}

/** The visit of a command around this one, also in the functions of a sourced file. */
export function visitAround(visit: Visit, node: Node): Visit | undefined {
  const { frame } = visit.scope;
  for (let at = positionsIn(frame).get(visit) ?? -1; at >= 0; at--) {
    if (frame.visits[at]?.node === node) return frame.visits[at];
  }
  return undefined;
}

/** Whether `later` is a statement of a list that `earlier` is also in, so that no branch leads round it. */
export function isInevitable(later: Visit, earlier: Visit): boolean {
  const list = positionOf(later.node)?.list;
  const [first] = list ?? [];
  return first !== undefined && first.start <= earlier.node.start && scriptOf(first) === scriptOf(earlier.node);
}

/** Of the next `limit` visits after a test, those in the branches to which these answers lead. */
export function visitsOfBranches(test: Visit, answers: readonly boolean[], limit: number): Visit[] {
  const commands: Node[] = answers.flatMap((answer) => flattened(branchOf(test.node, answer).commands));
  return commands.length > 0 ? visitsAfter(test, limit).filter(({ node }) => commands.includes(node)) : [];
}
