import { LineIndex } from "../../files/lines.js";
import { kindByName } from "../../linter/file-kind.js";
import type { Report } from "../../linter/report.js";
import type { LintMessage } from "../../linter/result.js";
import type { Target } from "../targets.js";
import { cancelSameCode, cancelSameLines, departed, type Sighting } from "./compare.js";
import type { Side } from "./side.js";

function sightingsOf(report: Report | undefined): Sighting[] {
  if (!report || report.result.messages.length === 0) return [];
  const lines = new LineIndex(report.result.source ?? "");
  return report.result.messages.map((message) => ({ message, lines }));
}

/**
 * The messages of `reports` that `before` did not have: neither in the same file, nor on a line that has since moved
 * there from another. The old side is linted only as far as that takes.
 */
export async function introducedSince(
  before: Side,
  after: Side,
  targets: readonly Target[],
  reports: readonly Report[],
): Promise<Set<LintMessage>> {
  const changed = before.snapshot!.differences;
  const compared = new Set<string>();
  const inUnchangedFiles: Sighting[] = [];
  const arrived: Sighting[][] = [];
  const left: Sighting[][] = [];
  for (const [at, { path, named }] of targets.entries()) {
    const now = sightingsOf(reports[at]);
    if (!now[0]) continue;
    compared.add(path);
    const sides = cancelSameLines({ before: sightingsOf(await before.lint(path, named)), after: now });
    const unmatched = cancelSameCode({ ...sides, before: departed(sides.before, now[0].lines) });
    left.push(unmatched.before);
    if (changed.has(path)) arrived.push(unmatched.after);
    else for (const sighting of unmatched.after) inUnchangedFiles.push(sighting);
  }

  const mayHaveMoved = arrived.flat();
  for (const [path, existed] of mayHaveMoved.length > 0 ? changed : []) {
    if (!existed || compared.has(path) || kindByName(path) === "other") continue;
    left.push(departed(sightingsOf(await before.lint(path, false)), after.linesOf(path)));
  }
  const inChangedFiles = cancelSameCode(cancelSameLines({ before: left.flat(), after: mayHaveMoved })).after;
  return new Set([...inUnchangedFiles, ...inChangedFiles].map(({ message }) => message));
}
