import type { LintMessage, LintResult } from "../linter/result.js";
import { xmlAttribute } from "./escape.js";
import { type Formatter, linesAbout, relativePath, ruleName, severityName } from "./formatter.js";

/** A suite for each file and a failed case for each finding. A clean file is one case that passes. */
export const format: Formatter = (results, { cwd }) =>
  [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: "exitlint", ...countsOf(results) })}>`,
    ...results.flatMap((result) => suite(result, cwd)),
    "</testsuites>\n",
  ].join("\n");

function countsOf(results: readonly LintResult[]): Record<string, number> {
  const sum = (count: (result: LintResult) => number): number => results.reduce((all, each) => all + count(each), 0);
  return {
    tests: sum(({ messages }) => messages.length || 1),
    failures: sum(({ messages, fatalErrorCount }) => messages.length - fatalErrorCount),
    errors: sum(({ fatalErrorCount }) => fatalErrorCount),
  };
}

function suite(result: LintResult, cwd: string): string[] {
  const file = relativePath(result.filePath, cwd);
  const cases = result.messages.flatMap((message) => failedCase(message, file, cwd));
  return [
    `  <testsuite${attributes({ name: file, ...countsOf([result]) })}>`,
    ...(cases.length > 0 ? cases : [`    <testcase${attributes({ name: "exitlint", classname: file, file })}/>`]),
    "  </testsuite>",
  ];
}

function failedCase(message: LintMessage, file: string, cwd: string): string[] {
  const { line, column } = message;
  const tag = message.fatal ? "error" : "failure";
  const body = linesAbout(message, file, cwd);
  // Readers show only the first of the cases that share a name.
  const name = `${ruleName(message)} at ${line}:${column}`;
  const opening = `<${tag}${attributes({ message: message.message, type: severityName(message) })}>`;
  return [
    `    <testcase${attributes({ name, classname: file, file, line })}>`,
    `      ${opening}${body.map(xmlAttribute).join("&#10;")}</${tag}>`,
    "    </testcase>",
  ];
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${xmlAttribute(String(value))}"`)
    .join("");
}
