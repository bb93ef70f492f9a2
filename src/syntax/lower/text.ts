import type { Text, Word, WordPart } from "../tree.js";
import { copyUnescaped, unescape } from "./quoting.js";
import type { Quoting } from "./quoting.js";
import { SourceBuilder } from "./source.js";
import type { Placeholder, Source } from "./source.js";

/** How to get each character's place, for the texts whose value is not simply their span of the script. */
const origins = new WeakMap<Text, { source: Source; start: number; end: number; quoting: Quoting }>();

function addPlainText(word: Word, source: Source, start: number, end: number, quoting: Quoting, quoted: boolean): void {
  const written = source.text.slice(start, end);
  const value = unescape(written, quoting);
  const text: Text = {
    type: "Text",
    parent: word,
    start: source.start(start),
    end: source.end(end, start),
    quoted,
    value,
  };
  if (source.isDerived || value !== written) origins.set(text, { source, start, end, quoting });
  word.parts.push(text);
}

/** Outside quotes, an escaped character is a quoted part of its own, so that `\*` is no pattern. */
function addBareText(word: Word, source: Source, start: number, end: number): void {
  const written = source.text.slice(start, end);
  if (!written.includes("\\")) return addPlainText(word, source, start, end, "single", false);
  for (const { 0: run, index } of written.matchAll(/\\\n|\\[\ud800-\udbff]?.|[^\\]+|\\/gs)) {
    if (run === "\\\n") continue;
    addPlainText(word, source, start + index, start + index + run.length, "none", run.startsWith("\\"));
  }
}

/** Adds the text of a span to a word, and a part of its own for each placeholder in it. */
export function addText(word: Word, source: Source, start: number, end: number, quoting: Quoting): void {
  const placeholder = source.placeholderIn(start, end);
  if (placeholder) addAroundPlaceholders(word, source, start, end, quoting);
  else if (quoting === "none") addBareText(word, source, start, end);
  else addPlainText(word, source, start, end, quoting, true);
}

function addAroundPlaceholders(word: Word, source: Source, start: number, end: number, quoting: Quoting): void {
  let at = start;
  for (let found: Placeholder | undefined; (found = source.placeholderIn(at, end));) {
    const from = Math.max(at, found.start);
    if (from > at) addText(word, source, at, from, quoting);
    at = Math.min(found.end, end);
    const { content } = found;
    const span = { start: source.start(from), end: source.end(at) };
    const quoted = quoting !== "none";
    if ("type" in content) word.parts.push(Object.assign(content, { parent: word }));
    else word.parts.push({ type: "Hole", parent: word, ...span, quoted, hole: content });
  }
  if (at < end) addText(word, source, at, end, quoting);
}

/** A word's value as text to parse again, with a placeholder for each expansion. */
export function sourceOfWord(word: Word, contentOf: (expansion: WordPart) => Placeholder["content"]): Source {
  const builder = new SourceBuilder();
  for (const part of word.parts) {
    if (part.type !== "Text") {
      builder.addPlaceholder(contentOf(part), part);
      continue;
    }
    const origin = origins.get(part);
    if (origin) copyUnescaped(builder, origin.source, origin.start, origin.end, origin.quoting);
    else if (part.value.length !== part.end - part.start) builder.add(part.value, part.start, part.end);
    else part.value.split("").forEach((unit, index) => builder.add(unit, part.start + index, part.start + index + 1));
  }
  return builder.build();
}
