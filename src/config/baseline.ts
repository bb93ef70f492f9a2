import { existsSync } from "node:fs";
import path from "node:path";
import { compareText, slashedRelative } from "../files/paths.js";
import type { Snapshot } from "../files/snapshot.js";
import { UserError } from "../files/user-error.js";
import { JsonFile } from "./json-file.js";
import { listOf, mapOf, positiveInteger, record, text } from "./shape.js";

const VERSION = 1;

/** Findings of one rule on lines that read alike. Nothing in it depends on a line number. */
export interface BaselineEntry {
  rule: string;
  code: string;
  count: number;
}

/** Known findings by absolute file path. */
export type BaselineEntries = Map<string, readonly BaselineEntry[]>;

const entryShape = record({ rule: text, code: text, count: positiveInteger }, { required: ["rule", "code", "count"] });
const baselineShape = record(
  { version: positiveInteger, files: mapOf(listOf(entryShape)) },
  { required: ["version", "files"] },
);

export const entryKey = ({ rule, code }: Pick<BaselineEntry, "rule" | "code">): string =>
  `${rule} ${code.normalize().replace(/\s+/g, " ").trim()}`;

export function countOf(entries: readonly BaselineEntry[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}

/** Adds up the entries that read alike, by their `entryKey`. */
export function tally(entries: readonly BaselineEntry[]): Map<string, BaselineEntry> {
  const totals = new Map<string, BaselineEntry>();
  for (const entry of entries) {
    const key = entryKey(entry);
    totals.set(key, { ...entry, count: entry.count + (totals.get(key)?.count ?? 0) });
  }
  return totals;
}

export function without(entries: readonly BaselineEntry[], taken: readonly BaselineEntry[]): BaselineEntry[] {
  const debts = taken.map((entry) => ({ ...entry, count: -entry.count }));
  return [...tally([...entries, ...debts]).values()].filter(({ count }) => count > 0);
}

/** A finding that several baselines list is still one finding. */
export function unionOf(lists: readonly (readonly BaselineEntry[])[]): readonly BaselineEntry[] {
  return lists.slice(1).reduce((union, list) => [...union, ...without(list, union)], lists[0] ?? []);
}

export function readBaseline(file: string, shownPath: string, snapshot?: Snapshot): BaselineEntries {
  const json = new JsonFile(file, shownPath, snapshot);
  const value = json.parse() as { version?: unknown; files: Record<string, BaselineEntry[]> } | null;
  if (typeof value?.version === "number" && value.version > VERSION) {
    throw new UserError(`${shownPath}: baseline version ${value.version} needs a newer exitlint`);
  }
  json.check(baselineShape, value);
  const folder = path.dirname(file);
  return new Map(
    Object.entries(value!.files).map(([name, entries]) => [asSpeltHere(path.resolve(folder, name)), entries]),
  );
}

/** macOS may spell an accent in a file name as two characters, where other systems have one. */
function asSpeltHere(file: string): string {
  const spellings = new Set([file, file.normalize("NFC"), file.normalize("NFD")]);
  return (spellings.size > 1 && [...spellings].find((each) => existsSync(each))) || file;
}

/** Sorted, one entry a line, and with paths relative to `file`, so that it diffs and merges well. */
export function formatBaseline(file: string, entries: BaselineEntries): string {
  const blocks = [...entries]
    .filter(([, list]) => list.length > 0)
    .map(([name, list]) => ({ name: slashedRelative(path.dirname(file), name), list }))
    .sort((a, b) => compareText(a.name, b.name))
    .map(({ name, list }) => `\n    ${JSON.stringify(name)}: [\n${formatEntries(list)}\n    ]`);
  return `{\n  "version": ${VERSION},\n  "files": {${blocks.join(",")}${blocks.length > 0 ? "\n  " : ""}}\n}\n`;
}

function formatEntries(entries: readonly BaselineEntry[]): string {
  return entries
    .toSorted((a, b) => compareText(a.rule, b.rule) || compareText(a.code, b.code))
    .map(
      ({ rule, code, count }) =>
        `      { "rule": ${JSON.stringify(rule)}, "code": ${JSON.stringify(code)}, "count": ${count} }`,
    )
    .join(",\n");
}
