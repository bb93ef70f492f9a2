import { countWhile } from "../../files/lines.js";
import type { Command, Comment, Node, Script, Span } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";

export interface ShellCheckScope extends Span {
  comment: string;
}

/** ShellCheck's scoping: a directive covers the next command, or the whole script if no command comes before it. */
export function shellCheckScopes(script: Script): ShellCheckScope[] {
  const directives = script.comments.filter(isShellCheckDisable);
  if (directives.length === 0) return [];
  const commands = commandsByStart(script);
  return directives.flatMap(({ start, text: comment }) => {
    const next = countWhile(commands, (command) => command.start < start);
    if (next === 0) return [{ start: 0, end: script.text.length, comment }];
    const command = commands[next];
    if (!command || !mayPrecedeCommand(script.text, start)) return [];
    return [command, ...hereDocumentsOf(command)].map(({ start, end }) => ({ start, end, comment }));
  });
}

export function isShellCheckDisable({ text }: Comment): boolean {
  return /^\s*shellcheck\s/.test(text) && text.includes("disable=");
}

/** ShellCheck rejects a directive that trails a command. */
function mayPrecedeCommand(text: string, start: number): boolean {
  const before = text.slice(text.lastIndexOf("\n", start) + 1, start).trimEnd();
  return /(^|[{(|&;)]|\b(then|do|else))$/.test(before.slice(-8));
}

/** Of those that start at one place, the outermost comes first. */
function commandsByStart(script: Script): Command[] {
  const commands: Command[] = [];
  walk(script, (node) => {
    if (isCommand(node)) commands.push(node);
  });
  return commands.sort((a, b) => a.start - b.start || b.end - a.end);
}

function hereDocumentsOf(command: Command): Span[] {
  const bodies: Span[] = [];
  walk(command, (node) => {
    if (node.type === "Redirect" && node.hereDocument && node.hereDocument.end > command.end)
      bodies.push(node.hereDocument);
  });
  return bodies;
}

function isCommand(node: Node): node is Command {
  return "redirects" in node;
}
