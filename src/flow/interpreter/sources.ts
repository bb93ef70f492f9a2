import type { Invocation } from "../../commands/invocation.js";
import type { Script } from "../../syntax/tree.js";
import { Cause, type Visit } from "../facts.js";
import { type PathTarget, sourceTarget } from "../path-target.js";
import { scriptOf } from "../script-index.js";
import { type Context, noteNotFollowed, trackVariablesOf } from "./context.js";
import { applySummary, summarise } from "./frames.js";
import { finishCall } from "./functions.js";
import { runHiddenCode } from "./interpret.js";
import { finishWithCause } from "./outcomes.js";
import { either, type Split, type State } from "./state.js";

/** A deeper chain of `source` commands counts as code that cannot be read. */
export const MAX_SOURCE_DEPTH = 32;

/** A loop over more files runs tests or plugins, which set nothing up for the script. */
const MAX_FILES_IN_TURN = 24;

function filesOf({ requests, isList }: PathTarget, { analysis }: Context): Script[] {
  const { readSource, expandGlob } = analysis.surroundings;
  const named = requests.flatMap((request) =>
    !request.pattern ? request : request.pattern === "glob" ? (expandGlob?.(request) ?? []) : [],
  );
  if (isList && named.length > MAX_FILES_IN_TURN) return [];
  const scripts = new Set<Script>();
  for (const request of named) {
    const script = readSource(request);
    if (script) scripts.add(script);
    if (script && !isList) break;
  }
  return [...scripts];
}

/** On the way from a caller to the file being checked, the project has already settled what is sourced. */
function onRoute(found: Script[], { node }: Visit, { analysis }: Context): Script[] {
  const { path } = scriptOf(node);
  const next = analysis.caller?.route.find((step) => step.start === node.start && step.path === path)?.loads;
  if (!next) return found;
  const isAmong = found.some((script) => script.path === next.path);
  return isAmong ? found.map((script) => (script.path === next.path ? next : script)) : [next];
}

function runFile(found: Script, visit: Visit, state: State, context: Context): Split {
  const { analysis } = context;
  const { flow, caller, sourcing } = analysis;
  const isLinted = found.path === flow.script.path;
  const script = isLinted ? flow.script : found;
  if (sourcing.length >= MAX_SOURCE_DEPTH) return runHiddenCode(visit, state, context);
  const isCycle = script.path === (caller ?? flow).script.path || sourcing.includes(script);
  if (isCycle) return finishWithCause(visit, state, context, Cause.opaque);

  trackVariablesOf(script, analysis);
  sourcing.push(script);
  const summary = summarise(isLinted ? "main" : "source", script, state.settings, context);
  sourcing.pop();
  if (!summary) return runHiddenCode(visit, state, context);
  const end = applySummary(summary, visit, state, context);
  if (isLinted) return finishCall(end, visit, state, context);
  // The file that was found may not be the one that runs, so neither its status nor its `exit` is relied on.
  return finishWithCause(visit, either(end) ?? state, context, Cause.opaque);
}

export function runSource({ args }: Invocation, visit: Visit, state: State, context: Context): Split {
  const { flow } = context.analysis;
  const target = sourceTarget(args);
  const scripts = onRoute(target ? filesOf(target, context) : [], visit, context);
  if (scripts.length === 0) {
    flow.hasHiddenCode = true;
    if (!target?.isInert) flow.unresolvedSource ??= visit;
    noteNotFollowed(visit, "the file that it sources was not found", context);
    return finishWithCause(visit, state, context, Cause.opaque);
  }
  let split: Split = { ok: state, failed: undefined };
  for (const script of scripts) split = runFile(script, visit, either(split) ?? state, context);
  return split;
}
