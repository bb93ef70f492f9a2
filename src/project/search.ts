import path from "node:path";
import type { SourceRequest } from "../flow/setup.js";
import { prefixOf } from "./paths.js";

/** The places that a path may mean, best first. `others` gives the folders to try after the script's own. */
export function* placesFor(
  { path: name, anchor, from }: SourceRequest,
  folder: string,
  others: () => readonly string[],
): Generator<string> {
  if (anchor === "none" && path.isAbsolute(name)) {
    // What a system file holds on this machine says nothing about where the script will run.
    const file = path.resolve(name);
    if ([folder, ...others()].some((base) => path.dirname(base) !== base && file.startsWith(prefixOf(base))))
      yield file;
    return;
  }
  for (const base of anchor === "script" ? [folder] : new Set([folder, ...others()])) {
    const file = path.resolve(base, `./${name}`);
    // `. "$prefix/env.sh"` in env.sh means another file of that name.
    if (file !== from || anchor !== "unknown") yield file;
  }
}
