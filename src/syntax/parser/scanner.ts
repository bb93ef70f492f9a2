import { newLit } from "./go.js";
import { Lexer } from "./lexer.js";
import type * as Raw from "./raw.js";
import * as Token from "./tokens.js";

/** Where a scan stops, what it counts as nesting, and which quotes it honours. */
export interface Scan {
  closer: string;
  opener: string;
  quotes: string;
  /** Outside all nesting these end the scan too, as does the limit. */
  stops?: string;
}

export const TO_PAREN: Scan = { closer: ")", opener: "(", quotes: "'\"" };
export const TO_BRACKET: Scan = { closer: "]", opener: "[", quotes: "'\"" };
const TO_QUOTE: Scan = { closer: '"', opener: "", quotes: "" };
const OPENER = /[$<>=?*+@!]?\(\(?|\$?./sy;

/** Finds where quotes and brackets close, and the expansions between them, without parsing anything else. */
export class Scanner extends Lexer {
  /** The first quote that ran over a line's end and was closed by what looks like another opening quote. */
  suspectQuote: number | undefined;
  protected inDoubleQuotes = false;

  /** Splits text into literals and expansions. Without a closer it reads up to the limit. */
  protected scan(
    start: number,
    from: number,
    { closer, opener, quotes, stops }: Scan,
  ): { parts: Raw.Part[]; close: number } {
    const { text, limit } = this;
    const parts: Raw.Part[] = [];
    let literalStart = from;
    let at = from;
    let depth = 0;
    while (at < limit) {
      const character = text.charAt(at);
      if (depth === 0 && (character === closer || stops?.includes(character))) break;
      if (character === closer) depth--;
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
    if (at === limit && closer !== "" && (!stops || depth > 0)) this.failUnclosed(start, closer);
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

  protected failUnclosed(start: number, closer: string): never {
    const opener = this.text.slice(start, this.matchEnd(OPENER, start));
    return this.fail(start, `this ${opener} has no closing ${closer}`);
  }

  protected doubleQuoted(start: number): Raw.Sequence {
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

  protected quoteEnd(start: number, from: number, quote: string): number {
    const { text, limit } = this;
    let close = from;
    if (text[start] === "'") close = this.find(quote, from);
    else while (close < limit && text[close] !== quote) close += text[close] === "\\" ? 2 : 1;
    if (close >= limit) {
      this.seek(limit);
      this.failUnclosed(start, quote);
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
}
