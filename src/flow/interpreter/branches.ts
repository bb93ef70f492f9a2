import type { AndOr, Case, Command, If, Not } from "../../syntax/tree.js";
import { type Context, innerContext, withIgnoringUnknown } from "./context.js";
import { decideCase } from "./decisions.js";
import { createEntry, feedEntry, startAt } from "./entries.js";
import { expandWord, expandWords } from "./expansion.js";
import { Cause, type Guard, type UseKind, type Visit } from "../facts.js";
import { runCommand, runList } from "./interpret.js";
import { lastOf, NONE } from "../lists.js";
import { waysOut } from "./loops.js";
import { addUse, afterFailure, causeOf, createOutcome, succeedByDefault, withOutcome } from "./outcomes.js";
import { either, handlingFailures, join, joinAll, joinSplits, type Split, type State, statusesOf } from "./state.js";
import { UNREACHABLE, watchStates } from "./state.js";
import { isNoOp } from "../words.js";

const MAX_CANDIDATES = 128;

function guarded(context: Context, kind: Guard["kind"], operand: Command): Context {
  const inner = innerContext(context);
  inner.guard = { kind, operand };
  inner.ignoring = "on";
  return inner;
}

function afterSuccess(state: State | undefined): State | undefined {
  return state?.withAnnounced(undefined);
}

function afterSeenFailure(state: State | undefined): State | undefined {
  // A test of a saved status has already said which failure its branch handles.
  if (!state || state.status.every((outcome) => state.handling?.test === outcome.visit)) return afterSuccess(state);
  return handlingFailures(state, state.status, causeOf(state.status));
}

/** Runs the condition of an `if` or a loop. */
export function runCondition(commands: Command[], owner: Command, state: State | undefined, context: Context): Split {
  const operand = lastOf(commands);
  if (!operand) return { ok: state, failed: state };
  const split = runList(commands, state, guarded(context, "condition", operand));
  addUse(statusesOf(split), "condition", owner);
  return { ok: afterSuccess(split.ok), failed: afterSeenFailure(split.failed) };
}

export function runAndOr(node: AndOr, start: State, context: Context): Split {
  // The states that have skipped ahead are joined only when an operator takes them.
  const succeeded: (State | undefined)[] = [];
  const failed: (State | undefined)[] = [];
  const { operands, operators } = node;
  let before: "&&" | "||" | undefined;
  for (let at = 0; at < operands.length; at++) {
    const operand = operands[at] as Command;
    const after = at < operators.length ? operators[at]?.text : undefined;
    let state = before ? joinAll((before === "&&" ? succeeded : failed).splice(0)) : start;
    if (state && before === "||") {
      addUse(state.status, isNoOp(operand) ? "waived" : "or", operand);
      state = afterSeenFailure(state);
    }
    before = after;
    if (!state) continue;
    const split = runCommand(operand, state, after ? guarded(context, after, operand) : context);
    if (after) {
      const next = operands[at + 1] as Command;
      addUse(after === "&&" ? statusesOf(split) : (split.ok?.status ?? NONE), useBefore(after, next), next);
    }
    succeeded.push(split.ok);
    failed.push(split.failed);
  }
  return { ok: joinAll(succeeded), failed: joinAll(failed) };
}

function useBefore(operator: string | undefined, next: Command): UseKind {
  if (operator === "&&") return "and";
  return isNoOp(next) ? "waived" : "or";
}

/** zsh 5.9 stops at a negated function call, which later versions do not. */
function mayStopAtNegation(operand: State, context: Context): boolean {
  return (
    context.dialect === "zsh" &&
    operand.status.some(({ visit }) => visit.callees.length > 0 || visit.node.type === "Pipeline")
  );
}

function negateSuccess(ok: State, visit: Visit, context: Context): State | undefined {
  const failure = createOutcome(visit, Cause.answer, ok.status);
  return mayStopAtNegation(ok, context)
    ? afterFailure(ok, failure, withIgnoringUnknown(context))
    : withOutcome(ok, failure);
}

export function runNot(node: Not, visit: Visit, state: State, context: Context): Split {
  const mendWaysOut = watchStates(waysOut(context));
  const { ok, failed } = runCommand(node.command, state, guarded(context, "!", node.command));
  // Some shells negate the status even of a `break` or `return` that leaves the command.
  mendWaysOut((left) => left.withStatus([...left.status, createOutcome(visit, 0), createOutcome(visit, Cause.answer)]));
  const seen = afterSeenFailure(failed);
  const negated = ok && negateSuccess(ok, visit, context);
  return { ok: seen && withOutcome(seen, createOutcome(visit, 0, seen.status)), failed: negated };
}

function runBranch(body: readonly Command[], visit: Visit, state: State | undefined, context: Context): Split {
  if (!state) return UNREACHABLE;
  return body.length > 0 ? runList(body, state, context) : { ok: succeedByDefault(visit, state), failed: undefined };
}

export function runIf(node: If, visit: Visit, start: State, context: Context): Split {
  const ends: Split[] = [];
  let state: State | undefined = start;
  for (const { condition, body } of node.branches) {
    const tested = runCondition(condition, node, state, context);
    ends.push(runBranch(body, visit, tested.ok, context));
    state = tested.failed;
  }
  ends.push(runBranch(node.otherwise ?? NONE, visit, state, context));
  return joinSplits(ends);
}

export function runCase(node: Case, visit: Visit, start: State, context: Context): Split {
  let expanded = expandWord(node.subject, visit, start, context);
  for (const { patterns } of node.arms) expanded = expandWords(patterns, visit, expanded, context);
  expanded = expanded.withAnnounced(undefined);
  // Every arm starts from this state, so many candidates for the status give way to one placeholder.
  const isCrowded = expanded.status.length + expanded.pipelines.length > MAX_CANDIDATES;
  const entry = isCrowded ? createEntry(node, expanded, context) : undefined;
  const state = entry ? startAt(entry, expanded) : expanded;
  const ends: Split[] = [];
  let fallen: State | undefined;
  let exhaustive = false;
  const taken = decideCase(node, context);
  for (const arm of node.arms) {
    const matched = taken === undefined || arm === node.arms[taken] ? state : undefined;
    const end = runBranch(arm.body, visit, join(matched, fallen), context);
    if (arm.terminator !== ";&" || arm === lastOf(node.arms)) ends.push(end);
    fallen = arm.terminator === ";;" ? undefined : either(end);
    exhaustive ||= arm.patterns.some(({ literal, parts }) => literal === "*" && !parts[0]?.quoted);
  }
  if (taken === undefined ? !exhaustive : taken < 0) ends.push(runBranch(NONE, visit, state, context));
  if (entry) feedEntry(entry, expanded);
  return joinSplits(ends);
}
