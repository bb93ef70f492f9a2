import { sketch, sketchAll } from "../../commands/index.js";
import { Cause, type Visit } from "../../flow/facts.js";
import {
  factsAt,
  isCaptured,
  isCleanup,
  isMessage,
  isSilenced,
  isTask,
  isTestVisit,
  programOf,
  testsFile,
  visitNear,
} from "../../flow/queries/behaviour.js";
import { answerOf } from "../../flow/queries/answers.js";
import { hasCause } from "../../flow/queries/fate.js";
import { visitsBefore } from "../../flow/queries/onward.js";
import { contains, enclosing, enclosingLoop, findNode, mentionsIn, usesOperator } from "../../flow/queries/tree.js";
import { isDemandName, isPredicateName, isTestPath, outputOf } from "../../flow/wording.js";
import { describe, quote, wordText } from "../../rules/describe.js";
import type { AndOr, Command } from "../../syntax/tree.js";
import type { Setting, Signal } from "../case.js";
import { fileKey } from "../consequence/trail.js";

// Does a good run meet this status?

export const partOfGoodRun: Signal = (trial) => {
  const { subject, kind } = trial;
  const facts = factsAt(subject);
  if (!subject || !facts?.benign || (!kind.endsWith("/expected") && !kind.endsWith("/failsGoodRun"))) return undefined;

  const isGone =
    isCleanup(subject) &&
    facts.destroys === undefined &&
    ((isSilenced(subject) && (subject.scope.trapped !== undefined || !isInTest(subject, trial.setting))) ||
      trial.flow.waits.some(
        ({ visit }) =>
          subject.invocation?.name === "kill" &&
          !visit.scope.trapped &&
          (subject.scope.trapped || visit.node.start < subject.node.start),
      ));
  return isGone ? `A good run can end ${describe(subject)} this way.` : undefined;
};

export const routineStatus: Signal = ({ subject, kind }) =>
  subject && factsAt(subject)?.benign?.isRoutine && /\/(expected|failsGoodRun)$/.test(kind)
    ? `This status is how ${describe(subject)} gives an everyday answer.`
    : undefined;

export const conditionChecked: Signal = (trial) => {
  const { subject } = trial;
  const mayFindNothing = factsAt(subject)?.benign !== undefined || trial.kind.endsWith("/noOperands");
  if (!subject?.invocation || !mayFindNothing || trial.candidate.check || isTestVisit(subject)) return undefined;
  const asks = (visit: Visit): boolean =>
    visit.scope.guard !== undefined && programOf(visit)?.role === "question" && !contains(visit.node, subject.node);
  const keys = new Set(subject.invocation.args.map(fileKey).filter((key) => key.length > 2 && !key.startsWith("-")));
  const sharesWord = (visit: Visit): boolean =>
    findNode(visit.node, (node) => node.type === "Word" && keys.has(fileKey(node))) !== undefined;
  const isSameTool = (visit: Visit): boolean => visit.invocation?.name === subject.invocation?.name;
  const guard = enclosing(subject.node, "If", "AndOr");
  const earlier = visitsBefore(subject, 12).find(
    (visit) =>
      (asks(visit) && (isSameTool(visit) || (sharesWord(visit) && !isTestVisit(visit)))) ||
      (guard && isSameTool(visit) && visit.scope.subshell && contains(guard, visit.node)),
  );
  return earlier && `${trial.name(earlier)} has already asked.`;
};

function spellingOf({ invocation }: Visit): string {
  return [invocation?.name, ...(invocation?.args.map(wordText) ?? [])].join(" ");
}

/** `if command -v a; then path=$(command -v a)` */
export const justAsked: Signal = (trial) => {
  const { subject, candidate } = trial;
  if (!subject || !candidate.check || !factsAt(subject)?.benign) return undefined;
  const twin = visitsBefore(subject, 12).find(
    (visit) => visit.scope.guard && visit.node !== subject.node && spellingOf(visit) === spellingOf(subject),
  );
  return twin && `${trial.name(twin)} has just asked the same.`;
};

