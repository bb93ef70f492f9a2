import type { Span } from "../../syntax/tree.js";
import type { MappedText } from "../mapped-text.js";
import { concatenate, dedented, fixedText, trimmed } from "../strings/pieces.js";
import { doubled } from "../strings/quoting.js";
import type { StringReader } from "../strings/reader.js";
import type { Code } from "./code.js";
import type { Names } from "./names.js";

const MAX_INLINED_LENGTH = 2000;
const MAX_STEPS = 100;
const MAX_DISPLAY = 200;

/** The fields of Python's `format`, which may hold one more level of fields. */
export const FIELDS = doubled(["{", "}"], /\{[^{}]{0,200}(?:\{[^{}]{0,200}\}[^{}]{0,200})?\}/);
const CONVERSIONS = doubled(["%"], /%(?:\(\w+\)|<\w+>)?[-#0+]*[\d*]*(?:\.\d+)?[a-zA-Z]|%\{\w+\}/);

/** The methods of strings that are understood, in any of the languages. */
const METHODS = new Map<string, (text: MappedText) => MappedText>([
  ...["strip", "lstrip", "rstrip", "trim", "chomp"].map((name) => [name, trimmed] as const),
  ...["stripIndent", "strip_heredoc"].map((name) => [name, (text: MappedText) => dedented(text)] as const),
  ...["freeze", "toString", "to_s", "encode"].map((name) => [name, (text: MappedText) => text] as const),
  ["stripMargin", (text) => dedented(text, /^[ \t]*\|/)],
]);

/** Works out the text of a program's string expressions. What only a run could tell becomes a hole. */
export class Texts {
  private readonly constants = new Map<Code, string | undefined>();
  private steps = 0;

  constructor(
    private readonly source: MappedText,
    private readonly names: Names,
    readonly strings: StringReader,
  ) {}

  /** Follows a variable to the string that it holds, so that findings and repairs stand there. */
  of(code: Code): MappedText {
    return this.evaluate(this.names.resolve(code)) ?? this.hole(code);
  }

  /** The words with blanks between them. */
  joined(words: readonly Code[], separator: string): MappedText {
    return concatenate(
      words.flatMap((word, at) => [
        ...(at > 0 ? [fixedText(this.source, { start: word.start, end: word.start }, separator)] : []),
        this.part(word),
      ]),
    );
  }

  private hole(span: Span): MappedText {
    const written = this.source.text.slice(span.start, Math.min(span.end, span.start + MAX_DISPLAY));
    return fixedText(this.source, span, this.strings.wordFor(written.replace(/\s+/g, " ")));
  }

  /** Other commands may share a variable's text, so it is read but not edited. */
  private part(code: Code): MappedText {
    const inner = code.kind === "template" ? code.children[0] : code;
    const constant = inner?.kind === "name" ? this.constantOf(inner) : undefined;
    if (constant !== undefined) return fixedText(this.source, code, constant);
    return this.evaluate(code) ?? this.hole(code);
  }

  private constantOf(name: Code): string | undefined {
    const value = this.names.resolve(name);
    if (!this.constants.has(value)) {
      this.constants.set(value, undefined);
      const text = this.evaluate(value)?.text;
      // An empty value is mostly a default, which is changed somewhere out of sight.
      if (text && text.length <= MAX_INLINED_LENGTH) this.constants.set(value, text);
    }
    return this.constants.get(value);
  }

  private evaluate(code: Code): MappedText | undefined {
    if (this.steps >= MAX_STEPS) return undefined;
    this.steps++;
    const text = this.evaluateKind(code);
    this.steps--;
    return text;
  }

  private evaluateKind(code: Code): MappedText | undefined {
    const [first] = code.children;
    switch (code.kind) {
      case "string":
        return this.literal(code);
      case "sum":
        return first && this.sum(code, first);
      case "through":
        return code.children.length === 1 ? this.evaluate(first!) : undefined;
      case "indented":
        return dedented(this.literal(first!));
      case "percent": {
        const format = first && this.evaluate(this.names.resolve(first));
        return format && this.strings.decode(format, CONVERSIONS);
      }
      case "call":
        return this.call(code);
      default:
        return undefined;
    }
  }

  private literal({ content, children }: Code): MappedText {
    const [outer, ...inner] = content!.quotings;
    const plain = (start: number, end: number): MappedText =>
      inner.reduce(
        (text, quoting) => this.strings.decode(text, quoting),
        this.strings.decode(this.source, outer!, { start, end: Math.max(start, end) }),
      );
    const pieces = children.flatMap((template, at) => [
      plain(children[at - 1]?.end ?? content!.start, template.start),
      this.part(template),
    ]);
    return concatenate([...pieces, plain(children.at(-1)?.end ?? content!.start, content!.end)]);
  }

  /** In `command += more`, the old text is this command's own. */
  private sum({ parent, children }: Code, first: Code): MappedText {
    const grows = parent?.kind === "assignment" && first.kind === "name" && parent.children[0]?.name === first.name;
    return concatenate(children.map((each) => (grows && each === first ? this.of(each) : this.part(each))));
  }

  private call(call: Code): MappedText | undefined {
    const [callee, ...args] = call.children as [Code, ...Code[]];
    if (/^(dedent|cleandoc)$/.test(callee.name) && args[0]) return dedented(this.of(args[0]));
    if (callee.kind !== "member" || !callee.children[0]) return undefined;
    const object = this.names.resolve(callee.children[0]);
    if (callee.name === "join" && args[0]) {
      // A list in a variable may have been changed since.
      const [list, glue] = args[0].kind === "list" ? [args[0], object] : [callee.children[0], args[0]];
      const separator = list.kind === "list" && list.children.length > 0 ? this.evaluate(glue)?.text : undefined;
      return separator === undefined ? undefined : this.joined(list.children, separator);
    }
    const method = METHODS.get(callee.name);
    const text = (method && args.length === 0) || callee.name === "format" ? this.evaluate(object) : undefined;
    if (!text || callee.name !== "format") return text && method?.(text);
    return this.strings.decode(text, FIELDS, undefined, (field) => this.fieldOf(call, field.slice(1, -1)));
  }

  private fieldOf(call: Code, name: string): string | undefined {
    const named = call.children.at(-1)!.kind === "object" ? call.children.at(-1)!.children : [];
    const value = named.find((entry) => entry.name === name)?.children[0];
    if (value) return this.constantOf(value);
    const takesLocals = named.some((entry) => /^\*\*\s*(locals|vars)\(\)$/.test(this.names.textOf(entry)));
    return takesLocals ? this.constantOf({ ...call, kind: "name", name, children: [], parent: call }) : undefined;
  }
}
