import { sketchAll } from "../../commands/index.js";
import type { Visit } from "../../flow/facts.js";
import { factsAt, isTask, isTestVisit, programOf } from "../../flow/queries/behaviour.js";
import { visitsNamed } from "../../flow/queries/lookup.js";
import { visitsAfter } from "../../flow/queries/onward.js";
import { isFatalName, isTestPath } from "../../flow/wording.js";
import type { Signal } from "../case.js";
import { lostVerdict } from "./stakes.js";

// What kind of file is this, and where does it run?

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

export const helperElsewhere: Signal = ({ kind, subject, flow }) => {
  if (kind !== "failure-exits-zero/undefinedExit") return undefined;
  const name = subject?.invocation?.name ?? "";
  const isOwn = flow.index.functions.some((each) => each.name === name);
  return isFatalName(name) && !isOwn
    ? "Whatever runs this file may bring the helper, as a function or on the path."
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
  const isSetUp =
    /^(errexit-suppressed|masked-substitution|exit-in-subshell\/called|overwritten|failure-exits-zero|pipe-masks-status\/unchecked)/;
  const isTest = flow.setup.dialect === "bats" || (!isTask(flow) && isTestPath(setting.projectPath));
  if (!subject || !isTest || !isSetUp.test(kind) || candidate.reliance?.kind === "tested" || lostVerdict(trial))
    return undefined;
  // A lost value needs an assertion in sight. A lost status may also show in the output, which the runner compares.
  const isNoticed = !/^(masked|exit-in)/.test(kind) || visitsAfter(subject, FURTHEST_ASSERTION).some(asserts);
  return isNoticed ? "In a test, the assertions that follow often notice." : undefined;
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

export const sourcedByTest: Signal = ({ flow: { setup }, setting }) =>
  setup.startedBy?.how === "sources" && isTestPath(setup.startedBy.name) && !isTestPath(setting.projectPath)
    ? "These options are those of a test that sources the file, and may not be those of a real run."
    : undefined;

export const outlivesStep: Signal = ({ candidate: { messageId }, setting }) =>
  messageId === "unawaited" && !setting.laterSteps()[Symbol.iterator]().next().done
    ? "Later steps follow, so the job may be meant to keep running."
    : undefined;
