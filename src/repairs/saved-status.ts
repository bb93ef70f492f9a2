import { comparisonOf, holdsFor, separatesZero } from "../flow/comparison.js";
import { Cause, type Flow, type Outcome, type StatusRead } from "../flow/facts.js";
import { branchOf } from "../flow/queries/answers.js";
import { dies, visitNear } from "../flow/queries/behaviour.js";
import { failureOf, hasCause } from "../flow/queries/fate.js";
import { statusReadsOf } from "../flow/queries/lookup.js";
import type { Staleness } from "../flow/queries/staleness.js";
import {
  contains,
  flattened,
  isInNextStatement,
  isStatement,
  mentionsIn,
  nextStatement,
  previousStatement,
  positionOf,
  soleAssignment,
  statementOf,
  textOf,
} from "../flow/queries/tree.js";
import { soleParameter } from "../flow/words.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Command, Node } from "../syntax/tree.js";
import { inPlaceOfTest, reliesOnErrexit, runsSameInCondition } from "./conditions.js";
import {
  addHandler,
  type Edits,
  fix,
  plainGap,
  repair,
  type Repairs,
  replace,
  safeOnlyIf,
  suggestion,
} from "./edits.js";
import { insertAfter, insertApartBefore, insertBefore } from "./layout.js";
import { declare, freshName, keepsNamesPrivate } from "./names.js";
import { areRealFailures, isOnlyTold, isRealFailure } from "./vouching.js";

// Repairs that keep a status until it is read.

const CAPTURE = "Save the status without tripping errexit";

