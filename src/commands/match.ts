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

/** Traits laid over one another. The catalogue allows few such stacks, so each is merged only once. */
interface Stack {
  traits: Traits;
  above: Map<Traits, Stack>;
}

const EMPTY: Stack = { traits: {}, above: new Map() };

/** A layer that says `undefined` takes a trait away. */
function stacked(stack: Stack, layer: Traits): Stack {
  let next = stack.above.get(layer);
  if (!next) stack.above.set(layer, (next = { traits: { ...stack.traits, ...layer }, above: new Map() }));
  return next;
}

/** What applies to a call: its program's traits, then its subcommands', then those of the cases that hold. */
export function traitsOf(call: Call): Traits {
  let stack = call.entries.reduce(stacked, EMPTY);
  const { cases } = call.entry;
  if (cases) for (const each of cases) if (holds(each, call)) stack = stacked(stack, each);
  return stack.traits;
}

/** Whether the role cannot be told without reading the arguments. */
export function roleDependsOnArguments({ sub, verbs, runs, cases }: Entry): boolean {
  return Boolean(sub ?? verbs ?? runs) || (cases?.some((each) => "role" in each || "runs" in each) ?? false);
}
