import type { Flow } from "../flow/facts.js";
import { findNode, isStatement, textOf } from "../flow/queries/tree.js";
import { scriptOf } from "../flow/script-index.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { Command, Node, Span } from "../syntax/tree.js";

/** A repair that could not be written is undefined. */
export type Repairs = (Repair | undefined)[];

export type Edits = readonly (Edit | readonly (Edit | undefined)[] | undefined)[];

/** A repair, unless one of its edits could not be made. */
export function repair(description: string, safe: boolean, ...edits: Edits): Repair | undefined {
  const all = edits.flat();
  if (all.length === 0 || !all.every((edit) => edit !== undefined)) return undefined;
  return { description, safe, edits: all.sort((a, b) => a.start - b.start || a.end - b.end) };
}

export function fix(description: string, ...edits: Edits): Repair | undefined {
  return repair(description, true, ...edits);
}

export function suggestion(description: string, ...edits: Edits): Repair | undefined {
  return repair(description, false, ...edits);
}

export function safeOnlyIf(condition: boolean, each: Repair | undefined): Repair | undefined {
  return each && { ...each, safe: each.safe && condition };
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

/** Whether a node stands in the text that is being checked, and not in a caller or a sourced file. */
export function isOwn(node: Node, { script }: Flow): boolean {
  const { text, path } = scriptOf(node);
  return path === script.path && text === script.text;
}

export function hasHereDocument(node: Node): boolean {
  return findNode(node, (inner) => inner.type === "Redirect" && /^<<-?$/.test(inner.operator)) !== undefined;
}

/** Adds `|| handler` to one command, in braces where it would bind to more than that. */
export function addHandler(node: Node, handler: string): Edit[] {
  return isStatement(node) ? [insert(node.end, ` || ${handler}`)] : wrap(node, "{ ", ` || ${handler}; }`);
}

/** The text between two commands, when it holds only an operator and so can be rewritten. */
export function plainGap(left: Command, right: Command, flow: Flow): Span | undefined {
  const gap = { start: left.end, end: right.start };
  return /^[\s\\&|;]*$/.test(textOf(gap, flow)) && !hasHereDocument(left) ? gap : undefined;
}
