import type { Span } from "../syntax/tree.js";
import { type MappedText, MappedTextBuilder, wholeFile } from "./mapped-text.js";

/** A file's text with LF for CRLF. New lines in an edit end as the edited line does. */
export function withLineFeeds(text: string): MappedText {
  if (!text.includes("\r\n")) return wholeFile(text);
  const builder = new MappedTextBuilder(wholeFile(text));
  let copied = 0;
  for (const { index } of text.matchAll(/\r\n/g)) {
    builder.copy(copied, index).replace(index, index + 2, "\n");
    copied = index + 2;
  }
  return builder.copy(copied, text.length).build({
    escape: (inserted, at) => inserted.replaceAll("\n", lineEndAt(text, at)),
  });
}

function lineEndAt(text: string, offset: number): string {
  const next = text.indexOf("\n", offset);
  const feed = next < 0 ? text.lastIndexOf("\n") : next;
  return text[feed - 1] === "\r" ? "\r\n" : "\n";
}

/** Each line of an LF text, without its line end. */
export function linesOf(text: string): Span[] {
  let start = 0;
  return text.split("\n").map(({ length }) => {
    const line = { start, end: start + length };
    start = line.end + 1;
    return line;
  });
}
