import { existsSync, mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { type BaselineEntries, countOf, formatBaseline, readBaseline, without } from "../config/baseline.js";
import { displayPath } from "../files/paths.js";
import { causeOf, UserError } from "../files/user-error.js";
import { writeAtomically } from "../files/write.js";
import { baselineEntriesOf } from "../linter/known-findings.js";
import type { Report } from "../linter/report.js";
import type { LintArguments } from "./arguments.js";
import type { Outcome } from "./outcome.js";
import { counted } from "./terminal.js";

const DEFAULT_NAME = ".exitlint-baseline.json";

/** Files and rules that this run did not check keep their entries, as long as the files exist. Returns notes. */
export function writeBaselines({ reports, configs }: Outcome, { writeBaseline, settings }: LintArguments): string[] {
  const { cwd, only } = settings;
  const fallback = path.join(cwd, DEFAULT_NAME);
  const baselineFor = (file: string): string =>
    typeof writeBaseline === "string" ? path.resolve(cwd, writeBaseline) : (configs.baselineNamedFor(file) ?? fallback);
  const groups = new Map<string, Report[]>(reports.length > 0 ? [] : [[baselineFor(fallback), []]]);
  for (const report of reports) {
    const file = baselineFor(report.result.filePath);
    if (!groups.get(file)?.push(report)) groups.set(file, [report]);
  }

  const drafts = [...groups].map(([file, group]) => {
    const old = oldEntries(file, displayPath(cwd, file));
    const entries = ofExistingFiles(old);
    for (const { result } of group.filter(({ failure }) => failure === undefined)) {
      const ofOtherRules = only && entries.get(result.filePath)?.filter(({ rule }) => !only.includes(rule));
      entries.set(result.filePath, [...(ofOtherRules ?? []), ...baselineEntriesOf(result)]);
    }
    return { file, old, entries };
  });
  return drafts.flatMap(({ file, old, entries }) => {
    const note = `${save(file, entries, cwd)} (${surplus(entries, old)} added, ${surplus(old, entries)} removed)`;
    const isUnused = writeBaseline === true && file === fallback && configs.baselineNamedFor(file) !== file;
    return isUnused ? [note, `to use it, put "baseline": "${DEFAULT_NAME}" in .exitlintrc.json`] : [note];
  });
}

/** Removes the entries that hid nothing in this run, and those of deleted files. Returns notes. */
export function pruneBaselines({ reports, configs }: Outcome, { settings: { cwd } }: LintArguments): string[] {
  configs.forFile(DEFAULT_NAME);
  if (configs.baselines.size === 0) {
    throw new UserError('--prune-baseline needs a baseline: set "baseline" in the config, or pass --baseline FILE');
  }
  return [...configs.baselines].map(([file, old]) => {
    const entries = ofExistingFiles(old);
    for (const { result, obsoleteInBaseline } of reports) {
      entries.set(result.filePath, without(entries.get(result.filePath) ?? [], obsoleteInBaseline));
    }
    const removed = surplus(old, entries);
    return removed > 0
      ? `${save(file, entries, cwd)} (${removed} removed)`
      : `${displayPath(cwd, file)} has nothing to remove`;
  });
}

function ofExistingFiles(entries: BaselineEntries): BaselineEntries {
  return new Map([...entries].filter(([file]) => existsSync(file)));
}

/** How many findings `some` lists and `others` does not. */
function surplus(some: BaselineEntries, others: BaselineEntries): number {
  return countOf([...some].flatMap(([file, entries]) => without(entries, others.get(file) ?? [])));
}

function save(file: string, entries: BaselineEntries, cwd: string): string {
  const name = displayPath(cwd, file);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeAtomically(file, Buffer.from(formatBaseline(file, entries)));
  } catch (error) {
    throw new UserError(`${name}: cannot be written: ${causeOf(error)}`);
  }
  return `${name} now lists ${counted(countOf([...entries.values()].flat()), "finding")}`;
}

/** `--write-baseline deploy.sh` is an easy slip, and must not cost the script. */
function oldEntries(file: string, name: string): BaselineEntries {
  if (!existsSync(file) || statSync(file).size === 0) return new Map();
  try {
    return readBaseline(file, name);
  } catch (error) {
    throw new UserError(`${causeOf(error)} (only a sound baseline is overwritten)`);
  }
}
