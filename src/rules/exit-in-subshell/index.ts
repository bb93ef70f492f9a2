import { isTestFile } from "../../flow/queries/behaviour.js";
import type { Flow, Outcome, Subshell, UseKind, Visit } from "../../flow/facts.js";
import { isNoticed } from "../../flow/queries/fate.js";
import { append } from "../../flow/script-index.js";
import type { Node } from "../../syntax/tree.js";
import { createRule, type Report } from "../rule.js";
import { describe, place } from "../support/describe.js";
import { operatorBefore } from "../support/tree.js";
import { isHarmless, meansMore } from "./intent.js";
import { useBraces, passStatusOn } from "./repairs.js";

type MessageId = "handler" | "contained";

interface Contained {
  subshell: Subshell;
  leaving: Outcome;
  departure: Visit;
}

const MAX_SEPARATE = 3;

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
function containedDeparture(subshell: Subshell, strict: boolean): Contained | undefined {
  const { failure, success } = subshell;
  // A successful `return` gets out only if the code after the subshell looks at its status.
  const isChecked = failure !== undefined && isNoticed(failure, "errexit", "maybe-errexit");
  for (const ending of isChecked ? [] : [failure, success]) {
    for (const leaving of ending?.sources ?? []) {
      const departure = departureBehind(leaving);
      if (!ending || !departure || !meansMore(subshell, leaving, departure, strict)) continue;
      // Whether errexit is on or not, a `return` in a subshell is not what it seems.
      const doubts: UseKind[] = departure.departure?.keyword === "return" ? ["maybe-errexit"] : [];
      if (!isNoticed(ending, ...doubts)) return { subshell, leaving, departure };
    }
  }
  return undefined;
}

const SUBSHELL_NAMES: Partial<Record<Subshell["kind"], string>> = {
  parentheses: "the subshell in parentheses",
  stage: "this pipeline stage, which is a subshell",
  substitution: "the command substitution",
};

function reportOf({ subshell, leaving, departure }: Contained, flow: Flow): Report<MessageId> {
  const { kind, node, owner } = subshell;
  const isDirect = leaving.visit === departure;
  const isHandler = node.type === "Subshell" && operatorBefore(node) !== undefined;
  const keyword = departure.departure?.keyword ?? "exit";
  return {
    node: leaving.visit.node,
    messageId: isHandler ? "handler" : "contained",
    data: {
      command: isDirect ? describe(departure) : `the \`${keyword}\` in ${describe(leaving.visit)}`,
      subshell: SUBSHELL_NAMES[kind] ?? "",
      outer: keyword === "return" ? "function" : flow.setup.noun,
      keyword,
    },
    related: [isDirect ? place(node, "the subshell", flow) : place(departure.node, "it exits here", flow)],
    repairs: [
      isHandler ? useBraces(node, leaving, flow) : leaving.failed ? passStatusOn(subshell, keyword) : undefined,
    ],
    about: [owner.node],
  };
}

/** A helper that is called this way all over a script is one mistake, and some calls may have come to rely on it. */
function asHabit(first: Report<MessageId>, others: Contained[], flow: Flow): Report<MessageId> {
  const more = others.slice(0, MAX_SEPARATE).map(({ leaving }, at) => {
    const rest = at === MAX_SEPARATE - 1 ? others.length - MAX_SEPARATE : 0;
    return place(
      leaving.visit.node,
      rest > 0 ? `the same happens here, and in ${rest} more` : "the same happens here",
      flow,
    );
  });
  return {
    ...first,
    related: [...(first.related ?? []), ...more],
    repairs: first.repairs?.map((repair) => repair && { ...repair, safe: false }),
    about: [...(first.about ?? []), ...others.map(({ subshell }) => subshell.owner.node)],
  };
}

export default createRule<MessageId>({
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
    const byDeparture = new Map<Node, Contained[]>();
    for (const subshell of flow.subshells) {
      const found = SUBSHELL_NAMES[subshell.kind] && subshell.shared === "off" && containedDeparture(subshell, strict);
      // A test helper that is captured is expected to exit now and then.
      if (!found || (subshell.kind === "substitution" && !strict && isTestFile(flow))) continue;
      if (strict || !isHarmless(subshell, found.leaving, found.departure, flow))
        append(byDeparture, found.departure.node, found);
    }
    for (const all of byDeparture.values()) {
      const places = [...new Map(all.map((each) => [each.subshell.node, each])).values()];
      const [first, ...others] = places as [Contained, ...Contained[]];
      if (strict || places.length <= MAX_SEPARATE) for (const each of places) report(reportOf(each, flow));
      else report(asHabit(reportOf(first, flow), others, flow));
    }
  },
});
