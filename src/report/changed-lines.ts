import { diffArrays } from "diff";
import type { LineIndex } from "../files/lines.js";
import type { Fix } from "../linter/result.js";

export interface ChangedLine {
  sign: "-" | "+";
  /** In the text before the fix for a removed line, after it for an added one. */
  line: number;
  text: string;
}

/** A fix is one replacement that may span many lines which it leaves as they were; those are left out. */
export function changedLines(source: LineIndex, { range: [start, end], text }: Fix): ChangedLine[] {
  const firstLine = source.lineAt(start);
  const head = source.text.slice(source.startOf(firstLine), start);
  const tail = source.text.slice(end, source.startOf(source.lineAt(end) + 1));
  const before = splitLines(head + source.text.slice(start, end) + tail);
  const after = splitLines(head + text + tail);

  const changed: ChangedLine[] = [];
  const next = { "-": firstLine, "+": firstLine };
  for (const { added, removed, value } of diffArrays(before, after)) {
    if (added || removed) {
      const sign = added ? "+" : "-";
      for (const line of value) changed.push({ sign, line: next[sign]++, text: line });
    } else {
      next["-"] += value.length;
      next["+"] += value.length;
    }
  }
  return changed;
}

function splitLines(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}
