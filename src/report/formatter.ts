import path from "node:path";
import type { LintMessage, LintResult } from "../linter/result.js";

export interface ReportContext {
  /** Paths are shown relative to this folder. */
  cwd: string;
  color: boolean;
  /** The terminal's width; undefined leaves lines unwrapped. */
  columns: number | undefined;
  version: string;
  rules: readonly { id: string; summary: string; level: "warn" | "error" }[];
}

export type Formatter = (results: LintResult[], context: ReportContext) => string;

/** Stands in for the rule of a message about text that does not parse. */
export const SYNTAX_ERROR = "syntax-error";

export function ruleName(message: LintMessage): string {
  return message.ruleId ?? SYNTAX_ERROR;
}

export function severityName(message: LintMessage): "error" | "warning" {
  return message.severity === 2 ? "error" : "warning";
}

/** With forward slashes on every system. */
export function relativePath(filePath: string, cwd: string): string {
  return path.relative(cwd, path.resolve(cwd, filePath)).replaceAll(path.sep, "/");
}

/** For formats that hold one text a finding. */
export function messageWithAdvice({ message, advice }: LintMessage): string {
  return advice ? `${message} ${advice}` : message;
}
