import type { Span } from "../syntax/tree.js";
import { MappedTextBuilder, type MappedText } from "./mapped-text.js";

/** Copies a span of the source, reading each match of the global `special` through `meaning`. */
export function decodeSpan(
  source: MappedText,
  span: Span,
  special: RegExp,
  meaning: (written: string) => string,
): MappedTextBuilder {
  const builder = new MappedTextBuilder(source);
  let copied = span.start;
  for (const { 0: written, index } of source.text.slice(span.start, span.end).matchAll(special)) {
    const start = span.start + index;
    builder.copy(copied, start).replace(start, start + written.length, meaning(written));
    copied = start + written.length;
  }
  return builder.copy(copied, span.end);
}

/** Valid between double quotes in both JSON and YAML. */
export function escapeForDoubleQuotes(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** The value of the valid JSON string that stands at `span`, quotes included. */
export function jsonString(source: MappedText, span: Span): MappedText {
  const inside = { start: span.start + 1, end: span.end - 1 };
  const builder = decodeSpan(source, inside, /\\(u.{4}|.)/g, (written) => JSON.parse(`"${written}"`) as string);
  return builder.build({ escape: escapeForDoubleQuotes });
}
