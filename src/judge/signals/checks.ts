import type { Visit } from "../../flow/facts.js";
import {
  capturesErrors,
  factsAt,
  firstStageOf,
  isMessage,
  isTestVisit,
  silencesOnlyErrors,
  visitNear,
} from "../../flow/queries/behaviour.js";
import { comparisonOf } from "../../flow/comparison.js";
import { printsCount, wordForFailure } from "../../flow/queries/emptiness.js";
import { visitsAfter, visitsInside, visitsOfBranches } from "../../flow/queries/onward.js";
import {
  contains,
  enclosingLoop,
  findNode,
  isPollingLoop,
  mentionsIn,
  soleAssignment,
  statementsAfter,
} from "../../flow/queries/tree.js";
import { describe, quote } from "../../rules/describe.js";
import type { Command, Node } from "../../syntax/tree.js";
import type { Case, Signal } from "../case.js";

// Is the check of a value meant for the case in which its command fails?

/** The name that is assigned, where the candidate is an assignment whose check is cut off. */
function checkedName({ candidate }: Case): string | undefined {
  return candidate.check ? soleAssignment(candidate.node)?.name : undefined;
}

export const polls: Signal = (trial) => {
  const loop = checkedName(trial) ? enclosingLoop(trial.candidate.node) : undefined;
  const asksFar = trial.subject && factsAt(trial.subject)?.fails === "often";
  return loop && asksFar && isPollingLoop(loop)
    ? "The loop is there to try again, and one failure ends it."
    : undefined;
};

export const failureIsPrinted: Signal = ({ subject, candidate }) => {
  const word = candidate.messageId === "failed" ? wordForFailure(subject) : undefined;
  return subject && word !== undefined
    ? `${describe(subject)} prints ${quote(word)} then, for the check to see.`
    : undefined;
};

export const errorsCaptured: Signal = (trial) => {
  const { subject, candidate } = trial;
  if (!subject || (!checkedName(trial) && candidate.messageId !== "report")) return undefined;
  if (capturesErrors(subject)) return `The errors of ${describe(subject)} are captured, so nobody sees them.`;
  const isCheck =
    subject.invocation?.known &&
    factsAt(subject)?.purpose === "verdict" &&
    factsAt(subject)?.output === "unbounded" &&
    !factsAt(subject)?.benign;
  return isCheck ? `${describe(subject)} fails just when it has something to say.` : undefined;
};

/** Whether the next statement counts the value, and provides for none: `n=$(echo "$list" | grep -c . || true)`. */
function isCountOf(name: string, assignment: Node): boolean {
  const [next] = statementsAfter(assignment, 1);
  const waiver = next && soleAssignment(next) && findNode(next, ({ type }) => type === "AndOr");
  return waiver !== undefined && mentionsIn(waiver, name) > 0;
}

export const checkIsFar: Signal = (trial) => {
  const name = checkedName(trial);
  const { node, check } = trial.candidate;
  if (name === undefined || !check) return undefined;
  const isNear = statementsAfter(node, 3).some((later) => contains(later, check.node));
  const [next] = trial.subject ? visitsAfter(visitNear(check, node, trial.flow) ?? check, 3) : [];
  return (isNear || (next && contains(next.node, check.node))) &&
    (mentionsIn(check.node, name) > 0 || isCountOf(name, node))
    ? undefined
    : "The check is far off, or of another variable, and may be there for another reason.";
};

export const checkComplains: Signal = (trial) => {
  const { check } = trial.candidate;
  if (checkedName(trial) === undefined || !check || !isTestVisit(check)) return undefined;
  const complaint = visitsOfBranches(check, [true, false], 8).find(({ announces }) => announces);
  return complaint && `The message ${trial.setting.whereIs(complaint.node)} would have explained it.`;
};

/** `n=$(kubectl get pods | wc -l)`: a count of 0 is an answer, and no provision for a failure. */
export const onlyCounts: Signal = (trial) => {
  const assigning =
    trial.candidate.messageId === "failed" && wordForFailure(trial.subject) === undefined
      ? visitNear(trial.subject as Visit, trial.candidate.node, trial.flow)
      : undefined;
  const comparison = trial.candidate.check && comparisonOf(trial.candidate.check.node as Command);
  const isNumber =
    (assigning && visitsInside(assigning).some(printsCount)) || (assigning && /^\d+$/.test(comparison?.constant ?? ""));
  return isNumber ? "The check compares a number, and is not there for a failure." : undefined;
};

/** `id=$(echo "$reply" | grep ^id=)`, where the check would only complain and leave. */
export const searchesOwnText: Signal = (trial) => {
  const { subject, flow, candidate } = trial;
  if (candidate.messageId !== "empty" || !subject || !checkComplains(trial)) return undefined;
  const first = firstStageOf(subject, flow);
  const isHereString = (subject.node as Command).redirects.some(({ operator }) => operator === "<<<");
  return isHereString || (first && isMessage(first))
    ? "It searches the output of a command that has worked, and the run would fail either way."
    : undefined;
};

export const fileMayLack: Signal = (trial) => {
  const { subject } = trial;
  const readsFile = subject && trial.candidate.messageId === "failed" && (factsAt(subject)?.reads.length ?? 0) > 0;
  return readsFile && silencesOnlyErrors(subject)
    ? "The file that it reads is expected to be missing at times."
    : undefined;
};
