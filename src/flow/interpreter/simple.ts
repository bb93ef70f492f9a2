import type { Declaration, Simple } from "../../syntax/tree.js";
import { indexScript, scriptOf } from "../script-index.js";
import { evaluateAssignment, markZeroesDespite, withValue } from "./assignments.js";
import { soleParameter } from "../words.js";
import { CAUSE_OF_ROLE } from "../causes.js";
import { type Context, isInLintedFile } from "./context.js";
import { expandRedirects, expandWords } from "./expansion.js";
import { Cause, type Visit } from "../facts.js";
import { callFunction, definitionsCalledBy, isKshFunction } from "./functions.js";
import { hasOuterProgram, type Invocation } from "../../commands/invocation.js";
import { NONE } from "../lists.js";
import { runShellString } from "./new-shell.js";
import {
  createOutcome,
  type Ending,
  finish,
  finishWithCause,
  leaveShell,
  overwriteStatus,
  statusesOfEnding,
} from "./outcomes.js";
import { handedCommand } from "./handed-commands.js";
import { type Reading, readingOf, readingOfWords } from "./readings.js";
import { type Split, type State, UNREACHABLE } from "./state.js";
import { opensFile, outputOf, soundsLikeError } from "../wording.js";

/** Also sets the visit's invocation. */
function readCommand(node: Simple, visit: Visit, context: Context): Reading {
  const { analysis } = context;
  const written = readingOf(node, analysis);
  visit.invocation = written.invocation;
  const words = context.call && written.invocation && handedCommand(node, written.invocation, context);
  const handed = words && readingOfWords(node, words, analysis);
  if (!handed?.invocation) return written;
  const isAstray = context.frame.local && !isInLintedFile(handed.invocation.word, analysis);
  visit.invocation = isAstray
    ? { ...(written.invocation as Invocation), name: handed.invocation.name }
    : handed.invocation;
  visit.writtenAt = isAstray ? undefined : (handed.invocation.word.parent as Simple);
  return handed;
}

export function runSimple(node: Simple, visit: Visit, start: State, context: Context): Split {
  const reading = readCommand(node, visit, context);
  const { invocation } = reading;
  let state = expandWords(node.words, visit, start, context);
  for (const assignment of node.assignments) {
    const evaluated = evaluateAssignment(assignment, visit, state, context);
    // Before a command, an assignment lasts only for that command, which may read it.
    if (invocation) context.analysis.usedValues.push(evaluated.value);
    state = invocation ? evaluated.state : withValue(evaluated.state, evaluated.value);
  }
  state = expandRedirects(node, visit, state, context);
  if (!invocation) return finish(visit, state, context, endingOfAssignments(node, visit));

  const definitions = definitionsCalledBy(invocation, context.analysis);
  const split = definitions
    ? callFunction(definitions, invocation.args, visit, state, context)
    : (reading.builtin?.(invocation, visit, state, context) ?? runProgram(node, invocation, visit, state, context));
  if (!prints(visit)) return split;
  reading.soundsLikeError ??= outputOf(node) !== "discarded" && soundsLikeError(invocation);
  if (!reading.soundsLikeError) return split;
  visit.announces = true;
  return { ok: afterAnnouncing(visit, split.ok), failed: afterAnnouncing(visit, split.failed) };
}

function afterAnnouncing(visit: Visit, state: State | undefined): State | undefined {
  return state && markZeroesDespite(visit, state.withAnnounced(state.announced ?? visit));
}

function prints({ callees, invocation }: Visit): boolean {
  if (callees.length > 0) return callees.every((frame) => frame.prints && !frame.doesWork);
  return invocation?.role === "message" || (invocation?.role === "opaque" && invocation.name !== undefined);
}

