import type { Assignment } from "../../syntax/tree.js";
import type { Context } from "./context.js";
import { expandArithmetic, expandWords, isStatusParameter, readStatus } from "./expansion.js";
import { operandsOf, soleParameter } from "../words.js";
import { Cause, type Visit } from "../facts.js";
import { hasCause } from "../queries/fate.js";
import { causeOf } from "./outcomes.js";
import { SMALL_CONSTANT } from "../script-index.js";
import type { State } from "./state.js";
import { createValue, type Value } from "../values.js";

export function withValue(state: State, value: Value): State {
  return state.withVariables(state.variables.with(value));
}

export function assignUnknown(name: string, state: State): State {
  return withValue(state, createValue("unknown", name));
}

function countsUp(node: Assignment): boolean {
  const part = node.value?.parts[0];
  if (part?.type !== "ArithmeticExpansion") {
    return node.append || (part?.type === "Parameter" && part.name === node.name && !part.operator);
  }
  return operandsOf(part.expression).some((word) => (word.literal ?? soleParameter(word)?.name) === node.name);
}

function plainValue(node: Assignment, visit: Visit): Value {
  const text = node.value?.literal;
  const cause = visit.handling?.cause ?? 0;
  if (countsUp(node)) return createValue("count", node.name, { node, visit, cause });
  if (!node.value && !node.elements) return createValue("unset", node.name, { node, visit });
  if (text === undefined || node.index || !SMALL_CONSTANT.test(text)) return createValue("unknown", node.name);
  const mayBeZero = !/^-?[1-9]/.test(text);
  const ownCause = mayBeZero ? 0 : cause | Cause.deliberate;
  return createValue("constant", node.name, {
    node,
    visit,
    text,
    mayBeZero,
    mayBeNonZero: text !== "0",
    cause: ownCause,
  });
}

/** Expands an assignment's value; the caller decides whether the variable keeps it. */
export function evaluateAssignment(
  node: Assignment,
  visit: Visit,
  start: State,
  context: Context,
): { state: State; value: Value } {
  const words = node.elements ?? (node.value ? [node.value] : []);
  const state = expandArithmetic(node.index, visit, start, context);
  const parameter = words.length === 1 && !node.append && !node.index ? soleParameter(words[0]) : undefined;
  if (!parameter || parameter.operator || !isStatusParameter(parameter, context)) {
    return { state: expandWords(words, visit, state, context), value: plainValue(node, visit) };
  }
  const read = readStatus(parameter, visit, state, context);
  const value = createValue("status", node.name, {
    node,
    visit,
    read,
    mayBeZero: read.outcomes.some((outcome) => !outcome.failed) || read.outcomes.length === 0,
    mayBeNonZero: read.outcomes.some((outcome) => outcome.failed),
    cause: causeOf(read.outcomes),
  });
  if (context.frame.local) context.analysis.flow.definitions.push(value);
  return { state, value };
}

/** Notes the error message on each status variable that is known to be still zero. */
export function markZeroesDespite(announcement: Visit, start: State): State {
  let state = start;
  for (const value of start.variables.assigned()) {
    const isZero = value.kind === "zero" || (value.text === "0" && hasCause(announcement.handling, Cause.work));
    if (!isZero || value.despite) continue;
    state = withValue(
      state,
      createValue("zero", value.name, { inputs: [value], mayBeNonZero: false, despite: announcement }),
    );
  }
  return state;
}
