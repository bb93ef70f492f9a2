import { factsOf, operandsOf, sketch, sketchAll } from "../../commands/index.js";
import { Cause, type Flow, type Frame, type Outcome, type Visit } from "../../flow/facts.js";
import { memoised } from "../../flow/memoised.js";
import {
  factsAt,
  isCaptured,
  isHelperOutOfSight,
  isReached,
  isSerious,
  isTask,
  isTestVisit,
  onlyLooks,
  passesArguments,
  programOf,
  runsArguments,
  testsFile,
} from "../../flow/queries/behaviour.js";
import { failureOf, fatalAt, hasCause } from "../../flow/queries/fate.js";
import { visitsBefore } from "../../flow/queries/onward.js";
import { contains, findNode } from "../../flow/queries/tree.js";
import { isLogName, isPredicateName } from "../../flow/wording.js";
import { describe } from "../../rules/describe.js";
import type { Command, Node, Word } from "../../syntax/tree.js";
import type { Case, Signal } from "../case.js";
import { fileKey } from "../consequence/trail.js";

// What is the command there for, and does it fail?

const CHECK_SCRIPT = /^(\S*\/)?(run[_-]?)?(all[_-])?(tests?|lint|check|verify)|(tests?|lint)(\.\w+)?$/i;

/** A stray `check` or `scan` in the name of an unknown program proves little. */
function isPlainlyCheck(visit: Visit): boolean {
  const { invocation } = visit;
  if (!invocation || invocation.known) return true;
  // A helper of a test harness mostly records its verdict, or exits by itself.
  if (isHelperOutOfSight(visit)) return false;
  return CHECK_SCRIPT.test(invocation.name ?? "test") || /^(test|lint)$/.test(invocation.args[0]?.literal ?? "");
}

/** Whether a later command takes the verdict from the saved output. */
export function searchesLog({ consequence }: Case): boolean {
  return (
    consequence?.effects.some(
      ({ kind, by, what }) =>
        (kind !== "persisted" && programOf(by)?.role === "question" && !isTestVisit(by)) ||
        (kind === "strained" && isLogName(what) && !by.invocation?.known),
    ) === true
  );
}

/** `eslint --format json | convert`: the findings are wanted, and the next stage takes over the verdict. */
function reportsAsData({ node, invocation }: Visit): boolean {
  const next =
    node.parent?.type === "Pipeline" ? node.parent.stages[node.parent.stages.indexOf(node as Command) + 1] : undefined;
  const reader = next?.type === "Simple" ? next.words[0]?.literal : undefined;
  const hasFormat = /(^| )(-f|--[\w-]*format)[ =]\S*(json|sarif|checkstyle)/.test(sketchAll(invocation?.args ?? []));
  return reader === "reviewdog" || (hasFormat && reader !== "tee");
}

export const lostVerdict: Signal = (trial) => {
  const { subject, candidate } = trial;
  // Where its output is taken, a check may be run for that alone.
  if (subject && isCaptured(subject) && candidate.reliance?.kind !== "tested") return undefined;
  if (subject?.scope.subshell?.kind === "stage" && (searchesLog(trial) || reportsAsData(subject))) return undefined;
  const visit = trial.program(({ purpose }, each) => purpose === "verdict" && isPlainlyCheck(each));
  return visit && `${describe(visit)} is a check: its status is its whole result.`;
};

const workIn = memoised(({ visits }: Frame) =>
  visits.filter((visit) => visit.invocation && isSerious(failureOf(visit))),
);

const MAX_PROGRAMS_OF_MAIN_WORK = 3;

/** The build that follows fails without it. */
function onlyConfigures({ invocation }: Visit): boolean {
  const generates =
    invocation?.name === "cmake" && !invocation.args.some(({ literal }) => /^--(build|install)$/.test(literal ?? ""));
  return generates || /(^|\/)(configure|autogen|autoreconf)[^/]*$/.test(invocation?.name ?? "");
}

export const mainWork: Signal = (trial) => {
  const { subject, flow } = trial;
  if (subject && (isCaptured(subject) || (subject.scope.subshell?.kind === "stage" && searchesLog(trial))))
    return undefined;
  // In a plain script, the step that needs its product fails in its place.
  if (
    trial.kind === "overwritten-status/sequence" &&
    !isTask(flow) &&
    (trial.effect("needed") ?? trial.effect("strained"))
  )
    return undefined;
  // One build among the many programs of a function is not what the call is for.
  const isFocused = trial.programs.length <= MAX_PROGRAMS_OF_MAIN_WORK;
  const maker = trial.program(
    ({ purpose, fails }, visit) =>
      isFocused &&
      fails === "often" &&
      (purpose === "build" || purpose === "publish") &&
      !isHelperOutOfSight(visit) &&
      !(onlyConfigures(visit) && trial.consequence?.nextWork),
  );
  if (maker)
    return `${describe(maker)} ${factsAt(maker)?.purpose === "build" ? "builds" : "delivers"} what this ${flow.setup.noun} is for.`;
  return isPlainWork(trial, subject) && isAskedFor(subject)
    ? `${describe(subject)} is what the caller asked to run.`
    : undefined;
};

function isAskedFor(visit: Visit): boolean {
  return isReached(visit.scope.frame) && (runsArguments(visit) || passesArguments(visit));
}

/** A program that does something, as against a check, a function or a lookup whose output is taken. */
function isPlainWork(trial: Case, subject: Visit | undefined): subject is Visit {
  if (!subject || isCaptured(subject) || (subject.callees.length > 0 && !subject.writtenAt)) return false;
  return isSerious(failureOf(subject)) && !trial.program(({ purpose }) => purpose === "verdict");
}