/** Without a command, the last substitution gives the status. */
function endingOfAssignments(node: Simple, visit: Visit): Ending {
  const last = visit.subshells.length > 0 ? visit.subshells.findLast(({ kind }) => kind === "substitution") : undefined;
  const mayBeSkipped = last?.node.parent?.parent?.type === "Parameter";
  const success = !last || last.success || mayBeSkipped;
  const cause = (last?.failure?.cause ?? 0) | (opensFile(node) ? Cause.chore : 0);
  return {
    success: success ? createOutcome(visit, 0, last?.success ? [last.success] : NONE) : undefined,
    failure: cause === 0 ? undefined : createOutcome(visit, cause, last?.failure ? [last.failure] : NONE),
  };
}

function endingOfProgram(node: Simple, invocation: Invocation, visit: Visit): Ending {
  const { role, name } = invocation;
  const mayFailAnyway = opensFile(node) || hasOuterProgram(invocation);
  // `printf %d` is a common way to ask whether a word is a number.
  const validates = name === "printf" && (outputOf(node) === "discarded" || invocation.args[0]?.literal === "-v");
  const cause = runsFlag(invocation)
    ? Cause.answer
    : CAUSE_OF_ROLE[role] || (mayFailAnyway || validates ? Cause.chore : 0);
  return {
    success: role === "failing" || role === "fatal" ? undefined : createOutcome(visit, 0),
    failure: cause === 0 ? undefined : createOutcome(visit, cause | (role === "failing" ? handledCause(visit) : 0)),
  };
}

/** A deliberate failure stands in for the one that is being handled. */
export function handledCause(visit: Visit): number {
  return visit.handling?.cause ?? 0;
}

function replacesShell({ wrappers }: Invocation): boolean {
  return wrappers.length > 0 && wrappers[0] === "exec";
}

function runProgram(node: Simple, invocation: Invocation, visit: Visit, state: State, context: Context): Split {
  const ending = runShellString(invocation, visit, context) ?? endingOfProgram(node, invocation, visit);
  const { frame } = context;
  frame.doesWork ||= ((ending.failure?.cause ?? 0) & Cause.work) !== 0;
  frame.prints ||= invocation.role === "message";
  if (invocation.role !== "fatal" && !replacesShell(invocation)) return finish(visit, state, context, ending);
  overwriteStatus(visit, visit.previous);
  visit.results = statusesOfEnding(ending);
  for (const outcome of visit.results) leaveShell(outcome, "exit", context);
  return UNREACHABLE;
}

export function runDeclaration(node: Declaration, visit: Visit, start: State, context: Context): Split {
  const { frame, analysis } = context;
  let flags = "";
  for (const { literal } of node.words) if (literal?.startsWith("-")) flags += literal;
  const exported = node.keyword === "export" || flags.includes("x");
  const hasScope = context.dialect === "ksh" ? isKshFunction(frame.node, context) : frame.kind === "function";
  const local = hasScope && node.keyword !== "export" && node.keyword !== "readonly" && !flags.includes("g");
  if (flags === "-") analysis.localOptions.add(frame);
  let state = expandWords(node.words, visit, start, context);
  if (flags !== "" && /[pfF]/.test(flags)) return finishWithCause(visit, state, context, Cause.answer);
  for (const assignment of node.assignments) {
    const redeclared = assignment.bare && (!local || frame.locals.has(assignment.name));
    if (local) frame.locals.add(assignment.name);
    if (!redeclared) {
      const evaluated = evaluateAssignment(assignment, visit, state, context);
      state = withValue(evaluated.state, evaluated.value);
    }
    const value = exported ? state.variables.get(assignment.name) : undefined;
    if (value) analysis.usedValues.push(value);
  }
  return finishWithCause(visit, state, context, 0);
}

/** `$verbose && echo ...`, where the variable is set to `true` or `false`. */
function runsFlag({ word, args }: Invocation): boolean {
  const name = args.length === 0 ? soleParameter(word)?.name : undefined;
  const values = name === undefined ? undefined : indexScript(scriptOf(word)).assignments.get(name);
  return values?.some(({ value }) => value?.literal === "true" || value?.literal === "false") ?? false;
}
