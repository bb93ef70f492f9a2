import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { decode, withoutByteOrderMark } from "../files/encoding.js";
import { foldersUpFrom, isInside, slashedRelative } from "../files/paths.js";
import { type FileStart, readStart, stampOf } from "../files/read.js";
import type { Snapshot } from "../files/snapshot.js";
import type { SourceReader, SourceRequest, Surroundings } from "../flow/setup.js";
import type { Dialect, Script } from "../syntax/tree.js";
import { type LintContext } from "./context.js";
import type { Project } from "../project/project.js";
import { placesFor } from "../project/search.js";
import type { Piece, ShellDocument } from "./document.js";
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

  private readonly consulted = new Set<string>();

  constructor(
    private readonly context: LintContext,
    private readonly linted?: string,
  ) {}

  get project(): Project | undefined {
    return this.linted === undefined ? undefined : this.context.projects?.around(this.linted, this.context);
  }

  /** Every path that was tried: a change to any of them, its creation included, may change the result. */
  get paths(): string[] {
    return [...new Set([...this.texts.keys(), ...this.consulted])];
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

  /** What the analysis of a piece sees of other files. The linted script is itself, so that a cycle comes back to it. */
  surroundingsOf({ script, snippet }: Piece, { path: linted, isHost }: ShellDocument): Surroundings {
    const readSource: SourceReader = (request) => {
      for (const file of this.placesOf(request, path.dirname(request.from ?? linted))) {
        if (file === linted) return isHost ? undefined : script;
        const text = this.readAbsolute(file);
        if (text !== undefined) return this.scriptOf(file, text, snippet.setup.dialect);
      }
      return undefined;
    };
    const expandGlob = (request: SourceRequest): SourceRequest[] =>
      (this.project?.tree.resolve(request) ?? []).map((file) => ({ path: file, anchor: "none", from: request.from }));
    return { commands: this.context.config.commands, readSource, expandGlob };
  }

  private scriptOf(file: string, text: string, dialect: Dialect): Script | undefined {
    if (!this.scripts.has(file)) this.scripts.set(file, parseSourced(file, text, dialect, this.context));
    return this.scripts.get(file);
  }

  private *placesOf(request: SourceRequest, folder: string): Generator<string> {
    const places = (): Iterable<string> => placesFor(request, folder, () => this.foldersToSearch(folder));
    yield* places();
    const elsewhere = this.project?.tree.foundElsewhere(request);
    if (elsewhere) yield elsewhere;
    // make builds `lib/init` from `lib/init.sh`.
    if (/\/[^/.]+$/.test(request.path) && this.project) for (const place of places()) yield `${place}.sh`;
  }

  /** The Makefiles that seem to include the linted one. */
  includers(): string[] {
    const includers = this.linted === undefined ? [] : (this.project?.includersOf(this.linted) ?? []);
    this.noteConsulted(includers);
    return includers;
  }

  noteConsulted(files: Iterable<string>): void {
    for (const file of files) this.consulted.add(file);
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
      // Within a project, the folder from which exitlint happens to run must not matter.
      const root = this.project?.root ?? cwd;
      const outside = isInside(root, cwd) ? [] : [cwd];
      folders = [...new Set([root, ...config.sourcePaths, ...foldersUpToRoot(folder, cwd), ...outside])];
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
