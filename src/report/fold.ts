import type { LintMessage } from "../linter/result.js";

const SHOWN_IN_FULL = 3;

/**
 * Past the first few findings of one rule and level, one message stands for the rest and lists their lines. It marks
 * no code, and is in `summaries`.
 */
export function fold(messages: readonly LintMessage[], summaries: Set<LintMessage>): LintMessage[] {
  const groups = new Map<string, LintMessage[]>();
  for (const message of messages) {
    const key = `${message.ruleId} ${message.severity}`;
    if (!groups.get(key)?.push(message)) groups.set(key, [message]);
  }
  return [...groups.values()].flatMap((group) => {
    const rest = group.slice(SHOWN_IN_FULL);
    if (rest.length < 2 || rest[0]!.fatal) return group;
    const { ruleId, severity, line, column } = rest[0]!;
    const lines = [...new Set(rest.map((message) => message.line))];
    const message = `${rest.length} more, on line${lines.length > 1 ? "s" : ""} ${lines.join(", ")}.`;
    const summary = { ruleId, severity, message, line, column, endLine: line, endColumn: column };
    summaries.add(summary);
    return [...group.slice(0, SHOWN_IN_FULL), summary];
  });
}
