import type { Change } from "../../files/git/change.js";
import { affectedBy } from "../../linter/callers.js";
import type { Side } from "./side.js";

/** The files whose findings can depend on a changed one, before the change or after it. */
export async function dependentsOf({ paths }: Change, sides: readonly Side[]): Promise<string[]> {
  const [first] = paths;
  if (first === undefined) return [];
  const found = sides.flatMap(({ snapshot }) => [...(snapshot?.differences.keys() ?? [])]);
  for (const side of sides) for (const file of await affectedBy(paths, side.contextFor(first))) found.push(file);
  return found;
}
