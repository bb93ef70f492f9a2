import { Cause, type Outcome, type UseKind, type Visit } from "../../flow/facts.js";
import { isMessage } from "../../flow/queries/behaviour.js";
import { failureOf, findUse, hasCause, isNoticed } from "../../flow/queries/fate.js";
import { isStatement, soleAssignment } from "../../flow/queries/tree.js";
import { indexScript } from "../../flow/script-index.js";
import { isNoOp } from "../../flow/words.js";
import { readShebang } from "../../syntax/dialect.js";
import type { Command } from "../../syntax/tree.js";

/** The failure of a statement that does work, where errexit does not watch over it. */
export function droppable(visit: Visit): Outcome | undefined {
  const { node, scope, settings } = visit;
  const isOff =
    settings.errexit === "off" || (settings.errexit === "unknown" && (scope.guard !== undefined || runsAlone(visit)));
  const failure = isOff && !settings.errexitDropped && !scope.trapped ? failureOf(visit) : undefined;
  if (!hasCause(failure, Cause.work | Cause.preparation) || (node.type === "Subshell" && !isStatement(node))) return;
  if (scope.subshell && scope.subshell.kind !== "parentheses" && scope.subshell.node.type !== "While") return undefined;
  return soleAssignment(node) || isMessage(visit) || isAttempt(visit) ? undefined : failure;
}

/** `work && break` or `work && exit 0`: a failure is the reason to try something else. */
function isAttempt({ node }: Visit): boolean {
  const last = node.parent?.type === "AndOr" ? node.parent.operands.at(-1) : undefined;
  return last?.type === "Simple" && /^(break|continue|exit|return)$/.test(last.words[0]?.literal ?? "");
}

/** A closing `true` or `exit 1` says that the result is settled, whatever came before. */
export function settlesResult({ node, invocation, departure }: Visit): boolean {
  return isNoOp(node as Command) || invocation?.role === "failing" || departure?.form === "constant";
}

/** A file without a shebang that nobody is seen to source is probably handed to a shell, which starts without errexit. */
function runsAlone({ scope: { frame }, settings }: Visit): boolean {
  const isScript =
    frame.node.type === "Script" && !readShebang(frame.node.text) && indexScript(frame.node).functions.length === 0;
  return (
    frame.kind === "main" &&
    isScript &&
    frame.callers.length === 0 &&
    settings.setAt.errexit === undefined &&
    settings.lastpipe === "unknown"
  );
}

/** Whether something takes or prints the failure. */
export function isTaken(failure: Outcome, ...except: UseKind[]): boolean {
  const doubts: UseKind[] = runsAlone(failure.visit) ? ["maybe-errexit"] : [];
  const readsStages = failure.visit.subshells.some((stage) => stage.failure?.uses.some(({ kind }) => kind === "read"));
  return readsStages || isNoticed(failure, ...doubts, ...except) || findUse([failure], "printed") !== undefined;
}
