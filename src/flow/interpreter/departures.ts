import { soleParameter } from "../words.js";
import type { Context } from "./context.js";
import { decideCode } from "./decisions.js";
import { DIALECT_TRAITS } from "../dialects.js";
import { Cause, type Departure, type Outcome, type Visit } from "../facts.js";
import type { Invocation } from "../../commands/invocation.js";
import { createOutcome, leaveShell, overwriteStatus, passOn } from "./outcomes.js";
import { handledCause } from "./simple.js";
import { type Split, type State, UNREACHABLE } from "./state.js";

function departureOf(keyword: Departure["keyword"], { args }: Invocation, context: Context): Departure {
  const [word] = args;
  const parameter = soleParameter(word);
  const keeps = keyword === "exit" && context.trapped === "exit" && DIALECT_TRAITS[context.dialect].exitTrapKeepsStatus;
  if (!word) return { keyword, form: keeps ? "kept" : "bare", code: undefined };
  const given = decideCode(word, context);
  if (given === "") return { keyword, form: keeps ? "kept" : "bare", code: undefined, fromArguments: true };
  if (given) return { keyword, form: "constant", code: Number(given), fromArguments: true };
  if (/^-?\d+$/.test(word.literal ?? "")) return { keyword, form: "constant", code: Number(word.literal) };
  const form = !parameter || parameter.operator ? "other" : parameter.name === "?" ? "status" : "variable";
  return { keyword, form, code: undefined };
}

function outcomesOf(
  { form, code }: Departure,
  { args }: Invocation,
  visit: Visit,
  state: State,
): (Outcome | undefined)[] {
  if (form === "bare" || form === "status") return [false, true].map((failed) => passOn(visit, state.status, failed));
  overwriteStatus(visit, visit.previous);
  const cause = Cause.deliberate | handledCause(visit);
  if (code !== undefined) return [createOutcome(visit, code % 256 === 0 ? 0 : cause)];
  const value = form === "variable" ? state.variables.get(soleParameter(args[0])?.name ?? "") : undefined;
  // A value that is surely zero is still not relied on: code out of sight may have changed it.
  const failure = createOutcome(visit, value?.cause || cause);
  return value?.mayBeZero === false ? [failure] : [createOutcome(visit, 0), failure];
}

/** `exit` and `return`. */
export function depart(
  keyword: Departure["keyword"],
  invocation: Invocation,
  visit: Visit,
  state: State,
  context: Context,
): Split {
  visit.departure = departureOf(keyword, invocation, context);
  visit.results = outcomesOf(visit.departure, invocation, visit, state).filter((outcome) => outcome !== undefined);
  for (const outcome of visit.results) {
    if (keyword === "exit") {
      leaveShell(outcome, "exit", context);
      continue;
    }
    outcome.leaves = "return";
    context.returns?.push(state.withStatus([outcome], [visit]));
    if (!context.returns || context.subshell) context.exits.push(outcome);
  }
  return UNREACHABLE;
}
