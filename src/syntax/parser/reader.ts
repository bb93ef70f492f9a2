import type { Comment } from "../tree.js";
import {
  BLANK_FIELDS,
  GoParser,
  NO_COMMENTS,
  newLit,
  newParts,
  newPos,
  newStmt,
  newWord,
  toArray,
  toSlice,
} from "./go.js";
import type { Formatted } from "./go.js";
import type * as Raw from "./raw.js";

export const LINE_FEED = 10;
export const BACKSLASH = 92;

// mvdan-sh takes two code points for signals.
const END_RUNE = 128;
const CONTINUATION_RUNE = 129;
const NON_ASCII_RUNE = 130;

/** How many characters may be read a second time, which keeps the time linear whatever the input. */
const REREADS_PER_CHARACTER = 6;
const REREADS_IN_ANY_TEXT = 200_000;
/** What a failure costs in itself, in characters. */
const FAILURE_COST = 10;

const TOKEN_NAMES = new Map([
  ["EOF", "the end of the script"],
  ["Newl", "the end of the line"],
  ["Lit", "a word"],
  ["LitWord", "a word"],
  ["LitRedir", "a redirection"],
]);

export class ParseFailure extends Error {
  constructor(
    readonly offset: number,
    message: string,
    readonly emptyBody = false,
  ) {
    super(message);
  }
}

export function withoutContinuations(text: string): string {
  return text.includes("\\\n") ? text.replaceAll("\\\n", "") : text;
}

/** The offset after `length` characters, not counting the line continuations among them. */
export function joinedEnd(text: string, start: number, length: number): number {
  let end = start;
  for (let count = 0; count < length; count++, end++) while (text.startsWith("\\\n", end)) end += 2;
  return end;
}

function describe(value: Formatted | undefined): string {
  return typeof value?.$val === "string" ? value.$val : (value?.String?.() ?? "");
}

/**
 * Puts mvdan-sh's parser on a JavaScript string instead of a stream of bytes. That makes offsets UTF-16, saves most of
 * its time, and lets it go back to read a construct in another way.
 */
export class Reader extends GoParser {
  /** Those read so far; the caller may take them. */
  comments: Comment[] = [];
  /** Nothing at or after this offset is read. */
  protected limit: number;
  private literalStart = 0;
  private rereadsLeft: number;

  constructor(protected readonly text: string) {
    super(...BLANK_FIELDS);
    this.limit = text.length;
    this.rereadsLeft = REREADS_IN_ANY_TEXT + REREADS_PER_CHARACTER * text.length;
    this.pos = newPos(0);
  }

  /** The offset of the first character that is in no token yet. */
  protected get offset(): number {
    return this.bsp - this.w;
  }

  protected seek(offset: number): void {
    this.bsp = offset;
    this.r = 0;
    this.rune();
  }

  /** The end of what a sticky pattern matches at an offset. */
  protected matchEnd(pattern: RegExp, offset: number): number | undefined {
    pattern.lastIndex = offset;
    return pattern.test(this.text) && pattern.lastIndex <= this.limit ? pattern.lastIndex : undefined;
  }

  /** The offset of the next `search`, or else the limit. */
  protected find(search: string, from: number): number {
    const found = this.text.indexOf(search, from);
    return found < 0 || found > this.limit ? this.limit : found;
  }

  protected fail(offset: number, message: string): never {
    throw new ParseFailure(offset, message);
  }

  /** Whether the text from an offset to the current one may be read again. */
  mayReread(from: number): boolean {
    this.rereadsLeft -= FAILURE_COST + Math.max(0, this.bsp - from);
    return this.rereadsLeft > 0;
  }

  /** Undefined when `read` fails or gives up. The caller then seeks to where it wants to go on. */
  protected attempt<T>(from: number, read: () => T | undefined): T | undefined {
    const { quote, buriedHdocs, heredocs, limit } = this;
    const commentCount = this.comments.length;
    let failure: ParseFailure | undefined;
    try {
      const result = read();
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof ParseFailure)) throw error;
      failure = error;
    }
    if (!this.mayReread(from)) throw failure ?? new ParseFailure(from, "too much of this script is ambiguous");
    Object.assign(this, { quote, buriedHdocs, heredocs, limit });
    this.comments.length = commentCount;
    return undefined;
  }

  protected override rune(): number {
    const at = this.bsp;
    this.w = 1;
    if (at >= this.limit) {
      this.bsp = this.limit + 1;
      return (this.r = END_RUNE);
    }
    const code = this.text.charCodeAt(at);
    this.bsp = at + 1;
    if (code === BACKSLASH && this.r !== BACKSLASH && this.peekByte(LINE_FEED)) {
      this.bsp = at + 2;
      this.w = 2;
      return (this.r = CONTINUATION_RUNE);
    }
    return (this.r = code < END_RUNE ? code : NON_ASCII_RUNE);
  }

  protected override peekByte(byte: number): boolean {
    return this.bsp < this.limit && this.text.charCodeAt(this.bsp) === byte;
  }

  protected override nextPos(): Raw.Pos {
    return newPos(this.offset);
  }

  protected override newLit(): void {
    this.literalStart = this.offset;
  }

  protected override endLit(): string {
    return withoutContinuations(this.text.slice(this.literalStart, this.offset));
  }

  protected override posErr(pos: Raw.Pos, format: string, values: Raw.Slice<Formatted>): void {
    const rest = [...toArray(values)];
    const fill = (verb: string): string => {
      if (verb === "%%") return "%";
      return verb === "%q" ? `"${describe(rest.shift())}"` : describe(rest.shift());
    };
    const message = format.replaceAll(/%./g, fill);
    this.fail(
      pos.offs,
      message.replace(/(?<=^reached |operator: )\w+/, (token) => TOKEN_NAMES.get(token) ?? token),
    );
  }

  protected override langErr(pos: Raw.Pos, feature: string): void {
    this.fail(pos.offs, `this shell has no ${feature}`);
  }

  // The originals allocate in batches, which is fast in Go and slow in JavaScript.
  protected override lit(pos: Raw.Pos, value: string): Raw.Lit {
    return newLit(pos.offs, this.offset, value);
  }

  protected override word(parts: Raw.Slice<Raw.Part>): Raw.Word {
    return newWord(parts);
  }

  protected override wps(part: Raw.Part): Raw.Slice<Raw.Part> {
    return newParts([part]);
  }

  protected override stmt(pos: Raw.Pos): Raw.Stmt {
    return newStmt(pos.offs);
  }

  protected override stmtList(stops: Raw.Slice<string>): [Raw.Slice<Raw.Stmt>, unknown] {
    const statements: Raw.Stmt[] = [];
    this.stmts((statement) => statements.push(statement) > 0, stops);
    return [toSlice(statements), NO_COMMENTS];
  }
}
