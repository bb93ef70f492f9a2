import { testOperands } from "../../flow/comparison.js";
import type { Flow, Subshell, Visit } from "../../flow/facts.js";
import { factsAt, isTestVisit, visitNear } from "../../flow/queries/behaviour.js";
import { emptinessCheck } from "../../flow/queries/emptiness.js";
import { soleAssignment, textOf } from "../../flow/queries/tree.js";
import { scriptOf } from "../../flow/script-index.js";
import { isPredicateName, outputOf } from "../../flow/wording.js";
import type { Arithmetic, Command, Word } from "../../syntax/tree.js";
import { describe, place, quote, wordText } from "../describe.js";
import { respell } from "../remedy.js";
import type { Candidate } from "../rule.js";

export type CommandMessageId = "silent" | "bracketed" | "named" | "printed";
type Found = Candidate<CommandMessageId> | undefined;

const BINARY_TEST = /^([!=]?=~?|[<>]|-(eq|ne|[gl][te]|[no]t|ef|[ao]))$/;

export function printsNothing(visit: Visit, depth = 0): boolean {
  const { node, callees, invocation } = visit;
  if (node.type !== "Simple" || !invocation || isTestVisit(visit) || visit.departure) return true;
  if (outputOf(node) !== "inherited") return outputOf(node) !== "elsewhere";
  if (callees.length === 0) return factsAt(visit)?.output === "none" && invocation.role === "question";
  const isHeard = ({ scope: { subshell } }: Visit): boolean =>
    !subshell || (subshell.kind !== "substitution" && subshell.owner.subshells.at(-1) === subshell);
  return (
    depth < 3 && callees.every(({ visits }) => visits.filter(isHeard).every((each) => printsNothing(each, depth + 1)))
  );
}

/** `if [ "$(grep -q x file)" ]` tests the output, where only the status has the answer. */
export function silentSubstitution({ node, owner, failure }: Subshell, flow: Flow): Found {
  const [command, another] =
    node.type === "CommandSubstitution" && failure && (isTestVisit(owner) || soleAssignment(owner.node))
      ? node.body
      : [];
  const last = visitNear(owner, command?.type === "Pipeline" ? command.stages.at(-1) : command, flow);
  if (!last || another || (node.parent as Word).parts.length > 1) return undefined;
  const passesErrors = (last.node as Command).redirects.some(
    ({ operator, target }, at, all) =>
      operator === ">&" &&
      target.literal === "1" &&
      all.slice(0, at).every((each) => each.descriptor !== undefined || each.operator.startsWith("<")),
  );
  if (!(last.invocation ?? isTestVisit(last)) || passesErrors || !printsNothing(last)) return undefined;
  // A test that sources a library often replaces a program with a silent stub.
  if (flow.isLibrary && last.callees.some((frame) => scriptOf(frame.node) !== flow.script)) return undefined;
  const name = soleAssignment(owner.node)?.name;
  if (name !== undefined && (last.callees.length > 0 || !emptinessCheck(owner, name, ""))) return undefined;
  const remedy = { kind: "run-directly", test: owner, command: command as Command } as const;
  return { node, messageId: "silent", data: { command: describe(last) }, remedy, about: [owner.node] };
}

/** `[ ! command -v tool ]` and `[ is_ready ]` hand words to the test, and run nothing. */
export function commandInBrackets(test: Visit, flow: Flow): Found {
  const { node } = test;
  const all = node.type === "Conditional" ? loneWord(node.expression) : (testOperands(node as Command) ?? []);
  const words = all[0]?.literal === "!" ? all.slice(1) : all;
  const [first, second] = words;
  if (!first || words.some(({ literal }) => BINARY_TEST.test(literal ?? ""))) return undefined;
  const data = { command: quote(wordText(first)) };
  const remedy = {
    kind: "run-directly",
    test,
    command: { start: first.start, end: (words.at(-1) as Word).end },
  } as const;
  const isName = /^[a-z_][\w:.-]*$/i.test(first.literal ?? "") && !first.parts[0]?.quoted;
  if (!second) {
    const isFunction =
      flow.index.functions.some(({ name }) => name === first.literal) || isPredicateName(first.literal ?? "");
    return isName && isFunction ? { node, messageId: "named", data, remedy, about: [node] } : undefined;
  }
  const isProgram = isName || (first.parts[0]?.type === "Hole" && words.length > 3);
  return isProgram && second.literal !== undefined
    ? { node, messageId: "bracketed", data, remedy, about: [node] }
    : undefined;
}

function printsNo({ invocation, scope, node }: Visit): boolean {
  const [word, another] = invocation?.role === "message" && !scope.subshell ? invocation.args : [];
  return !another && /^(false|no)$/i.test(word?.literal ?? "") && outputOf(node as Command) === "inherited";
}

/** `if is_ready`, where the function prints `true` or `false` and succeeds either way. */
export function printedAnswer(call: Visit, flow: Flow): Found {
  const { node, callees, scope } = call;
  const isAsked = scope.guard?.operand === node && !scope.subshell && outputOf(node) === "inherited";
  const [frame, another] = isAsked ? callees : [];
  const no =
    frame && !another ? frame.returns.find(({ failed, visit }) => !failed && printsNo(visit))?.visit : undefined;
  return (
    no && {
      node,
      messageId: "printed",
      data: { command: describe(call) },
      related: [place(no.node, "this succeeds", flow)],
      subject: call,
      remedy: respell(
        node,
        `[ "$(${textOf(node, flow)})" != ${no.invocation?.args[0]?.literal} ]`,
        "Test what it prints",
      ),
      about: [node],
    }
  );
}

function loneWord(expression: Arithmetic): Word[] {
  if (expression.type === "Unary") return expression.operator === "!" ? loneWord(expression.operand) : [];
  return expression.type === "Word" ? [expression] : [];
}
