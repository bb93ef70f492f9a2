import type { Finding } from "../rules/finding.js";
import type { LintMessage } from "./result.js";

/** What a message says of its judgement. Scores and weights stay private, so that they can change. */
export function judgementOf({ confidence, reasons }: Finding): Pick<LintMessage, "confidence" | "reasons"> {
  return {
    confidence,
    reasons: reasons.map(({ signal, message, weight }) => ({ signal, message, ...(weight < 0 && { against: true }) })),
  };
}

/** The reason that says best what goes wrong; for a finding that is only possible, why it may not matter. */
export function strongestReason({ confidence, reasons = [] }: LintMessage): string | undefined {
  const wanted = confidence === "possible" ? true : undefined;
  return (reasons.find(({ against }) => against === wanted) ?? (wanted && reasons[0]))?.message;
}
