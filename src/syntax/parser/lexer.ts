import { BACKSLASH, LINE_FEED, Reader, joinedEnd, withoutContinuations } from "./reader.js";
import * as Token from "./tokens.js";

const HASH = 35;
const LEFT_PAREN = 40;

const BLANK = 1;
const OPERATOR = 2;
const REDIRECTION = 3;
const QUOTE_OR_EXPANSION = 4;
const PATTERN_PREFIX = 5;
const ESCAPE = 6;

const CLASSES = new Uint8Array(128);
for (const [characters, kind] of [
  [" \t\r", BLANK],
  ["\n;&|()", OPERATOR],
  ["<>", REDIRECTION],
  ["'\"$`", QUOTE_OR_EXPANSION],
  ["?*+@!", PATTERN_PREFIX],
  ["\\", ESCAPE],
] as const) {
  for (const character of characters) CLASSES[character.charCodeAt(0)] = kind;
}

/** Operator characters on both sides of a line continuation. */
const CONTINUED_OPERATOR = /[&|;<>($]{1,2}(?:(?:\\\n)+[&|;<>({-]{1,2}){1,2}/y;
const LONG_OPERATOR = /^(?:&&|&>>?|\|[|&]|;;&?|;&|<<[-<]?|<[>&(]|>[>&|(]|\(\(|\$\(\(?|\$\{)/;

function classOf(code: number): number | undefined {
  return code < CLASSES.length ? CLASSES[code] : 0;
}

/**
 * Reads the tokens between commands and words. mvdan-sh's own way joins the next line to a comment that ends in a
 * backslash, and takes the `#` of `"$a"#b` for a comment.
 */
export class Lexer extends Reader {
  /** Where the last word part ended. A `)` before it did not end a word. */
  private partEnd = -1;
  /** Inside `${ list; }`, whose `}` may have more of a word after it. */
  protected inBraceSubstitution = false;

  /** Reads the first token of a list or an expression that starts at an offset. */
  protected startAt(offset: number): void {
    this.seek(offset);
    this.tok = Token.NO_TOKEN;
    this.next();
  }

  /** Reads on after a word part that was scanned. */
  protected resumeAfter<const T extends { end: number }>(part: T): T {
    this.partEnd = part.end;
    this.startAt(part.end);
    return part;
  }

  /** Makes the text from the current token's start up to `end` the current token. */
  protected takeToken(token: number, end: number): void {
    this.tok = token;
    this.val = withoutContinuations(this.text.slice(this.pos.offs, end));
    this.seek(end);
  }

  protected isAt(reservedWord: string): boolean {
    return this.tok === Token.LITERAL_WORD && this.val === reservedWord;
  }

  protected override next(): void {
    if (this.quote & Token.COMMAND_MODES) return this.nextInCommand();
    if (this.quote !== Token.IN_SCAN) return super.next();
    this.pos.offs = this.offset;
    this.tok = Token.NO_TOKEN;
  }

  private nextInCommand(): void {
    const { text, limit } = this;
    const from = this.offset;
    let at = from;
    this.spaced = false;
    while (at < limit) {
      const code = text.charCodeAt(at);
      if (classOf(code) === BLANK || (code === LINE_FEED && this.tok === Token.NEWLINE)) {
        this.spaced = true;
        at++;
      } else if (code === BACKSLASH && text.charCodeAt(at + 1) === LINE_FEED) {
        at += 2;
      } else if (code === HASH && this.startsWord(from)) {
        const end = this.find("\n", at);
        this.comments.push({ start: at, end, text: text.slice(at + 1, end) });
        at = end;
      } else break;
    }
    this.pos.offs = Math.min(at, limit);
    this.seek(at);
    if (at >= limit) this.tok = Token.END_OF_FILE;
    else if (this.r === LINE_FEED) this.endLine();
    else this.readToken(from);
  }

  /** Whether the token being read, after one that ended at `from`, is the first of its word. */
  protected startsWord(from: number): boolean {
    if (this.spaced || from === 0) return true;
    if (this.tok === Token.LITERAL) return false;
    const before = classOf(this.text.charCodeAt(from - 1));
    return from !== this.partEnd && (before === BLANK || before === OPERATOR || before === REDIRECTION);
  }

  private endLine(): void {
    this.spaced = true;
    this.tok = Token.NEWLINE;
    if (this.quote !== Token.IN_DELIMITER && this.heredocs.$length > this.buriedHdocs) this.doHeredocs();
  }

  protected readToken(from: number): void {
    const kind = classOf(this.r);
    if (kind === OPERATOR || kind === REDIRECTION || kind === QUOTE_OR_EXPANSION) this.tok = this.regToken(this.r);
    else if (kind === PATTERN_PREFIX && this.opensPattern(this.offset)) this.tok = Token.PATTERN;
    else if (this.inBraceSubstitution && this.text[this.offset] === "}" && this.startsWord(from)) {
      this.takeToken(Token.LITERAL_WORD, this.offset + 1);
    } else this.advanceLitNone();
  }

  protected override regToken(rune: number): number {
    return this.splitOperator() ?? super.regToken(rune);
  }

  protected override dqToken(rune: number): number {
    return this.splitOperator() ?? super.dqToken(rune);
  }

  /** Line continuations are gone before a shell looks for operators. */
  private splitOperator(): number | undefined {
    const { text, offset } = this;
    if (text.charCodeAt(offset + 1) !== BACKSLASH && text.charCodeAt(offset + 2) !== BACKSLASH) return undefined;
    const end = this.matchEnd(CONTINUED_OPERATOR, offset) ?? offset;
    const operator = LONG_OPERATOR.exec(withoutContinuations(text.slice(offset, end)))?.[0];
    if (operator === undefined) return undefined;
    this.seek(joinedEnd(text, offset, operator.length));
    return Token.tokenOf(operator);
  }

  /** `name@()` defines a function. */
  private opensPattern(at: number): boolean {
    return (
      this.text.charCodeAt(at + 1) === LEFT_PAREN && this.text[at + 2] !== ")" && this.lang !== Token.POSIX_VARIANT
    );
  }

  protected override tokenizeGlob(): boolean {
    return false;
  }

  protected override advanceLitNone(): void {
    const { text, limit } = this;
    let token = Token.LITERAL_WORD;
    let at = this.offset;
    for (; at < limit; at++) {
      const kind = classOf(text.charCodeAt(at));
      if (kind === 0) continue;
      if (kind === ESCAPE) at++;
      else if (kind !== PATTERN_PREFIX || (at > this.offset && this.opensPattern(at))) {
        if (kind === REDIRECTION) token = this.tokenBeforeRedirection(at);
        else if (kind === QUOTE_OR_EXPANSION || kind === PATTERN_PREFIX) token = Token.LITERAL;
        break;
      }
    }
    this.takeToken(token, Math.min(at, limit));
  }

  private tokenBeforeRedirection(at: number): number {
    if (this.text.charCodeAt(at + 1) === LEFT_PAREN) return Token.LITERAL;
    const isDescriptor = /^(\d+|\{[A-Za-z_]\w*(\[\w+\])?\})$/.test(this.text.slice(this.offset, at));
    // As the 1 in `[[ 1<2 ]]` and in `>&1>file`.
    const isOperand = this.quote === Token.IN_TEST ? !this.isAt("]]") : /^[<>]&$/.test(Token.tokenText(this.tok));
    return isDescriptor && !isOperand && this.startsWord(this.offset) ? Token.DESCRIPTOR : Token.LITERAL_WORD;
  }
}
