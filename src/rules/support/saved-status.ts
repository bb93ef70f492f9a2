import { soleParameter } from "../../flow/interpreter/assignments.js";
import { Cause, type Flow, type Outcome, type StatusRead } from "../../flow/facts.js";
import { statusReadsOf } from "../../flow/queries/lookup.js";
import type { Node } from "../../syntax/tree.js";
import type { Edit, Repair } from "../finding.js";
import { declare, fix, freshName, insertBefore, repair, replace } from "./edits.js";
import { contains, isStatement, positionOf, statementOf } from "./tree.js";

export function useVariable(read: StatusRead, name: string, flow: Flow): Edit {
  const needsBraces = /[\w[]/.test(flow.script.text[read.node.end] ?? "");
  return replace(read.node, needsBraces ? `\${${name}}` : `$${name}`);
}

/** The statement before which `$?` is still `wanted`, and which always runs before the late read. */
function savingPoint(wanted: Outcome, late: StatusRead, flow: Flow): Node | undefined {
  for (let node: Node | undefined = statementOf(late.node); node; node = node.parent && statementOf(node.parent)) {
    const position = positionOf(node);
    const candidates = position?.list.slice(Math.max(0, position.at - 12), position.at + 1) ?? [];
    const point = candidates.find((candidate) =>
      flow.visitsOf.get(candidate)?.some(({ previous }) => previous.includes(wanted)),
    );
    if (point) return point;
  }
  return undefined;
}

/** Saves `wanted` while `$?` still holds it, and uses the copy at the late read. */
export function saveStatusEarlier(wanted: Outcome, late: StatusRead, flow: Flow): Repair | undefined {
  const timely = statusReadsOf(wanted, flow);
  const saved = timely
    .map(({ node }) => node.parent.parent)
    .find((node) => node?.type === "Assignment" && node.start < late.node.start);
  if (saved?.type === "Assignment") {
    const { name } = saved;
    const between = { start: saved.end, end: late.node.start };
    const isIntact = !flow.index.assignments.get(name)?.some((other) => contains(between, other) && !other.bare);
    const list = isStatement(saved.parent) ? saved.parent.parent : undefined;
    const isPlainCopy = soleParameter(saved.value)?.name === "?" && !saved.append;
    return isIntact && isPlainCopy && list && contains(list, late.node)
      ? fix(`Use \`$${name}\``, useVariable(late, name, flow))
      : undefined;
  }
  const point = savingPoint(wanted, late, flow);
  // A function that reads its caller's `$?` would see that of the new assignment.
  if (!point || wanted.targets.some(({ visit, uses }) => visit.isEntry && uses.length > 0)) return undefined;
  const name = freshName(flow);
  const reads = new Map(
    [...timely.filter(({ node }) => node.start >= point.start), late].map((read) => [read.node, read]),
  );
  const mayBeAnswer = flow.visitsOf
    .get(point)
    ?.some(({ previous }) => previous.some(({ cause }) => cause === Cause.answer));
  return repair(
    "Save the status while it is still there",
    !mayBeAnswer,
    insertBefore(point, declare(name, "$?", late.reader), flow),
    [...reads.values()].map((read) => useVariable(read, name, flow)),
  );
}
