import { closeSync, constants, type Dirent, openSync, readdirSync, readlinkSync, readSync, statSync } from "node:fs";
import path from "node:path";
import type { Listing, ProjectFiles } from "../project/files.js";
import { prefixOf } from "../project/paths.js";

/** A larger file is data, whatever its name. */
const MAX_CALLER_BYTES = 2 ** 20;
const NEVER_ENTERED = /^(\.(git|hg|svn|jj|cache|tox|venv|terraform)|node_modules|vendor|third[_-]party|__pycache__)$/;
/** A folder that holds one of these is a repository of its own, or was made by a tool. */
const FOREIGN_MARKS = new Set([".git", "pyvenv.cfg", "CACHEDIR.TAG"]);
/** File times lag the clock by up to a tick of the kernel. */
const CLOCK_SLACK_MS = 20;

let scratch: Buffer | undefined;

/** Quicker than `readStart` by two system calls, which counts over thousands of files. */
function readQuickly(file: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    scratch ??= Buffer.allocUnsafeSlow(MAX_CALLER_BYTES);
    const length = readSync(descriptor, scratch, 0, scratch.length, 0);
    if (length === scratch.length || (scratch[0] !== 0x23 && scratch.subarray(0, Math.min(length, 64)).includes(0)))
      return undefined;
    return scratch.toString("utf8", 0, length);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The names and paths that a .gitignore spells out. Its patterns are not worth their cost here. */
function ignoredBy(folder: string, inherited: ReadonlySet<string>): ReadonlySet<string> {
  const lines = readQuickly(path.join(folder, ".gitignore"))?.split(/\r?\n/) ?? [];
  const ignored = new Set(inherited);
  for (const line of lines) {
    const name = /^!?([\w./-]+?)\/?$/.exec(line.trim())?.[1];
    if (name === undefined) continue;
    const entry = name.includes("/") ? path.join(folder, name) : name;
    if (line.startsWith("!")) ignored.delete(entry);
    else ignored.add(entry);
  }
  return ignored;
}

/** The files below one folder, each listed and read once. */
export class DiskScan implements ProjectFiles {
  private listing: Listing | undefined;
  private readonly texts = new Map<string, string | undefined>();
  private checkedAt = Date.now();

  /** No more folders are entered once `limit` files are known. */
  constructor(
    private readonly root: string,
    private readonly limit: number,
  ) {}

  list(): Listing {
    return (this.listing ??= this.walk());
  }

  read(file: string): string | undefined {
    if (!this.texts.has(file)) this.texts.set(file, readQuickly(file));
    return this.texts.get(file);
  }

  follow(link: string): string | undefined {
    try {
      return path.resolve(path.dirname(link), readlinkSync(link));
    } catch {
      return undefined;
    }
  }

  forget(file: string): void {
    this.texts.delete(file);
  }

  /** Looks at the disk again, and says whether anything that was listed or read has changed. */
  refresh(): boolean {
    const since = this.checkedAt - CLOCK_SLACK_MS;
    this.checkedAt = Date.now();
    const before = this.listing;
    this.listing = before && this.walk();
    const stale = [...this.texts.keys()].filter((file) => changeTimeOf(file) > since);
    for (const file of stale) this.forget(file);
    const names = (listing?: Listing): string => [listing?.files, listing?.links].join("\0");
    return stale.length > 0 || names(before) !== names(this.listing);
  }

  private walk(): Listing {
    const files: string[] = [];
    const links: string[] = [];
    const pending = [{ folder: this.root, ignored: new Set() as ReadonlySet<string> }];
    for (const [number, next] of pending.entries()) {
      if (files.length + number > this.limit) break;
      const entries = entriesOf(next.folder);
      if (number > 0 && entries.some(({ name }) => FOREIGN_MARKS.has(name))) continue;
      const ignored = entries.some(({ name }) => name === ".gitignore")
        ? ignoredBy(next.folder, next.ignored)
        : next.ignored;
      const prefix = prefixOf(next.folder);
      for (const entry of entries) {
        const { name } = entry;
        const file = prefix + name;
        if (ignored.has(name) || ignored.has(file)) continue;
        if (entry.isFile()) files.push(file);
        else if (entry.isSymbolicLink()) links.push(file);
        else if (entry.isDirectory() && !NEVER_ENTERED.test(name)) pending.push({ folder: file, ignored });
      }
    }
    return { files, links };
  }
}

function changeTimeOf(file: string): number {
  try {
    return statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0;
  } catch {
    return 0;
  }
}
