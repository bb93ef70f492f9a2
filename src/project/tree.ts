import path from "node:path";
import type { SourceRequest } from "../flow/setup.js";
import { append } from "../flow/script-index.js";
import type { ProjectFiles } from "./files.js";
import { foldersUpTo, nameOf, rangeIn, remembered } from "./paths.js";
import { placesFor } from "./search.js";

const MAX_LINKS_IN_A_ROW = 8;

function matcherFor(glob: string): RegExp {
  const source = glob
    .replaceAll(path.sep, "/")
    .replace(/\*\*\/|\*+|[\\^$.+?()[\]{}|]/g, (mark) =>
      mark === "**/" ? "(?:.*/)?" : mark[0] === "*" ? "[^/]*" : `\\${mark}`,
    );
  return new RegExp(`^${source}$`, "s");
}

/** The names of a project's files, and which of them a path in a script means. */
export class FileTree {
  /** Sorted. */
  readonly files: readonly string[];
  private readonly byName = new Map<string, string[]>();
  private readonly present: ReadonlySet<string>;
  private readonly links: ReadonlySet<string>;
  private readonly followed = new Map<string, string | undefined>();
  private readonly matches = new Map<string, readonly string[]>();
  private readonly endings = new Map<string, string | undefined>();

  /** `searched` are the folders in which a relative path is tried before those above the script. */
  constructor(
    readonly root: string,
    private readonly searched: readonly string[],
    private readonly source: ProjectFiles,
  ) {
    const { files, links } = source.list();
    this.files = files.toSorted();
    this.present = new Set(files);
    this.links = new Set(links);
    for (const file of this.files) append(this.byName, nameOf(file), file);
  }

  named(name: string): readonly string[] {
    return this.byName.get(name) ?? [];
  }

  /** The listed file that a path leads to, also through symbolic links. */
  canonical(file: string, hops = 0): string | undefined {
    if (this.present.has(file)) return file;
    if (this.links.size === 0 || hops > MAX_LINKS_IN_A_ROW) return undefined;
    const link = foldersUpTo(this.root, file).findLast((each) => this.links.has(each));
    const target = link && remembered(this.followed, link, () => this.source.follow(link));
    return target ? this.canonical(target + file.slice(link.length), hops + 1) : undefined;
  }

  /** The files that a request means: one for a path, and all that match for a pattern. */
  resolve(request: SourceRequest): readonly string[] {
    const folder = path.dirname(request.from ?? this.root);
    for (const place of placesFor(request, folder, () => [...this.searched, ...foldersUpTo(this.root, folder)])) {
      const found = request.pattern ? this.matching(place) : this.canonical(place);
      if (found?.length) return typeof found === "string" ? [found] : found;
    }
    const elsewhere = this.foundElsewhere(request);
    return elsewhere ? [elsewhere] : [];
  }

  /** A script may change its folder first, or name a file as it is installed. Then only one file may end so. */
  foundElsewhere({ path: name, anchor, from, pattern }: SourceRequest): string | undefined {
    if (anchor === "script" || pattern || name.startsWith("~")) return undefined;
    const steps = name.split("/").filter((step) => !/^\.{0,2}$/.test(step));
    const isInstalled = anchor === "none" && name.startsWith("/");
    // A name without an extension, such as `config`, says too little by itself.
    if (steps.length < 2 && !/\.\w*sh$/.test(name)) return undefined;
    const ending = path.sep + (isInstalled ? steps.slice(-2) : steps).join(path.sep);
    const found = remembered(this.endings, ending, () => {
      const [file, another] = this.named(nameOf(ending)).filter((each) => each.endsWith(ending));
      return another ? undefined : file;
    });
    return found === from ? undefined : found;
  }

  private matching(glob: string): readonly string[] {
    return remembered(this.matches, glob, () => {
      const star = glob.indexOf("*");
      // More stars than a script would hold could make the match slow.
      if (star < 0 || glob.split(/\*+/).length > 5) return [];
      const [from, to] = rangeIn(this.files, (file) => file, glob.slice(0, glob.lastIndexOf(path.sep, star) + 1));
      const matcher = matcherFor(glob);
      return this.files
        .slice(from, to)
        .filter((file) => !nameOf(file).startsWith(".") && matcher.test(file.replaceAll(path.sep, "/")));
    });
  }
}
