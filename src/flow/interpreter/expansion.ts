import type { Arithmetic, Command, CommandSubstitution, Node, Parameter, Word, WordPart } from "../../syntax/tree.js";
import { assignUnknown, withValue } from "./assignments.js";
import type { Context } from "./context.js";
import { DIALECT_TRAITS } from "../dialects.js";
import { stageStatuses } from "./entries.js";
import { operandsOf, stageIndex } from "../words.js";
import type { Purpose, StatusRead, Visit } from "../facts.js";
import { runList } from "./interpret.js";
import { addUse, statusesOfEnding } from "./outcomes.js";
import { isStatusName } from "../script-index.js";
import { either, type State } from "./state.js";
import { runSubshell } from "./subshells.js";
import { createValue } from "../values.js";
import { outputOf } from "../wording.js";

/** Keeps a line of thousands of substitutions cheap. */
const MAX_CANDIDATES = 256;

function isCaptured(visit: Visit): boolean {
  const { subshell } = visit.scope;
  return subshell?.kind === "substitution" || outputOf(visit.node as Command) === "elsewhere";
}

function purposeOf(node: Node, reader: Visit): Purpose {
  for (let outer = node.parent; outer && outer !== reader.node; outer = outer.parent) {
    if (outer.type === "Assignment") return "saved";
  }
  const { invocation } = reader;
  if (!invocation) return reader.node.type === "Simple" || reader.node.type === "For" ? "passed" : "tested";
  if (invocation.name === "[" || invocation.name === "test") return "tested";
  if (invocation.name === "exit" || invocation.name === "return") return "returned";
  return invocation.role === "message" && invocation.known && !isCaptured(reader) ? "printed" : "passed";
}

/** Outside zsh, `pipestatus` is an ordinary variable. */
export function isStatusParameter({ name }: Parameter, { dialect }: Context): boolean {
  return isStatusName(name) && (name !== "pipestatus" || dialect === "zsh");
}

export function readStatus(node: Parameter, reader: Visit, state: State, context: Context): StatusRead {
  const purpose = purposeOf(node, reader);
  const outcomes = node.name === "?" ? state.status : stageStatuses(stageIndex(node), state.pipelines);
  const read = { node, reader, purpose, outcomes, pipelines: state.pipelines };
  addUse(outcomes, purpose === "printed" ? "printed" : "read", node);
  const { flow } = context.analysis;
  if (context.frame.local) (node.name === "?" ? flow.statusReads : flow.pipeStatusReads).push(read);
  return read;
}

function readVariable(name: string, node: Parameter | Word, reader: Visit, state: State, context: Context): void {
  const value = state.variables.get(name);
  if (!value) return;
  const { flow, usedValues } = context.analysis;
  usedValues.push(value);
  if (context.frame.local) flow.variableReads.push({ node, name, reader, purpose: purposeOf(node, reader), value });
}

function substitute(part: CommandSubstitution, visit: Visit, state: State, context: Context): State {
  if (part.form === "${") return either(runList(part.body, state, context)) ?? state;
  const { subshell, after } = runSubshell("substitution", part, part.body, visit, state, context);
  const setsStatus = DIALECT_TRAITS[context.dialect].substitutionSetsStatus;
  if (setsStatus === "off") return after;
  const status = statusesOfEnding(subshell);
  return after.withStatus(setsStatus === "on" ? status : [...after.status.slice(0, MAX_CANDIDATES), ...status]);
}

function expandParameter(part: Parameter, visit: Visit, start: State, context: Context): State {
  if (isStatusParameter(part, context)) readStatus(part, visit, start, context);
  else readVariable(part.name, part, visit, start, context);
  if (part.indirect) context.analysis.flow.hasHiddenCode = true;
  if (!part.index && !part.operator && part.operands.length === 0) return start;
  let state = expandArithmetic(part.index, visit, start, context);
  for (const operand of part.operands) {
    const isText = operand.type === "Word" && part.operator !== ":";
    state = isText ? expandWord(operand, visit, state, context) : expandArithmetic(operand, visit, state, context);
  }
  if (!part.operator?.endsWith("=")) return state;
  return assignUnknown(part.name, state);
}

function expandPart(part: Exclude<WordPart, { type: "Text" }>, visit: Visit, state: State, context: Context): State {
  switch (part.type) {
    case "Parameter":
      return expandParameter(part, visit, state, context);
    case "CommandSubstitution":
      return substitute(part, visit, state, context);
    case "ProcessSubstitution":
      return runSubshell("process", part, part.body, visit, state, context).after;
    case "ArithmeticExpansion":
      return expandArithmetic(part.expression, visit, state, context);
    case "Hole":
      // The author meant to read the status here, so it does not also count as dropped.
      if (part.hole.shadows) addUse(state.status, "unknown", part);
      return state;
  }
}

export function expandWord(word: Word | undefined, visit: Visit, start: State, context: Context): State {
  if (!word || word.literal !== undefined) return start;
  let state = start;
  for (const part of word.parts) if (part.type !== "Text") state = expandPart(part, visit, state, context);
  return state;
}

export function expandWords(words: readonly Word[], visit: Visit, start: State, context: Context): State {
  let state = start;
  for (const word of words) if (word.literal === undefined) state = expandWord(word, visit, state, context);
  return state;
}

export function expandRedirects(node: Command, visit: Visit, start: State, context: Context): State {
  if (node.redirects.length === 0) return start;
  let state = start;
  for (const { target, hereDocument } of node.redirects) {
    state = expandWord(hereDocument, visit, expandWord(target, visit, state, context), context);
  }
  return state;
}

/** How an arithmetic operator changes the variable that is its operand. */
function changeTo(word: Word): "count" | "assign" | undefined {
  const { parent } = word;
  if (parent.type === "Unary") return parent.operator === "++" || parent.operator === "--" ? "count" : undefined;
  if (parent.type !== "Binary" || parent.left !== word || !/^([-+*/%&|^]|<<|>>)?=$/.test(parent.operator)) return;
  return parent.operator === "=" ? "assign" : "count";
}

export function expandArithmetic(
  expression: Arithmetic | undefined,
  visit: Visit,
  start: State,
  context: Context,
): State {
  if (!expression) return start;
  let state = start;
  for (const word of operandsOf(expression)) {
    state = expandWord(word, visit, state, context);
    const name = word.literal;
    if (name === undefined) continue;
    const change = changeTo(word);
    if (change !== "assign") readVariable(name, word, visit, state, context);
    if (!change) continue;
    const assigned = word.parent.type === "Binary" && word.parent.right.type === "Word" && word.parent.right.literal;
    const value =
      change === "assign" && assigned
        ? createValue("constant", name, { text: assigned, node: word.parent, visit })
        : createValue(change === "count" ? "count" : "unknown", name, { node: word.parent, visit });
    state = withValue(state, value);
  }
  return state;
}
