import type { Span, TemplateHole } from "../../syntax/tree.js";
import { Fillers, type HoleMeaning, type ShellText } from "../holes.js";
import { type MappedText, MappedTextBuilder } from "../mapped-text.js";
import { fixedText } from "./pieces.js";
import type { Quoting } from "./quoting.js";

const FILLER = /__hole\d+__/g;

/** Only a plain name with arguments or a pipe after it is surely a program. */
function usualMeaning(display: string, following: string): HoleMeaning {
  const isProgram = /^\W*[\w.-]+\W*$/.test(display) && /^ +[^\s;&)#]/.test(following);
  return { display, role: isProgram ? "work" : "opaque" };
}

/**
 * Reads the strings of one file, through any number of quotings. A template becomes a plain word that later steps
 * carry along. No edit may copy or drop one, since that would change what the host's own code does.
 */
export class StringReader {
  private readonly fillers = new Fillers();

  constructor(private readonly meaningOf = usualMeaning) {}

  /** `known` gives the text of a template whose value the file shows. */
  decode(
    source: MappedText,
    quoting: Quoting,
    span: Span = { start: 0, end: source.text.length },
    known?: (template: string) => string | undefined,
  ): MappedText {
    const escape = (inserted: string): string | undefined =>
      inserted.search(FILLER) < 0 ? quoting.escape(inserted) : undefined;
    const text = source.text.slice(span.start, span.end);
    const builder = new MappedTextBuilder(source);
    let copied = span.start;
    for (const { 0: written, index } of text.matchAll(quoting.special)) {
      const start = span.start + index;
      if (start < copied) continue;
      builder.copy(copied, start);
      const meaning = quoting.read(written, index, text);
      if (typeof meaning === "string") {
        builder.replace(start, (copied = start + written.length), meaning);
      } else {
        copied = meaning < 0 ? span.end : span.start + meaning;
        const template = source.text.slice(start, copied);
        builder.replace(start, copied, known?.(template) ?? this.wordFor(template)).protect(start, copied);
      }
    }
    if (builder.copy(copied, span.end).length > 0) return builder.build({ escape });
    return {
      ...fixedText(source, span, ""),
      toFileEdit(edit) {
        const spelt = edit.end === 0 ? escape(edit.text) : undefined;
        return spelt === undefined ? undefined : source.toFileEdit({ start: span.start, end: span.start, text: spelt });
      },
    };
  }

  wordFor(template: string): string {
    return this.fillers.wordFor(this.fillers.restore(template));
  }

  withHoles(mapped: MappedText): ShellText {
    const holes: TemplateHole[] = [];
    for (const { 0: word, index: start } of mapped.text.matchAll(FILLER)) {
      const display = this.fillers.restore(word);
      const end = start + word.length;
      if (display !== word) holes.push({ start, end, ...this.meaningOf(display, mapped.text.slice(end, end + 8)) });
    }
    return { mapped, holes };
  }
}

/** Whether anything but templates is left to check. */
export function showsCode({ text }: MappedText): boolean {
  return text.replace(FILLER, "").trim() !== "";
}

/** Whether a template stands where a script would set its options: alone before the first command, or glued to it. */
export function startsWithTemplate({ text }: MappedText): boolean {
  return /^(?:\s*#.*\n)*\s*__hole\d+__(?:\w|[ \t]*(?:[\n;]|&&))/.test(text.slice(0, 1000));
}
