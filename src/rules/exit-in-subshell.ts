import { Cause, type Flow, type Outcome, type Subshell, type Visit } from "../flow/facts.js";
import { dies, isTolerated, leavesWithFailure, programOf, visitNear, visitsBelow } from "../flow/queries/behaviour.js";
import { culpritOf, findUse, hasCause, isNoticed } from "../flow/queries/fate.js";
import { handledWork } from "../flow/queries/handlers.js";
import { nextStatement, operatorBefore, statementOf } from "../flow/queries/tree.js";
import { describe, place } from "./describe.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "handler" | "contained" | "called";

const SUBSHELL_NAMES: Partial<Record<Subshell["kind"], string>> = {
  parentheses: "the subshell in parentheses",
  stage: "this pipeline stage, which is a subshell",
  substitution: "the command substitution",
};

export default createRule<MessageId>({
  id: "exit-in-subshell",
  summary: "An `exit` or `return` ends only a subshell, whose status nobody takes.",
  shellcheck: [],
  messages: {
    handler: {
      message: "{{command}} ends only the subshell in parentheses; the {{outer}} goes on.",
      advice: "Group the handler with `{ ...; }`, which is no subshell.",
      harm: "broken",
    },
    contained: {
      message: "{{command}} ends only {{subshell}}; the {{outer}} goes on.",
      advice: "Check the subshell's status with `|| {{keyword}}`, or run this code in the current shell.",
      harm: "lost",
    },
    called: {
      message: "The `{{keyword}}` in {{command}} ends only {{subshell}}; the {{outer}} goes on.",
      advice: "Check the subshell's status with `|| {{keyword}}`, or run this code in the current shell.",
      harm: "lost",
    },
  },
  check({ flow, report }) {
    if (isTolerated(flow)) return;
    for (const subshell of flow.subshells) {
      const { kind, shared, failure, success } = subshell;
      // A successful `return` gets out only if the code after the subshell looks at its status.
      if (!SUBSHELL_NAMES[kind] || shared !== "off" || (failure && isTaken(failure))) continue;
      for (const ending of [failure, success]) {
        for (const leaving of ending?.sources ?? []) report(contained(subshell, ending as Outcome, leaving, flow));
      }
    }
  },
});

function isTaken(failure: Outcome): boolean {
  return isNoticed(failure, "errexit", "maybe-errexit") || findUse([failure], "printed") !== undefined;
}

/** The `exit`, `return` or `die` behind an outcome that ends a subshell, looking through calls. */
function departureBehind(outcome: Outcome): Visit | undefined {
  const seen = new Set([outcome]);
  for (const { visit, sources, leaves } of seen) {
    if (leaves === undefined || leaves === "errexit") continue;
    if (visit.departure || programOf(visit)?.role === "fatal") return visit;
    for (const source of sources) seen.add(source);
  }
  return undefined;
}

function endsHandler({ node }: Subshell, leaving: Outcome): boolean {
  return (
    node.type === "Subshell" &&
    operatorBefore(node) !== undefined &&
    (node.body.at(-1)?.end ?? 0) <= leaving.visit.node.end
  );
}

/** Whether anything of the function or script runs that the departure would have skipped. */
function skipsSomething(subshell: Subshell, leaving: Outcome, departure: Visit): boolean {
  const { kind, node, owner } = subshell;
  if (endsHandler(subshell, leaving)) return leaving.failed || departure.departure?.code === 0;
  if (leaving.failed) return kind !== "parentheses" || nextStatement(node) !== undefined || node.parent?.type === "If";
  const returnsFromLoop =
    (node.type === "While" || node.type === "For") && leaving.visit.departure?.keyword === "return";
  const endsFunction = owner.results.some((outcome) => owner.scope.frame.returns.includes(outcome));
  // Inside `$( )`, the `return` only has to end the output.
  return returnsFromLoop && !endsFunction && owner.scope.subshell?.kind !== "substitution";
}

/** Whether the statement after the subshell leaves with the same result. */
function leavesNextAnyway(owner: Visit, leaving: Outcome, flow: Flow): boolean {
  const next = visitNear(owner, nextStatement(statementOf(owner.node) ?? owner.node), flow);
  return next !== undefined && (leaving.failed ? leavesWithFailure(next) : next.departure?.code === 0);
}

function contained(
  subshell: Subshell,
  ending: Outcome,
  leaving: Outcome,
  flow: Flow,
): Candidate<MessageId> | undefined {
  const { kind, node, owner } = subshell;
  const departure = departureBehind(leaving);
  if (!departure || !skipsSomething(subshell, leaving, departure)) return undefined;
  const keyword = departure.departure?.keyword ?? "exit";
  const isDirect = leaving.visit === departure;
  if (leavesNextAnyway(owner, leaving, flow)) return undefined;
  // Whether errexit is on or not, a `return` in a subshell is not what it seems.
  if (keyword === "return" ? isNoticed(ending, "maybe-errexit") : isNoticed(ending)) return undefined;
  // `( cd dir || exit; ... )` is the usual way to give up on the subshell alone.
  if (isDirect && departure.handling && !hasCause(departure.handling, ~Cause.chore) && !departure.announced) return;
  // A `die` that knows of subshells signals the main shell.
  if (!isDirect && visitsBelow(departure.scope.frame).some(({ invocation }) => invocation?.name === "kill")) return;
  const handled = isDirect ? handledWork(departure) : undefined;
  const outer = keyword === "return" ? "function" : flow.setup.noun;
  return {
    node: leaving.visit.node,
    messageId: endsHandler(subshell, leaving) ? "handler" : isDirect || dies(leaving.visit) ? "contained" : "called",
    data: { command: describe(leaving.visit), subshell: SUBSHELL_NAMES[kind] ?? "", outer, keyword },
    related: [isDirect ? place(node, "the subshell", flow) : place(departure.node, "it exits here", flow)],
    // Only a substitution leaves something behind that later code may notice.
    subject: kind === "substitution" ? (handled ? culpritOf(handled) : leaving.visit) : undefined,
    check: handledBehind(leaving) ?? (isDirect || dies(leaving.visit) ? leaving.visit : undefined),
    // A helper that is called this way all over a script is one mistake.
    group: isDirect || dies(leaving.visit) ? subshell.node : leaving.visit.callees[0]?.node,
    remedy: { kind: "pass-on", subshell, leaving, keyword },
    about: [owner.node],
  };
}

/** The handler of failed work that the departure belongs to, as opposed to a guard against a wrong call. */
function handledBehind(leaving: Outcome): Visit | undefined {
  const seen = new Set([leaving]);
  for (const { visit, sources } of seen) {
    if (visit !== leaving.visit && handledWork(visit)) return visit;
    for (const source of sources) if (source.leaves === "exit") seen.add(source);
  }
  return undefined;
}
