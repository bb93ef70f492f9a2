import type { RuleInfo } from "../rules/finding.js";
import { rules as shellRules } from "../rules/index.js";

export const INVALID_SUPPRESSION: RuleInfo = {
  id: "invalid-suppression",
  summary: "An exitlint comment is misspelt or names a rule that does not exist, so it suppresses nothing.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
};

export const UNUSED_SUPPRESSION: RuleInfo = {
  id: "unused-suppression",
  summary: "An exitlint comment disables a rule that reports nothing there.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
};

/** The rules about shell code, then those about exitlint's own comments. */
export const knownRules: readonly RuleInfo[] = [...shellRules, INVALID_SUPPRESSION, UNUSED_SUPPRESSION];

export const ruleIds: readonly string[] = knownRules.map((rule) => rule.id);

export function isStrictOnly(ruleId: string): boolean {
  return knownRules.some(({ id, preset }) => id === ruleId && preset === "strict");
}
