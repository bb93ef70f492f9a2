import type { Span } from "../../syntax/tree.js";
import { replaceReferences } from "./references.js";
import type { Assignment } from "./variables.js";

type WrittenAssignment = Omit<Assignment, "conditional">;

/** A logical line that is not part of a recipe. */
export type Statement =
  | { type: "blank" }
  | { type: "conditional"; step: "if" | "else" | "endif" }
  | { type: "define"; assignment: WrittenAssignment }
  | { type: "assignment"; assignment: WrittenAssignment }
  | { type: "scoped-assignment"; targets: string; assignment: WrittenAssignment }
  | { type: "include"; optional: boolean; names: string }
  | { type: "rule"; targets: string; prerequisites: string; recipeStart: number | undefined }
  | { type: "other" };

const ASSIGNMENT = /^\s*((?:(?:override|export|private)\s+){0,3})([^\s:=]+?)\s*(:{1,3}=|[+?!]?=)/;
const DEFINE = /^\s*((?:(?:override|export|private)\s+){0,3})define\s+([^\s:=+?]+)\s*(:{1,3}=|[+?]?=)?/;

/** automake removes such lines before it does anything else, also from among continued lines. */
export const AUTOMAKE_COMMENT = /^[ \t]*##(?!#).*$/gm;

/** Lines joined where one ends in an odd number of backslashes. The spans leave out the final line end. */
export function logicalLines(text: string, automake: boolean): Span[] {
  const removed = new Set(
    automake ? Array.from(text.matchAll(AUTOMAKE_COMMENT), (match) => match.index + match[0].length) : [],
  );
  const lines: Span[] = [];
  let start = 0;
  for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) {
    let backslashes = 0;
    while (text[end - backslashes - 1] === "\\") backslashes++;
    if (removed.has(end) ? text.lastIndexOf("\n", end - 1) >= start : backslashes % 2 === 1) continue;
    lines.push({ start, end });
    start = end + 1;
  }
  return start < text.length ? [...lines, { start, end: text.length }] : lines;
}

/** `commentStart` is where a `#` ends the statement. */
export function parseStatement(line: string): { statement: Statement; commentStart: number | undefined } {
  // Same offsets as `line`, with nothing left inside references to mistake for syntax.
  const masked = replaceReferences(line, ({ written }) => "$".repeat(written.length)).replaceAll("\\\n", "  ");
  const hash = masked.search(/(?<!\\)#/);
  const statement = classify(line, hash < 0 ? masked : masked.slice(0, hash));
  const inRecipe = statement.type === "rule" && statement.recipeStart !== undefined;
  return { statement, commentStart: hash < 0 || inRecipe ? undefined : hash };
}

function classify(line: string, code: string): Statement {
  const written = (start: number, end = code.length): string => joined(line.slice(start, end));
  const assignmentAt = (from: number, pattern = ASSIGNMENT): WrittenAssignment | undefined => {
    const [head, modifiers = "", name = "", operator = "="] = pattern.exec(code.slice(from)) ?? [];
    if (head === undefined) return undefined;
    return { name, operator, modifiers: modifiers.split(/\s+/), value: written(from + head.length) };
  };

  const [head = "", word = ""] = /^\s*([\w-]*)(?![^\s(])/.exec(code) ?? [];
  if (code.trim() === "") return { type: "blank" };
  const assignment = assignmentAt(0);
  if (assignment) return { type: "assignment", assignment };
  const definition = assignmentAt(0, DEFINE);
  if (definition) return { type: "define", assignment: definition };
  // A bare `if` is automake's.
  if (/^if(n?eq|n?def)?$/.test(word)) return { type: "conditional", step: "if" };
  if (word === "else" || word === "endif") return { type: "conditional", step: word };
  if (/^[-s]?include$/.test(word))
    return { type: "include", optional: word !== "include", names: written(head.length) };

  const colon = /&?::?/.exec(code);
  if (!colon || word === "vpath") return { type: "other" };
  const targets = written(0, colon.index).trimEnd();
  const rest = colon.index + colon[0].length;
  const semicolon = code.indexOf(";", rest);
  const scoped = assignmentAt(rest);
  if (scoped && !scoped.name.includes(";")) return { type: "scoped-assignment", targets, assignment: scoped };
  const prerequisites = written(rest, semicolon < 0 ? code.length : semicolon);
  return { type: "rule", targets, prerequisites, recipeStart: semicolon < 0 ? undefined : semicolon + 1 };
}

/** Outside a recipe, a continuation is one space. */
export function joined(text: string): string {
  const parts = text.split("\\\n");
  const trimmed = parts.map((part, index) => (index < parts.length - 1 ? part.trim() : part.trimStart()));
  return trimmed.filter(Boolean).join(" ").replaceAll("\\#", "#");
}
