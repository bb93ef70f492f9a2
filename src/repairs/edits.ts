import type { Flow, Visit } from "../flow/facts.js";
import { mentionsOf } from "../flow/queries/lookup.js";
import { contains, findNode, isStatement, textOf } from "../flow/queries/tree.js";
import { scriptOf } from "../flow/script-index.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { Command, Node, Span } from "../syntax/tree.js";

/** A repair that could not be written is undefined. */
export type Repairs = (Repair | undefined)[];

type Edits = readonly (Edit | readonly Edit[] | undefined)[];

/** A repair, unless one of its edits could not be made. */
export function repair(description: string, safe: boolean, ...edits: Edits): Repair | undefined {
  if (!edits.every((edit) => edit !== undefined)) return undefined;
  return { description, safe, edits: edits.flat().sort((a, b) => a.start - b.start || a.end - b.end) };
}

export function fix(description: string, ...edits: Edits): Repair | undefined {
  return repair(description, true, ...edits);
}

export function suggestion(description: string, ...edits: Edits): Repair | undefined {
  return repair(description, false, ...edits);
}

export function replace({ start, end }: Span, text: string): Edit {
  return { start, end, text };
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function wrap(span: Span, before: string, after: string): Edit[] {
  return [insert(span.start, before), insert(span.end, after)];
}

/** What separates a new statement from this one: a new line where it has a line to itself, else `; `. */
export function separatorAt(statement: Node, flow: Flow): string {
  const { text } = flow.script;
  let lineStart = statement.start;
  while (text[lineStart - 1] === " " || text[lineStart - 1] === "\t") lineStart--;
  const startsLine = lineStart === 0 || (text[lineStart - 1] === "\n" && text[lineStart - 2] !== "\\");
  return flow.setup.multiline && startsLine ? `\n${text.slice(lineStart, statement.start)}` : "; ";
}

export function insertBefore(statement: Node | undefined, text: string, flow: Flow): Edit | undefined {
  return statement && isStatement(statement) ? insert(statement.start, text + separatorAt(statement, flow)) : undefined;
}

export function hasHereDocument(node: Node): boolean {
  return findNode(node, (inner) => inner.type === "Redirect" && /^<<-?$/.test(inner.operator)) !== undefined;
}

/** Adds `|| handler` to one command, in braces where it would bind to more than that. */
export function addHandler(node: Node, handler: string): Edit[] {
  return isStatement(node) ? [insert(node.end, ` || ${handler}`)] : wrap(node, "{ ", ` || ${handler}; }`);
}

/** The keyword that passes a failure on from here. */
export function leaveKeyword({ scope }: Visit): "return" | "exit" {
  return scope.frame.kind === "function" && !scope.subshell ? "return" : "exit";
}

/** A variable name that the file does not use. */
export function freshName(flow: Flow): string {
  const isFree = (name: string): boolean => mentionsOf(name, flow) === 0;
  let name = ["rc", "exit_code", "saved_status"].find(isFree);
  for (let suffix = 2; !name; suffix++) name = [`rc${suffix}`].find(isFree);
  return name;
}

/** `name=value`, local to the function where the shell has `local`. */
export function declare(name: string, value: string, { scope }: Visit): string {
  const hasLocal = scope.dialect !== "sh" && scope.dialect !== "ksh";
  return `${scope.frame.kind === "function" && hasLocal ? "local " : ""}${name}=${value}`;
}

/** The text between two commands, when it holds only an operator and so can be rewritten. */
export function plainGap(left: Command, right: Command, flow: Flow): Span | undefined {
  const gap = { start: left.end, end: right.start };
  return /^[\s\\&|;]*$/.test(textOf(gap, flow)) && !hasHereDocument(left) ? gap : undefined;
}

/** Inside the string of a `trap` or `sh -c`, new text must mean the same as it would outside. */
export function fitsQuoting({ edits }: Repair, flow: Flow): boolean {
  const strings = [...flow.embedded.values()];
  return edits.every((edit) =>
    strings.every((word) => {
      if (edit.start >= word.end || edit.end <= word.start || !contains(word, edit)) return true;
      const source = textOf(word, flow);
      const isOnePiece = /^('[^']*'|"[^"]*")$/s.test(source) && !flow.embedded.has(scriptOf(word));
      return isOnePiece && !(source.startsWith("'") ? /'/ : /["$`\\]/).test(edit.text);
    }),
  );
}

/** bash 5.2 can drop a `;` that follows a here-document inside `$( )`, so adding one there is not safe. */
export function withSafetyAt(node: Node, each: Repair): Repair {
  if (!each.safe || !each.edits.some(({ text }) => text.includes(";"))) return each;
  let outermost: Node | undefined;
  for (let outer = node.parent; outer; outer = outer.parent)
    if (outer.type === "CommandSubstitution") outermost = outer;
  return outermost && hasHereDocument(outermost) ? { ...each, safe: false } : each;
}
