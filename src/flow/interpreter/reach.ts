import type { FunctionDefinition } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { memoised } from "../memoised.js";
import { scriptOf } from "../script-index.js";
import type { Analysis } from "./context.js";

/** Also the arguments, since a function may be handed to `retry` or `trap`. */
const namesIn = memoised((definition: FunctionDefinition) => {
  const names = new Set<string>();
  walk(definition.body, (node) => {
    if (node.type !== "Word") return true;
    if (node.literal !== undefined) names.add(node.literal);
    return node.literal === undefined;
  });
  return names;
});

/** Whether a function of another file may source the file being checked, or call one of its functions. */
export function leadsToLinted(start: FunctionDefinition, { caller, flow, functions, leads }: Analysis): boolean {
  const known = leads.get(start);
  if (known !== undefined) return known;
  const reached = new Set([start]);
  for (const definition of reached) {
    const { path } = scriptOf(definition);
    const names = namesIn(definition);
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
