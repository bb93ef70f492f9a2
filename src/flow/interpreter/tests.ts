import type { ArithmeticCommand, Command, Conditional } from "../../syntax/tree.js";
import { withValue } from "./assignments.js";
import { type Comparison, comparisonOf, holdsFor, separatesZero } from "../comparison.js";
import type { Context } from "./context.js";
import { decideTest } from "./decisions.js";
import { expandArithmetic, expandWord } from "./expansion.js";
import { operandsOf } from "../words.js";
import { Cause, type Outcome, type Visit } from "../facts.js";
import { memoised } from "../memoised.js";
import { causeOf, createOutcome, finish } from "./outcomes.js";
import { handlingFailures, type Split, type State } from "./state.js";
import { createValue, possibleValues, type Value } from "../values.js";

const comparisonIn = memoised(comparisonOf);

function savedFailures(value: Value): Outcome[] {
  const saved = possibleValues(value, ({ kind }) => kind !== "incoming").flatMap(({ read }) => read?.outcomes ?? []);
  return saved.filter((outcome) => outcome.failed);
}

function learn(comparison: Comparison, holds: boolean, visit: Visit, state: State | undefined): State | undefined {
  const forZero = holdsFor(comparison, 0);
  if (!state || forZero === undefined) return state;
  const { name } = comparison;
  const value = state.variables.get(name);
  if (forZero === holds) {
    if (!value || !separatesZero(comparison)) return state;
    return withValue(state, createValue("zero", name, { inputs: [value], mayBeNonZero: false }));
  }
  const failures = value ? savedFailures(value) : name === "?" ? visit.previous.filter(({ failed }) => failed) : [];
  const cause = causeOf(failures) | (value?.cause ?? 0);
  const known = value && createValue("nonzero", name, { inputs: [value], mayBeZero: false, cause });
  const next = known ? withValue(state, known) : state;
  return cause === 0 ? next : handlingFailures(next, failures, cause, visit);
}

/** Ends a test. Each side learns whether the tested status or variable is zero. */
export function finishTest(node: Command, visit: Visit, state: State, context: Context): Split {
  const holds = decideTest(node, context);
  const split = finish(visit, state, context, {
    success: holds === false ? undefined : createOutcome(visit, 0),
    failure: holds === true ? undefined : createOutcome(visit, Cause.answer),
  });
  const comparison = comparisonIn(node);
  if (!comparison) return split;
  return { ok: learn(comparison, true, visit, split.ok), failed: learn(comparison, false, visit, split.failed) };
}

export function runConditional(node: Conditional, visit: Visit, start: State, context: Context): Split {
  let state = start;
  for (const word of operandsOf(node.expression)) {
    const numeric = word.parent.type === "Binary" && /^-(eq|ne|[gl][te])$/.test(word.parent.operator);
    state = (numeric ? expandArithmetic : expandWord)(word, visit, state, context);
  }
  return finishTest(node, visit, state, context);
}

export function runArithmetic(node: ArithmeticCommand, visit: Visit, start: State, context: Context): Split {
  let state = start;
  for (const expression of node.expressions) state = expandArithmetic(expression, visit, state, context);
  return finishTest(node, visit, state, context);
}
