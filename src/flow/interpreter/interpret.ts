import type { Command } from "../../syntax/tree.js";
import { runAndOr, runCase, runIf, runNot } from "./branches.js";
import { type Context, recordVisit } from "./context.js";
import { createEntry } from "./entries.js";
import { expandRedirects } from "./expansion.js";
import { Cause, type Visit } from "../facts.js";
import { defineFunction, runBatsTest } from "./functions.js";
import { added } from "../lists.js";
import { runFor, runWhile } from "./loops.js";
import { afterFailure, createOutcome, finish, finishWithCause } from "./outcomes.js";
import { runPipeline } from "./pipelines.js";
import { skipperFor } from "./reach.js";
import { withOffAsUnknown } from "../settings.js";
import { runDeclaration, runSimple } from "./simple.js";
import { either, join, type Split, splitByStatus, type State, UNREACHABLE } from "./state.js";
import { runBackground, runSubshell } from "./subshells.js";
import { runArithmetic, runConditional } from "./tests.js";
import { opensFile } from "../wording.js";

export function runList(commands: readonly Command[], start: State | undefined, context: Context): Split {
  if (commands.length === 0) return splitByStatus(start);
  let split: Split | undefined;
  const isSourced = context.frame.kind === "source";
  const skips = isSourced ? skipperFor(commands, context) : undefined;
  for (const command of commands) {
    // A library is mostly definitions, and hundreds of scripts may source it.
    if (isSourced && command.type === "FunctionDefinition" && start) {
      defineFunction(command, context.analysis);
      continue;
    }
    if (skips?.(command)) continue;
    const state: State | undefined = split ? either(split) : start;
    if (!state) return UNREACHABLE;
    split = runCommand(command, state, context);
  }
  return split ?? splitByStatus(start);
}

export function runCommand(node: Command, state: State, context: Context): Split {
  const visit = recordVisit(node, state, context);
  context.analysis.depth++;
  const split = node.type === "Simple" ? runSimple(node, visit, state, context) : runOther(node, visit, state, context);
  context.analysis.depth--;
  return context.dialect === "zsh" ? withZshPipeStatus(split, visit, state) : split;
}

/** zsh leaves `pipestatus` alone after what it runs without a job, and resets it erratically after a body. */
function withZshPipeStatus(split: Split, visit: Visit, start: State): Split {
  const { node, invocation, callees, scope } = visit;
  const assignsText = node.type === "Simple" && !invocation && !node.assignments.some(({ elements }) => elements);
  const isJobless =
    assignsText ||
    /^(Conditional|Background|FunctionDefinition)$/.test(node.type) ||
    (node.type === "ArithmeticCommand" && node.keyword === "((");
  if (!isJobless && callees.length === 0 && !/^(Group|If|While|For|Case)$/.test(node.type)) return split;
  const anything = isJobless ? undefined : createEntry(node, start, scope);
  const mend = (state: State | undefined): State | undefined =>
    state?.withStatus(state.status, anything ? [...state.pipelines, anything] : start.pipelines);
  return { ok: mend(split.ok), failed: mend(split.failed) };
}

/** The statuses that a compound command ends with are its results too. */
function notePassedOn(end: State | undefined, visit: Visit): void {
  if (end) for (const outcome of end.status) if (outcome.visit !== visit) visit.results = added(visit.results, outcome);
}

function runOther(node: Exclude<Command, { type: "Simple" }>, visit: Visit, start: State, context: Context): Split {
  const state = expandRedirects(node, visit, start, context);
  const split = dispatch(node, visit, state, context);
  notePassedOn(split.ok, visit);
  notePassedOn(split.failed, visit);
  if (!opensFile(node)) return split;
  const unopened = afterFailure(state, createOutcome(visit, Cause.chore), context);
  return { ok: split.ok, failed: join(split.failed, unopened) };
}

function dispatch(node: Exclude<Command, { type: "Simple" }>, visit: Visit, state: State, context: Context): Split {
  switch (node.type) {
    case "Declaration":
      return runDeclaration(node, visit, state, context);
    case "Pipeline":
      return runPipeline(node, visit, state, context);
    case "AndOr":
      return runAndOr(node, state, context);
    case "Not":
      return runNot(node, visit, state, context);
    case "Background":
      return runBackground(node, visit, state, context);
    case "Timed":
      return node.command ? runCommand(node.command, state, context) : finishWithCause(visit, state, context, 0);
    case "Group":
      return runList(node.body, state, context);
    case "Subshell": {
      const { subshell, after } = runSubshell("parentheses", node, node.body, visit, state, context);
      return finish(visit, after, context, subshell);
    }
    case "If":
      return runIf(node, visit, state, context);
    case "While":
      return runWhile(node, visit, state, context);
    case "For":
      return runFor(node, visit, state, context);
    case "Case":
      return runCase(node, visit, state, context);
    case "FunctionDefinition":
      defineFunction(node, context.analysis);
      return finishWithCause(visit, state, context, 0);
    case "BatsTest":
      runBatsTest(node, state, context);
      return finishWithCause(visit, state, context, 0);
    case "Conditional":
      return runConditional(node, visit, state, context);
    case "ArithmeticCommand":
      return runArithmetic(node, visit, state, context);
    case "Unparsed":
      return runHiddenCode(visit, state, context);
  }
}

/** Code that cannot be read may look at `$?`, use any variable and turn any option on. */
export function runHiddenCode(visit: Visit, state: State, context: Context): Split {
  context.analysis.flow.hasHiddenCode = true;
  return finishWithCause(visit, state.withSettings(withOffAsUnknown(state.settings)), context, Cause.opaque);
}
