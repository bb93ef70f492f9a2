import { existsSync } from "node:fs";
import type { ConfigResolver } from "../config/resolver.js";
import { displayPath } from "../files/paths.js";
import type { FileReport } from "../linter/lint-file.js";
import { counted } from "./terminal.js";

export function total(reports: readonly FileReport[], count: (report: FileReport) => number | undefined): number {
  return reports.reduce((sum, report) => sum + (count(report) ?? 0), 0);
}

/** What a run has to say besides its findings. None of it changes the exit status. */
export function notesOn(reports: readonly FileReport[], configs: ConfigResolver, cwd: string): string[] {
  const notes = reports.flatMap(({ result, partlyCheckedFrom: line }) =>
    line ? [`${displayPath(cwd, result.filePath)}:${line}: partly checked: some zsh syntax is beyond the parser`] : [],
  );
  const skipped = total(reports, (report) => report.skipped.length);
  if (skipped > 0) notes.push(`skipped ${counted(skipped, "snippet")} whose code or shell is hidden by a template`);
  const obsolete = total(reports, (report) => report.obsoleteInBaseline) + findingsOfDeletedFiles(configs);
  if (obsolete > 0) {
    notes.push(
      `the baseline lists ${counted(obsolete, "finding")} that it no longer needs; renew it with --write-baseline`,
    );
  }
  return notes;
}

export function allClear(reports: readonly FileReport[]): string {
  const files = counted(
    total(reports, (report) => Number(report.checked)),
    "file",
  );
  const known = total(reports, (report) => report.baselined);
  return known > 0
    ? `nothing new in ${files}; the baseline holds ${counted(known, "finding")}`
    : `no findings in ${files}`;
}

function findingsOfDeletedFiles(configs: ConfigResolver): number {
  return [...configs.baselines.values()]
    .flatMap((baseline) => [...baseline].flatMap(([file, entries]) => (existsSync(file) ? [] : entries)))
    .reduce((sum, { count }) => sum + count, 0);
}
