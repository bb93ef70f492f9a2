import { lstatSync, statSync } from "node:fs";
import path from "node:path";
import type { ConfigResolver } from "../config/resolver.js";
import { causeOf, errorCode } from "../files/user-error.js";
import { type Discovery, Targets } from "./targets.js";
import { namesVendorFolder } from "./vendored.js";

/** The files to check for the paths and globs of a command line. */
export async function discover(
  patterns: readonly string[],
  cwd: string,
  configs: ConfigResolver,
  { ignoreUnknown = false } = {},
): Promise<Discovery> {
  const targets = new Targets(cwd, configs);
  for (const pattern of new Set(patterns)) {
    const absolute = path.resolve(cwd, pattern);
    const kind = kindOfPattern(pattern, absolute);
    if (typeof kind === "object") targets.problems.push(kind);
    else if (kind === "file" && ignoreUnknown) targets.addFound(absolute, cwd);
    else if (kind === "file") targets.addNamed(absolute);
    else {
      const { listFolder, listMatches } = await import("../files/listing.js");
      const { files, unreadable, leftOut } = kind === "folder" ? listFolder(absolute) : listMatches(pattern, cwd);
      if (kind === "glob" && files.length === 0) targets.problems.push({ path: absolute, cause: "no file matches" });
      for (const { folder, error } of unreadable) {
        if (!targets.isIgnored(folder))
          targets.problems.push({ path: folder, cause: `not checked: ${causeOf(error)}` });
      }
      if (kind === "folder") for (const entry of leftOut) targets.leaveOut(entry);
      const below = kind === "folder" ? absolute : baseOfGlob(pattern, cwd);
      for (const file of files) targets.addFound(file, below);
    }
  }
  return targets.finish();
}

const GLOB_CHARACTER = /[*?[\]{}()]/;

/** The folder below which a glob leaves other people's code out. Undefined when it names such code. */
export function baseOfGlob(glob: string, cwd: string): string | undefined {
  if (namesVendorFolder(glob)) return undefined;
  return path.resolve(cwd, path.dirname(`${glob.slice(0, glob.search(GLOB_CHARACTER))}*`));
}

/** What a word of the command line stands for, or why it stands for nothing. */
export function kindOfPattern(
  pattern: string,
  absolute: string,
): "file" | "folder" | "glob" | Discovery["problems"][number] {
  const kind = pattern === "" ? "missing" : kindOf(absolute);
  if (kind !== "missing") return kind;
  if (pattern.startsWith("!")) {
    const advice = 'to leave files out, use --exclude, or "ignores" in the config';
    return { path: absolute, cause: `no such file or folder; ${advice}` };
  }
  return GLOB_CHARACTER.test(pattern) ? "glob" : { path: pattern && absolute, cause: "no such file or folder" };
}

/** Whatever exists and is no folder is a file here. If it cannot be read, the attempt will say why. */
function kindOf(file: string): "file" | "folder" | "missing" {
  try {
    lstatSync(file);
  } catch (error) {
    return ["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(errorCode(error) ?? "") ? "missing" : "file";
  }
  try {
    return statSync(file).isDirectory() ? "folder" : "file";
  } catch {
    return "file";
  }
}
