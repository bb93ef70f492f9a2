import { NO_POS, NO_STATEMENT, newLit, newParts, newPos, newWord, present, toSlice } from "./go.js";
import type * as Raw from "./raw.js";
import { TO_BRACKET, TO_PAREN } from "./scanner.js";
import * as Token from "./tokens.js";
import { ZshWordParser } from "./zsh-word-parser.js";

const BRACE_EXPANSION = /\{[\w-]*,/y;
const MORE_OF_PATTERN = /[^\s;]|[ \t]*[|)]/y;

/** A loop's or a branch's commands, and the word that closed them if there was one. */
type Body = [commands: Raw.Slice<Raw.Stmt>, closer: Raw.Pos];

/** Reads zsh's commands, with the short forms that do without `then`, `do` and a `;` before `}`. */
export class ZshParser extends ZshWordParser {
  /** A `;` may stand wherever an empty line may. */
  protected override got(token: number): boolean {
    if (token !== Token.NEWLINE || !(this.quote & Token.COMMAND_MODES)) return super.got(token);
    let found = false;
    while (super.got(Token.NEWLINE) || super.got(Token.SEMICOLON)) found = true;
    return found;
  }

  protected override gotStmtPipe(statement: Raw.Stmt, inPipeline: boolean): Raw.Stmt {
    this.splitOpeningBrace();
    return super.gotStmtPipe(statement, inPipeline);
  }

  protected override endsCall(): boolean {
    return this.isAt("}") || super.endsCall();
  }

  protected override get mayHaveSeveralNames(): boolean {
    return true;
  }

  protected override callExpr(statement: Raw.Stmt): void {
    if (statement.Redirs.$length === 0 && this.isAt("foreach")) this.forClause(statement);
    else if (statement.Redirs.$length === 0 && this.isAt("repeat")) this.repeat(statement);
    else super.callExpr(statement);
  }

  private wordsUntil(isEnd: () => boolean): Raw.Word[] {
    const words: Raw.Word[] = [];
    for (let word; !isEnd() && (word = present(this.getWord()));) words.push(word);
    return words;
  }

  private get atBrace(): boolean {
    this.splitOpeningBrace();
    return this.isAt("{");
  }

  private group(): Raw.Stmt {
    const statement = this.stmt(this.pos);
    super.block(statement);
    return statement;
  }

  protected override block(statement: Raw.Stmt): void {
    const tried = this.group();
    statement.Cmd = tried.Cmd;
    if (!this.isAt("always")) return;
    const start = this.pos.offs;
    this.next();
    this.got(Token.NEWLINE);
    if (!this.atBrace) this.fail(start, '"always" must be followed by {');
    statement.Cmd = { kind: "Always", tried, cleanup: this.group() };
  }

  protected override subshell(statement: Raw.Stmt): void {
    if (this.text.startsWith("()", this.pos.offs) && this.gotEmptyParens()) this.anonymous(statement);
    else super.subshell(statement);
  }

  protected override bashFuncDecl(statement: Raw.Stmt): void {
    this.next();
    const [name] = this.wordsUntil(() => this.matchEnd(BRACE_EXPANSION, this.pos.offs) === undefined && this.atBrace);
    this.gotEmptyParens();
    if (name) this.define(statement, this.spanOf(name), true);
    else this.anonymous(statement);
  }

  private anonymous(statement: Raw.Stmt): void {
    this.got(Token.NEWLINE);
    const body = this.atBrace ? this.group() : this.body(statement.Position.offs, "this function has no body");
    statement.Cmd = { kind: "Anonymous", body, args: this.wordsUntil(() => this.endsCall()) };
  }

  /** Modules add conditions of their own, such as `-prefix`. */
  protected override testClause(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    if (this.attempt(start, () => (super.testClause(statement), true))) return;
    const { parts, close } = this.scan(start, start + 2, TO_BRACKET);
    if (parts.length === 0 || this.text[close + 1] !== "]") this.fail(start, "this [[ has no closing ]]");
    statement.Cmd = { kind: "TestClause", Right: newPos(close), X: newWord(newParts(parts)) };
    this.startAt(close + 2);
  }

  /** A condition ends at its keyword, or at a command that follows another with nothing between. */
  private condition(keyword: string): Raw.Slice<Raw.Stmt> {
    const statements: Raw.Stmt[] = [];
    this.next();
    for (this.got(Token.NEWLINE); !this.isAt(keyword) && this.tok !== Token.END_OF_FILE; this.got(Token.NEWLINE)) {
      const statement = this.getStmt(true, false, false);
      if (statement === NO_STATEMENT) this.invalidStmtStart();
      statements.push(statement);
      if (statement.Semicolon.lineCol === 0 && this.tok !== Token.NEWLINE) break;
    }
    return toSlice(statements);
  }

  private closedBy(closer: string, start: number): Raw.Pos {
    const [pos, found] = this.gotRsrv(closer);
    return found ? pos : this.fail(start, `this statement must end with "${closer}"`);
  }

  private listUntil(closer: string, start: number): Body {
    return [this.stmtList(toSlice([closer]))[0], this.closedBy(closer, start)];
  }

  private shortBody(start: number, keyword: string): Body {
    const body = this.atBrace ? this.group() : present(this.getStmt(false, false, false));
    return [toSlice([body ?? this.fail(start, `this statement lacks its "${keyword}"`)]), NO_POS];
  }

  private loopBody(start: number): Body {
    this.got(Token.NEWLINE);
    return this.gotRsrv("do")[1] ? this.listUntil("done", start) : this.shortBody(start, "do");
  }

