import { withoutByteOrderMark } from "../files/encoding.js";
import { LineIndex } from "../files/lines.js";
import { type Mark, movedBy, surplusOf } from "./fix-marks.js";
import { type LintContext, lintText, type TextReport } from "./lint-text.js";
import type { Fix, LintMessage } from "./result.js";

/** How often a text is linted again, at most. */
const MAX_ATTEMPTS = 96;

export interface FixedText {
  output: string;
  /** What is left, with positions in `output`. */
  report: TextReport;
  /** How many findings were repaired. */
  applied: number;
}

/** A text, and what the linter makes of it. */
interface Version {
  text: string;
  report: TextReport;
  /** One for each message, in the same order, labelled with the rule and the wording. */
  reported: Mark[];
  /** The findings of every confidence, labelled with the rule. */
  found: Mark[];
}

interface Candidate extends Fix {
  finding: Mark;
  isSuggestion: boolean;
}

/** What is known against a repair. A `suspect` was near a new finding, and waits to be tried by itself. */
type Objection = "futile" | "suspect" | "harmful";

/** The objections to the repairs of a text. Each stays with its finding as other repairs move that. */
class Objections {
  private entries = new Map<string, { label: string; start: number; objection: Objection }>();

  to(candidate: Candidate): Objection | undefined {
    return this.entries.get(`${candidate.finding.start} ${kindOf(candidate)}`)?.objection;
  }

  raise(candidate: Candidate, objection: Objection): void {
    const [label, { start }] = [kindOf(candidate), candidate.finding];
    this.entries.set(`${start} ${label}`, { label, start, objection });
  }

  /** A futile repair may work in the new text, and a second run would try it. */
  follow(batch: readonly Fix[]): void {
    const kept = [...this.entries.values()].filter(({ objection }) => objection !== "futile");
    const moved = kept.map((entry) => ({ ...entry, start: movedBy(batch, entry.start) }));
    this.entries = new Map(moved.map((entry) => [`${entry.start} ${entry.label}`, entry]));
  }
}

async function versionOf(text: string, filePath: string, context: LintContext): Promise<Version> {
  const found: Mark[] = [];
  const report = await lintText(text, filePath, {
    ...context,
    onFinding: (label, start) => found.push({ label, start }),
  });
  const lines = report.result.messages.length > 0 ? new LineIndex(text) : undefined;
  const reported = report.result.messages.map(({ ruleId, message, line, column }) => ({
    label: `${ruleId} ${message}`,
    start: lines!.startOf(line) + column - 1,
  }));
  return { text, report, reported, found };
}

/**
 * Applies fixes, and with `unsafe` then suggestions, in passes until none is left. A pass that parses worse than
 * before is halved until the repair at fault is found. One that leaves a finding is tried again without its repair.
 * A fix that brings a new finding of any confidence is no fix, and becomes a suggestion.
 */
export async function fixText(
  text: string,
  filePath: string,
  context: LintContext,
  { unsafe = false } = {},
): Promise<FixedText> {
  const byteOrderMark = text.slice(0, text.length - withoutByteOrderMark(text).length);
  let current = await versionOf(withoutByteOrderMark(text), filePath, context);
  let applied = 0;
  let batchSize = Infinity;
  const breaking = new Set<string>();
  const objections = new Objections();
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const batch = nextBatch(current, unsafe, objections, breaking).slice(0, batchSize);
    if (batch.length === 0) break;
    const next = await versionOf(applyFixes(current.text, batch), filePath, context);
    batchSize = Infinity;
    if (!parsesAsWell(current.report, next.report)) {
      if (batch.length > 1) batchSize = batch.length >> 1;
      else breaking.add(kindOf(batch[0]!));
    } else if (holds(batch, current, next, objections)) {
      [current, applied] = [next, applied + batch.length];
      objections.follow(batch);
    }
  }
  withdrawHarmful(current, objections);
  return { output: byteOrderMark + current.text, report: current.report, applied };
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

/** Suggestions wait until no fix is left, since a fix may make them needless. */
function nextBatch(version: Version, unsafe: boolean, objections: Objections, breaking: Set<string>): Candidate[] {
  const firstOfEach = (isSuggestion: boolean, wanted: (objection: Objection | undefined) => boolean): Candidate[] =>
    version.report.result.messages.flatMap(({ fix, suggestions = [] }, index) => {
      const offers = [...(fix ? [fix] : []), ...(isSuggestion ? suggestions.map((each) => each.fix) : [])];
      return (
        offers
          .map((offer) => ({ ...offer, finding: version.reported[index]!, isSuggestion }))
          .find((candidate) => !breaking.has(kindOf(candidate)) && wanted(objections.to(candidate))) ?? []
      );
    });
  const fixes = firstOfEach(false, (objection) => objection === undefined);
  if (fixes.length > 0) return disjoint(fixes);
  const suspects = firstOfEach(false, (objection) => objection === "suspect");
  if (suspects.length > 0 || !unsafe) return suspects.slice(0, 1);
  return disjoint(firstOfEach(true, (objection) => objection !== "futile"));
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

/** Whether each repair removes its finding, and no fix brings one. Otherwise it objects to those at fault. */
function holds(batch: readonly Candidate[], before: Version, after: Version, objections: Objections): boolean {
  const mended = new Set(batch.map(({ finding }) => finding));
  const expected = before.reported.filter((finding) => !mended.has(finding));
  const { stillHas } = surplusOf(batch, expected, after.reported);
  const futile = batch.filter(({ finding }) => stillHas(finding));
  for (const candidate of futile) objections.raise(candidate, "futile");
  if (futile.length > 0 || batch[0]!.isSuggestion) return futile.length === 0;

  const { marks } = surplusOf(batch, before.found, after.found);
  for (const { start } of marks) {
    const distanceOf = ({ range }: Candidate): number => Math.abs(movedBy(batch, range[0]) - start);
    const nearest = batch.reduce((a, b) => (distanceOf(b) < distanceOf(a) ? b : a));
    objections.raise(nearest, batch.length === 1 ? "harmful" : "suspect");
  }
  return marks.length === 0;
}

function withdrawHarmful({ report: { result }, reported }: Version, objections: Objections): void {
  result.messages.forEach((message: LintMessage, index) => {
    const { fix, fixDescription: desc = "", suggestions = [] } = message;
    if (!fix || objections.to({ ...fix, finding: reported[index]!, isSuggestion: false }) !== "harmful") return;
    delete message.fix;
    delete message.fixDescription;
    message.suggestions = [{ desc, fix }, ...suggestions];
    result[message.severity === 2 ? "fixableErrorCount" : "fixableWarningCount"]--;
  });
}
