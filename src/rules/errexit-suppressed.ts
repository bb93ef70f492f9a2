import type { Flow, Frame, Guard, Outcome, Subshell, Visit } from "../flow/facts.js";
import { memoised } from "../flow/memoised.js";
import { isTolerated, isWaived, isWork, visitNear } from "../flow/queries/behaviour.js";
import { evidenceFor, failureOf, findUse, isNoticed } from "../flow/queries/fate.js";
import { operatorBefore } from "../flow/queries/tree.js";
import { isPredicateName } from "../flow/wording.js";
import { isNoOp } from "../flow/words.js";
import type { Command } from "../syntax/tree.js";
import { blame, describe, headOf, optionPlace, place } from "./describe.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "guarded" | "substitution";

const MAX_CALL_DEPTH = 3;
const MAX_DROPPED = 6;
const PLACES = { condition: "in a condition", "&&": "before `&&`", "||": "before `||`", "!": "after `!`" };

export default createRule<MessageId>({
  id: "errexit-suppressed",
  summary: "A function or group that relies on errexit runs where the shell ignores it.",
  shellcheck: [2310, 2311],
  messages: {
    guarded: {
      message: "If {{command}} fails inside {{body}}, the commands after it still run: errexit is ignored {{where}}.",
      advice: "Check each step inside with `|| return`, or run it as a plain statement.",
      harm: "lost",
    },
    substitution: {
      message: "If {{command}} fails, the commands after it still run: bash turns errexit off inside `$( )`.",
      advice: "Check each step inside with `|| return`, or use `shopt -s inherit_errexit`.",
      harm: "lost",
    },
  },
  check({ flow, report }) {
    if (isTolerated(flow)) return;
    for (const visit of flow.visits) {
      const { guard, subshell } = visit.scope;
      if (subshell?.kind === "substitution") inSubstitution(visit, subshell, flow).forEach(report);
      else if (guard) underGuard(visit, guard, flow).forEach(report);
    }
  },
});

/** Work that only errexit would have stopped at. */
function ownFailure(visit: Visit): Outcome[] {
  const failure = visit.settings.errexit === "on" || visit.settings.errexitDropped ? failureOf(visit) : undefined;
  const isDropped = failure?.replacedBy && isWork(failure) && !isNoticed(failure) && !findUse([failure], "printed");
  // After `||`, an unknown command is most likely a `die` of some kind.
  // `command; true` is one way to write `|| true`.
  if (!isDropped || isNoOp(failure.replacedBy?.node as Command)) return [];
  return operatorBefore(visit.node) !== "||" || visit.invocation?.known ? [failure] : [];
}

const droppedIn = memoised<Frame, Map<number, Outcome[]>>(() => new Map());

function droppedBelow({ callees, invocation }: Visit, depth: number): Outcome[] {
  if (callees.length === 0 || depth > MAX_CALL_DEPTH || isPredicateName(invocation?.name ?? "")) return [];
  return callees.flatMap((frame) => {
    const known = droppedIn(frame);
    const isPlain = ({ scope }: Visit): boolean =>
      !scope.guard && (scope.subshell?.kind ?? "parentheses") === "parentheses";
    const visits = frame.kind === "function" && frame.doesWork && !known.has(depth) ? frame.visits.filter(isPlain) : [];
    const dropped =
      known.get(depth) ?? visits.flatMap((visit) => [...ownFailure(visit), ...droppedBelow(visit, depth + 1)]);
    known.set(depth, dropped);
    return dropped.slice(0, MAX_DROPPED);
  });
}

function pathTo({ visit }: Outcome, armed: Visit, flow: Flow): Candidate["related"] {
  return [place(visit.node, "a failure here is ignored", flow), optionPlace("errexit", armed, flow)];
}

function underGuard(visit: Visit, guard: Guard, flow: Flow): Candidate<MessageId>[] {
  const isInGroup = guard.operand !== visit.node && guard.operand.start <= visit.node.start;
  const dropped = [...(isInGroup ? ownFailure(visit) : []), ...droppedBelow(visit, 0)];
  const operand = dropped.length > 0 ? visitNear(visit, guard.operand, flow) : undefined;
  if (!operand || isWaived(operand)) return [];
  const reliance = evidenceFor(operand.results, flow);
  return dropped.map((failure) => ({
    node: guard.operand,
    span: headOf(guard.operand),
    messageId: "guarded",
    data: { body: describe(operand), command: blame(failure), where: PLACES[guard.kind] },
    related: pathTo(failure, failure.visit, flow),
    failure,
    reliance,
    // One body is one finding, however many calls reach it.
    group: failure.visit.scope.frame === visit.scope.frame ? guard.operand : failure.visit.scope.frame.node,
    remedy: { kind: "stop-at", failures: dropped },
    about: [failure.visit.node],
  }));
}

function inSubstitution(visit: Visit, { node, owner, success }: Subshell, flow: Flow): Candidate<MessageId>[] {
  if (!visit.settings.errexitDropped || visit.scope.guard || owner.settings.errexit !== "on") return [];
  if (!success || findUse([success], "waived")) return [];
  return [...ownFailure(visit), ...droppedBelow(visit, 0)].map((failure) => ({
    node,
    messageId: "substitution",
    data: { command: blame(failure) },
    related: pathTo(failure, visit, flow),
    failure,
    reliance: evidenceFor([success], flow),
    group: failure.visit.scope.frame === visit.scope.frame ? node : failure.visit.scope.frame.node,
    remedy: { kind: "inherit-errexit", dropped: failure, substitution: visit },
    about: [failure.visit.node],
  }));
}
