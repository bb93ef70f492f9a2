import { ConfigResolver } from "../../config/resolver.js";
import { changeSince, stagedChange } from "../../files/git/change.js";
import { LineIndex } from "../../files/lines.js";
import { subtractBaseline } from "../../linter/known-findings.js";
import type { LintMessage } from "../../linter/result.js";
import { resultOf } from "../../linter/summarize.js";
import type { LintArguments } from "../arguments.js";
import { lintTarget, type TargetReport } from "../job.js";
import type { Outcome } from "../outcome.js";
import { runJob } from "../schedule.js";
import type { Target } from "../targets.js";
import { affectedTargets } from "./affected.js";
import { cancelSameLines } from "./compare.js";
import { introducedSince } from "./introduced.js";
import { screen } from "./screen.js";
import { Side } from "./side.js";

/** A run with --since or --staged: only what the change brings is reported, and repaired. */
export async function lintChange(args: LintArguments): Promise<Outcome> {
  const { settings, since, verbose, jobs } = args;
  const change = await (since === undefined ? stagedChange(settings.cwd) : changeSince(since, settings.cwd));
  const after = new Side(settings, change.after);
  const parents = change.before.map((snapshot) => new Side(settings, snapshot, after));
  const { targets, edited, affected, ...discovery } = await affectedTargets(change, parents[0]!, after, args);
  const configs = new ConfigResolver(settings, change.after);
  const baselines = targets.map(({ path }) => configs.forFile(path).baseline);

  const dependents = verbose ? [] : targets.filter(({ path }) => !edited.has(path));
  const byPath = await screen(dependents, affected, { before: parents[0]!, after });
  const open = targets.filter(({ path }) => !byPath.has(path));
  const job = { targets: open, settings: after.settings, repairing: undefined, verbose };
  for (const report of await runJob(job, after.configs, jobs, change.after)) byPath.set(report.result.filePath, report);
  const whole: TargetReport[] = targets.map(({ path }) => byPath.get(path)!);
  const introduced: Set<LintMessage>[] = [];
  for (const parent of parents) introduced.push(await introducedSince(parent, after, targets, whole));
  const isNew = (message: LintMessage): boolean => introduced.every((messages) => messages.has(message));

  const changed = new Set(change.paths);
  const reports: TargetReport[] = [];
  for (const [at, report] of whole.entries()) {
    const target = targets[at]!;
    const { messages, source = "" } = report.result;
    // What a change edits cannot pass unread, even if it could not be read before either.
    if (report.failure && (changed.has(target.path) || messages.some(isNew))) {
      reports.push(report);
      continue;
    }
    const lines = new LineIndex(source);
    // The old findings take their entries in the baseline first, or a new twin would hide behind one.
    const oldFirst = [...messages.filter((message) => !isNew(message)), ...messages.filter(isNew)];
    const fresh = new Set(subtractBaseline(oldFirst, lines, baselines[at]!).fresh.filter(isNew));
    const known = messages.filter((message) => !fresh.has(message));
    const shown =
      args.repairing && fresh.size > 0
        ? await repairAllBut(known, lines, target, after, args)
        : { ...report, failure: undefined, result: resultOf(target.path, [...fresh], source) };
    reports.push({ ...shown, baselined: known.length, oldSyntaxError: known.find(({ fatal }) => fatal) });
  }
  return { ...discovery, targets, reports, configs };
}

function repairAllBut(
  known: readonly LintMessage[],
  oldLines: LineIndex,
  target: Target,
  { settings, configs }: Side,
  { repairing, verbose }: LintArguments,
): Promise<TargetReport> {
  const before = known.map((message) => ({ message, lines: oldLines }));
  const select = (messages: LintMessage[], lines: LineIndex): LintMessage[] => {
    const { after } = cancelSameLines({ before, after: messages.map((message) => ({ message, lines })) });
    return after.map(({ message }) => message);
  };
  return lintTarget(target, { settings, repairing, verbose }, configs, { select });
}
