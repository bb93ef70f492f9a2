import type { Span } from "../../syntax/tree.js";
import { MAX_DEPTH } from "./code.js";

export interface Token extends Span {
  /** A word, an operator, a line end, or what opens a bracket, a string or a string's template. */
  text: string;
  type: "word" | "sign" | "group" | "string";
  /** What a group holds, or a string's templates. */
  inner: Token[];
}

const TOKEN =
  /[^\S\n]+|\\\n|(\/\/.*|\/\*[^]*?(?:\*\/|$)|^#!.*)|('''|"""|['"]|\$\/)|([\w$]+)|\?\.|\+=|->|[=!<>]=[=~]?|=~|<<|[^]/y;
const NAME_IN_STRING = /\$[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*/y;

export const closerOf = (quote: string): string => (quote === "$/" ? "/$" : quote);

/** Splits Groovy into tokens, with brackets matched. It accepts any text. */
export class Tokenizer {
  readonly comments: Span[] = [];
  private at = 0;

  constructor(private readonly text: string) {}

  /** Reads past the bracket that closes the current group. */
  read(depth = 0): Token[] {
    const tokens: Token[] = [];
    while (this.at < this.text.length) {
      const start = (TOKEN.lastIndex = this.at);
      const [text, comment, quote, word] = TOKEN.exec(this.text)!;
      this.at += text.length;
      if (comment) this.comments.push({ start, end: this.at });
      if (comment || /^(?:[^\S\n]|\\\n)/.test(text)) continue;
      if (depth > 0 && ")]}".includes(text)) break;
      const opens = depth < MAX_DEPTH / 4 && "([{".includes(text);
      const isString = quote !== undefined || (text === "/" && this.startsPattern(tokens.at(-1)));
      const inner = isString ? this.readString(text, depth) : opens ? this.read(depth + 1) : [];
      tokens.push({
        start,
        end: this.at,
        text,
        inner,
        type: isString ? "string" : opens ? "group" : word ? "word" : "sign",
      });
    }
    return tokens;
  }

  /** After a value, a slash divides. */
  private startsPattern(previous: Token | undefined): boolean {
    if (previous && previous.type !== "sign" && previous.text !== "return") return false;
    return /^(?:\\.|[^/\n]){1,500}\//.test(this.text.slice(this.at, this.at + 600).replaceAll("\\\\", ""));
  }

  private readString(quote: string, depth: number): Token[] {
    const { text } = this;
    const closer = closerOf(quote);
    const templates: Token[] = [];
    while (this.at < text.length && !text.startsWith(closer, this.at) && (quote.length > 1 || text[this.at] !== "\n")) {
      const start = (NAME_IN_STRING.lastIndex = this.at);
      const interpolates = text[start] === "$" && quote[0] !== "'";
      if (interpolates && text[start + 1] === "{" && depth < MAX_DEPTH / 4) {
        this.at += 2;
        const inner = this.read(depth + 1);
        templates.push({ start, end: this.at, text: "${", type: "group", inner });
      } else if (interpolates && NAME_IN_STRING.test(text)) {
        const end = (this.at = NAME_IN_STRING.lastIndex);
        const name: Token = { start: start + 1, end, text: text.slice(start + 1, end), type: "word", inner: [] };
        templates.push({ start, end, text: "$", type: "group", inner: [name] });
      } else {
        const escapes = quote === "$/" ? /^\$[$/]/ : quote === "/" ? /^\\\// : /^\\/;
        this.at += escapes.test(text.slice(start, start + 2)) ? 2 : 1;
      }
    }
    this.at = Math.min(text.length, this.at + (text.startsWith(closer, this.at) ? closer.length : 0));
    return templates;
  }
}
