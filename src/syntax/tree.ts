/** UTF-16 offsets into `Script.text`; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export type Dialect = "bash" | "sh" | "dash" | "ash" | "ksh" | "zsh" | "bats";

/** Text that a host replaces before the shell starts, such as `${{ x }}` or `$(CC)`. */
export interface TemplateHole extends Span {
  /** What the user wrote, for messages. */
  display: string;
  /** What it is in command position: unknowable, a real program, or a print that the host adds. */
  role: "opaque" | "work" | "message";
  /** Set when the user's text is a shell status expansion that the host takes for its own. */
  shadows?: { shellText: string; reason: string };
}

export interface SyntaxProblem extends Span {
  message: string;
  /** A body lacks its commands. zsh allows that, but it is no sign of zsh. */
  emptyBody?: true;
  /** It is no gap in what the parser knows of zsh. */
  inAnyDialect?: true;
}

/** `text` excludes the leading `#`. */
export interface Comment extends Span {
  text: string;
}

export interface Script extends Span {
  type: "Script";
  parent: undefined;
  /** The text that all spans index. An embedded script shares the text of the one around it. */
  text: string;
  path: string | undefined;
  body: Command[];
  comments: Comment[];
  problems: SyntaxProblem[];
}

interface Child extends Span {
  parent: Node;
}

/** A command's span covers its redirections, but no `;` after it and no here-document body. */
interface CommandBase extends Child {
  redirects: readonly Redirect[];
}

/** `words` is empty when there are only assignments or redirections. */
export interface Simple extends CommandBase {
  type: "Simple";
  assignments: readonly Assignment[];
  words: Word[];
}

/** `local`, `export`, `readonly`, `declare` or `typeset`, in every dialect. */
export interface Declaration extends CommandBase {
  type: "Declaration";
  keyword: string;
  /** Flags, and operands whose name is not literal. */
  words: Word[];
  assignments: readonly Assignment[];
}

/** Two or more stages; `operators[i]` stands between stage `i` and the next. */
export interface Pipeline extends CommandBase {
  type: "Pipeline";
  stages: Command[];
  operators: Operator<"|" | "|&">[];
}

/** A whole `&&`/`||` list, flat; `operators[i]` stands between operand `i` and the next. */
export interface AndOr extends CommandBase {
  type: "AndOr";
  operands: Command[];
  operators: Operator<"&&" | "||">[];
}

export interface Operator<Text extends string> extends Span {
  text: Text;
}

/** `! command`. It negates a whole pipeline. */
export interface Not extends CommandBase {
  type: "Not";
  command: Command;
}

/** `command &` (the span includes the `&`), or `coproc command`. */
export interface Background extends CommandBase {
  type: "Background";
  command: Command;
}

/** The `time` keyword. */
export interface Timed extends CommandBase {
  type: "Timed";
  command: Command | undefined;
}

export interface Group extends CommandBase {
  type: "Group";
  body: Command[];
}

export interface Subshell extends CommandBase {
  type: "Subshell";
  body: Command[];
}

export interface If extends CommandBase {
  type: "If";
  /** The `if`, then each `elif`. */
  branches: { condition: Command[]; body: Command[] }[];
  otherwise: Command[] | undefined;
}

export interface While extends CommandBase {
  type: "While";
  until: boolean;
  condition: Command[];
  body: Command[];
}

/** `for x in ...`, `select`, or `for ((...))`. */
export interface For extends CommandBase {
  type: "For";
  select: boolean;
  /** Undefined in the arithmetic form. */
  variable: string | undefined;
  /** Undefined without `in`. */
  items: Word[] | undefined;
  arithmetic: { init?: Arithmetic; test?: Arithmetic; step?: Arithmetic } | undefined;
  body: Command[];
}

export interface Case extends CommandBase {
  type: "Case";
  subject: Word;
  arms: CaseArm[];
}

export interface CaseArm {
  patterns: Word[];
  body: Command[];
  terminator: ";;" | ";&" | ";;&";
}

export interface FunctionDefinition extends CommandBase {
  type: "FunctionDefinition";
  name: string;
  nameSpan: Span;
  /** Written with the `function` keyword, which matters in ksh. */
  keyword: boolean;
  body: Command;
}

export interface BatsTest extends CommandBase {
  type: "BatsTest";
  title: Word;
  body: Command;
}

