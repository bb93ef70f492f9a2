import { present, tagged, toArray } from "../parser/go.js";
import type * as Raw from "../parser/raw.js";
import { withoutContinuations } from "../parser/reader.js";
import { tokenText } from "../parser/tokens.js";
import type * as Tree from "../tree.js";
import type { Command, Node } from "../tree.js";
import { lowerList, lowerStatement } from "./commands.js";
import { type Context, NO_NODES } from "./context.js";
import { lowerExpression, lowerTest } from "./expressions.js";
import { lowerWord, lowerWords } from "./words.js";
import { lowerAlways, lowerAnonymous } from "./zsh-blocks.js";

type Compound = Exclude<Raw.Command, Raw.Call | Raw.BinaryCmd>;

function adopt<T extends Command>(node: T, ...children: (Exclude<Node, Tree.Script> | undefined)[]): T {
  for (const child of children) if (child) child.parent = node;
  return node;
}

const CLOSING_WORD = /\}|fi|done|esac|end/y;

/** The short forms of zsh have no closing word, and end with their last command. */
function endAt({ source }: Context, closer: Raw.Pos, body?: Command[]): number {
  if (closer.lineCol === 0) return body?.at(-1)?.end ?? 0;
  CLOSING_WORD.lastIndex = closer.offs;
  return source.end(CLOSING_WORD.test(source.text) ? CLOSING_WORD.lastIndex : closer.offs + 1);
}

/** Lowers a command that starts at the offset `from`, without its redirections. */
export function lowerCompound(context: Context, raw: Compound, parent: Node, from: number): Command {
  const { source } = context;
  const start = source.start(from);
  const redirects = NO_NODES;
  switch (raw.kind) {
    case "IfClause":
      return lowerIf(context, raw, parent, start);
    case "ForClause":
      return lowerFor(context, raw, parent, start);
    case "Block":
    case "Subshell": {
      const end = source.end((raw.kind === "Block" ? raw.Rbrace : raw.Rparen).offs + 1);
      const type = raw.kind === "Block" ? "Group" : "Subshell";
      const node: Tree.Group | Tree.Subshell = { type, parent, start, end, redirects, body: [] };
      node.body = lowerList(context, raw.Stmts, node);
      return node;
    }
    case "WhileClause": {
      const until = raw.Until;
      const node: Tree.While = { type: "While", parent, start, end: start, redirects, until, condition: [], body: [] };
      node.condition = lowerList(context, raw.Cond, node);
      node.body = lowerList(context, raw.Do, node);
      node.end = endAt(context, raw.DonePos, node.body);
      return node;
    }
    case "CaseClause": {
      const end = endAt(context, raw.Esac);
      const subject = lowerWord(context, raw.Word, parent);
      const node: Tree.Case = { type: "Case", parent, start, end, redirects, subject, arms: [] };
      node.arms = toArray(raw.Items).map((item) => ({
        patterns: lowerWords(context, toArray(item.Patterns), node),
        body: lowerList(context, item.Stmts, node),
        terminator: tokenText(item.Op) as Tree.CaseArm["terminator"],
      }));
      return adopt(node, subject);
    }
    case "TestClause": {
      const end = source.end(raw.Right.offs + "]]".length);
      const expression = lowerTest(context, raw.X, parent);
      return adopt({ type: "Conditional", parent, start, end, redirects, expression }, expression);
    }
    case "Arithmetic": {
      const end = source.end(raw.end);
      const expressions = raw.expression ? [lowerExpression(context, raw.expression, parent)] : [];
      const keyword = "((";
      return adopt({ type: "ArithmeticCommand", parent, start, end, redirects, keyword, expressions }, ...expressions);
    }
    case "Definition": {
      const body = lowerStatement(context, raw.body, parent);
      const name = withoutContinuations(source.text.slice(raw.name.start, raw.name.end));
      const nameSpan = { start: source.start(raw.name.start), end: source.end(raw.name.end) };
      const { keyword } = raw;
      const { end } = body;
      return adopt({ type: "FunctionDefinition", parent, start, end, redirects, name, nameSpan, keyword, body }, body);
    }
    case "Anonymous":
      return lowerAnonymous(context, raw.body, raw.args, parent, start);
    case "Always":
      return lowerAlways(context, raw.tried, raw.cleanup, parent, start);
    case "Test": {
      const title = lowerWord(context, raw.title, parent);
      const body = lowerStatement(context, raw.body, parent);
      return adopt({ type: "BatsTest", parent, start, end: body.end, redirects, title, body }, title, body);
    }
    case "Negation": {
      const end = source.end(from + 1);
      const command: Command = raw.command
        ? lowerStatement(context, raw.command, parent)
        : { type: "Simple", parent, start: end, end, redirects: NO_NODES, assignments: NO_NODES, words: [] };
      return adopt({ type: "Not", parent, start, end: command.end, redirects, command }, command);
    }
    case "Coprocess": {
      const command = lowerStatement(context, raw.command, parent);
      return adopt({ type: "Background", parent, start, end: command.end, redirects, command }, command);
    }
    case "TimeClause": {
      const command = present(raw.Stmt) && lowerStatement(context, raw.Stmt, parent);
      const end = command?.end ?? source.end(from + "time".length);
      return adopt({ type: "Timed", parent, start, end, redirects, command }, command);
    }
  }
}

function lowerIf(context: Context, raw: Raw.IfClause, parent: Node, start: number): Tree.If {
  const node: Tree.If = {
    type: "If",
    parent,
    start,
    end: start,
    redirects: NO_NODES,
    branches: [],
    otherwise: undefined,
  };
  for (let clause = present(raw); clause; clause = present(clause.Else)) {
    const condition = lowerList(context, clause.Cond, node);
    const body = lowerList(context, clause.Then, node);
    if (clause.ThenPos.lineCol === 0) node.otherwise = body;
    else node.branches.push({ condition, body });
  }
  node.end = endAt(context, raw.FiPos, node.otherwise ?? node.branches.at(-1)?.body);
  return node;
}

function lowerFor(context: Context, raw: Raw.ForClause, parent: Node, start: number): Tree.For {
  const node: Tree.For = {
    type: "For",
    parent,
    start,
    end: start,
    redirects: NO_NODES,
    select: raw.Select,
    variable: undefined,
    items: undefined,
    arithmetic: undefined,
    body: [],
  };
  const loop = tagged(raw.Loop);
  if (loop.kind === "WordIter") {
    node.variable = loop.Name.Value;
    if (loop.InPos.lineCol !== 0) node.items = lowerWords(context, toArray(loop.Items), node);
  } else {
    const [init, test, step] = [loop.Init, loop.Cond, loop.Post].map(
      (expression) => expression && lowerExpression(context, expression, node),
    );
    node.arithmetic = { init, test, step };
  }
  node.body = lowerList(context, raw.Do, node);
  node.end = endAt(context, raw.DonePos, node.body);
  return node;
}
