import type { Dialect } from "../tree.js";
import { NO_PART, NO_WORD, newLit, newParts, newWord, present, toSlice } from "./go.js";
import type * as Raw from "./raw.js";
import { Scanner, TO_BRACKET, TO_PAREN } from "./scanner.js";
import type { Scan } from "./scanner.js";
import * as Token from "./tokens.js";

const TO_BRACE: Scan = { closer: "}", opener: "", quotes: "'\"" };
const TO_REGEX_END: Scan = { ...TO_PAREN, stops: " \t\r\n;&<>" };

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
export class WordParser extends Scanner {
  protected inSubstitution = false;

  constructor(
    text: string,
    protected readonly dialect: Dialect,
  ) {
    super(text);
  }

  protected override getWord(): Raw.Word {
    if (this.quote === Token.IN_REGEX) return this.regex();
    const first = this.wordPart();
    if (first === NO_PART) return NO_WORD;
    const parts = [first];
    for (let part; !this.spaced && (part = this.wordPart()) !== NO_PART;) parts.push(part);
    return newWord(newParts(parts));
  }

  /** After `=~`, a `|` is text, and between parentheses so are blanks and all other operators. */
  private regex(): Raw.Word {
    const start = this.pos.offs;
    this.quote = Token.IN_TEST;
    const { parts, close } = this.scan(start, start, TO_REGEX_END);
    this.resumeAfter({ end: close });
    return parts.length > 0 ? newWord(newParts(parts)) : NO_WORD;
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
        return this.resumeAfter(
          this.doubleParens(start, this.offset) ?? this.substitution(start, this.find("(", start) + 1, ")"),
        );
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
      if (this.text[this.pos.offs] !== closer || this.tok === Token.END_OF_FILE) this.failUnclosed(start, closer);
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
    // Such text after a name is an error when it runs. On another line, the brace most likely closes something else.
    const isBroken = /[\s"');]/.test(this.text.charAt(nameEnd ?? from));
    const mayBeNested = this.dialect === "zsh" && nameEnd === undefined;
    if (isBroken && !mayBeNested && this.text.slice(from, close).includes("\n")) this.failUnclosed(start, "}");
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
