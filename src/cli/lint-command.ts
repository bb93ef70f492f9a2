import { ConfigResolver } from "../config/resolver.js";
import { displayPath } from "../files/paths.js";
import { rules, version } from "../linter/catalog.js";
import type { LintResult } from "../linter/result.js";
import { resultOf } from "../linter/summarize.js";
import { type Format, formatResults } from "../report/index.js";
import type { LintArguments } from "./arguments.js";
import { discover } from "./discovery.js";
import { allClear, coverageOf, extentOf, notesOn, statisticsOf } from "./notes.js";
import { type Outcome, total } from "./outcome.js";
import { runJob } from "./schedule.js";
import { lintStdin } from "./stdin.js";
import { counted, STDERR, STDOUT, tell, terminalOf, wantsColor, write } from "./terminal.js";

export const EXIT = { clean: 0, findings: 1, trouble: 2 } as const;

export async function lintCommand(args: LintArguments): Promise<number> {
  const { cwd } = args.settings;
  const outcome = await lint(args);
  const problems = problemsOf(outcome, args);
  const notes = notesOn(outcome, args);
  if (args.verbose) for (const line of coverageOf(outcome, cwd)) tell(line);
  if (args.writeBaseline) notes.push(...(await import("./baseline-command.js")).writeBaselines(outcome, args));
  if (args.pruneBaseline) notes.push(...(await import("./baseline-command.js")).pruneBaselines(outcome, args));

  const resultsFor = (format: Format): LintResult[] => {
    const results = resultsOf(outcome, format);
    return args.writeBaseline ? results.map(onlyFatalMessages) : results;
  };
  const results = resultsFor(args.format);
  await print(results, outcome, args);
  if (args.outputFiles.length > 0) {
    const context = { cwd, color: false, columns: undefined, version, rules, unfolded: true };
    problems.push(...(await (await import("./output-files.js")).writeOutputFiles(args, outcome, resultsFor, context)));
  }

  const repaired = total(outcome, (report) => report.repaired);
  const pending = args.repairing?.into === "patch" && repaired > 0;
  const files = total(outcome, (report) => Number(report.repaired !== undefined));
  if (repaired > 0)
    notes.push(`${pending ? "would fix" : "fixed"} ${counted(repaired, "finding")} in ${counted(files, "file")}`);
  const isClean = problems.length === 0 && !pending && results.every((result) => result.messages.length === 0);
  const isWatched = args.verbose || args.statistics || (args.format === "pretty" && terminalOf(STDERR));
  if (isClean && isWatched && !args.writeBaseline) notes.push(allClear(outcome, args));
  else if (args.verbose) notes.push(`checked ${extentOf(outcome)}`);
  for (const line of [...notes, ...problems]) tell(line);

  if (problems.length > 0) return EXIT.trouble;
  const fails = ({ messages, errorCount, filePath }: LintResult): boolean =>
    errorCount > 0 || (messages.length > 0 && outcome.configs.forFile(filePath).failOn === "warn");
  return pending || results.some(fails) ? EXIT.findings : EXIT.clean;
}

async function lint(args: LintArguments): Promise<Outcome> {
  if (args.comparing) return (await import("./change/index.js")).lintChange(args);
  const { paths, settings, repairing, jobs, ignoreUnknown, verbose, stdinName } = args;
  const configs = new ConfigResolver(settings);
  if (stdinName !== undefined) return lintStdin(stdinName, args, configs);
  const discovery = await discover(paths, settings.cwd, configs, { ignoreUnknown });
  const reports = await runJob({ targets: discovery.targets, settings, repairing, verbose }, configs, jobs);
  return { ...discovery, reports, configs };
}

/** A line for each path that could not be checked. */
function problemsOf({ problems, reports, targets, anyIgnored }: Outcome, args: LintArguments): string[] {
  const nameOf = (file: string): string => (file ? displayPath(args.settings.cwd, file) : '""');
  const lines = [
    ...problems.map(({ path, cause }) => `${nameOf(path)}: ${cause}`),
    ...reports.flatMap(({ result, failure }) => (failure ? `${nameOf(result.filePath)}: ${failure}` : [])),
  ];
  const mayFindNothing = args.comparing || args.ignoreUnknown || anyIgnored || targets.some(({ named }) => named);
  // A CI job that looks in the wrong place must not pass.
  if (lines.length === 0 && !mayFindNothing && !reports.some(({ checked }) => checked)) {
    lines.push(`${args.paths.join(", ")}: found no shell to check (--verbose lists what is left out)`);
  }
  return lines;
}

/** Standard error already names each failure. A program that reads the report needs it there too. */
function resultsOf({ reports }: Outcome, format: Format): LintResult[] {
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

async function print(results: LintResult[], outcome: Outcome, args: LintArguments): Promise<void> {
  const { reports } = outcome;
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
  const context = { cwd: args.settings.cwd, color, columns, version, rules, unfolded: args.verbose };
  write(output, await formatResults(args.format, shown, context));
  const statistics = args.statistics ? statisticsOf(resultsOf(outcome, "json")) : "";
  if (statistics) write(args.format === "pretty" ? output : STDERR, `\n${statistics}`);
}
