import path from "node:path";
import { append } from "../flow/script-index.js";
import { isHostName, isMakefile, type PieceReader, type ProjectFiles } from "./files.js";
import { type Link, linksIn } from "./links.js";
import { folderMentionIn, type Mention, mentionsIn, picksFiles, runsVariable } from "./mentions.js";
import { foldersUpTo, nameOf, nearestFirst, remembered } from "./paths.js";
import { Texts } from "./texts.js";
import { FileTree } from "./tree.js";

/** The search widens from a file's folder until it has found this many mentions, or has reached the root. */
const ENOUGH_MENTIONS = 48;
/** Past this many mentions of a name that several files have, each counts only for the nearest of those. */
const FEW_MENTIONS = 32;
const MAX_PICKERS = 6;
const MAX_INCLUDERS = 6;
const NOWHERE = "";

export type FolderMention = Pick<Mention, "path" | "caller" | "before">;

/** What a set of files say about each other. It is built as questions come, and holds while no file changes. */
export class Project {
  private knownTree: FileTree | undefined;
  private knownTexts: Texts | undefined;
  private readonly mentions = new Map<string, readonly Mention[]>();
  private readonly sorted = new Map<readonly Mention[], Map<string, Mention[]>>();
  private readonly folderMentions = new Map<string, readonly FolderMention[]>();
  private readonly pickers = new Map<string, readonly FolderMention[]>();
  private readonly links = new Map<string, Promise<readonly Link[]>>();

  constructor(
    readonly root: string,
    private readonly searched: readonly string[],
    private readonly files: ProjectFiles,
  ) {}

  get tree(): FileTree {
    return (this.knownTree ??= new FileTree(this.root, this.searched, this.files));
  }

  get texts(): Texts {
    return (this.knownTexts ??= new Texts(this.tree, this.files));
  }

  /** What messages call a file. */
  nameFor(file: string): string {
    return path.relative(this.root, file).replaceAll(path.sep, "/");
  }

  /** The folder in which a file's callers are looked for. */
  scopeFor(file: string, enough = ENOUGH_MENTIONS, widest = this.root): string {
    const narrower = this.texts.scopesAround(file).filter((scope) => scope.length > widest.length);
    return narrower.find((scope) => this.mentionsOf(file, scope).length >= enough) ?? widest;
  }

  /** The places in a folder's files that seem to name this file, sorted by path. */
  mentionsOf(file: string, scope: string): readonly Mention[] {
    const name = nameOf(file);
    const stem = name.endsWith(".bash") ? name.slice(0, -5) : undefined;
    const all = remembered(this.mentions, `${scope}\0${name}`, () => {
      const loads = stem ? this.mentionsOfName(stem, scope).filter(({ before }) => /\bload\s/.test(before)) : [];
      for (const { request } of loads) request.path += ".bash";
      const named = this.mentionsOfName(name, scope);
      return loads.length > 0 ? [...named, ...loads].sort((a, b) => (a.path < b.path ? -1 : 1)) : named;
    });
    const isShared = this.tree.named(name).length > 1;
    const mentions =
      isShared && all.length > FEW_MENTIONS
        ? this.meaning(file, all)
        : all.filter((each) => this.mayMean(each, file, isShared));
    return mentions.filter((mention) => mention.path !== file);
  }

  private mentionsOfName(name: string, scope: string): Mention[] {
    return this.texts.naming(name, scope).flatMap((text) => mentionsIn(text, name));
  }

  private mayMean({ request }: Mention, file: string, isShared: boolean): boolean {
    const ending = path.sep + request.path.replace(/^.*\.\/|^\/+/, "").replaceAll("/", path.sep);
    if (file.endsWith(ending) && (!isShared || request.anchor !== "none")) return true;
    const [found] = this.tree.resolve(request);
    return found ? found === file : file.endsWith(ending);
  }

