import type { Dialect } from "../tree.js";
import { NO_PART, NO_WORD, newLit, newParts, newWord, present, toSlice } from "./go.js";
import { Lexer } from "./lexer.js";
import type * as Raw from "./raw.js";
import * as Token from "./tokens.js";

/** Where a scan stops, what it counts as nesting, and which quotes it honours. */
export interface Scan {
  closer: string;
  opener: string;
  quotes: string;
}

export const TO_PAREN: Scan = { closer: ")", opener: "(", quotes: "'\"" };
export const TO_BRACKET: Scan = { closer: "]", opener: "[", quotes: "'\"" };
const TO_BRACE: Scan = { closer: "}", opener: "", quotes: "'\"" };
const TO_QUOTE: Scan = { closer: '"', opener: "", quotes: "" };

const SHORT_NAME = /[A-Za-z_]\w*|[\d@*#$?!-]/y;
const NO_STOPS = toSlice<string>([]);
const STOP_AT_BRACE = toSlice(["}"]);
const WHOLE_ARRAY = /[@*]\]/y;
const APOSTROPHE_IN_DEFAULT = /\$\{\w+:?[-+=?][^{}'"]*'/y;
/** zsh's flags and modifiers, which precede the name. */
const BEFORE_NAME = /(\([^()]{0,80}\))?[=~^]*([#+!](?=[\w@*]))?/y;
const NAME = /\w+|[@*?]/y;

/**
 * Reads word parts. A shell first finds where an expansion ends, and looks inside only when it runs. So what mvdan-sh
 * cannot read there is scanned again, for its end and for the expansions that it holds.
 */
export class WordParser extends Lexer {
  /** The first quote that ran over a line's end and was closed by what looks like another opening quote. */
  suspectQuote: number | undefined;
  protected inSubstitution = false;
  private inDoubleQuotes = false;

  constructor(
    text: string,
    protected readonly dialect: Dialect,
  ) {
    super(text);
  }

  protected override getWord(): Raw.Word {
    const first = this.wordPart();
    if (first === NO_PART) return NO_WORD;
    const parts = [first];
    for (let part; !this.spaced && (part = this.wordPart()) !== NO_PART;) parts.push(part);
    return newWord(newParts(parts));
  }

  protected override wordPart(): Raw.Part {
    const start = this.pos.offs;
    switch (this.tok) {
      case Token.LITERAL:
      case Token.LITERAL_WORD: {
        const literal = newLit(start, this.offset, this.val);
        this.next();
        return literal;
      }
      case Token.DOUBLE_QUOTE:
      case Token.DOLLAR_DOUBLE_QUOTE:
        return this.resumeAfter(this.doubleQuoted(start));
      case Token.DOLLAR:
        return this.dollar(start);
      case Token.SINGLE_QUOTE:
      case Token.DOLLAR_SINGLE_QUOTE:
        return this.resumeAfter({ kind: "SingleQuoted", start, end: this.quoteEnd(start, this.offset, "'") });
      case Token.BACKTICK:
        return this.resumeAfter({ kind: "Backticks", start, end: this.quoteEnd(start, start + 1, "`") });
      case Token.DOLLAR_BRACE:
        return this.braced(start);
      case Token.DOLLAR_PAREN:
      case Token.PROCESS_IN:
      case Token.PROCESS_OUT:
        return this.resumeAfter(this.substitution(start, this.offset, ")"));
      case Token.DOLLAR_DOUBLE_PAREN:
        return this.resumeAfter(this.doubleParens(start, start + 3) ?? this.substitution(start, start + 2, ")"));
      case Token.DOLLAR_BRACKET:
        return this.resumeAfter(this.bracketed(start, this.offset));
      case Token.PATTERN:
        return this.resumeAfter(this.pattern(start, this.find("(", start) + 1, TO_PAREN));
      default:
        return NO_PART;
    }
  }

  protected dollar(start: number): Raw.Part {
    const end = this.matchEnd(SHORT_NAME, start + 1);
    // What is left is a lone `$`, or a name that a line continuation may split.
    if (end === undefined || this.text.startsWith("\\\n", end)) return super.wordPart();
    const name = { start: start + 1, end };
    return this.resumeAfter({ kind: "Reference", start, end, name, length: false, index: undefined });
  }

  /** Splits text into literals and expansions. Without a closer it reads up to the limit. */
  protected scan(start: number, from: number, { closer, opener, quotes }: Scan): { parts: Raw.Part[]; close: number } {
    const { text, limit } = this;
    const parts: Raw.Part[] = [];
    let literalStart = from;
    let at = from;
    for (let depth = 0; at < limit;) {
      const character = text.charAt(at);
      if (character === closer && depth-- === 0) break;
      if (character === "$" || character === "`" || (quotes !== "" && quotes.includes(character))) {
        if (at > literalStart) parts.push(newLit(literalStart, at));
        parts.push(this.partAt(at, quotes.includes("'")));
        literalStart = at = this.offset;
      } else {
        if (character === opener) depth++;
        at += character === "\\" ? 2 : 1;
      }
    }
    at = Math.min(at, limit);
    this.seek(at);
    if (at === limit && closer !== "") this.failUnclosed(start, from, closer);
    if (at > literalStart) parts.push(newLit(literalStart, at));
    return { parts, close: at };
  }

  private partAt(at: number, unquoted: boolean): Raw.Part {
    const { quote } = this;
    this.seek(at);
    this.pos.offs = at;
    this.quote = Token.IN_SCAN;
    this.tok = unquoted ? this.regToken(this.r) : this.dqToken(this.r);
    const part = this.wordPart();
    this.quote = quote;
    return part;
  }

  private failUnclosed(start: number, from: number, closer: string): never {
    return this.fail(start, `this ${this.text.slice(start, from)} has no closing ${closer}`);
  }

  private doubleQuoted(start: number): Raw.Sequence {
    const outer = this.inDoubleQuotes;
    this.inDoubleQuotes = true;
    try {
      const { parts, close } = this.scan(start, this.offset, TO_QUOTE);
      this.noteSuspectQuote(start, close);
      return { kind: "DoubleQuoted", start, end: close + 1, parts };
    } finally {
      this.inDoubleQuotes = outer;
    }
  }

  private quoteEnd(start: number, from: number, quote: string): number {
    const { text, limit } = this;
    let close = from;
    if (text[start] === "'") close = this.find(quote, from);
    else while (close < limit && text[close] !== quote) close += text[close] === "\\" ? 2 : 1;
    if (close >= limit) {
      this.seek(limit);
      this.failUnclosed(start, from, quote);
    }
    this.noteSuspectQuote(start, close);
    return close + 1;
  }

  private noteSuspectQuote(start: number, close: number): void {
    const { text } = this;
    const before = text[close - 1];
    if (this.suspectQuote !== undefined || (before !== " " && before !== "=")) return;
    if (!/[\s;)|&'"]/.test(text[close + 1] ?? " ") && text.slice(start, close).includes("\n"))
      this.suspectQuote = start;
  }

  protected pattern(start: number, from: number, scan: Scan): Raw.Sequence {
    const { parts, close } = this.scan(start, from, scan);
    return { kind: "Pattern", start, end: close + 1, parts: [newLit(start, from), ...parts, newLit(close, close + 1)] };
  }

  protected substitution(start: number, from: number, closer: ")" | "}"): Raw.Substitution {
    const { quote, buriedHdocs, inSubstitution, inBraceSubstitution, inDoubleQuotes } = this;
    this.quote = Token.IN_PARENTHESES;
    this.buriedHdocs = this.heredocs.$length;
    this.inSubstitution = true;
    this.inBraceSubstitution = closer === "}";
    this.inDoubleQuotes = false;
    try {
      this.startAt(from);
      const [body] = this.stmtList(closer === "}" ? STOP_AT_BRACE : NO_STOPS);
      if (this.text[this.pos.offs] !== closer || this.tok === Token.END_OF_FILE) this.failUnclosed(start, from, closer);
      return { kind: "Substitution", start, end: this.pos.offs + 1, body };
    } finally {
      this.quote = quote;
      this.buriedHdocs = buriedHdocs;
      this.inSubstitution = inSubstitution;
      this.inBraceSubstitution = inBraceSubstitution;
      this.inDoubleQuotes = inDoubleQuotes;
    }
  }

  private braced(start: number): Raw.Part {
    const from = this.offset;
    const first = this.text.charAt(from);
    if (first === " " || first === "\t" || first === "\n" || first === "|") {
      const substitution = this.attempt(start, () => this.substitution(start, from + 1, "}"));
      if (substitution) return this.resumeAfter(substitution);
    } else if (this.mayReadStrictly(start)) {
      const parameter = this.attempt(start, () => this.paramExp());
      if (parameter) return parameter;
    }
    return this.resumeAfter(this.unknownParameter(start, from));
  }

  /** Only bash pairs the apostrophe of `"${x:-it's}"` with a later one. */
  private get apostropheIsText(): boolean {
    return this.inDoubleQuotes && this.dialect !== "bash" && this.dialect !== "bats";
  }

  protected mayReadStrictly(start: number): boolean {
    return !this.apostropheIsText || this.matchEnd(APOSTROPHE_IN_DEFAULT, start) === undefined;
  }

  private unknownParameter(start: number, from: number): Raw.Sequence {
    const nameStart = this.matchEnd(BEFORE_NAME, from) ?? from;
    const nameEnd = this.matchEnd(NAME, nameStart);
    const scan = {
      ...TO_BRACE,
      opener: this.dialect === "zsh" && !this.inDoubleQuotes ? "{" : "",
      quotes: this.apostropheIsText ? '"' : TO_BRACE.quotes,
    };
    const { parts, close } = this.scan(start, nameEnd ?? nameStart, scan);
    // Blanks after the name are an error when it runs. Most likely the brace that was found belongs to something else.
    const isBroken =
      /[\s"');]/.test(this.text.charAt(nameEnd ?? start + 2)) && (nameEnd !== undefined || this.dialect !== "zsh");
    if (isBroken && this.text.slice(from, close).includes("\n")) this.failUnclosed(start, from, "}");
    if (nameEnd !== undefined) {
      const name = { start: nameStart, end: nameEnd };
      parts.unshift({ kind: "Reference", ...name, name, length: false, index: undefined });
    }
    return { kind: "Unknown", start, end: close + 1, parts };
  }

  /** Arithmetic as mvdan-sh knows it, if `closer` follows it. */
  protected strictArithmetic(start: number, from: number, closer: string): Raw.Arithmetic | undefined {
    return this.attempt(from, () => {
      const { quote, buriedHdocs } = this;
      this.quote = Token.IN_ARITHMETIC;
      this.buriedHdocs = this.heredocs.$length;
      this.startAt(from);
      const expression = present(this.arithmExpr(false));
      this.quote = quote;
      this.buriedHdocs = buriedHdocs;
      const atEnd = this.tok === Token.END_OF_FILE;
      const close = atEnd ? this.limit : this.pos.offs;
      if (closer === "" ? !atEnd : atEnd || !this.text.startsWith(closer, close)) return undefined;
      return { kind: "Arithmetic", start, end: close + closer.length, expression };
    });
  }

  /** Any text, as one word: `$a $operator $b`, or the key in `${map[a b]}`. */
  protected looseArithmetic(start: number, from: number, scan: Scan): Raw.Arithmetic {
    const { parts, close } = this.scan(start, from, scan);
    const expression = parts.length > 0 ? newWord(newParts(parts)) : undefined;
    return { kind: "Arithmetic", start, end: close + 1, expression };
  }

  /** Undefined when the two parentheses do not close together, and so open subshells. */
  protected doubleParens(start: number, from: number): Raw.Arithmetic | undefined {
    const loosely = (): Raw.Arithmetic | undefined => {
      const inner = this.looseArithmetic(start, from, TO_PAREN);
      return this.text[inner.end] === ")" && inner.end < this.limit ? { ...inner, end: inner.end + 1 } : undefined;
    };
    return this.strictArithmetic(start, from, "))") ?? this.attempt(from, loosely);
  }

  protected bracketed(start: number, from: number): Raw.Arithmetic {
    const isWholeArray = this.matchEnd(WHOLE_ARRAY, from) !== undefined;
    const strict = isWholeArray ? undefined : this.strictArithmetic(start, from, "]");
    return strict ?? this.looseArithmetic(start, from, TO_BRACKET);
  }

  protected override eitherIndex(): Raw.Arithmetic {
    return this.resumeAfter(this.bracketed(this.pos.offs, this.pos.offs + 1));
  }

  /** The whole text as one arithmetic expression. */
  readArithmetic(): Raw.Expression | undefined {
    return this.strictArithmetic(0, 0, "")?.expression;
  }
}
