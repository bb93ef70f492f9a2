import { countWhile } from "../../files/lines.js";
import type { ShellDocument } from "../document.js";

export const indentOf = (line: string): string => /^[ \t]*/.exec(line)![0];

/** Which lines of a file a comment above a line reaches. */
export class Layout {
  private readonly codeLines: number[] = [];
  private readonly blockEnds = new Map<number, number>();
  private snippetEnds: Map<number, number> | undefined;

  constructor(private readonly document: ShellDocument) {
    const { lines, commentMarkers } = document;
    for (let line = 1; line <= lines.count; line++) {
      const text = lines.textOf(line).trimStart();
      if (text !== "" && !commentMarkers.some((marker) => text.startsWith(marker))) this.codeLines.push(line);
    }
  }

  /** Blank lines and other comments may stand between a comment and the line that it means. */
  nextCodeLine(after: number): number {
    return this.codeLines[countWhile(this.codeLines, (line) => line <= after)] ?? Infinity;
  }

  /** The last line of what a host's line opens: an indented block, continued lines, a string or a here-document. */
  endOfHostBlock(first: number): number {
    let last = this.blockEnds.get(first);
    if (last === undefined) this.blockEnds.set(first, (last = this.findEndOfBlock(first)));
    return last;
  }

  private findEndOfBlock(first: number): number {
    const { lines } = this.document;
    const head = lines.textOf(first);
    const depth = indentOf(head).length;
    let last = first;
    for (let next = this.nextCodeLine(last); next <= lines.count; next = this.nextCodeLine(last)) {
      const continued = /[\\`]$/.test(lines.textOf(last).trimEnd());
      if (!continued && indentOf(lines.textOf(next)).length <= depth) break;
      last = next;
    }
    if (/'''|"""|`$/.test(head)) last = Math.max(last, this.endOfSnippetAt(first) ?? 0);
    return /<<[-~]?["']?\w/.test(head) ? Math.max(last, this.endOfSnippetAt(first + 1) ?? 0) : last;
  }

  private endOfSnippetAt(line: number): number | undefined {
    const { lines, pieces } = this.document;
    this.snippetEnds ??= new Map(
      pieces
        .map(({ snippet, script }) => snippet.toFileSpan(script))
        .map(({ start, end }) => [lines.lineAt(start), lines.lineAt(Math.max(start, end - 1))]),
    );
    return this.snippetEnds.get(line);
  }
}
