import { dirname, sep } from "node:path";

export function nameOf(file: string): string {
  return file.slice(file.lastIndexOf(sep) + 1);
}

/** What the paths inside a folder start with. */
export function prefixOf(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

/** The folder and those above it, up to the root. None for a folder outside the root. */
export function foldersUpTo(root: string, folder: string): string[] {
  if (folder !== root && !folder.startsWith(prefixOf(root))) return [];
  const folders = [folder];
  for (let current = folder; current !== root;) folders.push((current = dirname(current)));
  return folders;
}

/** The items inside a folder, as a range of a list that is sorted by path. */
export function rangeIn<Item>(
  items: readonly Item[],
  pathOf: (item: Item) => string,
  folder: string,
): [number, number] {
  const firstFrom = (text: string): number => {
    let low = 0;
    for (let high = items.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (pathOf(items[middle] as Item) < text) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const prefix = prefixOf(folder);
  return [firstFrom(prefix), firstFrom(`${prefix}\uffff`)];
}

/** The items of a list that is sorted by path: first those beside and below the file, then further and further out. */
export function* nearestFirst<Item extends { path: string }>(
  items: readonly Item[],
  root: string,
  file: string,
): Generator<Item> {
  let taken: [number, number] | undefined;
  for (const folder of foldersUpTo(root, dirname(file))) {
    const [from, to] = rangeIn(items, ({ path }) => path, folder);
    for (let at = from; at < (taken?.[0] ?? to); at++) yield items[at] as Item;
    for (let at = taken?.[1] ?? to; at < to; at++) yield items[at] as Item;
    taken = [from, to];
  }
}

export function remembered<Key, Value>(map: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!map.has(key)) map.set(key, compute());
  return map.get(key) as Value;
}
