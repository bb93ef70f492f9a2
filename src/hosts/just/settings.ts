import path from "node:path";
import type { HostFile } from "../host.js";
import { type Item, readJustfile, stringsIn } from "./items.js";

const MAX_IMPORTS = 100;
const LEVELS_UP = 4;

/** The text after each `set NAME`. */
export type Settings = Map<string, string>;

/** A file shares its settings with what it imports. `files` gets their paths. */
function gather(items: Item[], from: string, file: HostFile, files: Set<string>, settings: Settings): Settings {
  for (const { text } of items) {
    const [, name, value] = /^set[ \t]+([\w-]+)[ \t]*($|#.*|:=[^]*)/.exec(text) ?? [];
    if (name && !/^:=\s*false/.test(value!)) settings.set(name, value!);
    const [imported] = /^import\??[ \t]*x?['"]/.test(text) ? stringsIn(text) : [];
    const other = imported && path.join(path.dirname(from), imported);
    if (!other || files.has(other) || files.size > MAX_IMPORTS) continue;
    files.add(other);
    gather(readJustfile(file.readFile(other) ?? "").items, other, file, files, settings);
  }
  return settings;
}

/** Undefined for a fragment that sets no shell, when no justfile is found that uses it. */
export function settingsOf(items: Item[], file: HostFile): Settings | undefined {
  const self = path.normalize(file.path);
  const own = gather(items, self, file, new Set([self]), new Map());
  if (own.has("shell") || /^(\.?justfile|mod\.just)$/i.test(path.basename(self))) return own;
  for (let level = 0, folder = path.dirname(self); level <= LEVELS_UP; level++, folder = path.dirname(folder)) {
    for (const name of ["justfile", "Justfile", ".justfile"]) {
      const root = path.join(folder, name);
      const rootItems = readJustfile(file.readFile(root) ?? "").items;
      const files = new Set([root]);
      const shared = gather(rootItems, root, file, files, new Map());
      if (files.has(self)) return new Map([...shared, ...own]);
      // A module has settings of its own.
      if (rootItems.some(({ text }) => /^mod\b/.test(text) && text.includes(path.parse(self).name))) return own;
    }
  }
  return undefined;
}
