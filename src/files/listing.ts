import fs from "node:fs";
import path from "node:path";
import { globbySync } from "globby";
import { GitIgnored } from "./git/ignored.js";
import { errorCode } from "./user-error.js";

export interface Listing {
  /** Absolute paths of regular files. */
  files: string[];
  unreadable: { folder: string; error: unknown }[];
  /** Files and folders that were seen and left out. Those that only a .gitignore outside a repository lists are not. */
  leftOut: LeftOut[];
}

export interface LeftOut {
  path: string;
  /** As a clause. */
  reason: string;
  isFolder?: boolean;
}

const NEVER_ENTERED = ["**/node_modules/**", "**/.git/**"];

// globby either stops at an unreadable folder or hides it. So it is shown one that holds only this file, and finds
// that unless .gitignore excludes the folder.
const MARKER = "\uffffunreadable";

// `**` matches no line break, so globby sees names with noncharacters in their place.
const LINE_BREAKS = "\n\r\u2028\u2029";
const STAND_INS = "\ufdd0\ufdd1\ufdd2\ufdd3";
const hideBreaks = translator(LINE_BREAKS, STAND_INS);
const restoreBreaks = translator(STAND_INS, LINE_BREAKS);

export function listFolder(folder: string): Listing {
  return list(["**"], folder);
}

export function listMatches(glob: string, cwd: string): Listing {
  const slashed = glob.replaceAll(path.sep, "/");
  return list([slashed, slashed.replace(/[^/]*$/, (last) => (last.includes("**") ? `**/${MARKER}` : MARKER))], cwd);
}

function list(globs: string[], cwd: string): Listing {
  const errors = new Map<string, unknown>();
  const gitIgnored = new GitIgnored();
  const leftOut = new Map<string, LeftOut>();
  const keep = (entry: fs.Dirent, folder: string): boolean => {
    const ignored = gitIgnored.around(folder);
    // Where git has answered, globby must not apply the file's rules to tracked files.
    if (ignored && entry.name === ".gitignore") return false;
    const file = path.join(folder, entry.name);
    const reason = ignored?.has(file) ? "git ignores it" : whyNotEntered(entry);
    if (reason) leftOut.set(file, { path: file, reason, isFolder: entry.isDirectory() });
    return !ignored?.has(file);
  };
  const readdirSync = (name: string): fs.Dirent[] => {
    const folder = path.resolve(restoreBreaks(name));
    try {
      const entries = fs.readdirSync(folder, { withFileTypes: true }).filter((entry) => keep(entry, folder));
      for (const entry of entries) entry.name = hideBreaks(entry.name);
      return entries;
    } catch (error) {
      errors.set(folder, error);
      const gone = ["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "") && !folder.includes("\ufffd");
      return gone ? [] : [markerEntry()];
    }
  };
  const names = globbySync(globs, {
    cwd,
    dot: true,
    gitignore: !gitIgnored.around(cwd),
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: NEVER_ENTERED,
    fs: { ...fs, readdirSync: readdirSync as unknown as typeof fs.readdirSync },
  });
  const found = names.map((name) => path.resolve(cwd, restoreBreaks(name)));
  const folders = found.filter((file) => file.endsWith(MARKER)).map((file) => path.dirname(file));
  return {
    files: found.filter((file) => !file.endsWith(MARKER)),
    unreadable: folders.sort().map((folder) => ({ folder, error: errors.get(folder) })),
    leftOut: [...leftOut.values()],
  };
}

function whyNotEntered(entry: fs.Dirent): string | undefined {
  if (entry.isSymbolicLink()) return "it is a symbolic link";
  return entry.name === "node_modules" ? "it holds installed packages" : undefined;
}

function markerEntry(): fs.Dirent {
  return Object.assign(Object.create(fs.Dirent.prototype) as fs.Dirent, { name: MARKER, isFile: () => true });
}

function translator(from: string, to: string): (name: string) => string {
  const pattern = new RegExp(`[${from}]`, "g");
  return (name) => name.replace(pattern, (character) => to[from.indexOf(character)]!);
}
