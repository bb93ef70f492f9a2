import { isSerious, isSilenced } from "../../flow/queries/behaviour.js";
import { Cause, type Outcome, type Visit } from "../../flow/facts.js";
import { failureOf, hasCause } from "../../flow/queries/fate.js";
import { commandLine } from "../../commands/invocation.js";
import type { Repair } from "../finding.js";
import { addHandler, leaveKeyword, repair } from "../support/edits.js";
import { isStatement, soleAssignment } from "../support/tree.js";

export type MessageId = "sequence" | "loop" | "tail";

/** errexit is off here, and not because the author turned it off for this stretch. */
export function isUnprotected({ settings, scope }: Visit): boolean {
  const isOff = settings.errexit === "off" || (settings.errexit === "unknown" && scope.guard !== undefined);
  return isOff && !settings.errexitDropped && !settings.setAt.errexit && scope.trapped === undefined;
}

/** What is to be removed may be gone already, and a later reload makes up for an earlier one. */
function isBestEffort({ invocation }: Visit): boolean {
  return (
    invocation !== undefined &&
    /^\S+ (delete|uninstall) |^rpm -e |^systemctl daemon-reload| clean$/.test(commandLine(invocation))
  );
}

/** A statement whose failure is its own, and is not made up for by a look at its result. */
export function droppable(visit: Visit, causes: number): Outcome | undefined {
  const { node, scope } = visit;
  const failure = failureOf(visit);
  if (
    !failure ||
    !hasCause(failure, causes) ||
    !isUnprotected(visit) ||
    (node.type === "Subshell" && !isStatement(node))
  )
    return undefined;
  if (scope.subshell && scope.subshell.kind !== "parentheses" && scope.subshell.node.type !== "While") return undefined;
  if (hasCause(failure, Cause.work) ? !isSerious(failure) : isSilenced(visit)) return undefined;
  if (isBestEffort(visit)) return undefined;
  return soleAssignment(node) || visit.handling?.failures.some(isSerious) ? undefined : failure;
}

export function stopOnFailure(failure: Outcome, safe: boolean): Repair | undefined {
  const keyword = leaveKeyword(failure.visit);
  const { node } = failure.visit;
  const whole =
    node.parent?.type === "AndOr" && node.parent.operators.every(({ text }) => text === "&&") ? node.parent : node;
  return repair(`Add \`|| ${keyword}\``, safe && whole === node, addHandler(whole, keyword));
}

/** `work && break` or `work && exit 0`: a failure is the reason to try something else. */
export function isAttempt({ node }: Visit): boolean {
  const last = node.parent?.type === "AndOr" ? node.parent.operands.at(-1) : undefined;
  return last?.type === "Simple" && /^(break|continue|exit|return)$/.test(last.words[0]?.literal ?? "");
}

/** A closing `true` or `exit 1` says that the result is settled, whatever came before. */
export function isVerdict({ invocation, departure }: Visit): boolean {
  return /^(true|:|false)$/.test(invocation?.name ?? "") || departure?.form === "constant";
}
