import type { LineIndex } from "../files/lines.js";
import type { Report } from "../linter/report.js";
import type { LintMessage, Location } from "../linter/result.js";
import { sharedLines } from "./line-change.js";

/** A finding of an earlier version, in code that cannot be read just now. */
export interface HeldMessage {
  message: LintMessage;
  /** It is let go once no more than this many places are unreadable. */
  gapsBefore: number;
}

interface Version {
  lines: LineIndex;
  report: Report;
  held: HeldMessage[];
}

/**
 * A half-typed statement hides its whole function, or all of a YAML file, from the analysis. Findings that vanish just
 * as the syntax breaks are held, on lines that were not edited and without their repairs, until it is whole again.
 */
export function carryOver(previous: Version, current: Version): HeldMessage[] {
  const gaps = gapsIn(current.report);
  if (gaps.length === 0) return [];
  const earlierGaps = gapsIn(previous.report);
  const brokeNow = gaps.length >= earlierGaps.length && gaps.join("\n") !== earlierGaps.join("\n");
  const gapsBefore = Math.min(earlierGaps.length, gaps.length - 1);
  const candidates = [
    ...previous.held.filter((held) => held.gapsBefore < gaps.length),
    ...(brokeNow ? previous.report.result.messages.map((message) => ({ message, gapsBefore })) : []),
  ];

  const move = mover(previous.lines, current.lines);
  const present = new Set(current.report.result.messages.map(keyOf));
  return candidates.flatMap((held) => {
    const { ruleId, severity, message, advice } = held.message;
    const place = ruleId === null ? undefined : move(held.message);
    const moved = place && { ruleId, severity, message, advice, ...place };
    return moved && !present.has(keyOf(moved)) ? [{ ...held, message: moved }] : [];
  });
}

/** A description of each place that was not analysed. */
function gapsIn({ result, skipped, partlyCheckedFrom }: Report): string[] {
  return [
    ...result.messages.filter(({ fatal }) => fatal).map(({ message }) => message),
    ...skipped.map(() => "template"),
    ...(partlyCheckedFrom === undefined ? [] : ["zsh"]),
  ];
}

function keyOf({ ruleId, line, column }: LintMessage): string {
  return `${ruleId} ${line} ${column}`;
}

/** Where a place stands after an edit; undefined if the edit touched its lines. */
function mover(before: LineIndex, after: LineIndex): (place: Location) => Location | undefined {
  const { head, tail } = sharedLines(before, after);
  return ({ line, column, endLine, endColumn }) => {
    if (endLine > head && line <= before.count - tail) return undefined;
    const shift = endLine <= head ? 0 : after.count - before.count;
    return { line: line + shift, column, endLine: endLine + shift, endColumn };
  };
}