  protected override ifClause(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    const clauses: Raw.IfClause[] = [];
    const add = (ThenPos: Raw.Pos, Cond: Raw.Slice<Raw.Stmt>, [Then, FiPos]: Body): void => {
      clauses.push({ kind: "IfClause", ThenPos, FiPos, Cond, Then, Else: undefined });
    };
    let needsFi: boolean;
    let mayGoOn: boolean;
    do {
      const condition = this.condition("then");
      const [thenPos, hasThen] = this.gotRsrv("then");
      needsFi = hasThen;
      mayGoOn = hasThen || this.atBrace;
      const stops = toSlice(["fi", "elif", "else"]);
      add(thenPos, condition, hasThen ? [this.stmtList(stops)[0], NO_POS] : this.shortBody(start, "then"));
    } while (mayGoOn && this.isAt("elif"));
    let closer = NO_POS;
    if (mayGoOn && this.gotRsrv("else")[1]) {
      if (!needsFi) this.got(Token.NEWLINE);
      const body = !needsFi && this.atBrace ? this.shortBody(start, "fi") : this.listUntil("fi", start);
      add(NO_POS, toSlice([]), body);
      closer = body[1];
    } else if (needsFi) closer = this.closedBy("fi", start);
    statement.Cmd = clauses.reduceRight((Else, clause) => ({ ...clause, Else }));
    statement.Cmd.FiPos = closer;
  }

  protected override whileClause(statement: Raw.Stmt, Until: boolean): void {
    const start = this.pos.offs;
    const Cond = this.condition("do");
    const [Do, DonePos] = this.loopBody(start);
    statement.Cmd = { kind: "WhileClause", Until, Cond, Do, DonePos };
  }

  protected override forClause(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    const isForeach = this.isAt("foreach");
    this.next();
    const Loop = this.tok === Token.DOUBLE_LEFT_PAREN ? this.arithmeticLoop() : this.wordLoop(start);
    this.got(Token.NEWLINE);
    const needsEnd = isForeach && !this.isAt("do") && !this.atBrace;
    const [Do, DonePos] = needsEnd ? this.listUntil("end", start) : this.loopBody(start);
    statement.Cmd = { kind: "ForClause", Select: false, Loop, Do, DonePos };
  }

  /** Of several variables, the first stands for all. */
  private wordLoop(start: number): Raw.ForClause["Loop"] {
    if (this.tok !== Token.LITERAL_WORD) this.fail(start, '"for" must be followed by a name');
    const Name = this.lit(this.pos, this.val);
    do this.next();
    while (this.tok === Token.LITERAL_WORD && !["in", "do", "{"].includes(this.val));
    const inParentheses = this.atParenthesis;
    if (!inParentheses) this.got(Token.NEWLINE);
    if (!inParentheses && !this.isAt("in")) return { kind: "WordIter", Name, InPos: NO_POS, Items: toSlice([]) };
    const InPos = newPos(this.pos.offs);
    this.startAt(inParentheses ? InPos.offs + 1 : this.offset);
    const items = this.wordsUntil(() => inParentheses && this.got(Token.NEWLINE) && this.tok === Token.RIGHT_PAREN);
    if (inParentheses && !this.got(Token.RIGHT_PAREN)) this.fail(InPos.offs, "this ( has no closing )");
    return { kind: "WordIter", Name, InPos, Items: toSlice(items) };
  }

  /** Passes for a loop without a variable over the words of the count. */
  private repeat(statement: Raw.Stmt): void {
    const InPos = newPos(this.pos.offs);
    this.next();
    const count = present(this.getWord()) ?? this.fail(InPos.offs, '"repeat" must be followed by a count');
    const [Do, DonePos] = this.loopBody(InPos.offs);
    const Loop = { kind: "WordIter", Name: newLit(InPos.offs, InPos.offs), InPos, Items: toSlice([count]) } as const;
    statement.Cmd = { kind: "ForClause", Select: false, Loop, Do, DonePos };
  }

  protected override caseClause(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    this.next();
    const Word = present(this.getWord()) ?? this.fail(start, '"case" must be followed by a word');
    this.got(Token.NEWLINE);
    const closer = this.isAt("{") ? "}" : "esac";
    if (closer === "esac" && !this.isAt("in")) this.fail(start, '"case x" must be followed by "in"');
    this.next();
    const items: Raw.CaseItem[] = [];
    for (this.got(Token.NEWLINE); !this.isAt(closer) && this.tok !== Token.END_OF_FILE; this.got(Token.NEWLINE)) {
      const Patterns = toSlice(this.patterns());
      const outer = this.preNested(Token.IN_CASE_ARM);
      this.next();
      const [Stmts] = this.stmtList(toSlice([closer]));
      this.postNested(outer);
      const Op = this.tok === Token.LITERAL_WORD ? Token.tokenOf(";;") : this.tok;
      this.got(Op);
      items.push({ Op, Patterns, Stmts });
    }
    statement.Cmd = { kind: "CaseClause", Esac: this.closedBy(closer, start), Word, Items: toSlice(items) };
  }

  /** Reads up to the `)`. A `(` in front may be its partner, as in `(a|b)`, or start a group, as in `(a|b)*)`. */
  private patterns(): Raw.Word[] {
    const start = this.pos.offs;
    if (this.atParenthesis) {
      const { end } = this.pattern(start, start + 1, TO_PAREN);
      this.startAt(this.matchEnd(MORE_OF_PATTERN, end) === undefined ? start + 1 : start);
    }
    const patterns = this.wordsUntil(() => {
      while (this.got(Token.PIPE) || this.got(Token.OR));
      return this.tok === Token.RIGHT_PAREN;
    });
    return this.tok === Token.RIGHT_PAREN ? patterns : this.fail(start, "this pattern has no closing )");
  }
}
