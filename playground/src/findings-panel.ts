import type { Fix, LintMessage, Reason } from "../../src/linter/result.js";
import type { Place } from "../../src/trace/trace.js";
import { button, element, prose } from "./dom.js";
import type { Analysis } from "./protocol.js";

const MOST_FINDINGS = 200;

export interface FindingActions {
  goTo(place: Place): void;
  apply(fix: Fix): void;
  explain(rule: string): void;
}

export function findingsPanel({ messages, notes }: Analysis, actions: FindingActions): Node[] {
  const remarks = [...notes];
  if (messages.length > MOST_FINDINGS) remarks.push(`${messages.length - MOST_FINDINGS} more are marked in the code.`);
  return [
    ...messages.slice(0, MOST_FINDINGS).map((message) => card(message, actions)),
    ...remarks.map((remark) => element("p", "quiet", remark)),
    ...(messages.length + notes.length === 0 ? [element("p", "all-clear", "No findings.")] : []),
  ];
}

/** The safe fix, and then each suggestion. */
export function repairsOf({ fix, fixDescription, suggestions = [] }: LintMessage): Repair[] {
  return [
    ...(fix ? [{ label: "Fix", desc: fixDescription ?? "", fix }] : []),
    ...suggestions.map((suggestion) => ({ label: "Suggestion", ...suggestion })),
  ];
}

interface Repair {
  label: string;
  desc: string;
  fix: Fix;
}

function card(finding: LintMessage, { goTo, apply, explain }: FindingActions): Node {
  const { ruleId, severity, line, message, advice, confidence, reasons = [] } = finding;
  const level = severity === 2 ? "error" : "warning";
  const repairs = repairsOf(finding).map(({ label, desc, fix }) =>
    button(`repair ${label.toLowerCase()}`, () => apply(fix), element("b", "", `${label}: `), prose(desc)),
  );
  return element(
    "article",
    `finding ${level}`,
    element(
      "header",
      "",
      element("span", "level", level),
      confidence && element("span", "confidence", confidence),
      ruleId !== null && button("link rule", () => explain(ruleId), ruleId),
      button("link where", () => goTo(finding), `line ${line}`),
    ),
    element("p", "", prose(message)),
    reasonsList(reasons),
    advice && element("p", "quiet", prose(advice)),
    repairs.length > 0 && element("div", "repairs", ...repairs),
  );
}

/** The strongest reason, and the others on request. */
function reasonsList(reasons: readonly Reason[]): Node | undefined {
  const [first, ...rest] = reasons.map(({ message, against }) => prose(against ? `Against it: ${message}` : message));
  if (rest.length === 0) return first && element("p", "reasons", first);
  const items = rest.map((reason) => element("li", "", reason));
  return element("details", "reasons", element("summary", "", first), element("ul", "", ...items));
}
