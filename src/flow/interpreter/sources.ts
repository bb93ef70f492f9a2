import type { Script, Simple, Word } from "../../syntax/tree.js";
import { type Context, noteNotFollowed, trackVariablesOf } from "./context.js";
import { Cause, type Visit } from "../facts.js";
import { applySummary, summarise } from "./frames.js";
import { runHiddenCode } from "./interpret.js";
import type { Invocation } from "../../commands/invocation.js";
import { memoised } from "../memoised.js";
import { finishWithCause } from "./outcomes.js";
import { scriptOf } from "../script-index.js";
import { sourceTarget } from "./source-path.js";
import { either, type Split, type State } from "./state.js";

/** A deeper chain of `source` commands counts as code that cannot be read. */
export const MAX_SOURCE_DEPTH = 32;

const targetOfSource = memoised((word: Word) => sourceTarget(word.parent as Simple, word, scriptOf(word), false));
const targetOfLoad = memoised((word: Word) => sourceTarget(word.parent as Simple, word, scriptOf(word), true));

export function runSource({ name, args }: Invocation, visit: Visit, state: State, context: Context): Split {
  const { analysis } = context;
  const word = args[0]?.literal === "--" ? args[1] : args[0];
  const target = word && (name === "load" ? targetOfLoad : targetOfSource)(word);
  let script: Script | undefined;
  for (const request of target?.requests ?? []) script ??= analysis.surroundings.readSource(request);
  if (!script) {
    analysis.flow.hasHiddenCode = true;
    if (!target?.isInert) analysis.flow.unresolvedSource ??= visit;
    noteNotFollowed(visit, "the file that it sources was not found", context);
    return finishWithCause(visit, state, context, Cause.opaque);
  }
  if (analysis.sourcing.length >= MAX_SOURCE_DEPTH) return runHiddenCode(visit, state, context);
  const isCycle = script.path === analysis.flow.script.path || analysis.sourcing.includes(script);
  if (isCycle) return finishWithCause(visit, state, context, Cause.opaque);

  trackVariablesOf(script, analysis);
  analysis.sourcing.push(script);
  const summary = summarise("source", script, state.settings, context);
  analysis.sourcing.pop();
  if (!summary) return runHiddenCode(visit, state, context);
  // The file that was found may not be the one that runs, so neither its status nor its `exit` is relied on.
  return finishWithCause(visit, either(applySummary(summary, visit, state, context)) ?? state, context, Cause.opaque);
}
