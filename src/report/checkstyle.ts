import type { LintMessage } from "../linter/result.js";
import { xmlAttribute } from "./escape.js";
import { type Formatter, messageWithAdvice, relativePath, ruleName, severityName } from "./formatter.js";

export const format: Formatter = (results, { cwd }) =>
  [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<checkstyle version="4.3">',
    ...results.flatMap(({ filePath, messages }) => [
      `  <file name="${xmlAttribute(relativePath(filePath, cwd))}">`,
      ...messages.map(error),
      "  </file>",
    ]),
    "</checkstyle>\n",
  ].join("\n");

function error(message: LintMessage): string {
  const attributes = Object.entries({
    line: message.line,
    column: message.column,
    severity: severityName(message),
    message: messageWithAdvice(message),
    source: `exitlint.${ruleName(message)}`,
  }).map(([name, value]) => `${name}="${xmlAttribute(String(value))}"`);
  return `    <error ${attributes.join(" ")}/>`;
}
