import type { Span } from "../tree.js";
import { plainText, wordEnd, wordStart } from "./extent.js";
import { NO_STATEMENT, NO_WORD, newParts, newWord, present, toArray } from "./go.js";
import { HereDocumentParser } from "./here-documents.js";
import type * as Raw from "./raw.js";
import { TO_BRACKET, TO_PAREN } from "./scanner.js";
import * as Token from "./tokens.js";

const DECLARATIONS = new Set(["local", "export", "readonly", "declare", "typeset"]);
/** bash lets `name=(...)` stand among the arguments of these too. */
const TAKES_ARRAYS = new Set(["let", "eval", "alias", ...DECLARATIONS]);
const NAME = /[A-Za-z_]\w*/y;
const ASSIGNS = /\+?=/y;
const INDEX_ASSIGNED = /\[.{0,500}?\]\+?=/y;
const EMPTY_PARENS = /\([ \t]*\)/y;

/**
 * Reads simple commands and function definitions. mvdan-sh refuses what merely looks like an assignment (`a[1]`,
 * `export a-b=c`), redirections among declarations, `let` with most of what can follow it, and odd function names.
 */
export class CallParser extends HereDocumentParser {
  /** Saying yes sends every command that starts with no reserved word to `callExpr` unread. */
  protected override hasValidIdent(): boolean {
    return true;
  }

  protected override declClause(statement: Raw.Stmt): void {
    this.callExpr(statement);
  }

  protected override letClause(statement: Raw.Stmt): void {
    this.callExpr(statement);
  }

  protected override callExpr(statement: Raw.Stmt): void {
    const call: Raw.Call = { kind: "Call", prefix: [], words: [], declares: false };
    statement.Cmd = call;
    let name: string | undefined;
    while (!this.endsCall()) {
      const isFirst = call.words.length === 0;
      const assignment = isFirst || call.declares ? this.assignment(call.declares) : undefined;
      if (assignment) (isFirst ? call.prefix : call.words).push(assignment);
      else if (this.peekRedir()) this.doRedirect(statement);
      else {
        let word = this.getWord();
        if (word === NO_WORD) return this.definitionAfter(statement, call);
        if (isFirst) {
          name = plainText(word);
          call.declares = name !== undefined && DECLARATIONS.has(name);
        } else if (this.tok === Token.LEFT_PAREN && TAKES_ARRAYS.has(name ?? "")) word = this.withParentheses(word);
        call.words.push(word);
      }
    }
  }

  protected endsCall(): boolean {
    return this.stopToken();
  }

  private withParentheses(word: Raw.Word): Raw.Word {
    const start = this.pos.offs;
    if (this.text[start - 1] !== "=") return word;
    return this.wordFrom([...toArray(word.Parts), this.resumeAfter(this.pattern(start, start + 1, TO_PAREN))]);
  }

  /** The word that starts with parts already read. */
  protected wordFrom(parts: Raw.Part[]): Raw.Word {
    const rest = this.spaced ? undefined : present(this.getWord());
    return newWord(newParts(rest ? parts.concat(toArray(rest.Parts)) : parts));
  }

  protected nameEnd(start: number): number | undefined {
    return this.matchEnd(NAME, start);
  }

  private assignment(mayBeBare: boolean): Raw.Assign | undefined {
    const { tok, val, spaced } = this;
    if (tok !== Token.LITERAL && tok !== Token.LITERAL_WORD) return undefined;
    const start = this.pos.offs;
    const tokenEnd = this.offset;
    const nameEnd = this.nameEnd(start);
    if (nameEnd === undefined) return undefined;
    const hasIndex = this.matchEnd(INDEX_ASSIGNED, nameEnd) !== undefined;
    const index = hasIndex ? this.attempt(start, () => this.assignedIndex(nameEnd)) : undefined;
    const targetEnd = index?.end ?? nameEnd;
    const end = this.matchEnd(ASSIGNS, targetEnd);
    if (hasIndex && !index) {
      this.pos.offs = start;
      this.takeToken(tok, tokenEnd);
      this.spaced = spaced;
    }
    if (end === undefined && !(mayBeBare && tok === Token.LITERAL_WORD && val.length === nameEnd - start)) {
      return undefined;
    }
    const assignment: Raw.Assign = {
      kind: "Assign",
      start,
      end: end ?? nameEnd,
      name: this.text.slice(start, nameEnd),
      operator: end === undefined ? undefined : end - targetEnd === 1 ? "=" : "+=",
      index: index?.expression,
      value: undefined,
      elements: undefined,
    };
    this.readValue(assignment);
    return assignment;
  }

