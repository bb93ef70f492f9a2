// The analysis makes millions of lists, nearly all of one or two items. For those, `push` and `filter` reserve room for
// many, and `at`, `concat` and `flatMap` call into V8's runtime.

export const NONE: readonly never[] = [];

/** Up to this length, searching a list is quicker than building a set. */
const SHORT = 8;

export function lastOf<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 0 ? undefined : items[items.length - 1];
}

/** A list of up to three items is never changed, so it may be shared. A longer one grows in place. */
export function added<Item>(items: readonly Item[], item: Item): readonly Item[] {
  switch (items.length) {
    case 0:
      return [item];
    case 1:
      return [items[0] as Item, item];
    case 2:
      return [items[0] as Item, items[1] as Item, item];
    case 3:
      return [items[0] as Item, items[1] as Item, items[2] as Item, item];
    default:
      (items as Item[]).push(item);
      return items;
  }
}

/** The same items in a list that `added` may take. */
export function owned<Item>(items: readonly Item[]): readonly Item[] {
  return items.length <= 3 ? items : items.slice();
}

export function both<Item>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a.length === 0) return owned(b);
  if (b.length > SHORT) return a.concat(b);
  let items = owned(a);
  for (let at = 0; at < b.length; at++) items = added(items, b[at] as Item);
  return items;
}

export function union<Item>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (a === b) return a;
  if (a.length === 1 && b.length === 1) return a[0] === b[0] ? a : [a[0] as Item, b[0] as Item];
  if (a.length > SHORT && b.length > SHORT) return [...new Set(a.concat(b))];
  let items = a;
  for (let at = 0; at < b.length; at++) {
    const item = b[at] as Item;
    if (!a.includes(item)) items = added(items === a ? owned(a) : items, item);
  }
  return items;
}
