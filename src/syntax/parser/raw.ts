// The tree as the parser leaves it. Capitalised fields belong to mvdan-sh's own nodes, and may hold a Go nil.
// Every offset counts UTF-16 units, because the lexer reads a JavaScript string.
import type { Span } from "../tree.js";

export interface Pos {
  offs: number;
  /** Zero when the position is absent. */
  lineCol: number;
}

export interface Slice<T> {
  $array: T[];
  $offset: number;
  $length: number;
}

export interface Stmt {
  Cmd: Command;
  Position: Pos;
  Semicolon: Pos;
  Background: boolean;
  Redirs: Slice<Redirect>;
}

export interface Redirect {
  OpPos: Pos;
  Op: number;
  N: Lit;
  Word: Word;
  Hdoc: Document;
}

export interface Document extends Span {
  kind: "Document";
  /** Says why it runs to the end of the text, if it does and holds anything. */
  unclosed: string | undefined;
  expands: boolean;
  parts: Part[];
}

export interface Assign extends Span {
  kind: "Assign";
  name: string;
  operator: "=" | "+=" | undefined;
  index: Expression | undefined;
  value: Word | undefined;
  elements: Word[] | undefined;
}

export interface Call {
  kind: "Call";
  /** The assignments before the command's name. */
  prefix: Assign[];
  /** Assignments are among these only after a declaration keyword. */
  words: (Word | Assign)[];
  declares: boolean;
}

export interface BinaryCmd {
  kind: "BinaryCmd";
  OpPos: Pos;
  Op: number;
  X: Stmt;
  Y: Stmt;
}

export interface IfClause {
  kind: "IfClause";
  /** Absent in an `else`. */
  ThenPos: Pos;
  FiPos: Pos;
  Cond: Slice<Stmt>;
  Then: Slice<Stmt>;
  Else: IfClause | undefined;
}

export interface ForClause {
  kind: "ForClause";
  DonePos: Pos;
  Select: boolean;
  Loop:
    | { kind: "WordIter"; Name: Lit; InPos: Pos; Items: Slice<Word> }
    | { kind: "CStyleLoop"; Init?: Expression; Cond?: Expression; Post?: Expression };
  Do: Slice<Stmt>;
}

export interface CaseItem {
  Op: number;
  Patterns: Slice<Word>;
  Stmts: Slice<Stmt>;
}

export interface Definition {
  kind: "Definition";
  name: Span;
  keyword: boolean;
  body: Stmt;
}

export interface Block {
  kind: "Block";
  Rbrace: Pos;
  Stmts: Slice<Stmt>;
}

export type Command =
  | Call
  | BinaryCmd
  | IfClause
  | ForClause
  | Definition
  | Block
  | { kind: "Subshell"; Rparen: Pos; Stmts: Slice<Stmt> }
  | { kind: "WhileClause"; DonePos: Pos; Until: boolean; Cond: Slice<Stmt>; Do: Slice<Stmt> }
  | { kind: "CaseClause"; Esac: Pos; Word: Word; Items: Slice<CaseItem> }
  | { kind: "TestClause"; Right: Pos; X: Expression }
  | { kind: "TimeClause"; Stmt: Stmt }
  | { kind: "Coprocess"; command: Stmt }
  | { kind: "Negation"; command: Stmt | undefined }
  | { kind: "Anonymous"; body: Stmt; args: Word[] }
  | { kind: "Always"; tried: Stmt; cleanup: Stmt }
  | { kind: "Test"; title: Word; body: Stmt }
  | Arithmetic;

export interface Word {
  kind: "Word";
  Parts: Slice<Part>;
}

export interface Lit {
  kind: "Lit";
  ValuePos: Pos;
  ValueEnd: Pos;
  Value: string;
}

export interface ParamExp {
  kind: "ParamExp";
  Dollar: Pos;
  Rbrace: Pos;
  Short: boolean;
  Excl: boolean;
  Length: boolean;
  Param: Lit;
  Index: Arithmetic;
  Slice: { Offset: Expression; Length: Expression };
  Repl: { All: boolean; Orig: Word; With: Word };
  /** The `*` or `@` of `${!prefix*}`, or zero. */
  Names: number;
  Exp: { Op: number; Word: Word };
}

/** An expression with its delimiters: `(( ))`, `$(( ))`, `$[ ]` or `[ ]`. */
export interface Arithmetic extends Span {
  kind: "Arithmetic";
  expression: Expression | undefined;
}

export interface Substitution extends Span {
  kind: "Substitution";
  body: Slice<Stmt>;
}

/** A run of parts. Of `Unknown`, an expansion that mvdan-sh cannot read, only the expansions inside are known. */
export interface Sequence extends Span {
  kind: "DoubleQuoted" | "Pattern" | "Unknown";
  parts: Part[];
}

/** A parameter without braces: `$a`, or zsh's `$a[1]` and `$#a`. */
export interface Reference extends Span {
  kind: "Reference";
  name: Span;
  length: boolean;
  index: Expression | undefined;
}

/** The text between backticks is parsed once its escapes are removed. */
export interface Verbatim extends Span {
  kind: "SingleQuoted" | "Backticks";
}

export type Part = Lit | ParamExp | Arithmetic | Substitution | Sequence | Reference | Verbatim;

export interface Binary {
  kind: "BinaryArithm" | "BinaryTest";
  OpPos: Pos;
  Op: number;
  X: Expression;
  Y: Expression;
}

export interface Unary {
  kind: "UnaryArithm" | "UnaryTest";
  OpPos: Pos;
  Op: number;
  Post?: boolean;
  X: Expression;
}

export type Expression =
  Word | Binary | Unary | { kind: "ParenArithm" | "ParenTest"; Lparen: Pos; Rparen: Pos; X: Expression };
