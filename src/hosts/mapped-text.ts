import type { Span } from "../syntax/tree.js";
import type { TextEdit } from "./host.js";

/** Text derived from a file, through any number of steps, with the way back. */
export interface MappedText {
  text: string;
  toFileSpan(span: Span): Span;
  /** Undefined when the file cannot say the edited text. */
  toFileEdit(edit: TextEdit): TextEdit | undefined;
}

/** How one step writes new text into its source. */
export interface Encoding {
  /** Spells `text` for offset `at` of the source; undefined when it cannot be said there. */
  escape(text: string, at: number): string | undefined;
  /** The last word on an edit of the source: it may adjust or refuse it. */
  review?(sourceEdit: TextEdit, edit: TextEdit): TextEdit | undefined;
}

interface Segment extends Span {
  source: Span;
  /** Only a verbatim segment has positions inside it. */
  verbatim: boolean;
}

export function wholeFile(text: string): MappedText {
  return { text, toFileSpan: ({ start, end }) => ({ start, end }), toFileEdit: (edit) => edit };
}

export function applyEdit(text: string, edit: TextEdit): string {
  return text.slice(0, edit.start) + edit.text + text.slice(edit.end);
}

/** Derives a text from a source, left to right. Source that is neither copied nor replaced is dropped. */
export class MappedTextBuilder {
  private text = "";
  private readonly segments: Segment[] = [];
  private readonly protectedSpans: Span[] = [];

  constructor(private readonly source: MappedText) {}

  get length(): number {
    return this.text.length;
  }

  copy(start: number, end: number): this {
    return this.append({ start, end }, this.source.text.slice(start, end), true);
  }

  /** Adds `text` as what a span of the source means. An edit takes it whole or not at all. */
  replace(start: number, end: number, text: string): this {
    return this.append({ start, end }, text, false);
  }

  /** Marks a span of the source, such as a comment, that no edit may overwrite. */
  protect(start: number, end: number): this {
    this.protectedSpans.push({ start, end });
    return this;
  }

  build(encoding: Encoding = { escape: (text) => text }): MappedText {
    return new DerivedText(this.text, this.source, this.segments, this.protectedSpans, encoding);
  }

  private append(source: Span, text: string, verbatim: boolean): this {
    if (text === "") return this;
    const start = this.text.length;
    this.text += text;
    const last = this.segments.at(-1);
    if (verbatim && last?.verbatim && last.source.end === source.start) {
      last.end = this.text.length;
      last.source.end = source.end;
    } else {
      this.segments.push({ start, end: this.text.length, source, verbatim });
    }
    return this;
  }
}

class DerivedText implements MappedText {
  constructor(
    readonly text: string,
    private readonly source: MappedText,
    private readonly segments: readonly Segment[],
    private readonly protectedSpans: readonly Span[],
    private readonly encoding: Encoding,
  ) {}

  toFileSpan(span: Span): Span {
    return this.source.toFileSpan(this.toSourceSpan(span));
  }

  toFileEdit(edit: TextEdit): TextEdit | undefined {
    const inRange = edit.start >= 0 && edit.start <= edit.end && edit.end <= this.text.length;
    if (!inRange || this.segments.length === 0 || this.cuts(edit.start) || this.cuts(edit.end)) return undefined;
    const plain = this.segmentAt(edit.start);
    const spelt = plain?.verbatim && edit.end <= plain.end ? this.spell(edit) : this.spellAroundKeptText(edit);
    const reviewed = spelt && this.encoding.review ? this.encoding.review(spelt, edit) : spelt;
    return reviewed && this.source.toFileEdit(reviewed);
  }

  private spell(edit: TextEdit): TextEdit | undefined {
    const span = this.toSourceSpan(edit);
    if (this.protectedSpans.some(({ start, end }) => start < span.end && span.start < end)) return undefined;
    const text = this.encoding.escape(edit.text, span.start);
    return text === undefined ? undefined : { ...span, text };
  }

  /** What an edit repeats of the old text keeps its spelling: escapes, continuations, variables. */
  private spellAroundKeptText(edit: TextEdit): TextEdit | undefined {
    const change = this.withoutCommonEnds(edit);
    const old = this.text.slice(change.start, change.end);
    const at = old === "" ? -1 : change.text.indexOf(old);
    if (at < 0) return this.spell(change);
    const kept = this.toSourceSpan(change);
    const before = this.encoding.escape(change.text.slice(0, at), kept.start);
    const after = this.encoding.escape(change.text.slice(at + old.length), kept.end);
    if (before === undefined || after === undefined) return undefined;
    return { ...kept, text: before + this.source.text.slice(kept.start, kept.end) + after };
  }

  private withoutCommonEnds({ start, end, text }: TextEdit): TextEdit {
    const limit = Math.min(end - start, text.length);
    let head = 0;
    while (head < limit && this.text[start + head] === text[head]) head++;
    while (this.cuts(start + head)) head--;
    let tail = 0;
    while (head + tail < limit && this.text[end - tail - 1] === text[text.length - tail - 1]) tail++;
    while (this.cuts(end - tail)) tail--;
    return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
  }

  private toSourceSpan(span: Span): Span {
    const first = this.segmentAt(Math.max(span.start, 0));
    if (!first) {
      const end = this.segments.at(-1)?.source.end ?? 0;
      return { start: end, end };
    }
    const start = first.source.start + (first.verbatim ? Math.max(span.start - first.start, 0) : 0);
    const end = Math.min(span.end, this.text.length);
    const last = end > span.start ? this.segmentAt(end - 1) : undefined;
    if (!last) return { start, end: start };
    return { start, end: last.source.end - (last.verbatim ? last.end - end : 0) };
  }

  private cuts(offset: number): boolean {
    const segment = this.segmentAt(offset);
    return segment !== undefined && !segment.verbatim && segment.start < offset;
  }

  private segmentAt(offset: number): Segment | undefined {
    let low = 0;
    let high = this.segments.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.segments[middle]!.end <= offset) low = middle + 1;
      else high = middle;
    }
    return this.segments[low];
  }
}
