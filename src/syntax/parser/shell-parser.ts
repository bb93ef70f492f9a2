import type { Span } from "../tree.js";
import { CallParser } from "./call-parser.js";
import { NO_REDIRECTS, NO_STATEMENT, newLit, newParts, newPos, newWord, present, toArray } from "./go.js";
import type * as Raw from "./raw.js";
import { ParseFailure } from "./reader.js";
import { TO_PAREN } from "./scanner.js";
import type { Scan } from "./scanner.js";
import * as Token from "./tokens.js";

const TO_SEMICOLON: Scan = { ...TO_PAREN, closer: ";", opener: "" };
const TO_LIMIT: Scan = { ...TO_PAREN, closer: "", opener: "" };
const NAMED_COPROCESS = /\$?\w+[ \t]+(?=[{(]|(?:if|while|until|for|case|\[\[)\s)/y;
const MARKED_AS_TEST = /(?:\(\))?[ \t]+\{[ \t]+#[ \t]*@test[ \t]*$/my;
/** bats takes all up to the line's last `{` after a blank for the title. */
const TEST_TITLE = /[ \t]+\S.*(?<=[ \t])(?=\{)/y;
const KSH_COPROCESS = /\|&(?=[ \t]*(?:[\n#]|$))/y;
/** Reserved in bash alone, so elsewhere a function may have such a name. */
const BASH_WORD_DEFINED = /(?:time|select|coproc|function)[ \t]*\([ \t]*\)/y;

/**
 * Reads statements, with the valid forms that mvdan-sh refuses. Each class below replaces a few steps of the one before:
 * mvdan-sh's parser, Reader, Lexer, Scanner, WordParser, HereDocumentParser, CallParser. zsh adds two more above.
 */
export class ShellParser extends CallParser {
  /** Where the last test's body starts. bats puts a command of its own there, so the rest may be empty. */
  private testBodyStart = -1;

  /** Starts afresh at an offset where a top-level statement may begin. */
  restart(offset: number, asPosix = false): void {
    this.lang = asPosix ? Token.POSIX_VARIANT : this.usualVariant;
    this.quote = Token.IN_SCRIPT;
    this.limit = this.text.length;
    this.heredocs = NO_REDIRECTS;
    this.buriedHdocs = 0;
    this.comments = [];
    this.startAt(offset);
  }

  private get usualVariant(): number {
    return this.dialect === "bats" ? Token.BATS_VARIANT : Token.BASH_VARIANT;
  }

  /** Where the next top-level statement starts, or undefined at the end of the text. */
  nextStart(): number | undefined {
    this.got(Token.NEWLINE);
    return this.tok === Token.END_OF_FILE ? undefined : this.pos.offs;
  }

  /** The next top-level statement, and those that stand between it and the bodies of its here-documents. */
  readStatements(): Raw.Stmt[] {
    const statements: Raw.Stmt[] = [];
    this.suspectQuote = undefined;
    do {
      const statement = this.getStmt(true, false, false);
      if (statement === NO_STATEMENT) this.invalidStmtStart();
      statements.push(statement);
      if (this.tok === Token.END_OF_FILE) break;
      if (this.tok !== Token.NEWLINE && statement.Semicolon.lineCol === 0) {
        if (this.stopToken()) this.invalidStmtStart();
        this.fail(this.pos.offs, "statements must be separated by &, ; or a newline");
      }
    } while (this.heredocs.$length > 0);
    this.lang = this.usualVariant;
    return statements;
  }

  protected override readToken(from: number): void {
    const end = this.dialect === "ksh" ? this.matchEnd(KSH_COPROCESS, this.offset) : undefined;
    if (end === undefined) super.readToken(from);
    else this.takeToken(Token.AMPERSAND, end);
  }

  protected override invalidStmtStart(): void {
    if (Token.tokenText(this.tok) === ";;") this.fail(this.pos.offs, ";; can only be used in a case clause");
    super.invalidStmtStart();
  }

  /** `gotStmtPipe` reads the `!`, so that it may be repeated, stand alone or follow `time`. */
  protected override gotRsrv(word: string): [Raw.Pos, boolean] {
    const pos = newPos(this.pos.offs);
    const found = word !== "!" && this.isAt(word);
    if (found) this.next();
    return [pos, found];
  }

  /** Where a negation can stand, `!(` is one, and not a pattern. */
  private splitNegation(): void {
    if (this.tok === Token.PATTERN && this.text[this.pos.offs] === "!") {
      this.takeToken(Token.LITERAL_WORD, this.pos.offs + 1);
    }
  }

  protected override gotStmtPipe(statement: Raw.Stmt, inPipeline: boolean): Raw.Stmt {
    this.splitNegation();
    if (this.isAt("else")) this.fail(this.pos.offs, '"else" can only be used in an if');
    if (this.isAt("!") && (!inPipeline || this.dialect === "ksh")) {
      this.next();
      statement.Cmd = { kind: "Negation", command: present(this.gotStmtPipe(this.stmt(this.pos), inPipeline)) };
      return statement;
    }
    if (this.tok === Token.LITERAL_WORD && this.dialect !== "zsh") {
      if (this.matchEnd(BASH_WORD_DEFINED, this.pos.offs) !== undefined) this.tok = Token.LITERAL;
    }
    return super.gotStmtPipe(statement, inPipeline);
  }

  /** Only zsh does without a command there. */
  private refuseEmpty(list: Raw.Slice<Raw.Stmt>, opener: string, start: number): void {
    if (list.$length > 0 || this.dialect === "zsh") return;
    throw new ParseFailure(start, `"${opener}" must be followed by a command; ":" is one that does nothing`, true);
  }

  protected override followStmts(
    keyword: string,
    pos: Raw.Pos,
    stops: Raw.Slice<string>,
  ): [Raw.Slice<Raw.Stmt>, unknown] {
    const start = pos.offs;
    const mayBeEmpty = this.dialect === "ksh" && this.tok === Token.SEMICOLON;
    const list = super.followStmts(keyword, pos, stops);
    if (!mayBeEmpty && toArray(stops).some((stop) => this.isAt(stop))) this.refuseEmpty(list[0], keyword, start);
    return list;
  }

  protected override block(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    super.block(statement);
    // FreeBSD's sh takes `{ }`, and its scripts use that for functions that do nothing.
    if (start !== this.testBodyStart && this.dialect !== "sh")
      this.refuseEmpty((statement.Cmd as Raw.Block).Stmts, "{", start);
  }

  protected override subshell(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    super.subshell(statement);
    this.refuseEmpty((statement.Cmd as Raw.Block).Stmts, "(", start);
  }

  protected override testExprBase(): Raw.Expression {
    this.splitNegation();
    return super.testExprBase();
  }

  protected override arithmExpCmd(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    const hasArithmeticCommand = !["sh", "dash", "ash"].includes(this.dialect);
    const arithmetic = hasArithmeticCommand ? this.doubleParens(start, this.offset) : this.bashism(start);
    if (arithmetic) {
      statement.Cmd = arithmetic;
      this.startAt(arithmetic.end);
    } else {
      this.pos.offs = start;
      this.takeToken(Token.LEFT_PAREN, start + 1);
      this.subshell(statement);
    }
  }

  /** In a POSIX shell `((cd a; ls))` is two subshells. */
  private bashism(start: number): Raw.Arithmetic | undefined {
    return this.strictArithmetic(start, this.offset, "))");
  }

  protected override loop(forPos: Raw.Pos): Raw.ForClause["Loop"] {
    return this.tok === Token.DOUBLE_LEFT_PAREN ? this.arithmeticLoop() : super.loop(forPos);
  }

  protected arithmeticLoop(): Raw.ForClause["Loop"] {
    const start = this.pos.offs;
    const clause = (from: number): Raw.Arithmetic =>
      this.strictArithmetic(from, from, ";") ?? this.looseArithmetic(start, from, TO_SEMICOLON);
    const init = clause(this.offset);
    const test = clause(init.end);
    const step = this.doubleParens(start, test.end) ?? this.fail(start, "this (( has no closing ))");
    this.startAt(step.end);
    this.got(Token.SEMICOLON);
    this.got(Token.NEWLINE);
    return { kind: "CStyleLoop", Init: init.expression, Cond: test.expression, Post: step.expression };
  }

  protected override coprocClause(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    this.next();
    const afterName = /^(if|while|until)$/.test(this.val) ? undefined : this.matchEnd(NAMED_COPROCESS, this.pos.offs);
    if (afterName !== undefined) this.startAt(afterName);
    statement.Cmd = { kind: "Coprocess", command: this.body(start, '"coproc" must be followed by a command') };
  }

  protected override define(statement: Raw.Stmt, name: Span, keyword: boolean): void {
    const isTest = this.dialect === "bats" && this.matchEnd(MARKED_AS_TEST, name.end) !== undefined;
    if (isTest) this.testBodyStart = this.pos.offs;
    super.define(statement, name, keyword);
    if (!isTest || statement.Cmd.kind !== "Definition") return;
    const title = newWord(newParts([newLit(name.start, name.end)]));
    statement.Cmd = { kind: "Test", title, body: statement.Cmd.body };
  }

  protected override testDecl(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    const complaint = "@test must be followed by a title and a { on the same line";
    const brace = this.matchEnd(TEST_TITLE, this.offset) ?? this.fail(start, complaint);
    const written = this.text.slice(this.offset, brace);
    const title = this.title(brace - written.trimStart().length, this.offset + written.trimEnd().length);
    this.testBodyStart = this.pos.offs = brace;
    this.takeToken(Token.LITERAL_WORD, brace + 1);
    statement.Cmd = { kind: "Test", title, body: this.body(start, complaint) };
  }

  /** A title need not be shell: its quotes may not pair. */
  private title(start: number, end: number): Raw.Word {
    const { limit } = this;
    this.limit = end;
    const scanned = this.attempt(start, () => this.scan(start, start, TO_LIMIT));
    this.limit = limit;
    return newWord(newParts(scanned?.parts ?? [newLit(start, end)]));
  }
}