export const onlyWork: Signal = (trial) => {
  const { subject, flow } = trial;
  if (!isPlainWork(trial, subject) || mainWork(trial)) return undefined;
  const isOnlyWork =
    subject.scope.frame.kind === "main" &&
    !trial.program(({ fails }) => fails === "seldom") &&
    !factsAt(subject)?.serves &&
    workIn(subject.scope.frame).every(
      ({ node }) => node === subject.node || (node.parent === subject.node.parent && node.parent?.type === "Pipeline"),
    );
  return isOnlyWork ? `${describe(subject)} is all the work that this ${flow.setup.noun} does.` : undefined;
};

export const failsOften: Signal = (trial) => {
  const visit = trial.program(
    ({ fails, purpose, hides }, each) =>
      fails === "often" &&
      each.invocation?.known === true &&
      !isTestVisit(each) &&
      (/^(fetch|publish|install|lookup)$/.test(purpose) || hides?.kind === "http-error"),
  );
  return visit && `${describe(visit)} depends on a server or on what is installed, and does fail.`;
};

export const seldomFails: Signal = (trial) => {
  const { programs, candidate, subject } = trial;
  const isAnswer = candidate.failure?.cause === Cause.answer;
  if (
    programs.length === 0 ||
    isAnswer ||
    /^(unchecked-cd|failure-exits-zero)/.test(trial.kind) ||
    factsAt(subject)?.hides?.kind === "false-answer" ||
    trial.program(({ fails }) => fails === "often") ||
    !subject ||
    subject.announces
  )
    return undefined;
  return `${describe(programs[0] as Visit)} works on local things, and seldom fails.`;
};

export const unseenHelper: Signal = ({ programs, subject }) => {
  return subject &&
    !subject.announces &&
    !subject.departure &&
    programs.length > 0 &&
    programs.every(isHelperOutOfSight)
    ? `Nothing is known of how ${describe(subject)} fails.`
    : undefined;
};

export const failureMeansNo: Signal = ({ candidate: { failure }, subject }) => {
  const mayAsk = hasCause(failure, Cause.answer) && hasCause(failure, Cause.work);
  const isPredicate = subject?.callees.length && isPredicateName(subject.invocation?.name ?? "");
  return subject && (mayAsk || isPredicate) ? `${describe(subject)} may fail just to say "no".` : undefined;
};

export const hasJustWorked: Signal = (trial) => {
  const { subject, candidate } = trial;
  const invocation = programOf(subject);
  const isCheckedValue = candidate.messageId === "failed" || factsAt(subject)?.benign?.rare === true;
  if (!subject || !invocation || !(trial.harm === "lost" ? onlyLooks(subject) : isCheckedValue)) return undefined;
  const earlier = visitsBefore(subject, 40).find(
    (visit) =>
      programOf(visit)?.name === invocation.name &&
      !contains(visit.node, subject.node) &&
      fatalAt(failureOf(visit) ?? (subject.results[0] as Outcome)) !== undefined &&
      failureOf(visit),
  );
  return earlier && `${trial.name(earlier)} has just worked.`;
};

const OWN_PLACES = /^(0|BASH_SOURCE|HOME|PWD|OLDPWD)$/;

/** A path that is made only of the script's own place, a fresh folder, and `..`. */
function isOwnPlace(word: Word, flow: Flow, depth = 0): boolean {
  const isOwn = (node: Node): boolean => {
    if (node.type === "Simple") return /^(pwd|mktemp)$/.test(node.words[0]?.literal ?? "");
    if (node.type !== "Parameter") return false;
    const values =
      depth < 3 ? (flow.index.assignments.get(node.name) ?? []).filter((each) => !contains(each, word)) : [];
    return OWN_PLACES.test(node.name) || values.some(({ value }) => value && isOwnPlace(value, flow, depth + 1));
  };
  return !/[a-z]/i.test(sketch(word)) && (word.literal !== undefined || findNode(word, isOwn) !== undefined);
}

export const inputIsThere: Signal = (trial) => {
  const { subject, flow } = trial;
  const program = programOf(subject);
  const isCd = program?.name === "cd" || program?.name === "pushd";
  const input =
    program &&
    (isCd ? operandsOf(program)[0] : factsOf(program).fails === "seldom" ? factsOf(program).reads[0] : undefined);
  if (!subject || !input || factsAt(subject)?.hides) return isCd ? "The folder is always there." : undefined;
  if (isCd && (isOwnPlace(input, flow) || input.literal?.startsWith("/")))
    return "The folder is there as surely as the script itself.";
  const key = fileKey(input);
  const names = (word: Word): boolean => fileKey(word).replace(/\.git$/, "") === key;
  const earlier = visitsBefore(subject, 30).find(
    (visit) =>
      (testsFile(visit) && findNode(visit.node, (node) => node.type === "Word" && names(node))) ||
      factsAt(visit)?.writes.some(names),
  );
  return earlier && `${trial.name(earlier)} has just made or tested its input.`;
};

export const localServer: Signal = ({ subject }) => {
  const isLocal = subject?.invocation?.args.some((word) =>
    /^(\w+:\/\/)?(localhost|127\.0\.0\.1|10\.\d+\.\d+\.\d+|192\.168)\b/.test(sketch(word)),
  );
  return isLocal && factsAt(subject)?.hides
    ? "The server is the script's own, and what follows will show whether it works."
    : undefined;
};
