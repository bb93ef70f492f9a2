/** Lines of a text, numbered from 1. They end in LF or CRLF; a lone CR ends a line only in a text without LF. */
export class LineIndex {
  private readonly starts = [0];

  constructor(readonly text: string) {
    const end = endsLinesInCarriageReturns(text) ? "\r" : "\n";
    for (let at = text.indexOf(end); at >= 0; at = text.indexOf(end, at + 1)) this.starts.push(at + 1);
  }

  get count(): number {
    return this.starts.length;
  }

  lineAt(offset: number): number {
    return Math.max(
      1,
      countWhile(this.starts, (start) => start <= offset),
    );
  }

  positionAt(offset: number): { line: number; column: number } {
    const inside = Math.min(Math.max(offset, 0), this.text.length);
    const line = this.lineAt(inside);
    return { line, column: inside - this.startOf(line) + 1 };
  }

  startOf(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  /** The offset of the line end, or of the end of the text. */
  endOf(line: number): number {
    const next = this.starts[line];
    if (next === undefined) return this.text.length;
    return this.text[next - 1] === "\n" && this.text[next - 2] === "\r" ? next - 2 : next - 1;
  }

  textOf(line: number): string {
    return this.text.slice(this.startOf(line), this.endOf(line));
  }

  lineEndOf(line: number): string {
    return this.text.slice(this.endOf(line), this.startOf(line + 1));
  }
}

export function endsLinesInCarriageReturns(text: string): boolean {
  return !text.includes("\n") && text.includes("\r");
}

/** By binary search, how many items pass a test that holds for a leading part of the list only. */
export function countWhile<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}
