import type { LineIndex } from "../../files/lines.js";
import { codeOf } from "../../linter/finding-code.js";
import type { LintMessage } from "../../linter/result.js";

/** A finding, with the text that it stands in. */
export interface Sighting {
  message: LintMessage;
  lines: LineIndex;
}

type Key = (sighting: Sighting) => string;

/** How many lines above and below must agree, from the surest match to the loosest. */
const SURROUNDINGS = [
  [3, 3],
  [3, 0],
  [0, 3],
  [1, 1],
  [1, 0],
  [0, 1],
  [0, 0],
] as const;
const LONGEST_COMPARED = 400;

const squeezed = (text: string): string => text.slice(0, LONGEST_COMPARED).replace(/\\\r?\n|\s/g, "");

function markedText({ message, lines }: Sighting, lastLine: number): string {
  const start = lines.startOf(message.line) + message.column - 1;
  const end = Math.min(lines.endOf(lastLine), lines.startOf(message.endLine) + message.endColumn - 1);
  return squeezed(lines.text.slice(start, end));
}

/** The same rule marks the same part of a line that reads alike. */
function sameLine(above: number, below: number): Key {
  return (sighting) => {
    const { message, lines } = sighting;
    const parts = [message.ruleId, codeOf(lines, message), markedText(sighting, message.line)];
    for (let line = message.line - above; line <= message.line + below; line++) {
      if (line !== message.line) parts.push(line < 1 ? "" : squeezed(lines.textOf(line)));
    }
    return parts.join("\n");
  };
}

/** The same is said of the same code, though the line around it was edited or broken anew. */
const sameCode: Key = (sighting) => {
  const { ruleId, message, endLine } = sighting.message;
  return [ruleId, squeezed(message.replace(/\blines? \d+/g, "")), markedText(sighting, endLine)].join("\n");
};

export interface Unmatched {
  before: Sighting[];
  after: Sighting[];
}

function cancel({ before, after }: Unmatched, keyOf: Key): Unmatched {
  if (before.length === 0 || after.length === 0) return { before, after };
  const waiting = new Map<string, Sighting[]>();
  for (const sighting of before) {
    const key = keyOf(sighting);
    if (!waiting.get(key)?.push(sighting)) waiting.set(key, [sighting]);
  }
  const fresh = after.filter((sighting) => !waiting.get(keyOf(sighting))?.pop());
  return { before: [...waiting.values()].flat(), after: fresh };
}

/**
 * Pairs each finding with one of the other side, whatever the line numbers. Of several lines that read alike, those
 * pair whose neighbours agree, so that the one left over is the one that was added.
 */
export function cancelSameLines(sides: Unmatched): Unmatched {
  return SURROUNDINGS.reduce((left, [above, below]) => cancel(left, sameLine(above, below)), sides);
}

export function cancelSameCode(sides: Unmatched): Unmatched {
  return cancel(sides, sameCode);
}

/** The findings whose line has left its file, as against those that were mended where they stand. */
export function departed(before: readonly Sighting[], now: LineIndex | undefined): Sighting[] {
  if (!now || !before[0]) return [...before];
  const lost = new Map<string, number>();
  const count = (lines: LineIndex, step: number): void => {
    for (let line = 1; line <= lines.count; line++) {
      const text = squeezed(lines.textOf(line));
      lost.set(text, (lost.get(text) ?? 0) + step);
    }
  };
  count(before[0].lines, 1);
  count(now, -1);
  return before.filter(({ message, lines }) => lost.get(squeezed(lines.textOf(message.line)))! > 0);
}
