import type { Call } from "./arguments.js";
import type { Case, Entry, Traits } from "./entry.js";

function holds(each: Case, call: Call): boolean {
  return (
    (each.flag === undefined || call.has(each.flag)) &&
    (each.without === undefined || !call.has(each.without)) &&
    (each.operand === undefined || call.hasOperand(each.operand)) &&
    (each.if === undefined || each.if(call))
  );
}

/** All that applies to a call, from the most general to the most specific. */
export function layersOf(call: Call): readonly Traits[] {
  const cases = call.entries.at(-1)?.cases;
  return cases ? [...call.entries, ...cases.filter((each) => holds(each, call))] : call.entries;
}

/** What the most specific layer says. One that says `undefined` takes the trait away. */
export function traitOf<Key extends keyof Traits>(layers: readonly Traits[], key: Key): Traits[Key] {
  for (let at = layers.length - 1; at >= 0; at--) {
    const layer = layers[at];
    if (layer && key in layer) return layer[key];
  }
  return undefined;
}

/** Whether the role cannot be told without reading the arguments. */
export function roleDependsOnArguments({ sub, verbs, runs, cases }: Entry): boolean {
  return Boolean(sub ?? verbs ?? runs) || (cases?.some((each) => "role" in each || "runs" in each) ?? false);
}
