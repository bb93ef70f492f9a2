import { type Comparison, comparisonOf, holdsFor, separatesZero } from "../../flow/comparison.js";
import type { Flow, Frame, Visit } from "../../flow/facts.js";
import { memoised } from "../../flow/memoised.js";
import { answerOf, branchOf } from "../../flow/queries/answers.js";
import {
  isCleanup,
  isMessage,
  isSilenced,
  isTask,
  isTestVisit,
  leavesWithFailure,
  silencesOnlyErrors,
  visitNear,
} from "../../flow/queries/behaviour.js";
import { checkedTwinOf, handledWork } from "../../flow/queries/handlers.js";
import { variableReadsNamed } from "../../flow/queries/lookup.js";
import { visitsAfter } from "../../flow/queries/onward.js";
import { contains, enclosing, enclosingLoop, flattened } from "../../flow/queries/tree.js";
import { scriptOf } from "../../flow/script-index.js";
import { isFatalName, opensWithError, soundsGrave } from "../../flow/wording.js";
import { isHandled } from "../../flow/queries/fate.js";
import { describe } from "../../rules/describe.js";
import type { Command, Declaration, Node, Simple } from "../../syntax/tree.js";
import { Case, type Signal } from "../case.js";

// Did the author provide for this very event?

/** The test or message that a status ends up in, past the variable that it is saved in. */
function finalCheck(check: Visit, { flow }: Case): Visit | undefined {
  const name = check.invocation ? undefined : (check.node as Simple | Declaration).assignments?.[0]?.name;
  if (name === undefined) return check;
  const reads = variableReadsNamed(flow, name).filter(({ reader }) => reader !== check);
  return (reads.find(({ purpose, node }) => purpose === "tested" && node.start > check.node.start) ?? reads.at(-1))
    ?.reader;
}

/** Whether all that a check would do on failure is to leave, as errexit does. */
function onlyLeaves(check: Visit, trial: Case): boolean {
  // `name=${name:-default}` saves no status: it is the fallback itself.
  if (/\/(empty|failed)$/.test(trial.kind) && !check.invocation && !isTestVisit(check)) return false;
  const last = finalCheck(check, trial);
  if (!last) return !trial.flow.isLibrary;
  if (trial.kind.startsWith("exit-in-subshell")) return false;
  if (last.departure) return last === visitsAfter(check, 1)[0];
  if (!isTestVisit(last)) return last.invocation !== undefined && /assert/i.test(last.invocation.name ?? "");
  const comparison = comparisonOf(last.node as Command);
  const isOfStatus = trial.kind.endsWith("/status");
  if (isOfStatus && (!comparison || !separatesZero(comparison))) return false;
  const answer = isOfStatus
    ? !holdsFor(comparison as Comparison, 0)
    : answerOf(last.node as Command, (word) => (word.literal === undefined ? "" : undefined));
  const { commands, failsStatement } = branchOf(last.node, answer ?? true);
  const visits = flattened(commands).map((command) => visitNear(last, command, trial.flow));
  const endsThere =
    isOfStatus &&
    visits.length === 0 &&
    !failsStatement &&
    visitsAfter(last, 40).every(({ node }) => contains(last.node.parent as Node, node));
  return (
    (failsStatement && last === check) ||
    endsThere ||
    (visits.length > 0 && visits.every((visit) => visit?.departure && visit.results.some(({ failed }) => failed)))
  );
}

export const deadHandler: Signal = (trial) => {
  const { check, reliance } = trial.candidate;
  if (check)
    return onlyLeaves(check, trial)
      ? undefined
      : `The check ${trial.setting.whereIs(check.node)} was written for this, and never sees it.`;
  if (!isHandled(reliance) || /^(pipefail-sigpipe|errexit-suppressed)/.test(trial.kind)) return undefined;
  // `[ $? -ne 0 ] || [ -z "$value" ]` does see the failure, by what it leaves.
  const rejecter = trial.effect("rejected")?.by;
  const list = rejecter && isTestVisit(rejecter) ? rejecter.node.parent : undefined;
  if (list?.type === "AndOr" && contains(list, reliance.node)) return undefined;
  // A test of the empty value does the handler's work.
  if (trial.effect("tested")) return undefined;
  return `The check ${trial.setting.whereIs(reliance.node)} was written for this failure, and never sees it.`;
};

export const checkCannotWork: Signal = ({ kind, candidate: { reliance } }) =>
  kind.startsWith("masked-substitution") && isHandled(reliance)
    ? "The check reads the status of the command around the substitution."
    : undefined;

const FAR_UP = "The check is several calls away.";

