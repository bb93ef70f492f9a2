import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { decode, withoutByteOrderMark } from "../files/encoding.js";
import { foldersUpFrom, isInside, slashedRelative } from "../files/paths.js";
import { type FileStart, readStart, stampOf } from "../files/read.js";
import type { Snapshot } from "../files/snapshot.js";
import type { SourceReader, SourceRequest } from "../flow/setup.js";
import type { Dialect, Script } from "../syntax/tree.js";
import { type LintContext } from "./context.js";
import { isBinary } from "./file-kind.js";
import { MAX_FILE_BYTES } from "./limits.js";
import { parseSourced } from "./parse-cache.js";
import { Recent } from "./recent.js";

/** File times are as coarse as two seconds, so a file that is younger may change again and keep its stamp. */
const SETTLED_AFTER_MS = 3000;

/** A library is not read again for each script that sources it, while its stamp stays the same. */
const settled = new Recent<{ stamp: string; text: string }>(MAX_FILE_BYTES, ({ text }) => text.length);

/** The files that one linted file sources or includes. */
export class OtherFiles {
  private readonly texts = new Map<string, string | undefined>();
  private readonly scripts = new Map<string, Script | undefined>();
  private readonly searchedFolders = new Map<string, string[]>();

  constructor(private readonly context: LintContext) {}

  /** Every path that was tried: a change to any of them, its creation included, may change the result. */
  get paths(): string[] {
    return [...this.texts.keys()];
  }

  read(name: string): string | undefined {
    return this.readAbsolute(path.resolve(this.context.cwd, name));
  }

  private readAbsolute(file: string): string | undefined {
    if (!this.texts.has(file)) {
      const unsaved = this.context.readUnsaved?.(file);
      this.texts.set(
        file,
        unsaved === undefined ? readSaved(file, this.context.snapshot) : withoutByteOrderMark(unsaved),
      );
    }
    return this.texts.get(file);
  }

  /** `self` is the linted script, so that a cycle of sources comes back to the same object. */
  sourceReader(linted: string, dialect: Dialect, self: Script | undefined): SourceReader {
    return (request) => {
      for (const file of this.candidates(request, path.dirname(request.from ?? linted))) {
        // `. "$prefix/env.sh"` in env.sh means another file of that name.
        if (file === request.from && request.anchor === "unknown") continue;
        if (file === linted) return self;
        const text = this.readAbsolute(file);
        if (text !== undefined) return this.scriptOf(file, text, dialect);
      }
      return undefined;
    };
  }

  private scriptOf(file: string, text: string, dialect: Dialect): Script | undefined {
    if (!this.scripts.has(file)) this.scripts.set(file, parseSourced(file, text, dialect, this.context));
    return this.scripts.get(file);
  }

  private *candidates({ path: name, anchor }: SourceRequest, folder: string): Generator<string> {
    const isRelative = anchor !== "none" || !path.isAbsolute(name);
    if (isRelative) yield path.resolve(folder, `./${name}`);
    if (anchor === "script") return;
    const folders = this.foldersToSearch(folder);
    if (isRelative) for (const base of folders.slice(1)) yield path.resolve(base, `./${name}`);
    // What a system file holds on this machine says nothing about where the script will run.
    else if (folders.some((base) => path.dirname(base) !== base && isInside(base, name))) yield path.resolve(name);
  }

  /** Folders above the project's root have nothing to say about the file. */
  projectPathOf(file: string): string {
    const folder = path.dirname(file);
    return slashedRelative(foldersUpToRoot(folder, this.context.cwd).at(-1) ?? folder, file);
  }

  private foldersToSearch(folder: string): string[] {
    let folders = this.searchedFolders.get(folder);
    if (!folders) {
      const { cwd, config } = this.context;
      folders = [...new Set([folder, cwd, ...config.sourcePaths, ...foldersUpToRoot(folder, cwd)])];
      this.searchedFolders.set(folder, folders);
    }
    return folders;
  }
}

/** Outside a repository, the working directory stands in for its root. */
function foldersUpToRoot(folder: string, cwd: string): string[] {
  const folders: string[] = [];
  for (const candidate of foldersUpFrom(folder)) {
    folders.push(candidate);
    if (existsSync(path.join(candidate, ".git"))) return folders;
  }
  return folders.slice(0, folders.indexOf(cwd) + 1);
}

function textOf(content: FileStart | undefined): string | undefined {
  if (!content || content.size > MAX_FILE_BYTES) return undefined;
  const { text } = decode(content.bytes);
  return isBinary(text) ? undefined : text;
}

function readSaved(file: string, snapshot: Snapshot | undefined): string | undefined {
  if (snapshot?.differs(file)) return textOf(snapshot.read(file, MAX_FILE_BYTES));
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    const stamp = stampOf(stats);
    const earlier = settled.get(file);
    if (earlier?.stamp === stamp) return earlier.text;
    const isSettled = Date.now() - stats.ctimeMs > SETTLED_AFTER_MS;
    const text = textOf(readStart(file, MAX_FILE_BYTES));
    if (isSettled && text !== undefined) settled.store(file, { stamp, text });
    return text;
  } catch {
    // To the analysis, a file that cannot be read is one that was not found.
    return undefined;
  }
}
