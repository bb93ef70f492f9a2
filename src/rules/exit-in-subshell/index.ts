import { isTestFile } from "../../flow/behaviour.js";
import type { Outcome, Subshell, UseKind, Visit } from "../../flow/facts.js";
import { isNoticed } from "../../flow/fate.js";
import { createRule } from "../rule.js";
import { describe, place } from "../support/describe.js";
import { operatorBefore } from "../support/tree.js";
import { isHarmless, meansMore } from "./intent.js";
import { useBraces, passStatusOn } from "./repairs.js";

/** The `exit`, `return` or `die` behind an outcome that ends a subshell, looking through calls. */
function departureBehind(outcome: Outcome): Visit | undefined {
  const seen = new Set([outcome]);
  for (const { visit, sources, leaves } of seen) {
    if (leaves === undefined || leaves === "errexit") continue;
    if (visit.departure || (visit.callees.length === 0 && visit.invocation?.role === "fatal")) return visit;
    for (const source of sources) seen.add(source);
  }
  return undefined;
}

/** An `exit` or `return` that ends the subshell and is then forgotten. */
function containedDeparture(subshell: Subshell, strict: boolean): { leaving: Outcome; departure: Visit } | undefined {
  const { failure, success } = subshell;
  // A successful `return` gets out only if the code after the subshell looks at its status.
  const isChecked = failure !== undefined && isNoticed(failure, "errexit", "maybe-errexit");
  for (const ending of isChecked ? [] : [failure, success]) {
    for (const leaving of ending?.sources ?? []) {
      const departure = departureBehind(leaving);
      if (!ending || !departure || !meansMore(subshell, leaving, departure, strict)) continue;
      // Whether errexit is on or not, a `return` in a subshell is not what it seems.
      const doubts: UseKind[] = departure.departure?.keyword === "return" ? ["maybe-errexit"] : [];
      if (!isNoticed(ending, ...doubts)) return { leaving, departure };
    }
  }
  return undefined;
}

const SUBSHELL_NAMES: Partial<Record<Subshell["kind"], string>> = {
  parentheses: "the subshell in parentheses",
  stage: "this pipeline stage, which is a subshell",
  substitution: "the command substitution",
};

export default createRule({
  id: "exit-in-subshell",
  summary: "An `exit` or `return` ends only a subshell, whose status nobody takes.",
  preset: "recommended",
  level: "error",
  shellcheck: [],
  messages: {
    handler: {
      message: "{{command}} ends only the subshell in parentheses; the {{outer}} goes on.",
      advice: "Group the handler with `{ ...; }`, which is no subshell.",
    },
    contained: {
      message: "{{command}} ends only {{subshell}}; the {{outer}} goes on.",
      advice: "Check the subshell's status with `|| {{keyword}}`, or run this code in the current shell.",
    },
  },
  check({ flow, strict, report }) {
    if (flow.setup.kind === "tolerated-task") return;
    for (const subshell of flow.subshells) {
      const { kind, node, owner, shared } = subshell;
      const name = SUBSHELL_NAMES[kind];
      const found = name && shared === "off" ? containedDeparture(subshell, strict) : undefined;
      if (!name || !found) continue;
      const { leaving, departure } = found;
      // A test helper that is captured is expected to exit now and then.
      if (kind === "substitution" && !strict && isTestFile(flow)) continue;
      if (!strict && isHarmless(subshell, leaving, departure, flow)) continue;
      const isDirect = leaving.visit === departure;
      const isHandler = node.type === "Subshell" && operatorBefore(node) !== undefined;
      const keyword = departure.departure?.keyword ?? "exit";
      report({
        node: leaving.visit.node,
        messageId: isHandler ? "handler" : "contained",
        data: {
          command: isDirect ? describe(departure) : `the \`${keyword}\` in ${describe(leaving.visit)}`,
          subshell: name,
          outer: keyword === "return" ? "function" : flow.setup.noun,
          keyword,
        },
        related: [isDirect ? place(node, "the subshell", flow) : place(departure.node, "it exits here", flow)],
        repairs: [
          isHandler ? useBraces(node, leaving, flow) : leaving.failed ? passStatusOn(subshell, keyword) : undefined,
        ],
        about: [owner.node],
      });
    }
  },
});
