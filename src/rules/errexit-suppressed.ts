import { isDispatcher, isEstablished, isLikely, isSerious, isTestFile, visitNear } from "../flow/queries/behaviour.js";
import { Cause, type Flow, type Frame, type Outcome, type Visit } from "../flow/facts.js";
import { evidenceFor, failureOf, findUse, hasCause, isNoticed } from "../flow/queries/fate.js";
import { memoised } from "../flow/memoised.js";
import { scriptOf } from "../flow/script-index.js";
import { isPredicateName } from "../flow/wording.js";
import type { Node } from "../syntax/tree.js";
import type { Repair } from "./finding.js";
import { createRule, type RuleContext } from "./rule.js";
import { blame, describe, headOf, optionPlace, place } from "./support/describe.js";
import { addHandler, insertBefore, leaveKeyword, suggestion } from "./support/edits.js";
import { isValidated } from "./support/emptiness.js";
import { contains, findNode, isSubcommand, operatorBefore, soleAssignment, statementsAfter } from "./support/tree.js";

type MessageId = "guarded" | "substitution";

const MAX_CALL_DEPTH = 3;

function isChecksummedNext({ node }: Visit): boolean {
  const isChecksum = (inner: Node): boolean => inner.type === "Word" && /^sha\d+sum$/.test(inner.literal ?? "");
  return statementsAfter(node, 2).some((later) => findNode(later, isChecksum));
}

/** A `set -e` inside the very body that is being tested shows that the author counts on it there. */
function setsErrexitInVain({ settings, scope }: Visit): boolean {
  const where = settings.setAt.errexit;
  const body = scope.guard?.operand ?? (scope.frame.kind === "function" ? scope.frame.node : undefined);
  const isHere = where !== undefined && body !== undefined && "type" in where && scriptOf(where) === scriptOf(body);
  return isHere && settings.errexit === "on" && scope.ignoring === "on" && contains(body, where);
}

/** Work that only errexit would have stopped at. */
function reliesOnErrexit(visit: Visit, strict: boolean): Outcome | undefined {
  const failure = failureOf(visit);
  const expectsErrexit = visit.settings.errexit === "on" || visit.settings.errexitDropped;
  if (!expectsErrexit || !failure?.replacedBy || !isSerious(failure) || isNoticed(failure)) return undefined;
  if (findUse([failure], "printed")) return undefined;
  if (setsErrexitInVain(visit) && !hasCause(failure, Cause.answer) && !soleAssignment(visit.node)) return failure;
  // After `||`, an unknown command is most likely a `die` of some kind.
  if (!isEstablished(failure) || (operatorBefore(visit.node) === "||" && !visit.invocation?.known)) return undefined;
  if (!strict && (!isLikely(failure) || isChecksummedNext(visit))) return undefined;
  const name = soleAssignment(visit.node)?.name;
  // What becomes of an empty value is for the rest of the function to say.
  const isLookedAt = name !== undefined && (!strict || isValidated(visit.node, name));
  return hasCause(failure, Cause.answer) || isLookedAt ? undefined : failure;
}

/** A body that hands on the failures of its other work has left this one alone on purpose. */
function checksItself(visits: readonly Visit[]): boolean {
  return visits.some((visit) => visit.departure?.keyword === "return" && hasCause(visit.handling, Cause.work));
}

const droppedByDepth = memoised<Frame, Map<number, Outcome | undefined>>(() => new Map());

function droppedIn(frame: Frame, depth: number, strict: boolean): Outcome | undefined {
  const known = droppedByDepth(frame);
  if (!known.has(depth)) known.set(depth, searchFrame(frame, depth, strict));
  return known.get(depth);
}

function searchFrame(frame: Frame, depth: number, strict: boolean): Outcome | undefined {
  if (depth > MAX_CALL_DEPTH || (!strict && (isDispatcher(frame) || checksItself(frame.visits)))) return undefined;
  for (const visit of frame.visits) {
    if (visit.scope.guard || (visit.scope.subshell && visit.scope.subshell.kind !== "parentheses")) continue;
    if (!strict && isSubcommand(visit.node)) continue;
    const dropped = reliesOnErrexit(visit, strict) ?? droppedBelow(visit, depth + 1, strict);
    if (dropped) return dropped;
  }
  return undefined;
}

function droppedBelow(call: Visit, depth: number, strict: boolean): Outcome | undefined {
  if (call.callees.length === 0 || isPredicateName(call.invocation?.name ?? "")) return undefined;
  for (const frame of call.callees) {
    const dropped = frame.kind === "function" && frame.doesWork ? droppedIn(frame, depth, strict) : undefined;
    if (dropped) return dropped;
  }
  return undefined;
}

