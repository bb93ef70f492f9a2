import { lstatSync, statSync } from "node:fs";
import path from "node:path";
import type { ConfigResolver } from "../config/resolver.js";
import { decode } from "../files/encoding.js";
import { compareText } from "../files/paths.js";
import { readStart } from "../files/read.js";
import { causeOf, errorCode } from "../files/user-error.js";
import { fileKindOf, kindByName, mayHoldShell } from "../linter/file-kind.js";
import { HEAD_BYTES } from "../linter/limits.js";

export interface Target {
  path: string;
  /** Named by the user, as against found in a folder or by a glob. */
  named: boolean;
  size: number;
}

export interface Discovery {
  /** Sorted by path. */
  targets: Target[];
  /** Paths that name nothing or cannot be read. */
  problems: { path: string; cause: string }[];
  /** Whether the config's `ignores` left anything out. */
  anyIgnored: boolean;
}

/** Reads the config of every file, so a faulty one throws before anything is checked or changed. */
export async function discover(
  patterns: readonly string[],
  cwd: string,
  configs: ConfigResolver,
  { ignoreUnknown = false } = {},
): Promise<Discovery> {
  const targets = new Map<string, Target>();
  const found: Discovery = { targets: [], problems: [], anyIgnored: false };
  const isIgnored = (file: string): boolean => {
    const { ignored } = configs.forFile(file);
    found.anyIgnored ||= ignored;
    return ignored;
  };
  const addIfShell = (file: string): void => {
    if (targets.has(file) || kindByName(file) === "other" || isIgnored(file)) return;
    if (seemsToHoldShell(file, cwd, configs)) targets.set(file, { path: file, named: false, size: sizeOf(file) });
  };

  for (const pattern of new Set(patterns)) {
    const absolute = path.resolve(cwd, pattern);
    const kind = pattern === "" ? "missing" : kindOf(absolute);
    if (kind === "file") {
      if (ignoreUnknown) addIfShell(absolute);
      else if (!isIgnored(absolute)) targets.set(absolute, { path: absolute, named: true, size: sizeOf(absolute) });
    } else if (kind === "missing" && pattern.startsWith("!")) {
      found.problems.push({
        path: absolute,
        cause: 'no such file or folder; to leave files out, use "ignores" in the config',
      });
    } else if (kind === "missing" && !/[*?[\]{}()]/.test(pattern)) {
      found.problems.push({ path: pattern && absolute, cause: "no such file or folder" });
    } else {
      const { listFolder, listMatches } = await import("./listing.js");
      const { files, unreadable } = kind === "folder" ? listFolder(absolute) : listMatches(pattern, cwd);
      if (kind === "missing" && files.length === 0) found.problems.push({ path: absolute, cause: "no file matches" });
      for (const { folder, error } of unreadable) {
        if (!isIgnored(folder)) found.problems.push({ path: folder, cause: `not checked: ${causeOf(error)}` });
      }
      for (const file of files) addIfShell(file);
    }
  }
  return { ...found, targets: [...targets.values()].sort((a, b) => compareText(a.path, b.path)) };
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

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    return 0;
  }
}

function seemsToHoldShell(file: string, cwd: string, configs: ConfigResolver): boolean {
  if (kindByName(file) !== "unknown") return true;
  let head: string;
  try {
    head = decode(readStart(file, HEAD_BYTES).bytes).text;
  } catch (error) {
    // It may be a script, and the attempt to check it will say why it cannot be read.
    return errorCode(error) !== "ENOENT";
  }
  return mayHoldShell(fileKindOf(file, head, { cwd, config: configs.forFile(file) }));
}
