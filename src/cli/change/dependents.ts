import { realpathSync, statSync } from "node:fs";
import type { Change } from "../../files/git/change.js";
import { isInside } from "../../files/paths.js";
import { affectedBy } from "../../linter/callers.js";
import type { Side } from "./side.js";

/** The files whose findings can depend on a changed one, before the change or after it. */
export async function dependentsOf({ paths, root }: Change, sides: readonly Side[]): Promise<string[]> {
  const [first] = paths;
  if (first === undefined) return [];
  const changed = [...paths];
  // To those who go through it, a link to another folder changes every file there.
  for (const link of paths.filter((file) => leadsToFolder(file, root))) {
    const { listFolder } = await import("../../files/listing.js");
    for (const file of listFolder(realpathSync(link)).files) changed.push(file);
  }
  const found: string[][] = [];
  for (const side of sides) found.push(await affectedBy(changed, side.contextFor(first)));
  return found.flat();
}

function leadsToFolder(file: string, root: string): boolean {
  try {
    return statSync(file).isDirectory() && isInside(root, realpathSync(file));
  } catch {
    return false;
  }
}
