import { LineIndex } from "../../src/files/lines.js";
import type { LintMessage, LintResult } from "../../src/linter/result.js";
import { resultOf } from "../../src/linter/summarize.js";
import { type Format, formatResults, type ReportContext } from "../../src/report/index.js";

export const CWD = "/project";

export const SOURCE = "#!/bin/bash\nset -e\n\nbuild() {\n\tmake 'all' | tee log\n}\n";

export function rangeOf(source: string, text: string): [number, number] {
  const start = source.indexOf(text);
  if (start < 0) throw new Error(`${text} is not in the source`);
  return [start, start + text.length];
}

export function placeOf(source: string, text: string) {
  const lines = new LineIndex(source);
  const [start, end] = rangeOf(source, text).map((offset) => lines.positionAt(offset));
  return { ...start!, endLine: end!.line, endColumn: end!.column };
}

export const FINDING: LintMessage = {
  ruleId: "pipe-masks-status",
  severity: 2,
  message: "If `make 'all'` fails, this pipeline still succeeds: its status is `tee`'s.",
  ...placeOf(SOURCE, "make 'all' | tee"),
  advice: "Turn on `pipefail`.",
  fix: { range: rangeOf(SOURCE, "-e"), text: "-eo pipefail" },
  fixDescription: "Add it to the options",
  suggestions: [{ desc: "Drop the pipe", fix: { range: rangeOf(SOURCE, " | tee log"), text: "" } }],
  related: [
    { message: "errexit is turned on here.", ...placeOf(SOURCE, "set -e") },
    { message: "It is called here.", line: 7, column: 3, endLine: 7, endColumn: 8, filePath: `${CWD}/lib/main.sh` },
  ],
};

export const WARNING: LintMessage = {
  ruleId: "stale-status",
  severity: 1,
  message: "A warning.",
  ...placeOf(SOURCE, "build() {\n\tmake"),
};

export const SYNTAX_ERROR: LintMessage = {
  ruleId: null,
  severity: 2,
  fatal: true,
  message: "It does not parse.",
  ...placeOf(SOURCE, "}"),
};

export function result(messages: LintMessage[], name = "ci/build.sh", source = SOURCE) {
  return resultOf(`${CWD}/${name}`, messages, source);
}

export function report(format: Format, results: LintResult[], context: Partial<ReportContext> = {}) {
  return formatResults(format, results, {
    cwd: CWD,
    color: false,
    columns: undefined,
    version: "1.2.3",
    rules: [
      {
        id: "stale-status",
        summary: "A status is read too late.",
        preset: "recommended",
        level: "warn",
        shellcheck: [],
      },
      {
        id: "pipe-masks-status",
        summary: "A pipe hides a status.",
        preset: "recommended",
        level: "error",
        shellcheck: [],
      },
    ],
    ...context,
  });
}
