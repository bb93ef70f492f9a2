import type { Invocation } from "../../commands/index.js";
import type { Command, Node } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { Cause, type Flow, type Outcome, type Visit } from "../facts.js";
import { messageText, soundsTolerant, soundsTriumphant } from "../wording.js";
import { factsAt, isCleanup, isMessage, isWork, isWrite, onlyLooks, programOf, visitNear } from "./behaviour.js";
import { failureOf, hasCause } from "./fate.js";
import { variableReadsNamed } from "./lookup.js";
import { visitsAfter, visitsBefore, visitsInside } from "./onward.js";
import {
  contains,
  nextStatement,
  operatorBefore,
  positionOf,
  previousStatement,
  soleAssignment,
  statementOf,
} from "./tree.js";

/** The branch that a command is a statement of: that of an `if`, or what follows `||` or `&&`. */
export interface Handler {
  /** The `if`, `case` or list that it belongs to. */
  owner: Command;
  commands: readonly Command[];
}

export function handlerAround(node: Node): Handler | undefined {
  const { parent } = node;
  if (parent?.type === "AndOr") {
    return operatorBefore(node) && parent.operands.at(-1) === node ? { owner: parent, commands: [node] } : undefined;
  }
  if (parent?.type === "Group" || parent?.type === "Pipeline") return handlerAround(parent);
  const commands = positionOf(node)?.list;
  const isBranch =
    parent?.type === "Case" ||
    (parent?.type === "If" && parent.branches.every(({ condition }) => condition !== commands));
  return commands && isBranch ? { owner: parent, commands } : undefined;
}

export function visitsOfHandler({ commands }: Handler, near: Visit, flow: Flow): Visit[] {
  return commands.flatMap((command) => {
    const visit = visitNear(near, command, flow);
    return visit ? [visit, ...visitsInside(visit)] : [];
  });
}

/** The failure of work that the branch around a command is there for. */
export function handledWork({ handling }: Visit): Outcome | undefined {
  return handling?.failures.find((failure) => hasCause(failure, Cause.work));
}

/** Whether a command records a failure, says that it is tolerated, asks a person, or tries something else. */
export function changesCourse(visit: Visit): boolean {
  const { invocation, node, departure, scope } = visit;
  if (departure || scope.subshell?.kind === "substitution") return false;
  if (node.type === "Declaration" || node.type === "ArithmeticCommand") return true;
  if (node.type !== "Simple") return false;
  if (!invocation || invocation.name === "read" || invocation.name === "exec") return true;
  if (isWrite(visit)) return !visit.announces || !/ /.test(messageText(invocation));
  if (isMessage(visit)) return soundsTolerant(invocation);
  if (visit.callees.length > 0) return !isCleanup(visit);
  if (programOf(visit)?.role === "opaque" || (factsAt(visit)?.writes.length ?? 0) > 0) return true;
  return hasCause(failureOf(visit), Cause.work | Cause.preparation) && !isCleanup(visit) && !onlyLooks(visit);
}

/** Whether a variable that chose the branch is acted on again afterwards, as in `[ $rc = 0 ] || echo failed; exit $rc`. */
export function isDecidedLater({ owner, commands }: Handler, flow: Flow): boolean {
  const names = new Set<string>();
  walk(owner, (node) => {
    if (node.type === "Parameter") names.add(node.name);
    return node.start < (commands[0]?.start ?? 0);
  });
  // `errors=$((errors + rc))` just before it leaves the decision to another variable.
  const total = previousStatement(owner);
  const isAddedUp = (node: Node): boolean =>
    total !== undefined && contains(total, node) && soleAssignment(total) !== undefined;
  return variableReadsNamed(flow, ...names).some(
    ({ node, purpose }) =>
      isAddedUp(node) || (node.start > owner.start && !contains(owner, node) && purpose !== "printed"),
  );
}

const MAX_NEIGHBOURS = 8;

function isChecked({ results }: Visit): boolean {
  const failures = results.filter(({ failed }) => failed);
  return failures.some(({ uses }) => uses.some(({ kind }) => kind === "or" || kind === "read"));
}

/** A step beside this one whose failure is checked, where most of the steps around it are. */
export function checkedTwinOf(visit: Visit): Visit | undefined {
  const list = positionOf(visit.node)?.list ?? [];
  const isStep = (other: Visit): boolean =>
    other.invocation !== undefined &&
    isWork(failureOf(other)) &&
    !other.scope.subshell &&
    list.includes(statementOf(other.node) as Command) &&
    operatorBefore(other.node) !== "||";
  const steps = [...visitsBefore(visit, 3 * MAX_NEIGHBOURS), ...visitsAfter(visit, 3 * MAX_NEIGHBOURS)].filter(isStep);
  const checked = steps.filter(isChecked);
  return checked.length >= 2 && checked.length >= 0.75 * steps.length ? checked[0] : undefined;
}

/** The message of success that is the next statement. */
export function successClaimAfter(visit: Visit, sounds = soundsTriumphant): Visit | undefined {
  const next = visitsAfter(visit, 1)[0];
  const isNext = next?.invocation && next.node === nextStatement(visit.node) && isMessage(next);
  return isNext && sounds(next.invocation as Invocation) ? next : undefined;
}
