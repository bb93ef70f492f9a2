import type { Flow } from "../flow/facts.js";
import { memoised } from "../flow/memoised.js";
import { isTask } from "../flow/queries/behaviour.js";
import { isStatement, nextStatement } from "../flow/queries/tree.js";
import type { Edit } from "../rules/finding.js";
import type { Node } from "../syntax/tree.js";
import { hasHereDocument, insert } from "./edits.js";

// Where new statements go, so that they look as if the author had written them.

const ANY_COMMENT = /^[ \t]*#/;
/** A comment that speaks to a linter about the line below it. */
const DIRECTIVE = /^[ \t]*#\s*(shellcheck\s|exitlint-disable-next-line)/;

function lineStartAt(offset: number, text: string): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The indentation of a statement that starts a line, where lines may be added. */
export function indentOf(statement: Node, { script: { text }, setup }: Flow): string | undefined {
  const lineStart = lineStartAt(statement.start, text);
  const indent = text.slice(lineStart, statement.start);
  return setup.multiline && /^[ \t]*$/.test(indent) && text[lineStart - 2] !== "\\" ? indent : undefined;
}

const firstIndentStep = memoised(
  ({ script }: Flow): string =>
    /^([ \t]*)\S.*(?:then|do|\{)\n\1([ \t]+)\S/m.exec(script.text.slice(0, 20_000))?.[2] ?? "  ",
);

/** One level of indentation, as the file has it, but no tab after spaces. */
export function indentStep(indent: string, flow: Flow): string {
  const step = firstIndentStep(flow);
  return indent.endsWith(" ") && step.includes("\t") ? "  " : step;
}

/** What separates a new statement from this one: a new line where it has a line to itself, else `; `. */
export function separatorAt(statement: Node, flow: Flow): string {
  const indent = indentOf(statement, flow);
  return indent === undefined ? "; " : `\n${indent}`;
}

/** Comments that start the file are its heading, and stay first. */
function aboveComments(statement: Node, kind: RegExp, flow: Flow): number | undefined {
  const { text } = flow.script;
  let top = lineStartAt(statement.start, text);
  while (top > 0 && kind.test(text.slice(lineStartAt(top - 1, text), top))) top = lineStartAt(top - 1, text);
  return top > 0 || ((kind === DIRECTIVE || isTask(flow)) && !text.startsWith("#!")) ? top : undefined;
}

function insertAbove(statement: Node | undefined, text: string, kind: RegExp, flow: Flow): Edit | undefined {
  if (!statement || !isStatement(statement)) return undefined;
  const indent = indentOf(statement, flow);
  const top = indent === undefined ? undefined : aboveComments(statement, kind, flow);
  return top === undefined || top === lineStartAt(statement.start, flow.script.text)
    ? insert(statement.start, text + separatorAt(statement, flow))
    : insert(top, `${indent}${text}\n`);
}

/** A statement that prepares for this one, and so goes below its comment. */
export function insertBefore(statement: Node | undefined, text: string, flow: Flow): Edit | undefined {
  return insertAbove(statement, text, DIRECTIVE, flow);
}

/** A statement that has nothing to do with this one, and so goes above its comment. */
export function insertApartBefore(statement: Node | undefined, text: string, flow: Flow): Edit | undefined {
  return insertAbove(statement, text, ANY_COMMENT, flow);
}

/** A statement that runs straight after this one. A comment at the end of the line stays there. */
export function insertAfter(statement: Node | undefined, text: string, flow: Flow): Edit | undefined {
  if (!statement || !isStatement(statement)) return undefined;
  if (hasHereDocument(statement)) return insertApartBefore(nextStatement(statement), text, flow);
  const source = flow.script.text;
  const lineEnd = source.indexOf("\n", statement.end);
  const rest = source.slice(statement.end, lineEnd < 0 ? undefined : lineEnd);
  const indent = /^[ \t;]*(#.*)?$/.test(rest) ? indentOf(statement, flow) : undefined;
  if (indent !== undefined) return insert(statement.end + rest.length, `\n${indent}${text}`);
  if (statement.type !== "Background") return insert(statement.end, `; ${text}`);
  return insert(statement.end, ` ${text}${rest.trim() === "" ? "" : ";"}`);
}
