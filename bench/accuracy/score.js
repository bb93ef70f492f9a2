// Pure functions of located rows and `messages`, a Map from a file's path to its findings.
import path from "node:path";
import { distinct } from "./groups.js";

export const CONFIDENCES = ["certain", "likely", "possible"];

export const isWithin = (file, target) => file === target || file.startsWith(target + path.sep);

const overlaps = (place, first, last) => place.line <= last && first <= (place.endLine ?? place.line);

/** A finding or a related place touches the faulty lines, and the fix leaves fewer findings of that rule. */
export function isCaught(bug, messages) {
  const [before, after] = [bug.before, bug.after].map((file) => messages.get(file) ?? []);
  const count = (found, { ruleId }) => found.filter((message) => message.ruleId === ruleId).length;
  return before.some(
    (message) =>
      [message, ...(message.related ?? [])].some(
        (place) => !place.filePath && overlaps(place, bug.first_line, bug.last_line),
      ) && count(after, message) < count(before, message),
  );
}

export const caught = (bugs, messages) => bugs.filter((bug) => isCaught(bug, messages));

/**
 * The guard's rules name more places in the changed file than in the original, on its lines if it has some of its own.
 * Related places count, since remote findings of one rule are folded into the first.
 */
export function isAskedBack({ guard, file, changed, line, lastLine, lastLineAfter }, messages) {
  const count = (name, last) =>
    (messages.get(name) ?? [])
      .filter(({ ruleId }) => guard.rules.includes(ruleId))
      .flatMap((message) => [message, ...(message.related ?? [])])
      .filter((place) => !place.filePath && (guard.actsElsewhere || overlaps(place, line, last))).length;
  return count(changed, lastLineAfter) > count(file, lastLine);
}

export const isTrue = ({ verdict }) => verdict === "bug" || verdict === "slip";

/** The most confident message that stands for a judged finding, if it is reported. */
export function messageFor(row, messages) {
  return (messages.get(row.file) ?? [])
    .filter((message) => message.ruleId === row.rule && overlaps(message, row.line, row.line))
    .sort((a, b) => CONFIDENCES.indexOf(a.confidence) - CONFIDENCES.indexOf(b.confidence))[0];
}

export const reported = (rows, messages) => rows.filter((row) => messageFor(row, messages));

export function precision(rows, messages) {
  const shown = reported(rows, messages);
  return {
    reported: shown.length,
    true: shown.filter(isTrue).length,
    wrong: shown.filter(({ verdict }) => verdict === "wrong").length,
    trueInAll: rows.filter(isTrue).length,
  };
}

/** The messages in one tree, each with its `file`. A rule's findings on identical lines count once. */
export function distinctFindings(root, messages) {
  const findings = [...messages.keys()]
    .filter((file) => isWithin(file, root))
    .sort()
    .flatMap((file) => messages.get(file).map((message) => ({ ...message, file })));
  return distinct(findings, ({ ruleId, text }) => `${ruleId} ${text}`);
}

/** All distinct findings, judged or not, in the trees of these rows. */
export const volume = (rows, messages) =>
  [...new Set(rows.map(({ root }) => root))].flatMap((root) => distinctFindings(root, messages));
