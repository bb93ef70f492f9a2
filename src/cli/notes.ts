import { existsSync } from "node:fs";
import { countOf } from "../config/baseline.js";
import { compareText, displayPath } from "../files/paths.js";
import type { LintResult } from "../linter/result.js";
import { ruleName } from "../report/formatter.js";
import type { LintArguments } from "./arguments.js";
import type { TargetReport } from "./job.js";
import { type Outcome, total } from "./outcome.js";
import { counted } from "./terminal.js";

/** What a run has to say besides its findings. None of it changes the exit status. */
export function notesOn(outcome: Outcome, args: LintArguments): string[] {
  const { reports, targets, configs } = outcome;
  const notes = reports.flatMap((report, at) => {
    const name = displayPath(args.settings.cwd, report.result.filePath);
    const { partlyCheckedFrom, oldSyntaxError } = report;
    return [
      partlyCheckedFrom && `${name}:${partlyCheckedFrom}: partly checked: some zsh syntax is beyond the parser`,
      oldSyntaxError && `${name}:${oldSyntaxError.line}: partly checked, as before: ${oldSyntaxError.message}`,
      targets[at]!.named && holdsNoShell(report) && `${name}: there is no shell to check in it`,
    ].filter((note) => typeof note === "string");
  });
  const skipped = total(outcome, (report) => report.skipped.length);
  if (skipped > 0 && !args.verbose) {
    notes.push(`skipped ${counted(skipped, "snippet")} that cannot be read as shell; --verbose says where and why`);
  }
  const obsolete = args.comparing || args.pruneBaseline ? 0 : obsoleteInBaselines(outcome);
  if (obsolete > 0) {
    notes.push(`the baseline lists ${counted(obsolete, "finding")} that it no longer needs; run --prune-baseline`);
  }
  return [...configs.warnings, ...notes];
}

function holdsNoShell({ checked, result, size, skipped }: TargetReport): boolean {
  return !checked || (size.lines === 0 && skipped.length === 0 && result.messages.length === 0);
}

function obsoleteInBaselines(outcome: Outcome): number {
  const ofDeletedFiles = [...outcome.configs.baselines.values()].flatMap((baseline) =>
    [...baseline].flatMap(([file, entries]) => (existsSync(file) ? [] : entries)),
  );
  return total(outcome, (report) => countOf(report.obsoleteInBaseline)) + countOf(ofDeletedFiles);
}

/** For --verbose: each file and snippet with its shell and options, and each gap with its reason. */
export function coverageOf({ reports, leftOut }: Outcome, cwd: string): string[] {
  const checked = reports.flatMap((report) => {
    const name = displayPath(cwd, report.result.filePath);
    if (holdsNoShell(report)) return `${name}: skipped: there is no shell in it`;
    const skipped = report.skipped.map(({ line, reason }) => ({ line, text: `skipped: ${reason}` }));
    const remarks = [...(report.remarks ?? []), ...skipped].sort((a, b) => a.line - b.line);
    return [...new Set(remarks.map(({ line, text }) => `${name}:${line}: ${text}`))];
  });
  const names = leftOut.map(({ path, isFolder, reason }) => [displayPath(cwd, path) + (isFolder ? "/" : ""), reason]);
  return [...checked, ...names.map(([name, reason]) => `${name}: skipped: ${reason}`)];
}

/** How much was checked: "3 files (120 lines of shell, 4 snippets)". */
export function extentOf(outcome: Outcome): string {
  const files = total(outcome, (report) => Number(!holdsNoShell(report)));
  const lines = total(outcome, ({ size }) => size.lines);
  const snippets = total(outcome, ({ size }) => size.snippets);
  const embedded = snippets > 0 ? `, ${counted(snippets, "snippet")}` : "";
  return `${counted(files, "file")} (${counted(lines, "line")} of shell${embedded})`;
}

export function allClear(outcome: Outcome, { comparing }: LintArguments): string {
  if (comparing && outcome.reports.length === 0) return "nothing new: the change affects no shell";
  const known = total(outcome, (report) => report.baselined);
  if (known === 0) return `no findings in ${extentOf(outcome)}`;
  const findings = counted(known, "finding");
  return `nothing new in ${extentOf(outcome)}; ${comparing ? `${findings} from before` : `the baseline holds ${findings}`}`;
}

/** A table of findings by rule, the commonest first. */
export function statisticsOf(results: readonly LintResult[]): string {
  const rows = new Map<string, { rule: string; findings: number; fixable: number; files: Set<string> }>();
  for (const { filePath, messages } of results) {
    for (const message of messages) {
      const rule = ruleName(message);
      const row = rows.get(rule) ?? { rule, findings: 0, fixable: 0, files: new Set() };
      rows.set(rule, row);
      row.findings++;
      row.fixable += Number(message.fix !== undefined);
      row.files.add(filePath);
    }
  }
  const table = [...rows.values()]
    .sort((a, b) => b.findings - a.findings || compareText(a.rule, b.rule))
    .map(({ rule, findings, files, fixable }) => [findings, files.size, fixable, rule]);
  const line = (cells: (string | number)[]): string =>
    `${cells.map((cell, at) => String(cell).padStart(at < 3 ? 8 : 0)).join("  ")}\n`;
  return table.length === 0 ? "" : [["findings", "files", "fixable", "rule"], ...table].map(line).join("");
}
