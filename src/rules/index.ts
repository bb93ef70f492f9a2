import type { RuleInfo } from "./finding.js";
import { RULES_BY_PRECEDENCE } from "./registry.js";
import type { Rule } from "./rule.js";

function infoOf({ id, summary, shellcheck, messages }: Rule): RuleInfo {
  const harm = Object.values(messages)[0]?.harm;
  const preset = harm === "style" ? "strict" : "recommended";
  return { id, summary, preset, level: harm === "broken" ? "error" : "warn", shellcheck };
}

export const rules: readonly RuleInfo[] = RULES_BY_PRECEDENCE.map(infoOf).sort((a, b) => (a.id < b.id ? -1 : 1));
