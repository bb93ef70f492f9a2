import path from "node:path";
import type { HostFile } from "../host.js";
import { foldersUpFrom } from "../paths.js";
import { FileReader, type Inclusion } from "./file-reader.js";
import { Makefile, matchesTarget } from "./makefile.js";
import { replaceReferences } from "./references.js";

const MAX_FILES = 200;
const FOLDERS_UP = 4;
const TOP_FILES = ["GNUmakefile", "makefile", "Makefile", "Makefile.am", "Makefile.in"];
/** Lists of prerequisites that a compiler wrote. */
const DEPENDENCY_FILE = /\.(d|Pl?o|deps?|depend)\)*$|^\$.(\w*_)?dep(s|ends?|files?)?(_\w*)?.$/i;

/** Reads a top file and its includes. The file being linted is taken as given, never from the disk. */
class IncludeReader {
  readonly makefile = new Makefile();
  private readonly linted: string;

  constructor(
    private readonly file: HostFile,
    private readonly top: string,
  ) {
    this.linted = path.normalize(file.path);
  }

  /** False when there is no such file. */
  read(name: string, conditional: boolean): boolean {
    const { sources } = this.makefile;
    if (sources.has(name)) return true;
    if (sources.size >= MAX_FILES) return false;
    const text = name === this.linted ? this.file.text : this.file.readFile(name)?.replaceAll("\r\n", "\n");
    if (text === undefined) return false;
    const include = (inclusion: Inclusion): void => this.include(inclusion, name);
    const reader = new FileReader(text, this.makefile, conditional, include, name.endsWith(".am"));
    sources.set(name, reader.source);
    reader.read();
    return true;
  }

  private include({ name, optional, conditional }: Inclusion, from: string): void {
    if (DEPENDENCY_FILE.test(name)) return;
    const found = this.candidates(name, from).some((candidate) => this.read(candidate, conditional));
    const pattern = name.split(/[^\w./*-]/).find((word) => word.includes("*"));
    if (pattern && matchesTarget(path.join(path.dirname(this.top), pattern.replace("*", "%")), this.linted)) {
      this.read(this.linted, conditional);
    }
    // An optional file that is not there has no say, but a wildcard may match files that are.
    if (found || (optional && !/\*[\w.-]*\.(mk|mak|make)\b/.test(name))) return;
    // Nor has one that a branch for some platform builds for itself.
    const builtHere = this.makefile.sources.get(from)?.rules.at(-1)?.targets.includes(name);
    if (!conditional || !builtHere) this.makefile.incomplete = true;
  }

  private candidates(name: string, from: string): string[] {
    const folder = path.dirname(this.top);
    const marked = replaceReferences(name, () => "\0").replace(/@\w+@|%\w+%/g, "\0");
    if (!marked.includes("\0")) {
      // Names count from where make starts, which for `make -f build/main.mk` is a folder above.
      const bases = foldersUpFrom(folder, isTopFile(this.top) ? 0 : FOLDERS_UP);
      return path.isAbsolute(name) ? [name] : bases.map((base) => path.join(base, name));
    }
    // An unknown folder in front is nearly always this file's own, or the project's root.
    const rest = /^\0[\0/]*([^\0/][^\0]*)$/.exec(marked)?.[1];
    if (rest === undefined) return [];
    return [path.dirname(from), ...foldersUpFrom(folder, FOLDERS_UP)]
      .map((base) => path.join(base, rest))
      .filter((found) => found !== from);
  }
}

/** A file by itself, or a fragment as the nearest Makefile that includes it sees it. `file.text` uses LF. */
export function readMakefile(file: HostFile): Makefile {
  const linted = path.normalize(file.path);
  const readFrom = (top: string): Makefile => {
    const reader = new IncludeReader(file, top);
    reader.read(top, false);
    return reader.makefile;
  };
  // A folder's Makefile mostly runs by itself, so only one that names it is worth reading.
  const mention = `${path.basename(path.dirname(linted))}/${path.basename(linted)}`;
  const mayInclude = (top: string): boolean =>
    !isTopFile(linted) || (top !== linted && file.readFile(top)!.includes(mention));
  const alone = readFrom(linted);
  if (!alone.sources.get(linted)?.rules.some(({ recipe }) => recipe.length > 0)) return alone;
  for (const folder of foldersUpFrom(path.dirname(linted), FOLDERS_UP)) {
    const top = TOP_FILES.map((name) => path.join(folder, name)).find((name) => file.readFile(name) !== undefined);
    const whole = top === undefined || !mayInclude(top) ? undefined : readFrom(top);
    if (whole?.sources.has(linted)) return whole;
  }
  if (isTopFile(linted)) return alone;
  for (const includer of file.includers?.() ?? []) {
    const whole = readFrom(includer);
    if (whole.sources.has(linted)) return whole;
  }
  alone.incomplete = true;
  return alone;
}

/** Nothing can include an editor's new buffer either. */
export function isTopFile(name: string): boolean {
  return TOP_FILES.includes(path.basename(name)) || /^untitled\b/i.test(path.basename(name));
}
