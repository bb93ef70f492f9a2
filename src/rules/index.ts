import { analyse } from "../flow/interpreter/analyse.js";
import type { Flow } from "../flow/facts.js";
import type { ShellSetup, Surroundings } from "../flow/setup.js";
import type { Node, Script } from "../syntax/tree.js";
import type { Finding, RuleInfo } from "./finding.js";
import { RULES_BY_PRECEDENCE } from "./registry.js";
import type { Report, Rule, Wording } from "./rule.js";
import { capitalise } from "./support/describe.js";
import { fitsQuoting, withSafetyAt } from "./support/edits.js";

export interface CheckOptions extends Surroundings {
  enabled: ReadonlySet<string>;
  /** Report without evidence that the author cares about the status. */
  strict: boolean;
  /** Told how long each phase took, for the benchmark. */
  onPhase?: (phase: "flow" | "rules", milliseconds: number) => void;
  onFlow?: (flow: Flow) => void;
}

export const rules: readonly RuleInfo[] = RULES_BY_PRECEDENCE.map(({ id, summary, preset, level, shellcheck }) => ({
  id,
  summary,
  preset,
  level,
  shellcheck,
})).sort((a, b) => (a.id < b.id ? -1 : 1));

function toFinding(rule: Rule, report: Report<string>, flow: Flow): Finding {
  const wording = rule.messages[report.messageId] as Wording;
  const data: Record<string, string> = { unit: flow.setup.noun, ...report.data };
  const fill = (text: string): string =>
    capitalise(text.replace(/\{\{(\w+)\}\}/g, (_, name: string) => data[name] ?? ""));
  const { start, end } = report.span ?? report.node;
  return {
    ruleId: rule.id,
    level: wording.level ?? rule.level,
    message: fill(wording.message),
    advice: fill(wording.advice),
    start,
    end,
    related: (report.related ?? []).filter((place) => place !== undefined),
    repairs: (report.repairs ?? [])
      .filter((repair) => repair !== undefined)
      .filter((repair) => fitsQuoting(repair, flow))
      .map((repair) => withSafetyAt(report.node, repair)),
  };
}

function runRules(flow: Flow, { enabled, strict }: CheckOptions): Finding[] {
  const findings: Finding[] = [];
  const explainedBy = new Map<Node, Rule>();
  for (const rule of RULES_BY_PRECEDENCE) {
    if (!enabled.has(rule.id)) continue;
    const reportedAt = new Set<number>();
    const report = (found: Report<string>): void => {
      const { start } = found.span ?? found.node;
      const about = found.about ?? [];
      if (reportedAt.has(start) || about.some((node) => (explainedBy.get(node) ?? rule) !== rule)) return;
      reportedAt.add(start);
      for (const node of about) explainedBy.set(node, rule);
      findings.push(toFinding(rule, found, flow));
    };
    rule.check({ flow, strict, report });
  }
  return findings.sort((a, b) => a.start - b.start);
}

/** Findings inside `script`, in source order. */
export function checkScript(script: Script, setup: ShellSetup, options: CheckOptions): Finding[] {
  const started = performance.now();
  const flow = analyse(script, setup, options);
  const analysed = performance.now();
  const findings = runRules(flow, options);
  options.onPhase?.("flow", analysed - started);
  options.onPhase?.("rules", performance.now() - analysed);
  options.onFlow?.(flow);
  return findings;
}
