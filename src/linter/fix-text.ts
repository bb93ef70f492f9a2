import { withoutByteOrderMark } from "../files/encoding.js";
import { countWhile, LineIndex } from "../files/lines.js";
import { type LintContext, lintText, type TextReport } from "./lint-text.js";
import type { Fix, LintMessage } from "./result.js";

/** How often a text is linted again, at most. */
const MAX_ATTEMPTS = 64;

export interface FixedText {
  output: string;
  /** What is left, with positions in `output`. */
  report: TextReport;
  /** How many findings were repaired. */
  applied: number;
}

interface Finding {
  /** The rule and its message. */
  label: string;
  start: number;
}

interface Candidate extends Fix {
  finding: Finding;
}

/**
 * Applies fixes, and with `unsafe` then suggestions, in passes until none is left. A pass that parses worse than
 * before is halved until the repair at fault is found. One that leaves a finding is tried again without its repair.
 */
export async function fixText(
  text: string,
  filePath: string,
  context: LintContext,
  { unsafe = false } = {},
): Promise<FixedText> {
  let output = withoutByteOrderMark(text);
  const byteOrderMark = text.slice(0, text.length - output.length);
  let report = await lintText(output, filePath, context);
  let applied = 0;
  let batchSize = Infinity;
  const breaking = new Set<string>();
  const futile = new Set<string>();
  const isOpen = (candidate: Candidate): boolean => !breaking.has(kindOf(candidate)) && !futile.has(placeOf(candidate));
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const batch = disjoint(candidatesOf(report, output, unsafe, isOpen)).slice(0, batchSize);
    if (batch.length === 0) break;
    const nextOutput = applyFixes(output, batch);
    const next = await lintText(nextOutput, filePath, context);
    batchSize = Infinity;
    if (!parsesAsWell(report, next)) {
      if (batch.length > 1) batchSize = batch.length >> 1;
      else breaking.add(kindOf(batch[0]!));
      continue;
    }
    const failed = leavingTheirFinding(batch, findingsOf(report, output), findingsOf(next, nextOutput));
    for (const candidate of failed) futile.add(placeOf(candidate));
    if (failed.length > 0) continue;
    [output, report, applied] = [nextOutput, next, applied + batch.length];
    // They may work in the new text, and a second run would try them.
    futile.clear();
  }
  return { output: byteOrderMark + output, report, applied };
}

/** The fixes must be sorted and disjoint. */
export function applyFixes(text: string, fixes: readonly Fix[]): string {
  let output = "";
  let copied = 0;
  for (const { range, text: replacement } of fixes) {
    output += text.slice(copied, range[0]) + replacement;
    copied = range[1];
  }
  return output + text.slice(copied);
}

const kindOf = ({ finding, text }: Candidate): string => `${finding.label}\n${text}`;
const placeOf = (candidate: Candidate): string => `${candidate.finding.start} ${kindOf(candidate)}`;

/** One for each message, in the same order. */
function findingsOf({ result }: TextReport, text: string): Finding[] {
  if (result.messages.length === 0) return [];
  const lines = new LineIndex(text);
  return result.messages.map(({ ruleId, message, line, column }) => ({
    label: `${ruleId} ${message}`,
    start: lines.startOf(line) + column - 1,
  }));
}

/** Suggestions wait until no fix is left, since a fix may make them needless. */
function candidatesOf(
  report: TextReport,
  text: string,
  unsafe: boolean,
  isOpen: (candidate: Candidate) => boolean,
): Candidate[] {
  const findings = findingsOf(report, text);
  const firstOfEach = (offers: (message: LintMessage) => Fix[]): Candidate[] =>
    report.result.messages.flatMap(
      (message, index) =>
        offers(message)
          .map((fix) => ({ ...fix, finding: findings[index]! }))
          .find(isOpen) ?? [],
    );
  const fixes = firstOfEach(({ fix }) => (fix ? [fix] : []));
  return fixes.length > 0 || !unsafe ? fixes : firstOfEach(({ suggestions = [] }) => suggestions.map(({ fix }) => fix));
}

/** Edits that touch wait for a later pass too: two insertions at one place are often the same repair. */
function disjoint(candidates: readonly Candidate[]): Candidate[] {
  const chosen: Candidate[] = [];
  for (const candidate of candidates.toSorted((a, b) => a.range[1] - b.range[1] || a.range[0] - b.range[0])) {
    if (candidate.range[0] > (chosen.at(-1)?.range[1] ?? -1)) chosen.push(candidate);
  }
  return chosen;
}

function parsesAsWell(before: TextReport, after: TextReport): boolean {
  return (
    after.checked &&
    after.failure === undefined &&
    after.result.fatalErrorCount <= before.result.fatalErrorCount &&
    after.skipped.length <= before.skipped.length &&
    (after.partlyCheckedFrom ?? Infinity) >= (before.partlyCheckedFrom ?? Infinity)
  );
}

/**
 * Findings are matched by place, since a repair may uncover a like one elsewhere. A replaced range is one place, which
 * may hold several alike, so those are counted.
 */
function leavingTheirFinding(
  batch: readonly Candidate[],
  before: readonly Finding[],
  after: readonly Finding[],
): Candidate[] {
  let growth = 0;
  const oldRanges = batch.map(({ range }) => range);
  const newRanges = batch.map(({ range: [start, end], text }): Fix["range"] => {
    const moved = start + growth;
    growth += text.length - (end - start);
    return [moved, moved + text.length];
  });
  const keyOf = ({ label, start }: Finding, ranges: readonly Fix["range"][]): string => {
    const passed = countWhile(ranges, ([from]) => from <= start);
    const distance = Math.max(0, start - (ranges[passed - 1]?.[1] ?? 0));
    return `${passed} ${distance} ${label}`;
  };
  const spare = new Map<string, number>();
  const add = (key: string, step: number): unknown => spare.set(key, (spare.get(key) ?? 0) + step);
  for (const finding of before) add(keyOf(finding, oldRanges), 1);
  for (const finding of after) add(keyOf(finding, newRanges), -1);
  for (const { finding } of batch) add(keyOf(finding, oldRanges), -1);
  return batch.filter(({ finding }) => spare.get(keyOf(finding, oldRanges))! < 0);
}