function checkAt({ visit }: Outcome): Repair | undefined {
  const keyword = leaveKeyword(visit);
  return visit.scope.frame.local ? suggestion(`Add \`|| ${keyword}\``, addHandler(visit.node, keyword)) : undefined;
}

function checkGuarded(visit: Visit, { flow, strict, report }: RuleContext<MessageId>): void {
  const { guard } = visit.scope;
  if (
    !guard ||
    (visit.settings.errexit !== "on" && visit.callees.length === 0) ||
    visit.scope.subshell?.kind === "substitution"
  )
    return;

  const isInGroup = guard.operand !== visit.node && guard.operand.start <= visit.node.start;
  const dropped = (isInGroup ? reliesOnErrexit(visit, strict) : undefined) ?? droppedBelow(visit, 0, strict);
  const operand = dropped && visitNear(visit, guard.operand, flow);
  if (!operand || operand.results.some(({ uses }) => uses.some(({ kind }) => kind === "waived"))) return;
  // A test goes on to assert what its set-up has made.
  if (!strict && isTestFile(flow) && !setsErrexitInVain(dropped.visit)) return;
  const where = { condition: "in a condition", "&&": "before `&&`", "||": "before `||`", "!": "after `!`" }[guard.kind];
  report({
    node: guard.operand,
    span: headOf(guard.operand),
    messageId: "guarded",
    data: { body: describe(operand), command: blame(dropped), where },
    related: [
      place(dropped.visit.node, "a failure here is ignored", flow),
      optionPlace("errexit", dropped.visit, flow),
    ],
    repairs: [checkAt(dropped)],
    about: [dropped.visit.node],
  });
}

function inheritErrexit(visit: Visit, flow: Flow): Repair | undefined {
  const first = flow.setup.kind === "program" && visit.scope.dialect === "bash" ? flow.script.body[0] : undefined;
  return suggestion("Turn on inherit_errexit (bash 4.4)", insertBefore(first, "shopt -s inherit_errexit", flow));
}

function checkSubstitution(visit: Visit, { flow, strict, report }: RuleContext<MessageId>): void {
  const { subshell, guard } = visit.scope;
  if (subshell?.kind !== "substitution" || !visit.settings.errexitDropped || guard || !subshell.success) return;
  if (subshell.owner.settings.errexit !== "on" || (!strict && isTestFile(flow))) return;
  const dropped = reliesOnErrexit(visit, strict) ?? droppedBelow(visit, strict ? 0 : MAX_CALL_DEPTH, strict);
  const name = soleAssignment(subshell.owner.node)?.name;
  if (!dropped || findUse([subshell.success], "waived") || !(strict || evidenceFor([subshell.success], flow))) return;
  if (!strict && name !== undefined && isValidated(subshell.owner.node, name)) return;
  report({
    node: subshell.node,
    messageId: "substitution",
    data: { command: blame(dropped) },
    related: [place(dropped.visit.node, "a failure here is ignored", flow), optionPlace("errexit", visit, flow)],
    repairs: [checkAt(dropped), inheritErrexit(visit, flow)],
    about: [dropped.visit.node],
  });
}

export default createRule<MessageId>({
  id: "errexit-suppressed",
  summary: "A function or group that relies on errexit runs where the shell ignores it.",
  preset: "recommended",
  level: "warn",
  shellcheck: [2310, 2311],
  messages: {
    guarded: {
      message: "If {{command}} fails inside {{body}}, the commands after it still run: errexit is ignored {{where}}.",
      advice: "Check each step inside with `|| return`, or run it as a plain statement.",
    },
    substitution: {
      message: "If {{command}} fails, the commands after it still run: bash turns errexit off inside `$( )`.",
      advice: "Check each step inside with `|| return`, or use `shopt -s inherit_errexit`.",
    },
  },
  check(context) {
    // One ignored command is one finding, however many calls reach it.
    const reported = new Set<unknown>();
    const report: typeof context.report = (found) => {
      if (!reported.has(found.about?.[0])) context.report(found);
      reported.add(found.about?.[0]);
    };
    const once = { ...context, report };
    if (context.flow.setup.kind === "tolerated-task") return;
    for (const visit of context.flow.visits) {
      checkGuarded(visit, once);
      checkSubstitution(visit, once);
    }
  },
});
