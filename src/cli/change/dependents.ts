import { realpathSync, statSync } from "node:fs";
import type { Change } from "../../files/git/change.js";
import { isInside } from "../../files/paths.js";
import { affectedBy } from "../../linter/callers.js";
import type { Side } from "./side.js";

const MAY_NAME_A_FILE = /[./]|\b(source|include|load|\w*sh)\b/;

/** The files whose findings can depend on a changed one, before the change or after it. */
export async function dependentsOf({ paths, root }: Change, before: Side, after: Side): Promise<string[]> {
  const [first] = paths;
  if (first === undefined) return [];
  const changed = [...paths];
  // To those who go through it, a link to another folder changes every file there.
  for (const link of paths.filter((file) => leadsToFolder(file, root))) {
    const { listFolder } = await import("../../files/listing.js");
    for (const file of listFolder(realpathSync(link)).files) changed.push(file);
  }
  const unlinked = paths.filter((file) => mayHaveLostLink(before.linesOf(file)?.text, after.linesOf(file)?.text));
  return [
    ...(await affectedBy(changed, after.contextFor(first))),
    ...(await affectedBy(unlinked, before.contextFor(first))),
  ];
}

/** Only then does the old side know of dependents that the new one does not. */
function mayHaveLostLink(old: string | undefined, now: string | undefined): boolean {
  if (old === undefined || now === undefined) return old !== undefined;
  const kept = new Set(now.split("\n"));
  return old.split("\n").some((line) => !kept.has(line) && MAY_NAME_A_FILE.test(line));
}

function leadsToFolder(file: string, root: string): boolean {
  try {
    return statSync(file).isDirectory() && isInside(root, realpathSync(file));
  } catch {
    return false;
  }
}
