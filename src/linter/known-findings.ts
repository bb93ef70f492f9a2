import { type BaselineEntry, entryKey, tally } from "../config/baseline.js";
import { LineIndex } from "../files/lines.js";
import { codeOf } from "./finding-code.js";
import type { LintMessage, LintResult } from "./result.js";

/** Text that does not parse is unchecked, so no baseline excuses it. */
export function baselineEntriesOf({ messages, source = "" }: LintResult): BaselineEntry[] {
  const lines = new LineIndex(source);
  return [
    ...tally(
      messages.flatMap((m) => (m.ruleId ? [{ rule: m.ruleId, code: codeOf(lines, m), count: 1 }] : [])),
    ).values(),
  ];
}

/** The messages that a baseline does not know, and its entries that nothing matched. */
export function subtractBaseline(
  messages: LintMessage[],
  lines: LineIndex,
  baseline: readonly BaselineEntry[],
): { fresh: LintMessage[]; unmatched: BaselineEntry[] } {
  if (baseline.length === 0) return { fresh: messages, unmatched: [] };
  const remaining = tally(baseline);
  const fresh = messages.filter((message) => {
    const entry =
      message.ruleId === null
        ? undefined
        : remaining.get(entryKey({ rule: message.ruleId, code: codeOf(lines, message) }));
    if (!entry?.count) return true;
    entry.count--;
    return false;
  });
  return { fresh, unmatched: [...remaining.values()].filter((entry) => entry.count > 0) };
}
