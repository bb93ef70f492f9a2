import {
  isCleanup,
  isEstablished,
  isMessage,
  isSerious,
  programOf,
  seldomFails,
  visitNear,
} from "../flow/queries/behaviour.js";
import { isNoOp } from "../flow/interpreter/branches.js";
import { Cause, type Flow, type Outcome, type Visit } from "../flow/facts.js";
import { evidenceFor, hasCause } from "../flow/queries/fate.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import type { AndOr, Command } from "../syntax/tree.js";
import { createRule, type Report } from "./rule.js";
import { blame, place } from "./support/describe.js";
import { fix, hasHereDocument, insert, plainGap, replace, suggestion, wrap } from "./support/edits.js";
import { isStatement, textOf } from "./support/tree.js";

type MessageId = "ternary" | "broadWaiver" | "ungrouped";
type Operands = (Visit | undefined)[];

const MIN_COVERED_WORK = 2;

function failureIn(visit: Visit | undefined): Outcome | undefined {
  return visit?.results.find(({ failed }) => failed);
}

function asks(visit: Visit | undefined): boolean {
  return failureIn(visit)?.cause === Cause.answer;
}

function isAlternative(visit: Visit | undefined): visit is Visit {
  if (!visit || isMessage(visit) || visit.results.every(({ failed, leaves }) => failed || leaves)) return false;
  const handles = visit.callees.some(({ exits }) => exits.some(({ leaves }) => leaves === "exit"));
  return (
    !handles &&
    hasCause(failureIn(visit), Cause.work) &&
    !/err|fail|warn|usage|help/i.test(visit.invocation?.name ?? "")
  );
}

function runsTestedFile(test: Visit | undefined, then: Visit | undefined): boolean {
  const command = then?.invocation?.word.literal?.replace(/^\.\//, "");
  return (
    test?.invocation?.args.some(({ literal }) => command !== undefined && literal?.replace(/^\.\//, "") === command) ??
    false
  );
}

function ternary(list: AndOr, operands: Operands, flow: Flow): Report<MessageId> | undefined {
  const tests = operands.slice(0, -2);
  const [then, otherwise] = operands.slice(-2);
  const isTernary = list.operators.every(({ text }, at) => text === (at === tests.length ? "||" : "&&"));
  if (!isTernary || !tests.every(asks) || !isAlternative(otherwise)) return undefined;
  const failure = failureIn(then);
  const [condition, second, third] = list.operands.slice(-3) as [Command, Command, Command];
  // After a look for the tool, the second one is a fallback that may as well follow a failure.
  const looksForTool = (test: Visit | undefined): boolean =>
    /^(command|which|type|hash)$/.test(programOf(test)?.name ?? "") || runsTestedFile(test, then);
  const isFallback = tests.some(looksForTool) || / -x /.test(textOf(condition, flow));
  if (!isSerious(failure) || !isEstablished(failure) || hasCause(failure, Cause.answer) || isFallback) return undefined;
  const gaps = [plainGap(condition, second, flow), plainGap(second, third, flow)];
  const edits = gaps.map((gap, at) => gap && replace(gap, at === 0 ? "; then " : "; else "));
  const canRewrite = isStatement(list) && !hasHereDocument(list);
  return {
    node: list,
    messageId: "ternary",
    data: { command: blame(failure), other: blame(failureIn(otherwise) as Outcome) },
    repairs: [
      canRewrite
        ? fix("Write it as an `if`", insert(list.start, "if "), ...edits, insert(list.end, "; fi"))
        : undefined,
    ],
    about: [list],
  };
}

/** After `install packages && id app || useradd app`, a failed install leaves no `useradd` either. */
function addsAccount(visit: Visit | undefined): boolean {
  return /^(useradd|groupadd)$/.test(programOf(visit)?.name ?? "");
}

/** An `||` late in an `&&` chain, which takes the failures of the whole chain. */
function lateOr(
  list: AndOr,
  operands: Operands,
  visit: Visit,
  flow: Flow,
  strict: boolean,
): Report<MessageId> | undefined {
  const at = list.operators.findIndex(({ text }) => text === "||");
  const [left, right] = list.operands.slice(at, at + 2);
  if (at < 1 || !left || !right || asks(operands[0])) return undefined;
  // What a failed unpacking or copy leaves out is soon missed.
  const covered = operands
    .slice(0, at)
    .map(failureIn)
    .filter(isSerious)
    .filter((failure) => strict || !seldomFails(failure));
  const continues = list.operators[at + 1]?.text === "&&";
  const isWaiver = isNoOp(right) && covered.length >= (continues ? 1 : MIN_COVERED_WORK);
  const isSideCondition =
    continues &&
    asks(operands[at]) &&
    !isNoOp(right) &&
    isAlternative(operands[at + 1]) &&
    (strict || !addsAccount(operands[at + 1]));
  const isRelied =
    visit.stops === "on" ||
    evidenceFor(
      visit.results.filter((outcome) => outcome.uses.every(({ kind }) => kind !== "waived")),
      flow,
    );
  if (isWaiver && visit.scope.frame.callers.some(isCleanup)) return undefined;
  if (!covered[0] || !(isWaiver || isSideCondition) || !isRelied || flow.setup.kind === "tolerated-task")
    return undefined;
  const pair = { start: left.start, end: right.end };
  return {
    node: list,
    span: pair,
    messageId: isWaiver ? "broadWaiver" : "ungrouped",
    data: { command: blame(covered[0]) },
    related: [place(covered[0].visit.node, "its failure goes to that `||` too", flow)],
    repairs: [suggestion("Group the `||` with its own command", wrap(pair, "{ ", "; }"))],
    about: [list],
  };
}

export default createRule<MessageId>({
  id: "and-or-as-if",
  summary: "An `||` takes the failures of more commands than it was meant for.",
  preset: "recommended",
  level: "warn",
  shellcheck: [2015],
  messages: {
    ternary: {
      message: "If {{command}} fails, {{other}} runs as well and hides the failure: `a && b || c` is not if-then-else.",
      advice: "Write `if a; then b; else c; fi`.",
    },
    broadWaiver: {
      message: "This `|| true` covers the whole chain before it, so a failure of {{command}} is hidden too.",
      advice: "Put the optional command in braces: `a && { b || true; } && c`.",
    },
    ungrouped: {
      message: "This `||` also runs when {{command}} fails, and the chain then goes on as if it had worked.",
      advice: "Put the two sides of the `||` in braces.",
    },
  },
  check({ flow, strict, report }) {
    for (const visit of visitsOfType(flow, "AndOr")) {
      const { node } = visit;
      if (
        node.type !== "AndOr" ||
        node.operators[0]?.text !== "&&" ||
        node.operators.every(({ text }) => text === "&&")
      )
        continue;
      const operands = node.operands.map((operand) => visitNear(visit, operand, flow));
      const found = ternary(node, operands, flow) ?? lateOr(node, operands, visit, flow, strict);
      if (found) report(found);
    }
  },
});
