import type { Span } from "../../syntax/tree.js";
import type { TextEdit } from "../host.js";
import { linesOf } from "../line-ends.js";
import { type MappedText, MappedTextBuilder } from "../mapped-text.js";

/** Text that stands for a span of the source as a whole, and takes no edits. */
export function fixedText(source: MappedText, span: Span, text: string): MappedText {
  return { text, toFileSpan: () => source.toFileSpan(span), toFileEdit: () => undefined };
}

/** One text out of pieces, of which there is at least one. An edit must stay within a piece. */
export function concatenate(pieces: readonly MappedText[]): MappedText {
  if (pieces.length === 1) return pieces[0]!;
  let length = 0;
  const placed = pieces.map((piece) => ({ piece, start: length, end: (length += piece.text.length) }));
  const text = pieces.map((piece) => piece.text).join("");

  function place(offset: number, width: number): Span {
    const { piece, start, end } = placed.find((each) => offset < each.end) ?? placed.at(-1)!;
    return piece.toFileSpan({ start: Math.min(offset, end) - start, end: Math.min(offset + width, end) - start });
  }

  function toFileSpan({ start, end }: Span): Span {
    if (end <= start) return place(start, 0);
    const [first, last] = [place(start, 1), place(end - 1, 1)];
    return { start: first.start, end: Math.max(first.end, last.end) };
  }

  function toFileEdit(edit: TextEdit): TextEdit | undefined {
    for (const { piece, start, end } of placed) {
      if (edit.start < start || edit.end > end) continue;
      // After `$name`, a letter would lengthen the name.
      if (start > 0 && edit.start === start && /^[\w.]/.test(edit.text) && text.endsWith("__", start)) continue;
      const inFile = piece.toFileEdit({ start: edit.start - start, end: edit.end - start, text: edit.text });
      if (inFile) return inFile;
    }
    return undefined;
  }

  return { text, toFileSpan, toFileEdit };
}

/** A part of a text, with the way back. */
export function slice(source: MappedText, start: number, end: number): MappedText {
  return new MappedTextBuilder(source).copy(start, end).build();
}

export function trimmed(source: MappedText): MappedText {
  const { text } = source;
  const start = text.length - text.trimStart().length;
  return slice(source, start, Math.max(start, text.trimEnd().length));
}

/** Drops what `margin` matches at the start of each line; by default, the indentation that all share. */
export function dedented(source: MappedText, margin = sharedIndentation(source.text)): MappedText {
  const builder = new MappedTextBuilder(source);
  let indentation = "";
  for (const { start, end } of linesOf(source.text)) {
    const dropped = margin.exec(source.text.slice(start, end))?.[0] ?? "";
    if (dropped.length > indentation.length) indentation = dropped;
    builder.copy(start + dropped.length, Math.min(end + 1, source.text.length));
  }
  return builder.build({ escape: (text) => text.replaceAll("\n", `\n${indentation}`) });
}

function sharedIndentation(text: string): RegExp {
  const widths = text.split("\n").map((line) => line.search(/[^ \t]/));
  const least = widths.reduce((a, b) => (a < 0 || (b >= 0 && b < a) ? b : a));
  return new RegExp(`^[ \\t]{0,${Math.max(least, 0)}}`);
}