  private meaning(file: string, mentions: readonly Mention[]): readonly Mention[] {
    const byTarget = remembered(this.sorted, mentions, () => {
      const groups = new Map<string, Mention[]>();
      for (const mention of mentions) append(groups, this.tree.resolve(mention.request)[0] ?? NOWHERE, mention);
      // Such as `plugins/*/init.sh`.
      groups.set(
        NOWHERE,
        (groups.get(NOWHERE) ?? []).filter(({ request }) => request.anchor === "unknown"),
      );
      return groups;
    });
    const loose = firstOf(nearestFirst(byTarget.get(NOWHERE) ?? [], this.root, file), MAX_PICKERS);
    return [...(byTarget.get(file) ?? []), ...loose.filter((each) => this.mayMean(each, file, true))].sort((a, b) =>
      a.path < b.path ? -1 : Number(a.path > b.path),
    );
  }

  /** The nearest files that may get to this one through its folder: by a glob, `find`, or a name in a variable. */
  pickersOf(file: string, scope: string): readonly FolderMention[] {
    return remembered(this.pickers, `${scope}\0${path.dirname(file)}`, () =>
      this.waysThroughFolders(file, scope).flatMap((mentions) =>
        firstOf(nearestFirst(mentions, this.root, file), MAX_PICKERS),
      ),
    );
  }

  /** Each list is sorted by path. */
  private waysThroughFolders(file: string, scope: string): (readonly FolderMention[])[] {
    const folder = path.dirname(file);
    const beside = this.texts
      .within(folder)
      .filter((text) => !text.path.includes(path.sep, folder.length + 1) && picksFiles(text));
    const folders = foldersUpTo(this.root, folder).slice(0, -1).slice(0, 2);
    return [
      beside.map((caller) => ({ path: caller.path, caller, before: "" })),
      ...folders.map((each) => this.mentionsOfFolder(nameOf(each), scope)),
    ];
  }

  private mentionsOfFolder(name: string, scope: string): readonly FolderMention[] {
    return remembered(this.folderMentions, `${scope}\0${name}`, () =>
      this.texts.naming(name, scope).flatMap((caller) => {
        const before = folderMentionIn(caller, name);
        const mention = { path: caller.path, caller, before: before ?? "" };
        return before !== undefined && this.mayRunWhatItNames(mention) ? mention : [];
      }),
    );
  }

  /** For a path that stands in no command position: it may be run later, or by a runner that gets it. */
  mayRunWhatItNames({ caller, before }: FolderMention): boolean {
    if (isHostName(nameOf(caller.path)) || runsVariable(caller)) return true;
    const at = caller.text.indexOf(before);
    const nearby = /\bfor\s/.test(before) ? caller.text.slice(at, at + 400) : before;
    const programs = nearby.match(/(?<=\/)[\w.-]+|[\w-]+\.\w*sh/g) ?? [];
    return programs.some((name) =>
      this.tree
        .named(name)
        .slice(0, MAX_PICKERS)
        .some((file) => this.isRunner(file)),
    );
  }

  isRunner(file: string): boolean {
    const text = this.texts.at(file);
    return text !== undefined && runsVariable(text);
  }

  linksOf(file: string, read: PieceReader): Promise<readonly Link[]> {
    return remembered(this.links, file, async () => linksIn(file, await read(file), this.tree));
  }

  /** A few Makefiles that seem to include this one, directly or not. The outermost come first, as they see the most. */
  includersOf(file: string): string[] {
    const scope = this.scopeFor(file);
    const found = new Set([file]);
    for (const included of found) {
      for (const { path, before } of [
        ...nearestFirst(this.mentionsOf(included, scope), this.root, included),
        ...this.pickersOf(included, scope),
      ]) {
        if (found.size <= MAX_INCLUDERS && isMakefile(nameOf(path)) && /^ *[-s]?include\s/.test(before))
          found.add(path);
      }
    }
    return [...found].slice(1).reverse();
  }
}

function firstOf<Item>(items: Iterable<Item>, count: number): Item[] {
  const first: Item[] = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}