  private assignedIndex(open: number): Raw.Arithmetic | undefined {
    const index = this.bracketed(open, open + 1);
    return this.matchEnd(ASSIGNS, index.end) === undefined ? undefined : index;
  }

  private readValue(assignment: Raw.Assign): void {
    if (assignment.operator && this.text[assignment.end] === "(") return this.readArray(assignment);
    this.resumeAfter(assignment);
    assignment.value = this.spaced ? undefined : present(this.getWord());
    if (assignment.value) assignment.end = wordEnd(assignment.value, this.text);
  }

  private readArray(assignment: Raw.Assign): void {
    const open = assignment.end;
    assignment.elements = [];
    this.startAt(open + 1);
    for (this.got(Token.NEWLINE); this.tok !== Token.RIGHT_PAREN; this.got(Token.NEWLINE)) {
      const element = this.element();
      if (element === NO_WORD) this.fail(open, "this array has no closing ), or holds something other than words");
      assignment.elements.push(element);
    }
    assignment.end = this.pos.offs + 1;
    this.next();
  }

  /** The key of `[key]=value` may hold blanks and operators. It stays a part of the word. */
  private element(): Raw.Word {
    const start = this.pos.offs;
    if (this.matchEnd(INDEX_ASSIGNED, start) !== undefined) {
      const key = this.attempt(start, () => this.pattern(start, start + 1, TO_BRACKET));
      if (key) return this.wordFrom([this.resumeAfter(key)]);
      this.startAt(start);
    }
    return this.getWord();
  }

  protected get mayHaveSeveralNames(): boolean {
    return false;
  }

  /** Only the `()` of a definition can end a command's words in this way. */
  private definitionAfter(statement: Raw.Stmt, { prefix, words }: Raw.Call): void {
    const [name] = words;
    const isDefinable = prefix.length === 0 && (words.length === 1 || this.mayHaveSeveralNames);
    if (name?.kind !== "Word" || !isDefinable || statement.Redirs.$length > 0 || !this.gotEmptyParens()) {
      this.fail(this.pos.offs, `unexpected ${Token.tokenText(this.tok)} in a command; quote it if it is meant as text`);
    }
    this.define(statement, this.spanOf(name), false);
  }

  protected spanOf(word: Raw.Word): Span {
    return { start: wordStart(word), end: wordEnd(word, this.text) };
  }

  protected get atEmptyParens(): boolean {
    return this.matchEnd(EMPTY_PARENS, this.pos.offs) !== undefined;
  }

  protected gotEmptyParens(): boolean {
    const end = this.matchEnd(EMPTY_PARENS, this.pos.offs);
    if (end !== undefined) this.startAt(end);
    return end !== undefined;
  }

  protected override bashFuncDecl(statement: Raw.Stmt): void {
    const start = this.pos.offs;
    this.next();
    const name = present(this.getWord()) ?? this.fail(start, '"function" must be followed by a name');
    this.gotEmptyParens();
    this.define(statement, this.spanOf(name), true);
  }

  protected define(statement: Raw.Stmt, name: Span, keyword: boolean): void {
    this.got(Token.NEWLINE);
    statement.Cmd = { kind: "Definition", name, keyword, body: this.body(name.start, "this function has no body") };
  }

  /** One command with its redirections. A `|` or `&&` after it belongs to the definition around it. */
  protected body(start: number, complaint: string): Raw.Stmt {
    const body = this.gotStmtPipe(this.stmt(this.pos), true);
    return body === NO_STATEMENT ? this.fail(start, complaint) : body;
  }
}
