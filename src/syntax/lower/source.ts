import type { Span, TemplateHole, WordPart } from "../tree.js";

/** Text that stands in for something else: a template's hole, or an expansion that is lowered already. */
export interface Placeholder extends Span {
  content: TemplateHole | WordPart;
}

/** What a shell parses, with the place in the script's text that each character comes from. */
export class Source {
  constructor(
    readonly text: string,
    /** Sorted, and none overlaps another. */
    private readonly placeholders: readonly Placeholder[],
    /** Undefined when `text` is the script's own. */
    private readonly origins?: { starts: number[]; ends: number[] },
  ) {}

  /** The script's own text, without holes. */
  get isPlain(): boolean {
    return this.origins === undefined && this.placeholders.length === 0;
  }

  get isDerived(): boolean {
    return this.origins !== undefined;
  }

  /** Where a span that starts at an offset starts in the script. */
  start(offset: number): number {
    return this.origins ? (this.origins.starts[offset] ?? this.origins.ends.at(-1) ?? 0) : offset;
  }

  /** Where a span ends in the script. */
  end(offset: number, start = -1): number {
    if (!this.origins) return offset;
    return offset > Math.max(start, 0) ? (this.origins.ends[offset - 1] ?? 0) : this.start(offset);
  }

  /** The first placeholder that overlaps a span. */
  placeholderIn(start: number, end: number): Placeholder | undefined {
    const { placeholders } = this;
    let low = 0;
    for (let high = placeholders.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((placeholders[middle] as Placeholder).end <= start) low = middle + 1;
      else high = middle;
    }
    const found = low < placeholders.length ? placeholders[low] : undefined;
    return found && found.start < end && start < end ? found : undefined;
  }
}

/** Collects the text that a shell gets once the shell around it has removed quotes and escapes. */
export class SourceBuilder {
  private text = "";
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly placeholders: Placeholder[] = [];

  /** Adds text that stands as a whole for a span of the script. */
  add(text: string, start: number, end: number): void {
    this.text += text;
    for (let count = text.length; count > 0; count--) {
      this.starts.push(start);
      this.ends.push(end);
    }
  }

  addPlaceholder(content: Placeholder["content"], { start, end }: Span): void {
    this.placeholders.push({ start: this.text.length, end: this.text.length + 1, content });
    this.add("_", start, end);
  }

  /** Adds a span of another source, character for character. */
  copy(source: Source, start: number, end: number): void {
    const shift = this.text.length - start;
    for (let at = start, found; (found = source.placeholderIn(at, end)); at = found.end) {
      const span = { start: Math.max(found.start, start) + shift, end: Math.min(found.end, end) + shift };
      this.placeholders.push({ ...span, content: found.content });
    }
    this.text += source.text.slice(start, end);
    for (let at = start; at < end; at++) {
      this.starts.push(source.start(at));
      this.ends.push(source.end(at + 1));
    }
  }

  build(): Source {
    return new Source(this.text, this.placeholders, { starts: this.starts, ends: this.ends });
  }
}
