import type { Flow } from "../flow/facts.js";
import { capitalise } from "../rules/describe.js";
import type { Confidence, Reason } from "../rules/finding.js";
import type { Candidate, Rule, Wording } from "../rules/rule.js";
import type { Node } from "../syntax/tree.js";
import { Case, type Setting } from "./case.js";
import { confidenceOf, SIGNALS, startOf } from "./weights.js";

export type { Setting } from "./case.js";

export interface Verdict {
  rule: Rule;
  candidate: Candidate;
  score: number;
  confidence: Confidence;
  reasons: Reason[];
}

export function judge(rule: Rule, candidate: Candidate, flow: Flow, setting: Setting): Verdict {
  const { harm } = rule.messages[candidate.messageId] as Wording;
  const kind = `${rule.id}/${candidate.messageId}`;
  const trial = new Case(kind, harm, candidate, flow, setting);
  const reasons: Reason[] = [];
  let score = startOf(kind, harm);
  for (const [signal, ask, { [harm]: weight }] of SIGNALS) {
    const sentence = weight === undefined ? undefined : ask(trial);
    if (weight === undefined || sentence === undefined) continue;
    reasons.push({ signal, message: capitalise(sentence), weight });
    score += weight;
  }
  reasons.sort((a, b) => Math.sign(b.weight) - Math.sign(a.weight) || Math.abs(b.weight) - Math.abs(a.weight));
  return { rule, candidate, score, confidence: confidenceOf(score), reasons };
}

/**
 * One cause gets one message. The verdicts come in the rules' order of precedence; the first that is more than possible
 * is heard, so that every preset agrees on it.
 */
export function oneForEachCause(verdicts: readonly Verdict[]): Verdict[] {
  const explainedBy = new Map<Node, Rule>();
  const keysByRule = new Map<Rule, Set<unknown>>();
  const isDoubtful = ({ confidence }: Verdict): number => Number(confidence === "possible");
  return verdicts
    .toSorted((a, b) => isDoubtful(a) - isDoubtful(b))
    .filter(({ rule, candidate: { span, node, group, about = [] } }) => {
      const keys = keysByRule.get(rule) ?? new Set();
      const { start } = span ?? node;
      if (keys.has(start) || keys.has(group) || about.some((each) => (explainedBy.get(each) ?? rule) !== rule))
        return false;
      keysByRule.set(rule, keys.add(start).add(group ?? start));
      for (const each of about) explainedBy.set(each, rule);
      return true;
    });
}