/** `[[ ... ]]`. `[` and `test` are simple commands. */
export interface Conditional extends CommandBase {
  type: "Conditional";
  expression: TestExpression;
}

/** `(( ... ))` or `let ...`. A quoted operand of `let` is parsed as arithmetic where it can be. */
export interface ArithmeticCommand extends CommandBase {
  type: "ArithmeticCommand";
  keyword: "((" | "let";
  expressions: Arithmetic[];
}

/**
 * A statement that does not parse, at the top level or between backticks; what follows the script's last `exit` or
 * `exec`, unless it is shell. It may do anything.
 */
export interface Unparsed extends CommandBase {
  type: "Unparsed";
}

export type Command =
  | Simple
  | Declaration
  | Pipeline
  | AndOr
  | Not
  | Background
  | Timed
  | Group
  | Subshell
  | If
  | While
  | For
  | Case
  | FunctionDefinition
  | BatsTest
  | Conditional
  | ArithmeticCommand
  | Unparsed;

export interface Assignment extends Child {
  type: "Assignment";
  name: string;
  /** `local x` has no `=`. */
  bare: boolean;
  append: boolean;
  index: Arithmetic | undefined;
  /** Undefined for `x`, `x=` and arrays. */
  value: Word | undefined;
  elements: Word[] | undefined;
}

export interface Redirect extends Child {
  type: "Redirect";
  /** The text before the operator: `2` or `{fd}`. */
  descriptor: string | undefined;
  /** As written: `>`, `>>`, `>&`, `&>`, `<`, `<<`, `<<-`, `<<<`... */
  operator: string;
  target: Word;
  hereDocument: Word | undefined;
}

export interface Word extends Child {
  type: "Word";
  /** Double quotes are flattened away: each part says whether it is quoted. */
  parts: WordPart[];
  /** The value after quote removal, when every part is `Text`. Globs and `~` stay as written. */
  literal: string | undefined;
}

interface PartBase extends Child {
  quoted: boolean;
}

/** Its span leaves out the quotes around it. Outside quotes, an escaped character is a quoted part of its own. */
export interface Text extends PartBase {
  type: "Text";
  /** After the removal of quotes, escapes and line continuations. */
  value: string;
}

export interface Parameter extends PartBase {
  type: "Parameter";
  /** `?`, `1`, `@`, `rc`, `PIPESTATUS`. Empty when the syntax is beyond the parser; `operands` then has what it reads. */
  name: string;
  /** `${#x}`. */
  length: boolean;
  /** `${!x}`. */
  indirect: boolean;
  /** `0` or `@` in `${a[0]}` and `${a[@]}`; also zsh's `$a[1]`. */
  index: Arithmetic | undefined;
  /** `:-`, `-`, `:=`, `:?`, `#`, `%%`, `/`, `:` (a slice)... */
  operator: string | undefined;
  /** Everything after the operator. */
  operands: readonly Arithmetic[];
}

export interface CommandSubstitution extends PartBase {
  type: "CommandSubstitution";
  /** `${ cmd; }` runs in the current shell. */
  form: "$(" | "`" | "${";
  body: Command[];
}

export interface ProcessSubstitution extends PartBase {
  type: "ProcessSubstitution";
  form: "<(" | ">(";
  body: Command[];
}

export interface ArithmeticExpansion extends PartBase {
  type: "ArithmeticExpansion";
  expression: Arithmetic | undefined;
}

export interface Hole extends PartBase {
  type: "Hole";
  hole: TemplateHole;
}

export type WordPart = Text | Parameter | CommandSubstitution | ProcessSubstitution | ArithmeticExpansion | Hole;

/** An operator of arithmetic or of `[[ ]]`, as written. Parentheses leave no node. */
export interface Binary extends Child {
  type: "Binary";
  operator: string;
  left: Arithmetic;
  right: Arithmetic;
}

export interface Unary extends Child {
  type: "Unary";
  operator: string;
  postfix: boolean;
  operand: Arithmetic;
}

/** A bare name such as `n` in `((n++))` is a word whose literal is `n`; `a[i]` is a `Parameter`. */
export type Arithmetic = Binary | Unary | Word;
export type TestExpression = Arithmetic;

export type Node = Script | Command | Assignment | Redirect | Word | WordPart | Binary | Unary;
