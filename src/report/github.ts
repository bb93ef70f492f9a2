import type { LintMessage } from "../linter/result.js";
import { printable } from "./escape.js";
import { type Formatter, linesAbout, relativePath, ruleName, severityName } from "./formatter.js";

/** The runner cuts a message off here. */
const LONGEST_MESSAGE = 4096;

export const format: Formatter = (results, { cwd }) =>
  results
    .flatMap(({ filePath, messages }) => messages.map((message) => ({ file: relativePath(filePath, cwd), message })))
    .map(
      ({ file, message }) => `::${severityName(message)} ${properties(file, message)}::${body(file, message, cwd)}\n`,
    )
    .join("");

function properties(file: string, message: LintMessage): string {
  const { line, endLine, column, endColumn } = message;
  // The runner takes columns only within one line.
  const columns = endLine === line ? { col: column, endColumn } : {};
  return Object.entries({ file, line, endLine, ...columns, title: `exitlint (${ruleName(message)})` })
    .map(([key, value]) => `${key}=${escapeData(printable(String(value))).replace(/[:,]/g, encodeURIComponent)}`)
    .join(",");
}

function body(file: string, message: LintMessage, cwd: string): string {
  // The job's log shows the message without its properties, so the place is said again.
  const lines = linesAbout(message, file, cwd);
  return escapeData(lines.map(printable).join("\n").slice(0, LONGEST_MESSAGE));
}

function escapeData(text: string): string {
  return text.replace(/[%\n]/g, encodeURIComponent);
}
