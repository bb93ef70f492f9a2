import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CONFIG_FILE_NAMES } from "../config/config-file.js";
import { causeOf, UserError } from "../files/user-error.js";
import { kindByName } from "../linter/file-kind.js";
import type { LintResult } from "../linter/result.js";
import { type Format, formatResults, type ReportContext } from "../report/index.js";
import type { LintArguments } from "./arguments.js";
import type { Outcome } from "./outcome.js";

/** Writes each report that --output-file asks for, and returns a line for each that could not be written. */
export async function writeOutputFiles(
  { outputFiles, settings }: LintArguments,
  outcome: Outcome,
  resultsFor: (format: Format) => LintResult[],
  context: ReportContext,
): Promise<string[]> {
  const problems: string[] = [];
  for (const { name, format } of outputFiles) {
    const file = path.resolve(settings.cwd, name);
    const report = await formatResults(format, resultsFor(format), context);
    try {
      const isConfig = typeof settings.config === "string" && path.resolve(settings.cwd, settings.config) === file;
      if (isConfig || isInput(file, outcome)) throw new UserError("exitlint reads this file, so it is left as it is");
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, report);
    } catch (error) {
      problems.push(`${name}: the report cannot be written: ${causeOf(error)}`);
    }
  }
  return problems;
}

/** `--output-file *.sh` is an easy slip, and must not cost a script. */
function isInput(file: string, { reports, configs }: Outcome): boolean {
  if (!existsSync(file)) return false;
  return (
    ["script", "host"].includes(kindByName(file)) ||
    CONFIG_FILE_NAMES.includes(path.basename(file)) ||
    configs.baselines.has(file) ||
    configs.baselineNamedFor(file) === file ||
    reports.some(({ checked, result }) => checked && result.filePath === file)
  );
}
