import { tagged, toArray } from "../parser/go.js";
import type * as Raw from "../parser/raw.js";
import { joinedEnd } from "../parser/reader.js";
import { AND, OR, tokenText } from "../parser/tokens.js";
import type * as Tree from "../tree.js";
import type { Command, Node } from "../tree.js";
import { lowerCall, lowerRedirect } from "./calls.js";
import { lowerCompound } from "./compounds.js";
import { descend, NO_NODES } from "./context.js";
import type { Context } from "./context.js";

export function lowerList(context: Context, list: Raw.Slice<Raw.Stmt>, parent: Node): Command[] {
  return toArray(list).map((statement) => lowerStatement(context, statement, parent));
}

export function lowerStatement(context: Context, statement: Raw.Stmt, parent: Node): Command {
  const command = lowerCommand(context, statement, parent);
  const { start } = command;
  if (!statement.Background) return command;
  const { source } = context;
  const operator = statement.Semicolon.offs;
  const end = source.end(operator + (/^(?:&[|!]|\|&)/.test(source.text.slice(operator, operator + 2)) ? 2 : 1));
  return (command.parent = { type: "Background", parent, start, end, redirects: NO_NODES, command });
}

function lowerCommand(context: Context, statement: Raw.Stmt, parent: Node): Command {
  const raw = tagged(statement.Cmd);
  const start = context.source.start(statement.Position.offs);
  let command: Command;
  if (raw.kind === "Call") command = lowerCall(context, raw, parent, start);
  else {
    descend(context);
    if (raw.kind === "BinaryCmd") command = lowerChain(context, raw, parent, start);
    else command = lowerCompound(context, raw, parent, statement.Position.offs);
    context.depth--;
  }
  if (statement.Redirs.$length === 0) return command;
  command.redirects = toArray(statement.Redirs).map((redirect) => lowerRedirect(context, redirect, command));
  for (const { end } of command.redirects) command.end = Math.max(command.end, end);
  return command;
}

function isAndOr({ Op }: Raw.BinaryCmd): boolean {
  return Op === AND || Op === OR;
}

/** mvdan-sh nests a chain to the left, as deep as it is long. */
function lowerChain(context: Context, last: Raw.BinaryCmd, parent: Node, start: number): Command {
  const { source } = context;
  const links = [last];
  let first = last.X;
  for (let link = tagged(first.Cmd); link.kind === "BinaryCmd" && isAndOr(link) === isAndOr(last);) {
    links.push(link);
    first = link.X;
    link = tagged(first.Cmd);
  }
  const commands: Command[] = [];
  const operators: Tree.Operator<never>[] = [];
  const node: Tree.AndOr | Tree.Pipeline = isAndOr(last)
    ? { type: "AndOr", parent, start, end: start, redirects: NO_NODES, operands: commands, operators }
    : { type: "Pipeline", parent, start, end: start, redirects: NO_NODES, stages: commands, operators };
  commands.push(lowerCommand(context, first, node));
  for (const { Op, OpPos, Y } of links.reverse()) {
    const text = tokenText(Op);
    const end = source.end(joinedEnd(source.text, OpPos.offs, text.length));
    operators.push({ start: source.start(OpPos.offs), end, text: text as never });
    const command = lowerCommand(context, Y, node);
    commands.push(command);
    node.end = command.end;
  }
  return node;
}
