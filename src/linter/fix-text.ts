import { withoutByteOrderMark } from "../files/encoding.js";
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

interface Candidate extends Fix {
  /** The finding that it answers, in terms that survive other edits. */
  finding: string;
}

/**
 * Applies fixes, and with `unsafe` then suggestions, in passes until none is left. A pass counts only if its text
 * parses as well as before and its findings are gone; otherwise it is halved until the repair at fault is found.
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
  const rejected = new Set<string>();
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const batch = disjoint(candidatesOf(report.result.messages, unsafe, rejected)).slice(0, batchSize);
    if (batch.length === 0) break;
    const nextOutput = applyFixes(output, batch);
    const next = await lintText(nextOutput, filePath, context);
    const accepted = parsesAsWell(report, next) && removes(batch, report, next);
    if (accepted) [output, report, applied] = [nextOutput, next, applied + batch.length];
    else if (batch.length === 1) rejected.add(identityOf(batch[0]!));
    batchSize = accepted || batch.length === 1 ? Infinity : batch.length >> 1;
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

const findingOf = ({ ruleId, message }: LintMessage): string => `${ruleId} ${message}`;
const identityOf = ({ finding, text }: Candidate): string => `${finding}\n${text}`;

/** Suggestions wait until no fix is left, since a fix may make them needless. */
function candidatesOf(messages: readonly LintMessage[], unsafe: boolean, rejected: ReadonlySet<string>): Candidate[] {
  const firstOfEach = (offers: (message: LintMessage) => Fix[]): Candidate[] =>
    messages.flatMap(
      (message) =>
        offers(message)
          .map((fix) => ({ ...fix, finding: findingOf(message) }))
          .find((candidate) => !rejected.has(identityOf(candidate))) ?? [],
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
    after.skippedSnippets <= before.skippedSnippets &&
    (after.partlyCheckedFrom ?? Infinity) >= (before.partlyCheckedFrom ?? Infinity)
  );
}

function removes(batch: readonly Candidate[], before: TextReport, after: TextReport): boolean {
  const fewer = new Map<string, number>();
  const add = (finding: string, step: number): unknown => fewer.set(finding, (fewer.get(finding) ?? 0) + step);
  for (const message of before.result.messages) add(findingOf(message), 1);
  for (const message of after.result.messages) add(findingOf(message), -1);
  for (const { finding } of batch) add(finding, -1);
  return batch.every(({ finding }) => fewer.get(finding)! >= 0);
}
