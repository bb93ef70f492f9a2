import path from "node:path";
import { slashedRelative } from "../files/paths.js";
import type { RuleInfo } from "../linter/catalog.js";
import type { LintMessage, LintResult, RelatedLocation } from "../linter/result.js";

export interface ReportContext {
  /** Paths are shown relative to this folder. */
  cwd: string;
  color: boolean;
  /** The terminal's width; undefined leaves lines unwrapped. */
  columns: number | undefined;
  /** Show every finding in full, however many are alike. */
  unfolded?: boolean;
  version: string;
  rules: readonly RuleInfo[];
}

export type Formatter = (results: LintResult[], context: ReportContext) => string;

/** Stands in for the rule of a message about text that does not parse, or a file that could not be checked. */
export const NOT_CHECKED = "not-checked";

export function ruleName(message: LintMessage): string {
  return message.ruleId ?? NOT_CHECKED;
}

export function severityName(message: LintMessage): "error" | "warning" {
  return message.severity === 2 ? "error" : "warning";
}

/** With forward slashes on every system. */
export function relativePath(filePath: string, cwd: string): string {
  return slashedRelative(cwd, path.resolve(cwd, filePath));
}

export function relatedPlace({ filePath, line, column }: RelatedLocation, cwd: string): string {
  return `${filePath === undefined ? "" : `${relativePath(filePath, cwd)}:`}${line}:${column}`;
}

/** For formats that hold one text a finding. */
export function messageWithAdvice({ message, advice }: LintMessage): string {
  return advice ? `${message} ${advice}` : message;
}

/** For formats that hold a few lines a finding: the place and message, the related places, and the advice. */
export function linesAbout(message: LintMessage, file: string, cwd: string): string[] {
  return [
    `${file}:${message.line}:${message.column}: ${message.message}`,
    ...(message.related ?? []).map((place) => `${relatedPlace(place, cwd)} ${place.message}`),
    ...(message.advice ? [message.advice] : []),
  ];
}
