import { LimitError, nestedTooDeeply } from "./limits.js";
import { lowerStatement } from "./lower/commands.js";
import type { Context } from "./lower/context.js";
import type { Source } from "./lower/source.js";
import type * as Raw from "./parser/raw.js";
import { ParseFailure } from "./parser/reader.js";
import { ShellParser } from "./parser/shell-parser.js";
import { ZshParser } from "./parser/zsh-parser.js";
import { endsScript } from "./payload.js";
import { brokenStatementEnd, continuesStatement, seemsLeftOpen } from "./recovery.js";
import type { Command, Dialect, Node, Script, Span, SyntaxProblem } from "./tree.js";

/** After this many, the rest of the text is left unparsed. */
const MAX_FAILURES = 100;
const POSIX_DIALECTS = new Set<Dialect>(["sh", "dash", "ash"]);

/** How much had been collected when a statement began. */
interface Mark {
  start: number;
  commands: number;
  comments: number;
  problems: number;
}

/** Reads a source one top-level statement at a time, so that one that does not parse costs only itself. */
class StatementReader {
  readonly body: Command[] = [];
  failures = 0;
  private readonly parser: ShellParser;
  private readonly text: string;
  /** The first statement that the shell never reads. */
  private payload: Mark | undefined;
  private hasEnded = false;
  /** A broken statement that seemed to end without a closing word, which may yet turn up. */
  private unclosed: Mark | undefined;

  constructor(
    private readonly context: Context,
    private readonly parent: Node,
  ) {
    this.text = context.source.text;
    this.parser = new (context.dialect === "zsh" ? ZshParser : ShellParser)(this.text, context.dialect);
  }

  read(): this {
    const { parser, context, body } = this;
    parser.restart(0);
    for (let start; (start = parser.nextStart()) !== undefined;) {
      this.keepComments();
      const mark = {
        start,
        commands: body.length,
        comments: context.comments.length,
        problems: context.problems.length,
      };
      if (this.hasEnded) this.payload ??= mark;
      const { depth } = context;
      try {
        this.add(this.parse(start));
        if (this.payload) context.problems.length = mark.problems;
      } catch (error) {
        context.depth = depth;
        this.recover(mark, isStackOverflow(error) ? nestedTooDeeply() : error);
      }
    }
    this.keepComments();
    return this;
  }

  private parse(start: number): Raw.Stmt[] {
    const { parser } = this;
    try {
      return parser.readStatements();
    } catch (failure) {
      if (!(failure instanceof ParseFailure)) throw failure;
      const { suspectQuote } = parser;
      const statements = POSIX_DIALECTS.has(this.context.dialect) ? this.parseAsPosix(start) : undefined;
      if (statements) return statements;
      const document = parser.unclosedDocument;
      if (document && document.offset >= start) throw new ParseFailure(document.offset, document.message);
      if (suspectQuote === undefined || suspectQuote >= failure.offset) throw failure;
      throw new ParseFailure(suspectQuote, `this ${this.text.charAt(suspectQuote)} seems to lack its closing quote`);
    }
  }

  /** bash reserves words and operators that are plain text to a POSIX shell. */
  private parseAsPosix(start: number): Raw.Stmt[] | undefined {
    if (!this.parser.mayReread(start)) return undefined;
    try {
      this.parser.restart(start, true);
      return this.parser.readStatements();
    } catch (failure) {
      if (failure instanceof ParseFailure) return undefined;
      throw failure;
    }
  }

  private add(statements: Raw.Stmt[]): void {
    for (const statement of statements) {
      const command = lowerStatement(this.context, statement, this.parent);
      this.body.push(command);
      this.hasEnded ||= !this.unclosed && endsScript(command);
    }
  }

  private keepComments(): void {
    const { source, comments } = this.context;
    for (const { start, end, text } of this.parser.comments) {
      comments.push({ start: source.start(start), end: source.end(end), text });
    }
    this.parser.comments.length = 0;
  }

  private recover(mark: Mark, error: unknown): void {
    const { text, parser } = this;
    if (this.payload && (error instanceof ParseFailure || error instanceof LimitError)) {
      return this.skip(this.payload, text.length);
    }
    if (!(error instanceof ParseFailure)) throw error;
    const mayGoOn = ++this.failures < MAX_FAILURES && parser.mayReread(mark.start);
    const end = mayGoOn ? brokenStatementEnd(text, mark.start, Math.max(error.offset, mark.start)) : text.length;
    if (this.unclosed && continuesStatement(text, mark.start)) return this.skip(this.unclosed, end);
    const { problems } = this.context;
    const problem = this.problemOf(error);
    problems.length = mark.problems;
    if (problems.at(-1)?.start !== problem.start) problems.push(problem);
    const skipped = { ...mark, problems: problems.length };
    if (seemsLeftOpen(text.slice(mark.start, end))) this.unclosed ??= skipped;
    this.skip(skipped, end);
  }

  private problemOf({ offset, message, emptyBody }: ParseFailure): SyntaxProblem {
    const { source } = this.context;
    const length = /^\S{0,40}/u.exec(this.text.slice(offset, offset + 80))?.[0].length ?? 0;
    return {
      start: source.start(offset),
      end: source.end(offset + length, offset),
      message,
      ...(emptyBody && { emptyBody }),
    };
  }

  /** Puts one unparsed statement in the place of all from a mark up to `end`, and goes on there. */
  private skip(mark: Mark, end: number): void {
    const { context, parent, body } = this;
    body.length = mark.commands;
    context.comments.length = mark.comments;
    context.problems.length = mark.problems;
    const { source } = context;
    body.push({ type: "Unparsed", parent, start: source.start(mark.start), end: source.end(end), redirects: [] });
    this.parser.restart(end);
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** A shell parses backticks only when it runs them, so what is wrong inside does not spoil the script. */
function readNested(context: Context, parent: Node): Command[] {
  const problems: SyntaxProblem[] = [];
  const { body } = new StatementReader({ ...context, problems }, parent).read();
  if (context.dialect === "zsh") context.problems.push(...problems);
  return body;
}

/** `outer` gives the text that the source comes from, and the span of it that the script takes. */
export function readScript(
  source: Source,
  dialect: Dialect,
  { text, path, start, end }: Pick<Script, "text" | "path"> & Span,
): Script {
  const script: Script = {
    type: "Script",
    parent: undefined,
    start,
    end,
    text,
    path,
    body: [],
    comments: [],
    problems: [],
  };
  const { comments, problems } = script;
  script.body = new StatementReader({ source, dialect, depth: 0, comments, problems, readNested }, script).read().body;
  // Those between backticks were found after their neighbours.
  comments.sort((a, b) => a.start - b.start);
  return script;
}
