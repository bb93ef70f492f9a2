import type { Span, TemplateHole } from "../../syntax/tree.js";
import { Fillers, type ShellText } from "../holes.js";
import type { TextEdit } from "../host.js";
import { type MappedText, MappedTextBuilder } from "../mapped-text.js";
import type { RecipeLine } from "./makefile.js";
import { conventionalCommand, holeFor, isQuietPrefix } from "./meanings.js";
import { loopHeadOf, type Reference, referencesIn } from "./references.js";
import { AUTOMAKE_COMMENT } from "./statements.js";
import type { Variables } from "./variables.js";

export interface RecipeContext {
  source: MappedText;
  variables: Variables;
  /** `@NAME@` is for configure to fill in. */
  autoconf: boolean;
  automake: boolean;
}

export interface Recipe {
  script: ShellText;
  ignoresFailure: boolean;
  /** The text rests on what variables are taken to hold. */
  guessed: boolean;
}

const GIVES_NOTHING = /^(error|warning|info|eval)$/;
const COMMAND_START = /(^|[;&|({`]|(?<!\\)\n|\b(then|do|else|if|while|until)\s|!\s)(\s|\\\n)*$/;
const LOOK_AROUND = 60;

/** Expands recipe lines to what one shell receives: a single line, or all of them under `.ONESHELL`. */
export function expandRecipe(lines: RecipeLine[], context: RecipeContext): Recipe {
  return new Expansion(context).expand(lines);
}

class Expansion {
  private readonly builder: MappedTextBuilder;
  private readonly fillers = new Fillers();
  private readonly holes: TemplateHole[] = [];
  /** Where a variable that may start with `@` opens a line: nothing can be put in front of it. */
  private readonly prefixedStarts = new Set<number>();
  /** The end of the text so far. */
  private recent = "";
  private inPrefix = true;
  private ignoresFailure = false;
  private guessed = false;
  private shapeHidden = false;

  constructor(private readonly context: RecipeContext) {
    this.builder = new MappedTextBuilder(context.source);
  }

  expand(lines: RecipeLine[]): Recipe {
    let previous: RecipeLine | undefined;
    for (const line of lines) {
      if (previous) this.builder.replace(previous.end, line.start, "\n").protect(previous.end + 1, line.start - 1);
      this.expandLine(line);
      previous = line;
    }
    const prefix = lines[0]?.prefix ?? "\t";
    const mapped = this.builder.build({
      escape: (text) => this.fillers.restore(text.replaceAll("$", "$$$$")).replaceAll("\n", `\n${prefix}`),
      review: (sourceEdit, edit) => (this.allows(edit, mapped.text, lines.length > 1) ? sourceEdit : undefined),
    });
    const { holes, ignoresFailure, guessed } = this;
    return { script: { mapped, holes, shapeIsHidden: this.shapeHidden }, ignoresFailure, guessed };
  }

  private allows({ start, end, text }: TextEdit, script: string, multiline: boolean): boolean {
    const keepsStart = end > start && text.startsWith(script.slice(start, Math.min(end, start + 4)));
    if (this.prefixedStarts.has(start) && !keepsStart) return false;
    return !(start === 0 && /^\s*[-+@]/.test(text)) && (multiline || !/(?<!\\)\n/.test(text));
  }

  private expandLine(line: RecipeLine): void {
    this.inPrefix = true;
    this.recent = "";
    this.expandSpan(line, line.prefix);
  }

  private expandSpan({ start, end }: Span, prefix: string, isInLoop = false): void {
    const text = this.withCommentsBlanked(this.context.source.text.slice(start, end));
    let copied = start;
    for (const reference of referencesIn(text, this.context.autoconf)) {
      const span = { start: start + reference.start, end: start + reference.end };
      this.copy({ start: copied, end: span.start }, prefix);
      copied = span.end;
      const head = isInLoop ? undefined : loopHeadOf(reference);
      if (head !== undefined && COMMAND_START.test(this.recent)) this.expandLoop(span, head, prefix);
      else this.substitute(reference, span, text.slice(reference.end, reference.end + LOOK_AROUND));
    }
    this.copy({ start: copied, end }, prefix);
  }

  /** `$(foreach dir,$(DIRS),command;)` gives one command after another, whose statuses go as in a `for` loop. */
  private expandLoop({ start, end }: Span, head: string, prefix: string): void {
    const body = { start: start + head.length, end: end - 1 };
    this.inPrefix = false;
    this.guessed = true;
    this.builder.replace(start, body.start, this.remember('for _ in "$@"; do ')).protect(start, body.start);
    this.expandSpan(body, prefix, true);
    this.builder.replace(body.end, end, this.remember(" done;")).protect(body.end, end);
  }

  private withCommentsBlanked(text: string): string {
    return this.context.automake ? text.replace(AUTOMAKE_COMMENT, (comment) => " ".repeat(comment.length)) : text;
  }

  /** The shell gets a continuation as written, without the next line's recipe prefix. */
  private copy(span: Span, prefix: string): void {
    const { text } = this.context.source;
    const written = this.withoutPrefix(text.slice(span.start, span.end));
    let start = span.end - written.length;
    for (const [index, piece] of written.split("\n").entries()) {
      if (index > 0 && this.withCommentsBlanked(piece) !== piece) {
        this.builder.protect(start, start + piece.length);
      } else if (index > 0) {
        const dropped = piece.startsWith(prefix) ? 1 : 0;
        this.builder.replace(start - 1, start + dropped, "\n").copy(start + dropped, start + piece.length);
      } else {
        this.builder.copy(start, start + piece.length);
      }
      start += piece.length + 1;
    }
    this.remember(written);
  }

  private substitute(reference: Reference, span: Span, following: string): void {
    const { variables, autoconf } = this.context;
    const opensLine = this.inPrefix;
    const start = this.builder.length;
    const value = reference.kind === "variable" ? variables.expand(reference.written) : reference.written;
    let text = "";
    let copied = 0;
    const addPlain = (end: number): void => {
      text += this.remember(this.withoutPrefix(value.slice(copied, end)));
    };
    for (const inner of referencesIn(value, autoconf)) {
      addPlain(inner.start);
      text += this.remember(this.wordFor(inner, start + text.length, value.slice(inner.end) + following));
      copied = inner.end;
    }
    addPlain(value.length);
    this.builder.replace(span.start, span.end, text);
    if (reference.kind === "dollar") return;

    this.guessed = true;
    // A hole is written back by its name; a variable's value would lose the variable.
    if (text !== this.fillers.wordFor(reference.written)) this.builder.protect(span.start, span.end);
    const mayHavePrefix =
      reference.kind === "function" || variables.alternatives(value).some((v) => /^([-+@]|\$.(if|call) )/.test(v));
    if (opensLine && text !== "" && mayHavePrefix) this.prefixedStarts.add(start);
  }

  /** The shell text for a reference that has no simple value, at offset `at` of the script. */
  private wordFor(reference: Reference, at: number, following: string): string {
    const { variables } = this.context;
    if (reference.kind === "function" && GIVES_NOTHING.test(reference.name)) return "";
    const values =
      variables.valuesOf(reference.name).length > 0 && reference.kind === "variable"
        ? variables.alternatives(reference.written)
        : [];
    const startsCommand = reference.kind !== "dollar" && COMMAND_START.test(this.recent);
    if (this.inPrefix && values.length > 0 && values.every((value) => /^[+@\s]*-/.test(value)))
      this.ignoresFailure ||= this.builder.length === 0;
    if (startsCommand && isQuietPrefix(reference, values, following)) {
      this.shapeHidden ||= values.some((value) => /\bset +[-+]/.test(value));
      return "";
    }
    this.inPrefix = false;
    if (reference.kind === "dollar") return "$";
    this.shapeHidden ||= variables.mayShapeCommands(reference);
    const command = startsCommand && !/^[\w./-]/.test(following) ? conventionalCommand(reference) : undefined;
    if (command) return command;
    const word = this.fillers.wordFor(reference.written);
    this.holes.push({ start: at, end: at + word.length, ...holeFor(reference, values) });
    return word;
  }

  /** Takes `@`, `-` and `+` off the start of a line. Under `.ONESHELL` only the first line's count. */
  private withoutPrefix(text: string): string {
    if (!this.inPrefix) return text;
    const prefix = /^[-+@ \t]*/.exec(text)![0];
    if (prefix.includes("-") && this.builder.length === 0) this.ignoresFailure = true;
    this.inPrefix = prefix === text;
    return text.slice(prefix.length);
  }

  private remember(text: string): string {
    this.recent = (this.recent + text).slice(-LOOK_AROUND);
    return text;
  }
}
