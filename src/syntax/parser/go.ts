// What we use of mvdan-sh 0.10.1 as GopherJS compiled it. Its parser is an ordinary class, whose methods call each
// other through `this`, so a subclass can replace single steps. The version is pinned exactly.
import { bareParser } from "../mvdan.js";
import type * as Raw from "./raw.js";

interface GoType {
  string: string;
  nil: object;
  elem: GoType;
  ptr: new (...fields: unknown[]) => object;
  fields: { name: string; typ: GoType }[];
  copy(to: Raw.Pos, from: Raw.Pos): void;
  zero(): object;
}

type SliceType<T> = new (elements: T[]) => Raw.Slice<T>;

/** A value passed to a Go format string. */
export interface Formatted {
  $val: unknown;
  String?(): string;
}

export interface NestingState {
  quote: number;
  buriedHdocs: number;
}

export declare class Parser {
  constructor(...fields: unknown[]);

  /** The current character, its width, and the offset after it. */
  protected r: number;
  protected w: number;
  protected bsp: number;
  /** The current token, its text if it is a literal, its start, and whether a blank precedes it. */
  protected tok: number;
  protected val: string;
  protected pos: Raw.Pos;
  protected spaced: boolean;
  protected quote: number;
  protected lang: number;
  /** Here-documents whose body is still to come. The first `buriedHdocs` wait for an outer line to end. */
  protected heredocs: Raw.Slice<Raw.Redirect>;
  protected buriedHdocs: number;

  protected rune(): number;
  protected peekByte(byte: number): boolean;
  protected nextPos(): Raw.Pos;
  protected newLit(rune: number): void;
  protected endLit(): string;
  protected next(): void;
  protected regToken(rune: number): number;
  protected dqToken(rune: number): number;
  protected advanceLitNone(rune: number): void;
  protected tokenizeGlob(): boolean;
  protected got(token: number): boolean;
  protected gotRsrv(word: string): [Raw.Pos, boolean];
  protected stopToken(): boolean;
  protected peekRedir(): boolean;
  protected preNested(mode: number): NestingState;
  protected postNested(outer: NestingState): void;
  protected ensureNoNested(): void;
  protected doHeredocs(): void;
  protected doRedirect(statement: Raw.Stmt): void;

  protected posErr(pos: Raw.Pos, format: string, values: Raw.Slice<Formatted>): void;
  protected langErr(pos: Raw.Pos, feature: string): void;
  protected invalidStmtStart(): void;

  protected lit(pos: Raw.Pos, value: string): Raw.Lit;
  protected word(parts: Raw.Slice<Raw.Part>): Raw.Word;
  protected wps(part: Raw.Part): Raw.Slice<Raw.Part>;
  protected stmt(pos: Raw.Pos): Raw.Stmt;

  protected getWord(): Raw.Word;
  protected wordPart(): Raw.Part;
  protected paramExp(): Raw.Part;
  protected eitherIndex(): Raw.Arithmetic;
  protected arithmExpr(compact: boolean): Raw.Expression;
  protected testExprBase(): Raw.Expression;

  protected stmts(add: (statement: Raw.Stmt) => boolean, stops: Raw.Slice<string>): void;
  protected stmtList(stops: Raw.Slice<string>): [Raw.Slice<Raw.Stmt>, unknown];
  protected followStmts(keyword: string, pos: Raw.Pos, stops: Raw.Slice<string>): [Raw.Slice<Raw.Stmt>, unknown];
  protected getStmt(readEnd: boolean, inList: boolean, isBody: boolean): Raw.Stmt;
  protected gotStmtPipe(statement: Raw.Stmt, inPipeline: boolean): Raw.Stmt;
  protected hasValidIdent(): boolean;
  protected callExpr(statement: Raw.Stmt): void;
  protected declClause(statement: Raw.Stmt): void;
  protected letClause(statement: Raw.Stmt): void;
  protected bashFuncDecl(statement: Raw.Stmt): void;
  protected coprocClause(statement: Raw.Stmt): void;
  protected testDecl(statement: Raw.Stmt): void;
  protected arithmExpCmd(statement: Raw.Stmt): void;
  protected subshell(statement: Raw.Stmt): void;
  protected block(statement: Raw.Stmt): void;
  protected ifClause(statement: Raw.Stmt): void;
  protected whileClause(statement: Raw.Stmt, until: boolean): void;
  protected caseClause(statement: Raw.Stmt): void;
  protected testClause(statement: Raw.Stmt): void;
  protected forClause(statement: Raw.Stmt): void;
  protected loop(forPos: Raw.Pos): Raw.ForClause["Loop"];
}

