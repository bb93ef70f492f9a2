import { isStrictOnly } from "../config/known-rules.js";
import { append } from "../flow/script-index.js";
import type { Finding } from "../rules/finding.js";

/** At or below this score, no more speaks for a finding than against it. */
const REMOTE = 0;

/** A rule's remote findings in one script are a habit: the first is reported, with the others as its related places. */
export function withHabitsFolded(findings: readonly Finding[]): Finding[] {
  const habits = new Map<string, Finding[]>();
  const isRemote = ({ score, ruleId }: Finding): boolean => score <= REMOTE && !isStrictOnly(ruleId);
  for (const finding of findings) if (isRemote(finding)) append(habits, finding.ruleId, finding);
  for (const [first, ...others] of habits.values()) {
    for (const { start, end, message } of others) first?.related.push({ start, end, message });
  }
  return findings.filter((finding) => !isRemote(finding) || habits.get(finding.ruleId)?.[0] === finding);
}
