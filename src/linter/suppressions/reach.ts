import type { LineIndex } from "../../files/lines.js";
import type { ShellDocument } from "../document.js";

const holdsCode = (line: string): boolean => /^\s*[^\s#]/.test(line);

export const indentOf = (line: string): string => /^[ \t]*/.exec(line)![0];

/** Blank lines and other comments may stand between a comment and the line that it means. */
export function nextCodeLine(lines: LineIndex, after: number): number {
  let line = after + 1;
  while (line < lines.count && !holdsCode(lines.textOf(line))) line++;
  return line;
}

/** The last line of what a host's line opens: an indented block, continued lines, or a here-document. */
export function endOfHostBlock({ lines, pieces }: ShellDocument, first: number): number {
  const head = lines.textOf(first);
  let last = first;
  for (let next = nextCodeLine(lines, last); next <= lines.count; next = nextCodeLine(lines, last)) {
    const continued = /[\\`]$/.test(lines.textOf(last).trimEnd());
    if (!continued && indentOf(lines.textOf(next)).length <= indentOf(head).length) break;
    last = next;
  }
  if (!/<<-?["']?\w/.test(head)) return last;
  const body = pieces
    .map(({ snippet }) => snippet.toFileSpan({ start: 0, end: snippet.text.length }))
    .find(({ start }) => lines.lineAt(start) === first + 1);
  return Math.max(last, body ? lines.lineAt(body.end) : 0);
}
