import type { Word } from "../syntax/tree.js";
import type { Entry, FlagNames, Selector, Table } from "./entry.js";
import { mayBeEmptyOrFlags, mayHoldFlags, sketch, sliceWord } from "./words.js";

export interface Flag {
  /** Without dashes. */
  name: string;
  value: Word | undefined;
}

const nameSets = new Map<string, ReadonlySet<string>>();

/** Only for the catalogue's own strings, of which there is a fixed number. */
export function namesIn(names: string): ReadonlySet<string> {
  let set = nameSets.get(names);
  if (!set) nameSets.set(names, (set = new Set(names.split(/\s+/))));
  return set;
}

interface TableIndex {
  exact: Map<string, Entry>;
  patterns: [name: string, entry: Entry][];
}

const tableIndexes = new Map<Table, TableIndex>();

function findIn(table: Table, name: string): Entry | undefined {
  let index = tableIndexes.get(table);
  if (!index) {
    tableIndexes.set(table, (index = { exact: new Map(), patterns: [] }));
    for (const [names, entry] of Object.entries(table)) {
      for (const each of names.split(/\s+/)) {
        if (each.includes("*")) index.patterns.push([each, entry]);
        else index.exact.set(each, entry);
      }
    }
  }
  const matches = ([pattern]: [string, Entry]): boolean =>
    pattern.startsWith("*") ? name.endsWith(pattern.slice(1)) : name.startsWith(pattern.slice(0, -1));
  return index.exact.get(name) ?? index.patterns.find(matches)?.[1];
}

const MAX_NOUNS = 4;

/** A command's arguments, read as its entry says that the program reads them. */
export class Call {
  /** The program's entry, then those of its subcommands. */
  readonly entries: Entry[];
  readonly flags: Flag[] = [];
  /** The words that are neither flags nor their values, also the subcommands and the script. */
  readonly words: Word[] = [];
  /** The words after the subcommands and the script. */
  operands: Word[] = [];
  /** The program's name, or its last subcommand. */
  head: Word;
  script: Word | undefined;
  /** Whether an expansion may give more flags. */
  isOpen = false;
  /** How many operands stand before `--`. */
  dashesAt: number | undefined;
  /** The last of the entries. */
  entry: Entry;
  private at = 0;

  constructor(
    entry: Entry,
    readonly program: Word,
    readonly args: readonly Word[],
  ) {
    this.entries = [entry];
    this.entry = entry;
    this.head = program;
    for (let word = args[0]; word; word = args[++this.at]) this.read(word);
    const { script } = this.entry;
    if (script !== undefined) this.script = this.has(script) ? this.values(script)[0] : this.operands.shift();
  }

  has(names: FlagNames): boolean {
    if (this.flags.length === 0) return false;
    const set = namesIn(names);
    return this.flags.some(({ name }) => set.has(name));
  }

  values(names: FlagNames): Word[] {
    const set = namesIn(names);
    const values: Word[] = [];
    for (const { name, value } of this.flags) if (value && set.has(name)) values.push(value);
    return values;
  }

  hasValue(names: FlagNames, pattern: RegExp): boolean {
    return this.values(names).some((value) => pattern.test(sketch(value)));
  }

  hasOperand(pattern: RegExp): boolean {
    return this.operands.some((operand) => pattern.test(sketch(operand)));
  }

  select(selector: Selector): readonly Word[] {
    const { operands } = this;
    switch (selector) {
      case "all":
        return operands;
      case "first":
        return operands.slice(0, 1);
      case "second":
        return operands.slice(1, 2);
      case "last":
        return operands.slice(-1);
      case "but-first":
        return operands.slice(1);
      case "but-last":
        return operands.slice(0, -1);
      default:
        if (selector.endsWith("="))
          return operands
            .filter((word) => sketch(word).startsWith(selector))
            .map((word) => sliceWord(word, selector.length));
        return this.values(selector.replace(/^--?/, ""));
    }
  }

  private read(word: Word): void {
    const text = sketch(word);
    const { entry, operands } = this;
    const ownOperands = entry.runs ? (entry.runs.after ?? 0) : entry.flagsFirst ? 0 : Infinity;
    if (this.dashesAt !== undefined || operands.length > ownOperands) this.addOperand(word);
    else if (text === "--") this.dashesAt = operands.length;
    else if (text.startsWith("--")) this.readLong(word, text, 2);
    else if (text.length > 1 && text.startsWith("-")) {
      if (this.entries[0]?.wordFlags) this.readLong(word, text, 1);
      else this.readCluster(word, text, 1);
    } else if (entry.bareFlags && this.at === 0 && /^[A-Za-z]/.test(text)) this.readBare(text);
    else if (word.literal === undefined && mayHoldFlags(word)) {
      this.isOpen = true;
      // Before a subcommand, an image or a host, it stands for flags alone.
      if (!entry.sub && !entry.verbs && operands.length >= (entry.runs?.after ?? 0)) this.addOperand(word);
    } else if (!this.enter(word, text)) this.addOperand(word);
  }

  private addOperand(word: Word): void {
    this.words.push(word);
    this.operands.push(word);
  }

  private enter(word: Word, text: string): boolean {
    const { sub, verbs } = this.entry;
    if (!sub && !verbs) return false;
    const { length } = this.operands;
    const entry =
      (sub && this.operands.every(mayBeEmptyOrFlags) ? findIn(sub, text) : undefined) ??
      (verbs && length <= MAX_NOUNS ? findIn(verbs, text) : undefined);
    if (!entry) return false;
    this.entries.push(entry);
    this.entry = entry;
    this.head = word;
    this.words.push(word);
    this.operands = [];
    return true;
  }

  /** The flags of a parent count after a subcommand only where that lists none of its own. */
  private isValued(name: string): boolean {
    const { entry } = this;
    const owners = name.length === 1 && entry.valued !== undefined ? [entry] : this.entries;
    return owners.some(({ valued }) => valued !== undefined && namesIn(valued).has(name));
  }

  private nextWord(): Word | undefined {
    return this.args[++this.at];
  }

  private readLong(word: Word, text: string, dashes: number): void {
    const equalsAt = text.indexOf("=");
    const name = text.slice(dashes, equalsAt < 0 ? undefined : equalsAt);
    if (name.includes("§")) this.isOpen = true;
    if (equalsAt >= 0) this.flags.push({ name, value: sliceWord(word, equalsAt + 1) });
    else if (this.isValued(`${name}:2`)) this.flags.push({ name, value: this.args[(this.at += 2)] });
    else this.flags.push({ name, value: this.isValued(name) ? this.nextWord() : undefined });
  }

  private readCluster(word: Word, text: string, from: number): void {
    for (let at = from; at < text.length; at++) {
      const name = text.charAt(at);
      const isLast = at === text.length - 1;
      if (name === "§") this.isOpen = true;
      if (this.isValued(name) || (!isLast && this.isValued(`${name}?`))) {
        this.flags.push({ name, value: isLast ? this.nextWord() : sliceWord(word, at + 1) });
        return;
      }
      this.flags.push({ name, value: undefined });
    }
  }

  private readBare(text: string): void {
    for (const name of text) this.flags.push({ name, value: this.isValued(name) ? this.nextWord() : undefined });
  }
}
