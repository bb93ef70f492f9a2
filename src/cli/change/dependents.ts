import path from "node:path";
import type { Change } from "../../files/git/change.js";
import { fieldsOf, gitSync } from "../../files/git/run.js";
import { kindByName } from "../../linter/file-kind.js";
import type { Side } from "./side.js";

/** The files that name a changed one, directly or through others, and so may source or include it. */
export function dependentsOf({ root, paths }: Change, sides: readonly Side[]): string[] {
  const found = new Set(paths);
  for (let fresh = paths; fresh.length > 0;) {
    const input = fresh.map((file) => `${path.basename(file, ".bash")}\n`).join("");
    const { output } = gitSync(root, ["grep", "-lzIF", "-f", "-"], { input });
    const naming = fieldsOf(output).map((name) => path.resolve(root, name));
    fresh = naming.filter((file) => !found.has(file) && kindByName(file) !== "other");
    for (const file of fresh) found.add(file);
  }
  return [...found, ...sides.flatMap(({ snapshot }) => [...(snapshot?.differences.keys() ?? [])])];
}
