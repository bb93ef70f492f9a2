import fs from "node:fs";
import path from "node:path";
import { globby } from "globby";
import { errorCode } from "../files/user-error.js";

export interface Listing {
  /** Absolute paths of regular files. */
  files: string[];
  unreadable: { folder: string; error: unknown }[];
}

const NEVER_ENTERED = ["**/node_modules/**", "**/.git/**"];

export function listFolder(folder: string): Promise<Listing> {
  return list("**", folder);
}

export function listMatches(glob: string, cwd: string): Promise<Listing> {
  return list(glob.replaceAll(path.sep, "/"), cwd);
}

async function list(glob: string, cwd: string): Promise<Listing> {
  const errors = new Map<string, unknown>();
  // globby either stops at an unreadable folder or hides it. Here it goes on, and the folder is reported.
  const readdir = (
    folder: string,
    options: { withFileTypes: true },
    done: (error: null, entries: fs.Dirent[]) => void,
  ): void =>
    fs.readdir(folder, options, (error, entries) => {
      if (error && !["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) errors.set(path.resolve(folder), error);
      done(null, error ? [] : entries);
    });
  const names = await globby(glob, {
    cwd,
    dot: true,
    gitignore: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: NEVER_ENTERED,
    fs: { ...fs, readdir: readdir as unknown as typeof fs.readdir },
  });
  return {
    files: names.map((name) => path.resolve(cwd, name)),
    unreadable: [...errors.keys()].sort().map((folder) => ({ folder, error: errors.get(folder) })),
  };
}
