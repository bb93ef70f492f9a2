import { comparisonOf, holdsFor, separatesZero } from "../flow/comparison.js";
import { Cause, type Flow, type Outcome, type StatusRead } from "../flow/facts.js";
import { branchOf } from "../flow/queries/answers.js";
import { dies, visitNear } from "../flow/queries/behaviour.js";
import { failureOf } from "../flow/queries/fate.js";
import { statusReadsOf } from "../flow/queries/lookup.js";
import { visitsInside } from "../flow/queries/onward.js";
import type { Staleness } from "../flow/queries/staleness.js";
import { contains, flattened, isInNextStatement, isStatement, nextStatement, positionOf, soleAssignment, statementOf, textOf } from "../flow/queries/tree.js";
import { soleParameter } from "../flow/words.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Command, Node } from "../syntax/tree.js";
import { addHandler, declare, fix, freshName, insertBefore, plainGap, repair, type Repairs, replace } from "./edits.js";
import { isRealFailure } from "./vouching.js";

// Repairs that keep a status until it is read.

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

function captureInsteadOfTrue({ wanted, overwriter }: Staleness, read: StatusRead, flow: Flow): Repair | undefined {
  const list = overwriter.node.parent;
  if (list?.type !== "AndOr" || list.operands.at(-1) !== overwriter.node) return undefined;
  if (!isInNextStatement(list, read.node) || !contains(list, wanted.visit.node)) return undefined;
  const name = freshName(flow);
  return fix(
    "Save the status in place of `|| true`",
    insertBefore(list, declare(name, "0", overwriter), flow),
    replace(overwriter.node, `${name}=$?`),
    useVariable(read, name, flow),
  );
}

export function saveEarlier({ stale, read }: RemedyOf<"save-earlier">, flow: Flow): Repairs {
  const { kind, wanted } = stale;
  if (kind === "batsRun") return [fix("Use `$status`", useVariable(read, "status", flow))];
  if (kind === "job" || kind === "noBranch") return [];
  const found =
    kind === "forced"
      ? captureInsteadOfTrue(stale, read, flow)
      : (moveDeclarationUp(stale, read, flow) ?? saveStatusEarlier(wanted, read, flow));
  // The test's own 1 in `elif [ $? -eq 1 ]` is part of a good run.
  const keepsGoodRun =
    read.purpose === "printed" ||
    (isRealFailure(wanted) && (comparisonOf(read.reader.node as Command)?.constant ?? "0") === "0");
  return [found && { ...found, safe: found.safe && (wanted.visit.isEntry || keepsGoodRun) }];
}

/** `local rc; rc=$?` becomes `local rc=$?`. */
function moveDeclarationUp({ overwriter: { node } }: Staleness, read: StatusRead, flow: Flow): Repair | undefined {
  const declared = node.type === "Declaration" ? soleAssignment(node) : undefined;
  const next = nextStatement(node);
  if (!declared?.bare || next !== read.reader.node || soleAssignment(next)?.name !== declared.name) return undefined;
  const gap = plainGap(node as Command, next, flow);
  return fix("Save the status in the declaration", gap && replace({ start: declared.start, end: gap.end }, ""));
}

/** Whether the script still stops at every failure once the check can see it. */
function stopsAtFailure({ reader, purpose }: StatusRead, flow: Flow): boolean {
  const comparison = purpose === "tested" ? comparisonOf(reader.node as Command) : undefined;
  if (!comparison || !separatesZero(comparison)) return false;
  const last = visitNear(reader, flattened(branchOf(reader.node, !holdsFor(comparison, 0)).commands).at(-1), flow);
  return last !== undefined && (dies(last) || Boolean(last.departure?.code));
}

export function capture({ command, read }: RemedyOf<"capture">, flow: Flow): Repairs {
  if (read.node.name !== "?" || !isInNextStatement(command.node, read.node) || read.outcomes.length > 1) return [];
  const siblings = statusReadsOf(read.outcomes[0] as Outcome, flow);
  const isQuestion = read.purpose === "tested" && failureOf(command)?.cause === Cause.answer;
  // In front of `||`, a function or group would no longer stop at its first failure.
  const keepsErrexit =
    command.node.type === "Simple" &&
    [command, ...visitsInside(command)].every(
      ({ callees, invocation }) => callees.length === 0 && (invocation?.known ?? true),
    );
  const isSafe = keepsErrexit && (isQuestion || stopsAtFailure(read, flow));
  const description = "Save the status without tripping errexit";
  const saved = read.reader.invocation ? undefined : soleAssignment(read.reader.node);
  const name = saved && soleParameter(saved.value) === read.node ? saved.name : freshName(flow);
  if (name === saved?.name) {
    const gap = plainGap(command.node as Command, read.reader.node as Command, flow);
    const start = `${textOf({ start: read.reader.node.start, end: read.node.start }, flow).replace(/"$/, "")}0`;
    const handler = gap && replace({ start: gap.start, end: read.reader.node.end }, ` || ${name}=$?`);
    return [repair(description, isSafe, insertBefore(command.node, start, flow), handler)];
  }
  const declaration = insertBefore(command.node, declare(name, "0", command), flow);
  return [
    repair(
      description,
      isSafe,
      declaration,
      addHandler(command.node, `${name}=$?`),
      siblings.map((each) => useVariable(each, name, flow)),
    ),
  ];
}
