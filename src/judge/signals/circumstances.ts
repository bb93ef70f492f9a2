import { sketch, sketchAll } from "../../commands/index.js";
import type { Flow, Frame, Visit } from "../../flow/facts.js";
import { memoised } from "../../flow/memoised.js";
import {
  factsAt,
  isReached,
  isSilenced,
  isTask,
  isTestVisit,
  programOf,
  visitNear,
} from "../../flow/queries/behaviour.js";
import { handledWork } from "../../flow/queries/handlers.js";
import { visitsNamed } from "../../flow/queries/lookup.js";
import { visitsAfter } from "../../flow/queries/onward.js";
import { enclosing, isStatement, previousStatement } from "../../flow/queries/tree.js";
import { isTestPath } from "../../flow/wording.js";
import { blame } from "../../rules/describe.js";
import type { Case, Signal } from "../case.js";
import { lostVerdict } from "./stakes.js";

// Does this code run, and does its author mind?

export const bestEffort: Signal = ({ subject, programs, candidate, kind }) => {
  if (!subject || subject.announces) return undefined;
  // Whoever writes a handler does mind, however quiet the command is.
  const isHandled =
    candidate.reliance?.kind === "tested" && !candidate.reliance.isLink && candidate.node.type === "Pipeline";
  if (isHandled || /onlyAnnounced|fallsThrough/.test(kind)) return undefined;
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
  const failure = subject && !subject.announces ? handledWork(subject) : undefined;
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
  const dispatches = uncalledIn(trial) ? dispatchesIn(trial.flow) : [];
  return dispatches.length > 0 && dispatches.every(({ scope }) => scope.ignoring === "on")
    ? `It may be called by ${trial.name(dispatches[0] as Visit)}, where errexit is ignored.`
    : undefined;
};

export const sourcedByTest: Signal = ({ flow: { setup }, setting }) =>
  setup.startedBy?.how === "sources" && isTestPath(setup.startedBy.name) && !isTestPath(setting.projectPath)
    ? "These options are those of a test that sources the file, and may not be those of a real run."
    : undefined;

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

export const outlivesStep: Signal = ({ candidate: { messageId, node }, setting }) =>
  messageId === "unawaited" && !setting.laterSteps()[Symbol.iterator]().next().done && node
    ? "Later steps follow, so the job may be meant to keep running."
    : undefined;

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

export const fixtureFile: Signal = ({ setting: { projectPath } }) =>
  /(^|\/)(test_?data|test-data|(tests?|specs?)\/(.*\/)?_*fixtures?_*|testfiles|demos?)\/|(^|[/_-])(demo|sample)[^/]*$/i.test(
    projectPath,
  )
    ? "The file is a fixture or a demonstration."
    : undefined;

export const exampleFile: Signal = ({ setting: { projectPath } }) =>
  /(^|\/)(examples|samples|tutorials?)\//i.test(projectPath) ? "An example is kept short on purpose." : undefined;

