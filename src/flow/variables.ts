import { createValue, mergeValues, type Value } from "./values.js";

/** A function body or loop is analysed once, so what it starts with is a placeholder that is filled in later. */
export class Layer {
  readonly incoming = new Map<string, Value>();

  constructor(
    private readonly slots: Slots,
    private readonly kind: "incoming" | "outside",
  ) {}

  startValue(name: string): Value {
    let value = this.incoming.get(name);
    if (!value) this.incoming.set(name, (value = createValue(this.kind, name)));
    return value;
  }

  slotOf(name: string): number | undefined {
    return this.slots.get(name);
  }
}

/** The number of each tracked variable. */
export type Slots = Map<string, number>;

const BITS = 3;
const LEVELS = 4;
export const MAX_SLOTS = 1 << (BITS * LEVELS);

// A persistent trie: branches share what they did not change, so a join costs only the difference.
type Trie = readonly (Trie | Value | undefined)[];

function digit(slot: number, level: number): number {
  return (slot >> (level * BITS)) & ((1 << BITS) - 1);
}

function put(trie: Trie | undefined, slot: number, level: number, value: Value): Trie {
  const copy = trie ? trie.slice() : [];
  const at = digit(slot, level);
  copy[at] = level === 0 ? value : put(copy[at] as Trie | undefined, slot, level - 1, value);
  return copy;
}

function join(a: Trie | undefined, b: Trie | undefined, level: number, layer: Layer): Trie | undefined {
  if (a === b) return a;
  const joined: (Trie | Value | undefined)[] = [];
  for (let at = 0; at < 1 << BITS; at++) {
    const left = a?.[at];
    const right = b?.[at];
    if (left === right) joined.push(left);
    else if (level > 0) joined.push(join(left as Trie | undefined, right as Trie | undefined, level - 1, layer));
    else {
      const { name } = (left ?? right) as Value;
      joined.push(mergeValues((left ?? layer.startValue(name)) as Value, (right ?? layer.startValue(name)) as Value));
    }
  }
  return joined;
}

/** The tracked variables that were assigned since the layer began. Never changed in place. */
export class Variables {
  constructor(
    readonly layer: Layer,
    private readonly trie?: Trie,
  ) {}

  /** Undefined for a variable that is not tracked. */
  get(name: string): Value | undefined {
    const slot = this.layer.slotOf(name);
    if (slot === undefined) return undefined;
    let found: Trie | Value | undefined = this.trie;
    for (let level = LEVELS - 1; level >= 0 && found; level--) found = (found as Trie)[digit(slot, level)];
    return (found as Value | undefined) ?? this.layer.startValue(name);
  }

  with(value: Value): Variables {
    const slot = this.layer.slotOf(value.name);
    return slot === undefined ? this : new Variables(this.layer, put(this.trie, slot, LEVELS - 1, value));
  }

  join(other: Variables): Variables {
    if (this.trie === other.trie) return this;
    return new Variables(this.layer, join(this.trie, other.trie, LEVELS - 1, this.layer));
  }

  /** The values that differ from those in `earlier`, or all of them. */
  assigned(earlier?: Variables): Value[] {
    const values: Value[] = [];
    const collect = (now: Trie | undefined, before: Trie | undefined, level: number): void => {
      now?.forEach((child, at) => {
        if (!child || child === before?.[at]) return;
        if (level === 0) values.push(child as Value);
        else collect(child as Trie, before?.[at] as Trie | undefined, level - 1);
      });
    };
    if (this.trie !== earlier?.trie) collect(this.trie, earlier?.trie, LEVELS - 1);
    return values;
  }
}
