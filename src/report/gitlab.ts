import { fingerprints } from "../linter/fingerprint.js";
import type { LintMessage } from "../linter/result.js";
import { printableJson } from "./escape.js";
import { type Formatter, messageWithAdvice, relativePath, ruleName } from "./formatter.js";

export const format: Formatter = (results, { cwd }) =>
  printableJson(
    results.flatMap((result) => {
      const path = relativePath(result.filePath, cwd);
      const prints = fingerprints(result, path);
      return result.messages.map((message, index) => ({
        description: messageWithAdvice(message),
        check_name: ruleName(message),
        fingerprint: prints[index],
        severity: severityOf(message),
        location: { path, lines: { begin: message.line, end: message.endLine } },
      }));
    }),
  );

function severityOf({ fatal, severity }: LintMessage): string {
  if (fatal) return "critical";
  return severity === 2 ? "major" : "minor";
}
