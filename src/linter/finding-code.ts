import type { LineIndex } from "../files/lines.js";
import type { LintMessage } from "./result.js";

const CONTEXT = 100;

/**
 * What identifies a finding when lines move or are indented anew: the text of its first line, with blanks collapsed.
 * Baselines store it and fingerprints hash it, so a change here invalidates both.
 */
export function codeOf(lines: LineIndex, { line, column }: LintMessage): string {
  const text = lines.textOf(line);
  const start = text.length > 2 * CONTEXT ? Math.max(0, column - 1 - CONTEXT) : 0;
  return (
    text
      .slice(start, start + 2 * CONTEXT)
      .replace(/\s+/g, " ")
      .trim() || "(empty)"
  );
}
