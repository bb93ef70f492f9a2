import { hasFlag, type Invocation, isGlob } from "../../commands/index.js";
import { testOperands } from "../../flow/comparison.js";
import type { Visit } from "../../flow/facts.js";
import { answerOf } from "../../flow/queries/answers.js";
import { factsAt, isCleanup, isMessage, isTestVisit, isWork, programOf } from "../../flow/queries/behaviour.js";
import { carryBlanks, supposing, usesAny } from "../../flow/queries/emptiness.js";
import { failureOf } from "../../flow/queries/fate.js";
import { mentionsIn, usesOperator } from "../../flow/queries/tree.js";
import { operandsOf as operandsOfExpression } from "../../flow/words.js";
import { quote } from "../../rules/describe.js";
import type { Command, Parameter, Word, WordPart } from "../../syntax/tree.js";
import { followAnswer } from "./gates.js";
import { followOutput, rejects, takeAsArgument } from "./output.js";
import { needsSupply } from "./supplies.js";
import { failureCounts, fileKey, leaveFile, note, type Trail } from "./trail.js";

function wordsOf({ node }: Visit): Word[] {
  if (node.type !== "Simple") return [];
  const inputs = node.redirects.flatMap(({ operator, target, hereDocument }) =>
    operator.startsWith("<") ? [hereDocument ?? target] : [],
  );
  return [...node.words, ...inputs];
}

/** Whether a word expands a blank variable itself, and not inside a command of its own. */
function blankIn({ parts }: Word, { blanks }: Trail): string | undefined {
  const part = parts.find((each) => each.type === "Parameter" && blanks.has(each.name));
  return part?.type === "Parameter" ? part.name : undefined;
}

function meetTest(trail: Trail, test: Visit): void {
  const node = test.node as Command;
  const answer = answerOf(node, supposing(trail.blanks));
  const name = [...trail.blanks.keys()].find((each) => mentionsIn(node, each) > 0);
  if (answer !== undefined) return followAnswer(trail, test, answer, `the empty ${quote(name ?? "")}`);
  const words = node.type === "Conditional" ? operandsOfExpression(node.expression) : (testOperands(node) ?? []);
  const file = words.find((word) => trail.files.has(fileKey(word)));
  const residue = file && trail.files.get(fileKey(file))?.residue;
  const fileAnswer = answerOf(node, (word) => (word === file ? "" : undefined));
  if (
    file &&
    fileAnswer !== undefined &&
    (residue === "missing" || (residue === "empty" && usesOperator(node, /^-s$/)))
  ) {
    followAnswer(trail, test, fileAnswer, quote(fileKey(file)));
  }
}

function meetFile(trail: Trail, user: Visit, word: Word): void {
  const key = fileKey(word);
  const file = trail.files.get(key);
  const facts = factsAt(user);
  if (!file) return;
  const what = quote(key);
  if (isCleanup(user) || (facts?.writes.includes(word) && !facts.copies && !facts.reads.includes(word))) {
    file.isRead = true;
  } else if (facts?.copies && (file.residue !== "missing" || !failureCounts(user))) {
    const target = facts.writes.find((each) => each !== word);
    if (target) leaveFile(trail, target, file.residue, user);
    file.isRead ||= target !== undefined && fileKey(target) !== key && trail.files.has(fileKey(target));
  } else if (programOf(user)?.role === "question") {
    followAnswer(trail, user, false, what);
  } else if (facts?.purpose === "publish" && !rejects(facts, file.residue)) {
    note(trail, "persisted", user, what);
    trail.isSettled = true;
  } else if (!isMessage(user) && facts?.purpose !== "diagnostic") {
    const runsIt =
      word === user.invocation?.word || user.invocation?.name === "source" || user.invocation?.name === ".";
    const isRejected =
      runsIt || (file.residue === "garbage" && isWork(failureOf(user)))
        ? file.residue !== "empty"
        : facts !== undefined && user.invocation?.known === true && rejects(facts, file.residue);
    file.isRead = true;
    if (failureCounts(user) && (isRejected || isWork(failureOf(user))))
      note(trail, isRejected ? "rejected" : "strained", user, what);
    else followOutput(trail, user, "empty");
  }
}

/** `${value:?}` and `${value:-other}` provide for an empty value. `${value:-}` does not. */
function provisionIn(visit: Visit, { blanks }: Trail): Parameter | undefined {
  const provides = (part: WordPart): part is Parameter =>
    part.type === "Parameter" &&
    blanks.has(part.name) &&
    (part.operator === ":?" ||
      (/^:[-=]$/.test(part.operator ?? "") && part.operands.some(({ start, end }) => end > start)));
  return blanks.size > 0
    ? wordsOf(visit)
        .flatMap(({ parts }) => parts)
        .find(provides)
    : undefined;
}

function keepsRemoteName(writer: Visit): boolean {
  return factsAt(writer)?.hides?.kind === "http-error" && hasFlag(writer.invocation as Invocation, "O");
}

/** After `curl -O "$url"`, the file has a name that the script knows and we do not: that of the next archive opened. */
function adoptDownload({ files }: Trail, visit: Visit): void {
  const [key, file] = [...files].find(([, { writer, isRead }]) => !isRead && keepsRemoteName(writer)) ?? [];
  const facts = file && factsAt(visit);
  const archive = facts?.rejects === "both" && visit.invocation?.known ? facts.reads[0] : undefined;
  if (key === undefined || !file || !archive || !(key.includes("$") || isGlob(archive))) return;
  files.delete(key);
  files.set(fileKey(archive), file);
}

/** Takes the trail past one command. */
export function meet(trail: Trail, visit: Visit): void {
  const { node, invocation } = visit;
  const provision = provisionIn(visit, trail);
  if (provision)
    return note(
      trail,
      provision.operator === ":?" ? "rejected" : "tested",
      visit,
      `the empty ${quote(provision.name)}`,
    );
  if (isTestVisit(visit)) return meetTest(trail, visit);
  if (node.type === "Case" && usesAny(node.subject, trail.blanks))
    return note(trail, "tested", visit, "the empty value");
  const item = node.type === "For" ? node.items?.map((word) => blankIn(word, trail)).find(Boolean) : undefined;
  if (item) return note(trail, "idle", visit, `the empty ${quote(item)}`);
  if (!invocation) return carryBlanks(visit, trail.blanks);

  const words = wordsOf(visit);
  adoptDownload(trail, visit);
  const file = trail.files.size > 0 ? words.find((word) => trail.files.has(fileKey(word))) : undefined;
  const blank = trail.blanks.size > 0 ? words.find((word) => blankIn(word, trail)) : undefined;
  const facts = trail.files.size > 0 ? factsAt(visit) : undefined;
  // A checksum or signature names its file in a list, or in text that is piped to it.
  const verifies =
    facts?.purpose === "verdict" &&
    facts.rejects !== undefined &&
    invocation.known &&
    programOf(visit)?.role === "work";
  if (verifies && failureCounts(visit) && [...trail.files.values()].some(({ residue }) => residue === "garbage"))
    note(trail, "rejected", visit, "the error page");
  else if (file) meetFile(trail, visit, file);
  else if (blank) takeAsArgument(trail, visit, blank, `the empty ${quote(blankIn(blank, trail) ?? "")}`);
  else if (needsSupply(trail, visit) && failureCounts(visit)) note(trail, "rejected", visit, "what is missing");
}