const GENERATED = /(?<!not |n't )\b(generated (automatically )?(by|from|with)|(auto-?|automatically )generated)\b/i;
const HEADER_LENGTH = 400;

export const generatedFile: Signal = ({ flow: { script, setup } }) => {
  const saysSo = script.comments.some(({ start, text }) => start < HEADER_LENGTH && GENERATED.test(text));
  // Automake copies its helpers, such as `depcomp`, into a project.
  const isCopied = /^scriptversion=/m.test(script.text.slice(0, HEADER_LENGTH));
  return (saysSo || isCopied) && setup.kind !== "task"
    ? "The file is generated, so a change here would not last."
    : undefined;
};

export const ownSystem: Signal = ({ kind, flow: { script }, setting: { projectPath } }) => {
  const isForOtherSh =
    /\bapk (add|--no-cache|update)|\b[bB]usy[bB]ox\b|\b[aA]lpine\b|BSD|\bBASH(_VERSION)?\b|(^|\/)(images|rootfs|SOURCES|containers?|docker|addons|charts)\/|entrypoint/;
  const isForMac = /\b(mac_?os|osx|darwin|brew|osascript|xcode\w*|launchctl)\b|\/(Library|Applications)\//i;
  const sign =
    kind === "ineffective-option/unsupported"
      ? isForOtherSh
      : kind === "ineffective-option/shebang"
        ? isForMac
        : undefined;
  return sign?.test(`${projectPath} ${script.text}`)
    ? "The script seems to be written for a system where this works."
    : undefined;
};

export const mayBeSourced: Signal = ({ kind, flow, subject, setting: { projectPath } }) => {
  if (kind !== "invalid-exit-code/topLevel" || isTask(flow) || flow.setup.startedBy?.how === "executes")
    return undefined;
  const saysSo =
    /#.*\b(sourced?|sourcing|included?)\b(?!=)|BASH_SOURCE.*(\$\{?0|==|!=)|\$\{?0\}?"? *(==|!=|=) |^[ \t]*export /im.test(
      flow.script.text,
    );
  const isNamedSo =
    /(^|\/)(libs?|includes?|inc|functions|completions?|plugins?|[\w.]+\.d|hooks)\/|\.(bash|inc|lib|env)$|(^|\/)\.[^/]*$|(env|rc|lib|common|functions|utils|helpers|activate|setup)(\.sh)?$/.test(
      projectPath,
    );
  const returnsOften = visitsNamed(flow, "return").filter(({ scope }) => scope.frame === flow.main).length > 2;
  return saysSo || isNamedSo || returnsOften || !subject?.departure?.code
    ? "The file may be meant for `source`."
    : undefined;
};

const FURTHEST_ASSERTION = 40;

function asserts(visit: Visit): boolean {
  const program = programOf(visit);
  const judges = program?.role === "question" || factsAt(visit)?.purpose === "verdict";
  return isTestVisit(visit) || judges || /assert|expect|check|fail|filter/i.test(visit.invocation?.name ?? "");
}

export const testWouldNotice: Signal = (trial) => {
  const { kind, flow, setting, candidate, subject } = trial;
  const isSetUp = /^(errexit-suppressed|masked-substitution|exit-in-subshell\/called|overwritten|failure-exits-zero)/;
  const isTest = flow.setup.dialect === "bats" || (!isTask(flow) && isTestPath(setting.projectPath));
  if (!subject || !isTest || !isSetUp.test(kind) || candidate.reliance?.kind === "tested" || lostVerdict(trial))
    return undefined;
  // What follows the last line of a test is the runner's look at its output.
  const isOwnCheck = !/^(masked|exit-in)/.test(kind) || visitsAfter(subject, FURTHEST_ASSERTION).some(asserts);
  return isOwnCheck ? "In a test, the assertions that follow often notice." : undefined;
};

const CI_FILE = /(^|\/)(\.(github|gitlab|circleci|buildkite)\/|\.travis\.yml$|[\w.-]*ci\.ya?ml$|Jenkinsfile)/;

export const endsWithJob: Signal = (trial) => {
  const isErrorPage = trial.consequence?.leftover?.residue === "garbage" && !trial.effect("persisted");
  return isErrorPage && CI_FILE.test(trial.setting.projectPath) && !/dockerfile/i.test(trial.setting.projectPath)
    ? "The file lasts only as long as the CI job, in which an error page is likely to be noticed."
    : undefined;
};

export const watchedByPerson: Signal = ({ candidate: { subject }, flow }) => {
  const follows = factsAt(subject)?.hides?.kind === "followed-job" && flow.setup.noun.startsWith("recipe");
  return follows && !/test|e2e|\bci\b/i.test(sketchAll(subject?.invocation?.args ?? []))
    ? "A target that runs services in the foreground is there for a person to watch."
    : undefined;
};
