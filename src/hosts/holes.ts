import type { Span, TemplateHole } from "../syntax/tree.js";
import { type MappedText, MappedTextBuilder } from "./mapped-text.js";

export type HoleMeaning = Omit<TemplateHole, keyof Span>;

/** Shell text, with the places in it where the host puts something of its own. */
export interface ShellText {
  mapped: MappedText;
  holes: TemplateHole[];
  /** A template may change the commands themselves, so the text is skipped. */
  shapeIsHidden?: boolean;
}

/** A host's template language. */
export interface Templates {
  /** Global. Matches where a template starts. */
  opener: RegExp;
  /** Where the template that `opener` matched ends; -1 when it hides the script's shape. */
  end(text: string, opened: Span): number;
}

/** Gives each hole a plain word. Equal holes get equal words, so that one can end a here-document. */
export class Fillers {
  private readonly words = new Map<string, string>();
  private readonly displays = new Map<string, string>();

  wordFor(display: string): string {
    const word = this.words.get(display) ?? `__hole${this.words.size}__`;
    this.words.set(display, word);
    this.displays.set(word, display);
    return word;
  }

  /** Puts the user's templates back into text that a repair copied from the snippet. */
  restore(text: string): string {
    return text.replace(/__hole\d+__/g, (word) => this.displays.get(word) ?? word);
  }
}

export function fillTemplates(source: MappedText, templates: Templates, fillers = new Fillers()): ShellText {
  const { text } = source;
  const builder = new MappedTextBuilder(source);
  const holes: TemplateHole[] = [];
  let copied = 0;
  for (const { 0: opener, index } of text.matchAll(templates.opener)) {
    if (index < copied) continue;
    const end = templates.end(text, { start: index, end: index + opener.length });
    if (end < 0) return { mapped: source, holes: [], shapeIsHidden: true };
    const display = text.slice(index, end);
    const start = builder.copy(copied, index).length;
    holes.push({ start, end: builder.replace(index, end, fillers.wordFor(display)).length, display, role: "opaque" });
    copied = end;
  }
  const escape = (inserted: string): string | undefined =>
    inserted.search(templates.opener) < 0 ? fillers.restore(inserted) : undefined;
  return { mapped: builder.copy(copied, text.length).build({ escape }), holes };
}

/** The offset after the first `}}` that stands outside the expression's strings, or -1. */
export function endOfBraces(text: string, from: number, quotes: string): number {
  for (let index = from; index < text.length; index++) {
    if (text.startsWith("}}", index)) return index + 2;
    if (quotes.includes(text[index]!)) index = text.indexOf(text[index]!, index + 1);
    if (index < 0) break;
  }
  return -1;
}

/** `${{ expression }}`, as GitHub and GitLab's steps write it. */
export const EXPRESSIONS: Templates = { opener: /\$\{\{/g, end: (text, opened) => endOfBraces(text, opened.end, "'") };

/** `{{ value }}` is a hole; statements and comments hide the shape. */
export const JINJA: Templates = {
  // `${#x}` is the shell's.
  opener: /\{[{%]|(?<!\$)\{#/g,
  end: (text, opened) => (text[opened.start + 1] === "{" ? endOfBraces(text, opened.end, `'"`) : -1),
};