/** The handler is a caller's, and a function's status is often just that of whatever came last. */
export const checkedFarUp: Signal = (trial) => {
  const { reliance, node, check, messageId } = trial.candidate;
  const isDirect = trial.subject?.callees.includes(check?.scope.frame as Frame);
  if (messageId === "called" && check && isDirect === false) return FAR_UP;
  if (!isHandled(reliance) || !/^(pipe-masks|overwritten|command-hides)/.test(trial.kind)) return undefined;
  const body = enclosing(node, "FunctionDefinition");
  const calls = reliance.visit.callees.some((frame) => frame.node === body);
  return body && !calls && !(scriptOf(reliance.node) === scriptOf(body) && contains(body, reliance.node))
    ? FAR_UP
    : undefined;
};

export const reliedOn: Signal = ({ candidate: { reliance }, flow, kind }) => {
  if (reliance?.kind === "errexit") return `errexit is on, so the ${flow.setup.noun} is meant to stop at a failure.`;
  if (isHandled(reliance)) return kind.startsWith("errexit-suppressed") ? "The caller acts on this status." : undefined;
  if (reliance?.isLink) return "The `&&` after it is meant to stop at a failure.";
  const decides =
    reliance?.kind === "result" &&
    (isTask(flow) || flow.setup.startedBy?.statusMatters || reliance.visit.scope.frame.kind === "shell");
  return decides ? `This status decides whether the ${flow.setup.noun} passes.` : undefined;
};

export const nobodyAsks: Signal = (trial) => {
  const { reliance, messageId } = trial.candidate;
  const isOwnResult =
    /^(paused|stillZero|bareExit|afterFailure|wrongUsage|onlyCounted)$/.test(messageId) ||
    trial.kind.startsWith("exit-in-subshell");
  return reliance || isOwnResult ? undefined : "Nothing shows that this status is wanted.";
};

/** `grep -q ERROR log && exit 1` as the last command. */
export const failsEitherWay: Signal = ({ kind, flow, subject, candidate: { node } }) => {
  if (kind !== "trailing-condition/result" || !subject || isTestVisit(subject) || node.type !== "AndOr") return;
  const last = visitNear(subject, flattened(node.operands.slice(-1)).at(-1), flow);
  return last && leavesWithFailure(last) && !enclosingLoop(node)
    ? "It fails when the answer is yes as well, so it never succeeds."
    : undefined;
};

export const nobodyWaits: Signal = ({ kind, flow, subject, candidate: { node } }) => {
  if (kind !== "trailing-condition/result" || !subject || node.type !== "AndOr") return undefined;
  const action = visitNear(subject, node.operands.at(-1), flow);
  const authorMinds = subject.settings.errexit === "on" || !action || leavesWithFailure(action);
  return authorMinds || isTask(flow) || flow.setup.startedBy?.statusMatters
    ? undefined
    : "Nothing shows that anyone looks at this script's status.";
};

export const silencedYetFatal: Signal = (trial) => {
  if (trial.kind.startsWith("pipefail-sigpipe")) return undefined;
  const visit = trial.program((_, each) => silencesOnlyErrors(each) || (isCleanup(each) && isSilenced(each)));
  return visit && `Its errors are thrown away, so ${describe(visit)} is expected to fail.`;
};

const failingErrors = memoised((flow: Flow) =>
  flow.visits.filter((visit) => visit.announced && leavesWithFailure(visit)),
);

export const othersFail: Signal = (trial) => {
  const { subject, flow, candidate } = trial;
  const isErrorPath = subject?.announces === true || candidate.messageId === "fallsThrough";
  const twin = isErrorPath
    ? failingErrors(flow).find(({ scope }) => scope.frame.node === subject?.scope.frame.node)
    : undefined;
  return twin && `Another error path, ${trial.setting.whereIs(twin.node)}, does end in failure.`;
};

export const plainError: Signal = ({ subject }) => {
  const message = subject?.invocation && isMessage(subject) ? subject.invocation : undefined;
  const definition = subject?.scope.frame.node;
  const isDie = definition?.type === "FunctionDefinition" && isFatalName(definition.name);
  const isGrave =
    message && (isDie || opensWithError(message) || (soundsGrave(message) && subject && handledWork(subject)));
  return isGrave ? "The message leaves no doubt that this is a failure." : undefined;
};

export const armedInVain: Signal = ({ subject, setting }) => {
  const where = subject?.settings.setAt.errexit;
  if (!subject || !where || !("type" in where) || subject.settings.errexit !== "on" || subject.scope.ignoring !== "on")
    return;
  const body = subject.scope.guard?.operand ?? subject.scope.frame.node;
  const isInside = body.type !== "Script" && scriptOf(where) === scriptOf(body) && contains(body, where);
  return isInside
    ? `The \`set -e\` ${setting.whereIs(where)} was written for this body, and does nothing there.`
    : undefined;
};

export const neighboursChecked: Signal = (trial) => {
  const { subject, candidate } = trial;
  const twin = subject && candidate.node === subject.node && !subject.scope.guard ? checkedTwinOf(subject) : undefined;
  return twin && `The steps around it are checked, as ${trial.name(twin)} is.`;
};
