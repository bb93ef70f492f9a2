import path from "node:path";
import { withoutByteOrderMark } from "../files/encoding.js";
import type { LineIndex } from "../files/lines.js";
import { walk } from "../syntax/walk.js";
import type { LintContext } from "./context.js";
import { readDocument, type ShellDocument } from "./document.js";
import { applyFixes } from "./fix-text.js";
import { OtherFiles } from "./other-files.js";
import type { Fix, LintMessage } from "./result.js";
import { LogicalLines } from "./suppressions/logical-lines.js";
import { indentOf } from "./suppressions/layout.js";

const MAX_ENCLOSING_LINES = 2;

/**
 * The edit that puts a disable comment above a message of `lintText`. Each place is tried out, and kept only if the
 * file's shell code stays the same. Undefined where no comment can stand, as in JSON.
 */
export async function disableEdit(
  text: string,
  filePath: string,
  message: LintMessage,
  context: LintContext,
): Promise<Fix | undefined> {
  const file = path.resolve(context.cwd, filePath);
  if (message.ruleId === null || message.ruleId.endsWith("-suppression")) return undefined;
  const others = new OtherFiles(context);
  const document = await readDocument(withoutByteOrderMark(text), file, context, others);
  if (!document) return undefined;
  const code = codeIn(document);
  for (const line of candidateLines(document, message)) {
    for (const marker of document.commentMarkers) {
      const fix = commentAbove(document, line, `${marker} exitlint-disable-next-line ${message.ruleId}`);
      const edited = await readDocument(applyFixes(document.lines.text, [fix]), file, context, others);
      if (edited && codeIn(edited) === code && commentsIn(edited) > commentsIn(document)) return fix;
    }
  }
  return undefined;
}

/** The start of the message's logical line; in a host, then the lines that enclose it, such as `run: >`. */
function candidateLines(document: ShellDocument, message: LintMessage): number[] {
  const { lines } = document;
  const candidates = [logicalStart(document, lines.startOf(message.line) + message.column - 1)];
  while (document.isHost && candidates.length <= MAX_ENCLOSING_LINES) {
    const enclosing = enclosingLine(lines, candidates.at(-1)!);
    if (!enclosing) break;
    candidates.push(enclosing);
  }
  return candidates;
}

function logicalStart({ lines, pieces }: ShellDocument, offset: number): number {
  for (const { snippet, script } of pieces) {
    const whole = snippet.toFileSpan(script);
    if (offset < whole.start || offset > whole.end) continue;
    const logicalLines = new LogicalLines(script);
    for (let at = 0; at < script.text.length;) {
      const logical = logicalLines.around(at);
      const { start, end } = snippet.toFileSpan(logical);
      if (start <= offset && offset < end) return lines.lineAt(start);
      at = Math.max(at, logical.end) + 1;
    }
  }
  return lines.lineAt(offset);
}

function enclosingLine(lines: LineIndex, inner: number): number | undefined {
  const depth = indentOf(lines.textOf(inner)).length;
  for (let line = inner - 1; line > 0; line--) {
    const text = lines.textOf(line);
    if (text.trim() !== "" && indentOf(text).length < depth) return line;
  }
  return undefined;
}

function commentAbove({ lines, isHost }: ShellDocument, line: number, comment: string): Fix {
  const indent = indentOf(lines.textOf(line));
  // After a tab, make would take the comment for a recipe line and print it.
  const margin = isHost && indent.startsWith("\t") ? "" : indent;
  const lineEnd = lines.lineEndOf(line) || lines.lineEndOf(Math.max(1, line - 1)) || "\n";
  const start = lines.startOf(line);
  return { range: [start, start], text: `${margin}${comment}${lineEnd}` };
}

/** The file's shell without layout and comments. */
function codeIn({ pieces, problems, skipped }: ShellDocument): string {
  const tokens: unknown[] = [problems.length, skipped.length];
  for (const { script, snippet } of pieces) {
    tokens.push(snippet.setup.dialect, script.problems.length);
    walk(script, (node) => void tokens.push(node.type === "Text" ? node.value : node.type));
  }
  return JSON.stringify(tokens);
}

function commentsIn({ comments, pieces }: ShellDocument): number {
  return pieces.reduce((sum, { script }) => sum + script.comments.length, comments.length);
}
