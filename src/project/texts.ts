import { dirname } from "node:path";
import { append } from "../flow/script-index.js";
import { mayCall, type ProjectFiles } from "./files.js";
import { foldersUpTo, nameOf, rangeIn } from "./paths.js";
import type { FileTree } from "./tree.js";

/** A file that may source, run or include others. */
export class Text {
  private content: string | undefined;

  constructor(
    readonly path: string,
    private readonly source: ProjectFiles,
  ) {}

  get text(): string {
    return (this.content ??= this.source.read(this.path) ?? "");
  }
}

/** Searching all texts so many times costs about as much as listing the words of each. */
const SEARCHES_WORTH_AN_INDEX = 60;
/** Fewer files are searched all at once. */
const MIN_SCOPE = 200;
const WORD = /[\w.][\w.-]*/g;

/** Finds the files that hold a name. Each file is read only when a search gets to it. */
export class Texts {
  /** Sorted by path. */
  readonly all: readonly Text[];
  private readonly byPath: ReadonlyMap<string, Text>;
  private searched = 0;
  private index: Map<string, Text[]> | undefined;

  constructor(
    private readonly tree: FileTree,
    source: ProjectFiles,
  ) {
    const calling = tree.files.filter((file) => mayCall(nameOf(file), file.slice(tree.root.length)));
    this.all = calling.map((file) => new Text(file, source));
    this.byPath = new Map(this.all.map((text) => [text.path, text]));
  }

  at(path: string): Text | undefined {
    return this.byPath.get(path);
  }

  within(folder: string, texts = this.all): readonly Text[] {
    return texts.slice(...rangeIn(texts, ({ path }) => path, folder));
  }

  /** Folders around a file, innermost first and up to the root. Each holds several times as much as the last. */
  scopesAround(file: string): string[] {
    const scopes: string[] = [];
    let most = Infinity;
    for (const folder of foldersUpTo(this.tree.root, dirname(file)).reverse()) {
      const [from, to] = rangeIn(this.all, ({ path }) => path, folder);
      if (to - from > most) continue;
      scopes.unshift(folder);
      if (to - from < MIN_SCOPE) break;
      most = (to - from) / 4;
    }
    return scopes;
  }

  /** At least those in which the name stands as a word. */
  naming(name: string, folder: string): readonly Text[] {
    if (this.searched > SEARCHES_WORTH_AN_INDEX * this.all.length && /^[\w.][\w.-]*$/.test(name)) {
      this.index ??= this.listWords();
      return this.within(folder, this.index.get(name) ?? []);
    }
    const texts = this.within(folder);
    this.searched += texts.length;
    return texts.filter(({ text }) => text.includes(name));
  }

  private listWords(): Map<string, Text[]> {
    const index = new Map<string, Text[]>();
    for (const text of this.all) for (const word of new Set(text.text.match(WORD))) append(index, word, text);
    return index;
  }
}