export const GoParser = bareParser.constructor as typeof Parser;

function fieldType(struct: GoType, name: string): GoType {
  const field = struct.fields.find((candidate) => candidate.name === name);
  if (!field) throw new Error(`mvdan-sh's ${struct.string} has no field ${name}; exitlint needs version 0.10.1`);
  return field.typ;
}

const parserType = (bareParser.constructor as unknown as GoType).elem;
const posType = fieldType(parserType, "pos");
const stmtType = fieldType(parserType, "stmtBatch").elem;
const Pos = posType.ptr;
const Stmt = stmtType.ptr;
const Lit = fieldType(parserType, "litBatch").elem.ptr;
const Word = fieldType(parserType, "wordBatch").elem.ptr;
const Parts = fieldType(parserType, "wpsBatch") as unknown as SliceType<Raw.Part>;
const Redirects = fieldType(parserType, "heredocs") as unknown as SliceType<Raw.Redirect>;

/** A new parser's fields. Its buffers are never used, so all parsers can share them. */
export const BLANK_FIELDS = parserType.fields.map(({ name }) => (bareParser as Record<string, unknown>)[name]);

// Positions are copied at nearly every step, and the generated way to do so loops over a description of the fields.
posType.zero = () => new Pos(0, 0);
posType.copy = (to, from) => {
  to.offs = from.offs;
  to.lineCol = from.lineCol;
};

const NIL_INTERFACE = fieldType(stmtType, "Cmd").zero();
export const NO_COMMENTS = fieldType(stmtType, "Comments").nil;
export const NO_REDIRECTS = fieldType(stmtType, "Redirs").nil as Raw.Slice<Raw.Redirect>;
export const NO_POS = posType.zero() as Raw.Pos;
export const NO_PART = NIL_INTERFACE as Raw.Part;
export const NO_WORD = (Word as unknown as GoType).nil as Raw.Word;
export const NO_STATEMENT = (Stmt as unknown as GoType).nil as Raw.Stmt;

export function newPos(offset: number): Raw.Pos {
  return new Pos(offset, 1) as Raw.Pos;
}

export function newLit(start: number, end: number, value = ""): Raw.Lit {
  return new Lit(newPos(start), newPos(end), value) as Raw.Lit;
}

export function newParts(parts: Raw.Part[]): Raw.Slice<Raw.Part> {
  return new Parts(parts);
}

export function newRedirects(redirects: Raw.Redirect[]): Raw.Slice<Raw.Redirect> {
  return new Redirects(redirects);
}

export function newWord(parts: Raw.Slice<Raw.Part>): Raw.Word {
  return new Word(parts) as Raw.Word;
}

export function newStmt(start: number): Raw.Stmt {
  const noSemicolon = new Pos(0, 0);
  return new Stmt(
    NO_COMMENTS,
    NIL_INTERFACE,
    newPos(start),
    noSemicolon,
    false,
    false,
    false,
    NO_REDIRECTS,
  ) as Raw.Stmt;
}

/** Go code can read this slice, but not append to it. */
export function toSlice<T>(array: T[]): Raw.Slice<T> {
  return { $array: array, $offset: 0, $length: array.length };
}

/** The result may be the slice's own array. */
export function toArray<T>({ $array, $offset, $length }: Raw.Slice<T>): readonly T[] {
  return $length === $array.length ? $array : $array.slice($offset, $offset + $length);
}

/** Turns a Go nil, of a pointer or an interface, into undefined. */
export function present<T extends object>(value: T | undefined): T | undefined {
  if (value === undefined || value === NIL_INTERFACE) return undefined;
  return value === (value.constructor as unknown as GoType).nil ? undefined : value;
}

/** Gives the class of a Go node its `kind`, the first time that one is seen. */
export function tagged<T extends { kind: string }>(node: T): T {
  if ((node.kind as string | undefined) === undefined) {
    const name = (node.constructor as unknown as GoType).string.slice("*syntax.".length);
    Object.assign(Object.getPrototypeOf(node) as object, { kind: name });
  }
  return node;
}

tagged(newLit(0, 0));
tagged(newWord(newParts([])));
