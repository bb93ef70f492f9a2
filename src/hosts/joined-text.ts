import type { Span } from "../syntax/tree.js";
import type { ShellText } from "./holes.js";
import type { TextEdit } from "./host.js";
import type { MappedText } from "./mapped-text.js";

interface Placed extends Span {
  mapped: MappedText;
}

/** One script out of one or more parts, each on lines of its own. An edit must stay within a part. */
export function joinLines(parts: readonly ShellText[]): ShellText {
  const placed: Placed[] = [];
  const holes = parts.flatMap(({ mapped, holes: own }) => {
    const start = (placed.at(-1)?.end ?? -1) + 1;
    placed.push({ mapped, start, end: start + mapped.text.length });
    return own.map((hole) => ({ ...hole, start: hole.start + start, end: hole.end + start }));
  });
  const partAt = (offset: number): Placed => placed.find(({ end }) => offset <= end) ?? placed.at(-1)!;
  const spanIn = (part: Placed, { start, end }: Span): Span =>
    part.mapped.toFileSpan({
      start: Math.max(start, part.start) - part.start,
      end: Math.min(end, part.end) - part.start,
    });

  function toFileSpan(span: Span): Span {
    const first = spanIn(partAt(span.start), span);
    const last = spanIn(partAt(Math.max(span.start, span.end - 1)), span);
    // Anchors let a later part stand higher in the file.
    return { start: first.start, end: Math.max(first.end, last.end) };
  }

  function toFileEdit({ start, end, text }: TextEdit): TextEdit | undefined {
    const part = partAt(start);
    return part.mapped.toFileEdit({ start: start - part.start, end: end - part.start, text });
  }

  const text = parts.map(({ mapped }) => mapped.text).join("\n");
  return { mapped: { text, toFileSpan, toFileEdit }, holes, shapeIsHidden: parts.some((part) => part.shapeIsHidden) };
}
