import type { BaselineEntry } from "../config/baseline.js";
import type { LintResult, Location } from "./result.js";
import { resultOf } from "./summarize.js";

/** A file's result, and what else its check brought to light. */
export interface Report {
  result: LintResult;
  /** False when the file is of no kind that exitlint checks; `result` is then empty. */
  checked: boolean;
  /** Why the file could not be checked or written. A fatal message in `result` says the same. */
  failure?: string;
  /** The first line of zsh syntax that is beyond the parser. */
  partlyCheckedFrom?: number;
  /** Shell that was left out, each with its reason as a clause: "a template hides its shape". */
  skipped: (Location & { reason: string })[];
  /** Findings that the baseline hid. */
  baselined: number;
  /** Findings that the baseline lists but that are gone. */
  obsoleteInBaseline: BaselineEntry[];
  /** How much shell was checked. */
  size: { snippets: number; lines: number };
}

export function passedOver(filePath: string): Report {
  return {
    result: resultOf(filePath, [], ""),
    checked: false,
    skipped: [],
    baselined: 0,
    obsoleteInBaseline: [],
    size: { snippets: 0, lines: 0 },
  };
}

export function refused(filePath: string, cause: string): Report {
  return withFailure({ ...passedOver(filePath), checked: true }, `not checked: ${cause}`);
}

export function withFailure(report: Report, failure: string): Report {
  const { filePath, messages, source = "" } = report.result;
  const message = `${failure[0]!.toUpperCase()}${failure.slice(1)}.`;
  const place = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  const result = resultOf(
    filePath,
    [{ ruleId: null, severity: 2, fatal: true, message, ...place }, ...messages],
    source,
  );
  return { ...report, failure, result };
}
