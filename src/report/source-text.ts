import { diffArrays } from "diff";
import type { Fix } from "../linter/result.js";

export interface ChangedLine {
  sign: "-" | "+";
  /** In the text before the fix for a removed line, after it for an added one. */
  line: number;
  text: string;
}

/** A file's text, looked up by 1-based line. */
export class SourceText {
  private readonly lineStarts = [0];

  constructor(private readonly text: string) {
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.lineStarts.push(end + 1);
  }

  /** Without its line end. */
  line(line: number): string {
    return this.text.slice(this.startOf(line), this.startOf(line + 1)).replace(/\r?\n$/, "");
  }

  positionAt(offset: number): { line: number; column: number } {
    let low = 1;
    let high = this.lineStarts.length;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.startOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low, column: offset - this.startOf(low) + 1 };
  }

  /** A fix is one replacement that may span many lines which it leaves as they were; those are left out. */
  changedLines({ range: [start, end], text }: Fix): ChangedLine[] {
    const firstLine = this.positionAt(start).line;
    const head = this.text.slice(this.startOf(firstLine), start);
    const tail = this.text.slice(end, this.startOf(this.positionAt(end).line + 1));
    const before = splitLines(head + this.text.slice(start, end) + tail);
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

  private startOf(line: number): number {
    return this.lineStarts[line - 1] ?? this.text.length;
  }
}

function splitLines(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}