export const isDemand: Signal = ({ subject, candidate, flow, kind }) => {
  if (!subject || candidate.check || /sigpipe|report/.test(kind)) return undefined;
  const { frame } = subject.scope;
  const name = frame.node.type === "FunctionDefinition" ? frame.node.name : "";
  if (isPredicateName(name) || isDemandName(name))
    return `By its name, ${quote(name)} is meant to fail when this does not hold.`;
  if (!kind.startsWith("trailing-condition")) return undefined;
  const action = visitNear(subject, (candidate.node as AndOr).operands.at(-1), flow);
  const isRepeated = frame.kind === "function" || enclosingLoop(subject.node) !== undefined;
  const isOptional =
    isRepeated || action?.departure !== undefined || (action !== undefined && isCleanup(action)) || isNegative(subject);
  // `[ -f out ] && echo "it is there"` says that something holds; any other action is only done where it applies.
  const confirms =
    action?.invocation && isMessage(action) && !/§/.test(sketchAll(action.invocation.args)) && testsFile(subject);
  // In a task, `test -f archive && unpack && build && check` has no use without its archive.
  const opensChain = isTask(flow) && !isRepeated && testsFile(subject) && (candidate.node as AndOr).operands.length > 3;
  const isDemanded = confirms ? !isRepeated : !isOptional && !isTestVisit(subject);
  return isDemanded || (opensChain && !isNegative(subject)) ? "The test may be a demand, and not a choice." : undefined;
};

/** `[ ! -e file ] && make file` and `[ -z "$x" ] && ...` are false when all is well. */
function isNegative({ node }: Visit): boolean {
  return usesOperator(node, /^(!|-z)$/);
}

export const asserts: Signal = ({ kind, candidate: { failure }, subject, setting }) => {
  if (!subject || !kind.startsWith("errexit-negation")) return undefined;
  // `! grep x log >found` only lets the search find nothing.
  if (subject.node.type === "Simple" && outputOf(subject.node) === "elsewhere" && hasCause(failure, Cause.answer))
    return undefined;
  const isTest = isInTest(subject, setting);
  return isTest || hasCause(failure, Cause.answer)
    ? "This is written as an assertion, and it can never fail."
    : undefined;
};

export const rareStatus: Signal = ({ subject, kind }) =>
  subject && !kind.endsWith("/status") && factsAt(subject)?.benign?.rare && !isCleanup(subject)
    ? `A script seldom means to go on when ${describe(subject)} ends this way.`
    : undefined;

/** `list | while read -r line; do [ -n "$line" ] && ...`. A here-string, though, gives a blank line for an empty list. */
function skipsBlankLines(test: Visit): boolean {
  const loop = enclosingLoop(test.node);
  const read = loop?.type === "While" ? loop.condition[0] : undefined;
  const name = read?.type === "Simple" && read.words[0]?.literal === "read" ? read.words.at(-1)?.literal : undefined;
  const isHereText = loop?.redirects.some(({ operator }) => operator.startsWith("<<"));
  const isAlwaysSo = isTestVisit(test) && !testsFile(test) && !isNegative(test);
  const asksLength = answerOf(test.node as Command, (word) => (word.literal === undefined ? "x" : undefined)) === true;
  return name !== undefined && !isHereText && isAlwaysSo && asksLength && mentionsIn(test.node, name) > 0;
}

/** `[ -n "$tmp" ] && rm "$tmp"` guards what the script has made itself, and a match that is printed is expected. */
export const testHolds: Signal = ({ kind, subject, candidate, flow }) => {
  if (!subject || !kind.startsWith("trailing-condition")) return undefined;
  const action = visitNear(subject, (candidate.node as AndOr).operands.at(-1), flow);
  const removesOwn =
    action &&
    isCleanup(action) &&
    action.invocation?.args.some((word) => /§/.test(sketch(word))) &&
    !isNegative(subject) &&
    !(isTask(flow) && testsFile(subject));
  const matches = findNode(subject.node, (node) => node.type === "Binary" && node.operator === "=~");
  return removesOwn || (isCaptured(subject) && matches) || skipsBlankLines(subject)
    ? "The test guards something that the script has made or expects."
    : undefined;
};

function isInTest({ scope }: Visit, { projectPath }: Setting): boolean {
  return scope.dialect === "bats" || isTestPath(projectPath);
}

export const testExpectsIt: Signal = ({ kind, subject, setting }) => {
  const isOfProgram = /^errexit-false-failure\/(expected|count|silenced)/.test(kind);
  return subject && isOfProgram && isInTest(subject, setting)
    ? "A test controls its input, and is meant to stop at a surprise."
    : undefined;
};
