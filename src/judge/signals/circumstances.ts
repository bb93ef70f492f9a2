import { factsAt, isReached, isSilenced, isTask } from "../../flow/queries/behaviour.js";
import { handledWork } from "../../flow/queries/handlers.js";
import { visitsNamed } from "../../flow/queries/lookup.js";
import { enclosing } from "../../flow/queries/tree.js";
import { blame } from "../../rules/describe.js";
import type { Signal } from "../case.js";

// Does this code run, and does its author mind?

export const bestEffort: Signal = ({ subject, programs }) => {
  if (!subject || subject.announces) return undefined;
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

export const neverCalled: Signal = ({ subject, candidate, flow }) => {
  const visit = subject ?? candidate.check;
  return visit && !isReached(visit.scope.frame) && !flow.isLibrary ? "No call of this function was found." : undefined;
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

export const fixtureFile: Signal = ({ setting: { projectPath } }) =>
  /(^|\/)(test_?data|test-data|(tests?|specs?)\/(.*\/)?_*fixtures?_*|testfiles|demos?)\/|(^|[/_-])(demo|sample)[^/]*$/i.test(
    projectPath,
  )
    ? "The file is a fixture or a demonstration."
    : undefined;

export const exampleFile: Signal = ({ setting: { projectPath } }) =>
  /(^|\/)(examples|samples|tutorials?)\//i.test(projectPath) ? "An example is kept short on purpose." : undefined;

const GENERATED = /\bgenerated (automatically )?(by|from|with)\b|\b(auto-?|automatically )generated\b/i;
const HEADER_LENGTH = 400;

export const generatedFile: Signal = ({ flow: { script, setup } }) => {
  const saysSo = script.comments.some(({ start, text }) => start < HEADER_LENGTH && GENERATED.test(text));
  return saysSo && setup.kind !== "task" ? "The file is generated, so a change here would not last." : undefined;
};

export const ownSystem: Signal = ({ kind, flow: { script }, setting: { projectPath } }) => {
  const isForOtherSh =
    /\bapk (add|--no-cache|update)|\b[bB]usy[bB]ox\b|\b[aA]lpine\b|BSD|\bBASH(_VERSION)?\b|(^|\/)(images|rootfs|SOURCES)\/|entrypoint/;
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
