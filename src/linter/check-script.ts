import type { Flow } from "../flow/facts.js";
import type { Setting } from "../judge/case.js";
import { judge, oneForEachCause, type Verdict } from "../judge/index.js";
import { repairsFor } from "../repairs/index.js";
import { capitalise } from "../rules/describe.js";
import type { Finding } from "../rules/finding.js";
import { RULES_BY_PRECEDENCE } from "../rules/registry.js";
import type { Wording } from "../rules/rule.js";

export interface CheckOptions {
  enabled: ReadonlySet<string>;
  setting: Setting;
}

function findingOf({ rule, candidate, score, confidence, reasons }: Verdict, flow: Flow): Finding {
  const wording = rule.messages[candidate.messageId] as Wording;
  const data: Record<string, string> = { unit: flow.setup.noun, ...candidate.data };
  const fill = (text: string): string =>
    capitalise(text.replace(/\{\{(\w+)\}\}/g, (_, name: string) => data[name] ?? ""));
  const { start, end } = candidate.span ?? candidate.node;
  return {
    ruleId: rule.id,
    confidence,
    score,
    kind: `${rule.id}/${candidate.messageId}`,
    reasons,
    message: fill(wording.message),
    advice: fill(wording.advice),
    start,
    end,
    related: (candidate.related ?? []).filter((place) => place !== undefined),
    witness: candidate.failure?.visit ?? candidate.subject,
    // Most findings are never shown, so their repairs are never written.
    get repairs() {
      return repairsFor(candidate, flow);
    },
  };
}

/** The findings of every confidence in one analysis, in source order. */
export function checkFlow(flow: Flow, { enabled, setting }: CheckOptions): Finding[] {
  const verdicts: Verdict[] = [];
  for (const rule of RULES_BY_PRECEDENCE) {
    if (!enabled.has(rule.id)) continue;
    rule.check({
      flow,
      report: (candidate) => void (candidate && verdicts.push(judge(rule, candidate, flow, setting))),
    });
  }
  return oneForEachCause(verdicts)
    .map((verdict) => findingOf(verdict, flow))
    .sort((a, b) => a.start - b.start);
}
