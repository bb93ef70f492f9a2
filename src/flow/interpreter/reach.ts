import type { Command, FunctionDefinition } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { NONE } from "../lists.js";
import { memoised } from "../memoised.js";
import { scriptOf } from "../script-index.js";
import type { Analysis, Context } from "./context.js";

/** Also the arguments, since a function may be handed to `retry` or `trap`. */
const namesIn = memoised((command: Command) => {
  const names = new Set<string>();
  walk(command, (node) => {
    if (node.type !== "Word") return true;
    if (node.literal !== undefined) names.add(node.literal);
    return node.literal === undefined;
  });
  return names;
});

/** Whether a command may leave anything behind that matters to a script: options, traps or more functions. */
export const setsThingsUp = memoised((command: Command) =>
  /\b(set|shopt|setopt|trap|source|function|load)\s|(^|[\s(;"'])\.\s|\(\)/.test(
    scriptOf(command).text.slice(command.start, command.end),
  ),
);

/** Whether a function of another file may source the file being checked, or call one of its functions. */
export function leadsToLinted(start: FunctionDefinition, { caller, flow, functions, leads }: Analysis): boolean {
  const known = leads.get(start);
  if (known !== undefined) return known;
  const reached = new Set([start]);
  for (const definition of reached) {
    const { path } = scriptOf(definition);
    const names = namesIn(definition.body);
    const found =
      leads.get(definition) ||
      caller?.route.some(
        (step) => step.path === path && definition.start <= step.start && step.start < definition.end,
      ) ||
      flow.index.functions.some(({ name }) => names.has(name));
    if (found) {
      leads.set(start, true);
      return true;
    }
    if (leads.has(definition)) continue;
    for (const name of names) for (const callee of functions.get(name) ?? []) reached.add(callee);
  }
  for (const definition of reached) leads.set(definition, false);
  return false;
}

/** `linted`: it may run the file being checked. `setup`: it may change what that file runs under. */
function bearingOf(statement: Command, path: string | undefined, analysis: Analysis): "linted" | "setup" | "none" {
  const { caller, flow, functions } = analysis;
  if (caller?.route.some((step) => step.path === path && step.start < statement.end)) return "linted";
  const leaves = statement.type === "Simple" && /^(exit|exec|return)$/.test(statement.words[0]?.literal ?? "");
  let isSetup = leaves || setsThingsUp(statement);
  for (const name of namesIn(statement)) {
    for (const node of functions.get(name) ?? NONE) {
      if (scriptOf(node) === flow.script || leadsToLinted(node, analysis)) return "linted";
      isSetup ||= setsThingsUp(node.body);
    }
  }
  return isSetup ? "setup" : "none";
}

/**
 * Under a caller: tells, for each top-level statement of another file in turn, whether it can be left out. Each of a
 * script's twenty parts would otherwise pay for the nineteen others.
 */
export function skipperFor(
  commands: readonly Command[],
  { analysis, frame }: Context,
): ((statement: Command) => boolean) | undefined {
  const { node } = frame;
  if (!analysis.caller || analysis.lintedDepth > 0 || node.type !== "Script" || node.body !== commands)
    return undefined;
  let isReached = false;
  return (statement) => {
    // What follows a call decides what becomes of its status.
    if (isReached) return false;
    const bearing = bearingOf(statement, node.path, analysis);
    isReached = bearing === "linted";
    return bearing === "none";
  };
}
