import type { LintMessage, LintResult } from "./result.js";

export function resultOf(filePath: string, messages: LintMessage[], source: string): LintResult {
  const count = (test: (message: LintMessage) => unknown): number => messages.filter(test).length;
  return {
    filePath,
    messages,
    errorCount: count((m) => m.severity === 2),
    fatalErrorCount: count((m) => m.fatal),
    warningCount: count((m) => m.severity === 1),
    fixableErrorCount: count((m) => m.severity === 2 && m.fix),
    fixableWarningCount: count((m) => m.severity === 1 && m.fix),
    ...(messages.length > 0 && { source }),
  };
}
