import { isStrictOnly } from "../config/known-rules.js";
import { append } from "../flow/script-index.js";
import type { Finding } from "../rules/finding.js";
import type { LintMessage } from "./result.js";

/** At or below this score, no more speaks for a finding than against it. */
const REMOTE = 0;

export function isRemote({ confidence, score, ruleId }: Finding): boolean {
  return confidence === "possible" && score <= REMOTE && !isStrictOnly(ruleId);
}

/** A rule's remote findings in one file are a habit: the first is reported, with the others as its related places. */
export function foldByRule(remote: readonly LintMessage[]): { reported: LintMessage[]; folded: LintMessage[] } {
  const byRule = new Map<string | null, LintMessage[]>();
  for (const message of remote) append(byRule, message.ruleId, message);
  const habits = [...byRule.values()];
  return { reported: habits.flatMap(asOne), folded: habits.flatMap((habit) => habit.slice(1)) };
}

function asOne([first, ...others]: LintMessage[]): LintMessage | [] {
  const places = others.map(({ message, line, column, endLine, endColumn }) => ({
    message,
    line,
    column,
    endLine,
    endColumn,
  }));
  return first && places.length > 0 ? { ...first, related: [...(first.related ?? []), ...places] } : (first ?? []);
}
