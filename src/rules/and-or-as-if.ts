import { Cause, type Flow, type Outcome, type Visit } from "../flow/facts.js";
import { factsAt, isMessage, isTolerated, isWork, visitNear } from "../flow/queries/behaviour.js";
import { culpritOf, evidenceFor } from "../flow/queries/fate.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { soundsAbsent } from "../flow/wording.js";
import { isNoOp } from "../flow/words.js";
import type { AndOr, Command } from "../syntax/tree.js";
import { blame, place } from "./describe.js";
import { type Candidate, createRule } from "./rule.js";

export default createRule<MessageId>({
  id: "and-or-as-if",
  summary: "An `||` takes the failures of more commands than it was meant for.",
  shellcheck: [2015],
  messages: {
    ternary: {
      message: "If {{command}} fails, {{other}} runs as well and hides the failure: `a && b || c` is not if-then-else.",
      advice: "Write `if a; then b; else c; fi`.",
      harm: "lost",
    },
    excused: {
      message:
        "If {{command}} fails, the message that is meant for a false test is printed, and the failure is hidden.",
      advice: "Write `if a; then b; else c; fi`.",
      harm: "lost",
    },
    broadWaiver: {
      message: "This `|| true` covers the whole chain before it, so a failure of {{command}} is hidden too.",
      advice: "Put the optional command in braces: `a && { b || true; } && c`.",
      harm: "lost",
    },
    guardWaiver: {
      message: "This `|| true` excuses a false test, but it also hides a failure of {{command}}.",
      advice: "Write `if test; then command; fi`.",
      harm: "lost",
    },
    ungrouped: {
      message: "This `||` also runs when {{command}} fails, and the chain then goes on as if it had worked.",
      advice: "Put the two sides of the `||` in braces.",
      harm: "lost",
    },
  },
  check({ flow, report }) {
    for (const list of visitsOfType(flow, "AndOr")) {
      const { operands, operators } = list.node as AndOr;
      if (operators[0]?.text !== "&&" || operators.every(({ text }) => text === "&&")) continue;
      const visits = operands.map((operand) => visitNear(list, operand, flow));
      report(ternary(list, visits, flow) ?? lateOr(list, visits, flow));
    }
  },
});

type MessageId = "ternary" | "excused" | "broadWaiver" | "guardWaiver" | "ungrouped";
type Operands = (Visit | undefined)[];

function failureIn(visit: Visit | undefined): Outcome | undefined {
  return visit?.results.find(({ failed }) => failed);
}

function asks(visit: Visit | undefined): boolean {
  return failureIn(visit)?.cause === Cause.answer;
}

/** Other work, as opposed to a handler. */
function isAlternative(visit: Visit | undefined): boolean {
  if (!visit || visit.announces || visit.results.every(({ failed, leaves }) => failed || leaves)) return false;
  return isWork(failureIn(visit)) && !visit.callees.some(({ exits }) => exits.some(({ leaves }) => leaves === "exit"));
}

function ternary(list: Visit, operands: Operands, flow: Flow): Candidate<MessageId> | undefined {
  const node = list.node as AndOr;
  const tests = operands.slice(0, -2);
  const [then, otherwise] = operands.slice(-2);
  const failure = failureIn(then);
  const isTernary = node.operators.every(({ text }, at) => text === (at === tests.length ? "||" : "&&"));
  if (!isTernary || !tests.every(asks) || !isWork(failure)) return undefined;
  const remedy = { kind: "as-if", list, tests: tests.length, hasElse: true } as const;
  const found = { node, failure, remedy, about: [node] };
  const command = blame(failure);
  if (isAlternative(otherwise))
    return { ...found, messageId: "ternary", data: { command, other: blame(failureIn(otherwise) as Outcome) } };
  const reliance = otherwise && isExcuse(otherwise) ? evidenceFor(otherwise.results, flow) : undefined;
  return reliance && { ...found, messageId: "excused", data: { command }, reliance };
}

/** "shellcheck is not installed, skipping" speaks of the test, and not of the work. */
function isExcuse(visit: Visit): boolean {
  return visit.invocation !== undefined && isMessage(visit) && soundsAbsent(visit.invocation);
}

/** An `||` late in an `&&` chain, which takes the failures of the whole chain. */
function lateOr(list: Visit, operands: Operands, flow: Flow): Candidate<MessageId> | undefined {
  const node = list.node as AndOr;
  const at = node.operators.findIndex(({ text }) => text === "||");
  const [left, right] = node.operands.slice(at, at + 2) as [Command, Command];
  const isGuarded = asks(operands[0]);
  const covered = operands
    .slice(0, isGuarded ? at + 1 : at)
    .map(failureIn)
    .filter(isWork);
  const failure =
    covered.find(isVerdict) ?? covered.find((each) => factsAt(culpritOf(each))?.fails !== "seldom") ?? covered[0];
  const continues = node.operators[at + 1]?.text === "&&";
  const isSideCondition = continues && !isGuarded && asks(operands[at]) && isAlternative(operands[at + 1]);
  // In `a && b || true`, the second step is nothing without the first.
  const waivesPair = isNoOp(right) && !continues && at === 1 && !isGuarded;
  if (!failure || waivesPair || !(isNoOp(right) || isSideCondition) || isTolerated(flow)) return undefined;
  const reliance = evidenceFor(
    list.results.filter(({ uses }) => uses.every(({ kind }) => kind !== "waived")),
    flow,
  );
  if (!reliance && list.stops !== "on") return undefined;
  const span = { start: left.start, end: right.end };
  return {
    node,
    span,
    messageId: isSideCondition ? "ungrouped" : isGuarded ? "guardWaiver" : "broadWaiver",
    data: { command: blame(failure) },
    related: [place(failure.visit.node, "its failure goes to that `||` too", flow)],
    failure,
    reliance,
    remedy: isGuarded
      ? { kind: "as-if", list, tests: operands.findIndex((each) => !asks(each)), hasElse: false }
      : { kind: "braces", list: node, span, isSure: false },
    about: [node],
  };
}

function isVerdict(failure: Outcome): boolean {
  return factsAt(culpritOf(failure))?.purpose === "verdict";
}
