import { ConfigResolver } from "../config/resolver.js";
import { displayPath } from "../files/paths.js";
import { rules, version } from "../linter/catalog.js";
import type { FileReport } from "../linter/lint-file.js";
import type { LintResult } from "../linter/result.js";
import { resultOf } from "../linter/summarize.js";
import { formatResults } from "../report/index.js";
import type { LintArguments } from "./arguments.js";
import { discover } from "./discovery.js";
import { allClear, notesOn, total } from "./notes.js";
import { runJob } from "./schedule.js";
import { lintStdin } from "./stdin.js";
import { counted, STDERR, STDOUT, tell, terminalOf, wantsColor, write } from "./terminal.js";

export const EXIT = { clean: 0, findings: 1, trouble: 2 } as const;

interface Outcome {
  reports: FileReport[];
  /** Lines about paths that gave no report. */
  problems: string[];
}

export async function lintCommand(args: LintArguments): Promise<number> {
  const { cwd } = args.settings;
  const configs = new ConfigResolver(args.settings);
  const outcome =
    args.stdinName === undefined
      ? await lintPaths(args, configs)
      : { reports: [await lintStdin(args.stdinName, args, configs)], problems: [] };
  const { reports } = outcome;
  const problems = [
    ...outcome.problems,
    ...reports.flatMap(({ result, failure }) => (failure ? [`${displayPath(cwd, result.filePath)}: ${failure}`] : [])),
  ];
  const notes = notesOn(reports, configs, cwd);
  let results = resultsToShow(reports, args);

  if (args.writeBaseline !== undefined) {
    const count = (await import("./baseline-command.js")).writeBaseline(args.writeBaseline, cwd, reports);
    notes.push(`${args.writeBaseline} now lists ${counted(count, "finding")}`);
    results = results.map(onlyFatalMessages);
  }
  await print(results, reports, args);

  const repaired = total(reports, (report) => report.repaired);
  const pending = args.repairing?.into === "patch" && repaired > 0;
  const files = total(reports, (report) => Number(report.repaired !== undefined));
  if (repaired > 0)
    notes.push(`${pending ? "would fix" : "fixed"} ${counted(repaired, "finding")} in ${counted(files, "file")}`);
  const silent = notes.length + problems.length === 0 && results.every((result) => result.messages.length === 0);
  if (silent && args.format === "pretty" && terminalOf(STDERR)) notes.push(allClear(reports));
  for (const line of [...notes, ...problems]) tell(line);

  if (problems.length > 0) return EXIT.trouble;
  const fails = (result: LintResult): boolean =>
    (args.failOn === "error" ? result.errorCount : result.messages.length) > 0;
  return pending || results.some(fails) ? EXIT.findings : EXIT.clean;
}

async function lintPaths(
  { paths, settings, repairing, jobs, ignoreUnknown }: LintArguments,
  configs: ConfigResolver,
): Promise<Outcome> {
  const { targets, problems, anyIgnored } = await discover(paths, settings.cwd, configs, { ignoreUnknown });
  const reports = await runJob({ targets, settings, repairing }, configs, jobs);
  const lines = problems.map(({ path, cause }) => `${path ? displayPath(settings.cwd, path) : '""'}: ${cause}`);
  // A CI job that looks in the wrong place must not pass.
  if (
    lines.length === 0 &&
    !ignoreUnknown &&
    !anyIgnored &&
    !targets.some(({ named }) => named) &&
    !reports.some(({ checked }) => checked)
  ) {
    lines.push(`${paths.join(", ")}: found no shell to check (files that .gitignore lists are left out)`);
  }
  return { reports, problems: lines };
}

/** Standard error already names each failure. A program that reads the report needs it there too. */
function resultsToShow(reports: readonly FileReport[], { format }: LintArguments): LintResult[] {
  const forPeople = format === "pretty" || format === "unix";
  return reports
    .filter(({ checked }) => checked)
    .map(({ result, failure }) =>
      failure && forPeople ? resultOf(result.filePath, result.messages.slice(1), result.source ?? "") : result,
    );
}

function onlyFatalMessages({ filePath, messages, source = "" }: LintResult): LintResult {
  return resultOf(
    filePath,
    messages.filter(({ fatal }) => fatal),
    source,
  );
}

async function print(results: LintResult[], reports: readonly FileReport[], args: LintArguments): Promise<void> {
  const into = args.repairing?.into;
  if (into === "patch") {
    // A symbolic link and its target give the same patch, which can be applied only once.
    const patches = new Set(reports.map(({ patch }) => Buffer.from(patch ?? []).toString("latin1")));
    write(STDOUT, Buffer.from([...patches].join(""), "latin1"));
  }
  if (into === "output") write(STDOUT, reports[0]!.output!);
  // With the patch or the repaired text on standard output, what is left to report goes beside it.
  const output = into === "patch" || into === "output" ? STDERR : STDOUT;
  const shown = into === "patch" ? results.map(onlyFatalMessages) : results;
  const color = args.color ?? wantsColor(output);
  const columns = terminalOf(output)?.columns || undefined;
  write(output, await formatResults(args.format, shown, { cwd: args.settings.cwd, color, columns, version, rules }));
}