function useVariable(read: StatusRead, name: string, flow: Flow): Edit {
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
function saveStatusEarlier(wanted: Outcome, late: StatusRead, flow: Flow): Repair | undefined {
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
  // The copy also holds the status of every other way to this point.
  const saves = (flow.visitsOf.get(point) ?? []).flatMap(({ previous }) =>
    previous.filter(({ visit }) => !visit.isEntry),
  );
  const [before, saving] = [previousStatement(point), declare(name, "$?", late.reader, flow)];
  return repair(
    "Save the status while it is still there",
    (isOnlyTold(late) || areRealFailures(saves)) && keepsNamesPrivate(late.reader, flow),
    before ? insertAfter(before, saving, flow) : insertApartBefore(point, saving, flow),
    [...reads.values()].map((read) => useVariable(read, name, flow)),
  );
}

/** `rc=0; command || rc=$?`. A copy that the next statement makes lends its name, and goes. */
function captureEdits(statement: Command, handle: (text: string) => Edit[], reads: StatusRead[], flow: Flow): Edits {
  const [{ reader, node }] = reads as [StatusRead];
  const copy = reader.invocation ? undefined : soleAssignment(reader.node);
  const isCopy = copy && soleParameter(copy.value) === node && nextStatement(statement) === reader.node;
  const gap = isCopy && plainGap(statement, reader.node as Command, flow);
  if (gap) {
    const start = `${textOf({ start: reader.node.start, end: copy.start }, flow)}${copy.name}=0`;
    const dropCopy = replace({ start: gap.start, end: reader.node.end }, "");
    return [insertBefore(statement, start, flow), handle(`${copy.name}=$?`), dropCopy];
  }
  const name = freshName(flow);
  const uses = reads.map((read) => useVariable(read, name, flow));
  return [insertBefore(statement, declare(name, "0", reader, flow), flow), handle(`${name}=$?`), uses];
}

function captureInsteadOfTrue({ wanted, overwriter }: Staleness, read: StatusRead, flow: Flow): Repair | undefined {
  const list = overwriter.node.parent;
  if (list?.type !== "AndOr" || list.operands.at(-1) !== overwriter.node) return undefined;
  if (!isInNextStatement(list, read.node) || !contains(list, wanted.visit.node)) return undefined;
  const edits = captureEdits(list, (text) => [replace(overwriter.node, text)], [read], flow);
  return repair("Save the status in place of `|| true`", keepsNamesPrivate(read.reader, flow), ...edits);
}

/** `command; local rc; rc=$?` becomes `local rc; command; rc=$?`, or `command; local rc=$?`. */
function moveDeclarationUp({ wanted, overwriter }: Staleness, read: StatusRead, flow: Flow): Repair | undefined {
  const { node } = overwriter;
  const [before, next] = [previousStatement(node), nextStatement(node)];
  if (node.type !== "Declaration" || !node.assignments.every(({ bare }) => bare)) return undefined;
  const gap = next && contains(next, read.node) ? plainGap(node, next, flow) : undefined;
  if (!gap || !next) return undefined;
  // A function would see the new variable in place of an outer one.
  const isUnseen =
    before === wanted.visit.node &&
    runsSameInCondition(wanted.visit, flow) &&
    node.assignments.every(({ name }) => mentionsIn(before, name) === 0 && name !== name.toUpperCase()) &&
    mentionsIn(before, "?") === 0;
  if (isUnseen) {
    const dropped = replace({ start: node.start, end: gap.end }, "");
    return fix("Declare the variable before the command", insertBefore(before, textOf(node, flow), flow), dropped);
  }
  const declared = soleAssignment(node);
  if (!declared || next !== read.reader.node || soleAssignment(next)?.name !== declared.name) return undefined;
  return fix("Save the status in the declaration", replace({ start: declared.start, end: gap.end }, ""));
}

export function saveEarlier({ stale, read }: RemedyOf<"save-earlier">, flow: Flow): Repairs {
  const { kind, wanted, overwriter } = stale;
  const { reader } = read;
  if (kind === "batsRun") return [fix("Use `$status`", useVariable(read, "status", flow))];
  if (kind === "job")
    return [suggestion("Wait for the job", insertAfter(read.outcomes[0]?.visit.node, 'wait "$!"', flow))];
  if (kind === "noBranch") return [];
  const found =
    kind === "forced"
      ? captureInsteadOfTrue(stale, read, flow)
      : (moveDeclarationUp(stale, read, flow) ?? saveStatusEarlier(wanted, read, flow));
  // The test's own 1 in `elif [ $? -eq 1 ]` is part of a good run, and a check after a small step may be for another.
  const isMeant = wanted.visit.isEntry
    ? reader.scope.trapped !== undefined || overwriter.node.type === "Declaration"
    : isRealFailure(wanted) &&
      hasCause(wanted, Cause.work | Cause.preparation) &&
      (comparisonOf(reader.node as Command)?.constant ?? "0") === "0";
  return [safeOnlyIf(isOnlyTold(read) || isMeant, found)];
}

/** What runs for a failure, where the check tells every failure from success. */
function handlerOf({ reader, purpose }: StatusRead): Command[] | undefined {
  const comparison = purpose === "tested" ? comparisonOf(reader.node as Command) : undefined;
  if (!comparison || !separatesZero(comparison)) return undefined;
  return flattened(branchOf(reader.node, !holdsFor(comparison, 0)).commands);
}

/** Whether the script still stops at every failure once the check can see it. */
function stopsAtFailure(read: StatusRead, flow: Flow): boolean {
  const last = visitNear(read.reader, handlerOf(read)?.at(-1), flow);
  return last !== undefined && (dies(last) || Boolean(last.departure?.code));
}

/** `if ...; then a; else b; fi; rc=$?` catches the status of `a` and of `b`. */
function captureInBranches(read: StatusRead, flow: Flow): Repair | undefined {
  const statement = previousStatement(statementOf(read.node) ?? read.node);
  const lasts = [...new Set(read.outcomes.map(({ visit }) => visit.node))].filter((node) => node !== statement);
  if (!statement || lasts.length === 0 || !lasts.every((node) => contains(statement, node) && isStatement(node)))
    return;
  const edits = captureEdits(statement, (text) => lasts.flatMap((node) => addHandler(node, text)), [read], flow);
  return suggestion(CAPTURE, ...edits);
}

export function capture({ command, read }: RemedyOf<"capture">, flow: Flow): Repairs {
  const node = command.node as Command;
  // In front of `||`, a function would no longer stop at its first failure.
  if (read.node.name !== "?" || reliesOnErrexit(command)) return [];
  if (!isInNextStatement(node, read.node) || read.outcomes.length > 1) return [captureInBranches(read, flow)];
  const isQuestion = read.purpose === "tested" && failureOf(command)?.cause === Cause.answer;
  // Without a branch for the failure, errexit is all that stops the script.
  const isAssertion = isStatement(read.reader.node) && !read.reader.scope.guard;
  if ((!isQuestion || isAssertion) && handlerOf(read)?.length === 0) return [];
  const isSafe = runsSameInCondition(command, flow) && (isQuestion || stopsAtFailure(read, flow));
  const direct = repair("Test the command itself", isSafe, inPlaceOfTest(read, flow));
  const reads = [read, ...statusReadsOf(read.outcomes[0] as Outcome, flow).filter((each) => each.node !== read.node)];
  const edits = captureEdits(node, (text) => addHandler(node, text), reads, flow);
  return [direct ?? repair(CAPTURE, isSafe && keepsNamesPrivate(command, flow), ...edits)];
}
