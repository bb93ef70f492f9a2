import { sketch } from "../../commands/index.js";
import type { Flow, Frame, Visit } from "../../flow/facts.js";
import { memoised } from "../../flow/memoised.js";
import { factsAt, isReached, isSilenced, isTask, visitNear } from "../../flow/queries/behaviour.js";
import { handledWork } from "../../flow/queries/handlers.js";
import { enclosing, isOnOneLine, isStatement, nextStatement, previousStatement } from "../../flow/queries/tree.js";
import { isHandled } from "../../flow/queries/fate.js";
import { blame } from "../../rules/describe.js";
import type { Case, Signal } from "../case.js";

// Does this code run, and does its author mind?

export const bestEffort: Signal = ({ subject, programs, candidate, kind }) => {
  if (!subject || subject.announces) return undefined;
  // Whoever writes a handler does mind, however quiet the command is.
  const hasHandler = isHandled(candidate.reliance) && candidate.node.type === "Pipeline";
  if (hasHandler || /onlyAnnounced|fallsThrough/.test(kind)) return undefined;
  if ([subject, ...programs].some((visit) => (visit === subject ? isSilenced(visit) : programs.every(isSilenced))))
    return "Its errors are thrown away, so a failure is expected.";
  const { frame, trapped } = subject.scope;
  const name = frame.node.type === "FunctionDefinition" ? frame.node.name : "";
  const tidiesUp =
    trapped !== undefined ||
    factsAt(subject)?.purpose === "cleanup" ||
    /clean|tear_?down|debug|dump|diagnos|collect|show|print|usage/i.test(name);
  return tidiesUp ? "It only tidies up or reports." : undefined;
};

export const hasFailedAlready: Signal = ({ subject }) => {
  const failure = subject && !subject.announces && !subject.departure ? handledWork(subject) : undefined;
  const handler = failure && subject && enclosing(subject.node, "If", "AndOr");
  return handler && failure.visit.node.start >= handler.start
    ? `It runs only after ${blame(failure)} has failed.`
    : undefined;
};

const TOLERANCE =
  /\b(ignor\w+|best.effort|on purpose|intention\w+|deliberate\w*|(may|can|might|allowed to|expected to|ok(ay)? to|ok(ay)? if \w+( \w+)?) fail\w*|(don't|do not|never|not) (fail|abort|block|exit|care)|non.?(fatal|blocking|critical)|optional|always (end\w* )?(succe|exit|return|pass)\w*|exits? (with )?(0|zero)|is normal)\b/i;

export const commentSaysSo: Signal = ({ candidate: { node }, flow, setting }) => {
  const { text, comments } = flow.script;
  let from = node.start;
  for (let lines = 0; lines < 6 && from > 0; lines++) from = text.lastIndexOf("\n", from - 1);
  const to = text.indexOf("\n", node.start);
  const comment = comments.find(
    ({ start, text: words }) => start >= from && (to < 0 || start < to) && TOLERANCE.test(words),
  );
  return comment && `The comment ${setting.whereIs({ ...node, ...comment })} suggests that this is meant.`;
};

const COMMAND_VARIABLE = /^([1@]|\w*(cmd|command|func(tion)?|fn|action|test|task)\w*)$/i;

/** The commands whose name is made at run time, as in `"$@"` and `"cmd_$1"`. */
const dispatchesIn = memoised(({ visits }: Flow) =>
  visits.filter(({ invocation, callees, scope }) => {
    const word = callees.length === 0 && !invocation?.known ? invocation?.word : undefined;
    const variable = word?.parts.find((part) => part.type === "Parameter");
    const isName =
      word &&
      /^[\w:.-]*§$/.test(sketch(word)) &&
      (word.parts.length > 1 || COMMAND_VARIABLE.test(variable?.name ?? ""));
    return isName && isReached(scope.frame);
  }),
);

function uncalledIn({ subject, candidate, flow }: Case): Frame | undefined {
  const frame = (subject ?? candidate.check)?.scope.frame;
  return frame && !isReached(frame) && !flow.isLibrary ? frame : undefined;
}

export const neverCalled: Signal = (trial) => {
  const isPlain = ({ scope }: Visit): boolean => scope.ignoring === "off" && !scope.subshell;
  return uncalledIn(trial) && !dispatchesIn(trial.flow).some(isPlain)
    ? "No call of this function was found."
    : undefined;
};

export const mayBeTested: Signal = (trial) => {
  const frame = (trial.subject ?? trial.candidate.check)?.scope.frame;
  const isTeardown =
    frame?.node.type === "FunctionDefinition" && frame.node.name === "teardown" && trial.flow.setup.dialect === "bats";
  if (isTeardown) return "bats runs `teardown` where errexit is ignored.";
  const isTest = frame?.node.type === "FunctionDefinition" && /^test(_|[A-Z])/.test(frame.node.name);
  if (isTest && !isReached(frame)) return "A test runner calls this, and mostly does so where errexit is ignored.";
  const dispatches = uncalledIn(trial) ? dispatchesIn(trial.flow) : [];
  return dispatches.length > 0 && dispatches.every(({ scope }) => scope.ignoring === "on")
    ? `It may be called by ${trial.name(dispatches[0] as Visit)}, where errexit is ignored.`
    : undefined;
};

export const oneOfAList: Signal = ({ subject, candidate, flow }) => {
  if (!subject?.invocation || candidate.messageId !== "tail" || candidate.reliance?.kind === "tested") return undefined;
  const before = visitNear(subject, previousStatement(subject.node), flow);
  const isAlike =
    before?.invocation &&
    ((before.invocation.name === subject.invocation.name && factsAt(before)?.purpose === factsAt(subject)?.purpose) ||
      (factsAt(before)?.purpose === "verdict" && !before.invocation.known));
  return isAlike ? "It is the last of a list of like steps, none of which is checked." : undefined;
};

export const containedOnPurpose: Signal = ({ kind, candidate: { node } }) =>
  kind.startsWith("exit-in-subshell") &&
  node.parent?.type === "Subshell" &&
  node.parent.body.length === 1 &&
  isStatement(node.parent)
    ? "The parentheses hold nothing else, so they are there to contain the exit."
    : undefined;

/** `pip install a & pip install b` */
export const looksMistyped: Signal = (trial) => {
  const { node, messageId } = trial.candidate;
  const next = messageId === "unawaited" ? nextStatement(node) : undefined;
  if (!next) return undefined;
  const isStep = trial.program(
    ({ purpose }, { invocation }) => invocation?.known === true && /^(install|build|fetch)$/.test(purpose),
  );
  return isStep && isOnOneLine(node, next, trial.flow)
    ? "The `&` joins two steps of one line, where `&&` was probably meant."
    : undefined;
};

export const optionsAssumed: Signal = ({ flow, subject, setting, kind }) => {
  const restsOnOptionOff = /^(pipe-masks|overwritten|unchecked-cd|exit-in|discarded)/.test(kind);
  const isUncalled = subject && (!isReached(subject.scope.frame) || (restsOnOptionOff && !flow.setup.startedBy));
  if (flow.isLibrary && isUncalled) return "No caller of this library was found, so its options are a guess.";
  const source = flow.unresolvedSource;
  return source && restsOnOptionOff
    ? `The file that is sourced ${setting.whereIs(source.node)} was not found, and is assumed to leave the options alone.`
    : undefined;
};

export const setUpElsewhere: Signal = ({ flow, kind, setting }) =>
  kind.startsWith("overwritten") && isTask(flow) && flow.unresolvedSource
    ? `A step that sources a file, as ${setting.whereIs(flow.unresolvedSource.node)}, often gets errexit from it.`
    : undefined;
