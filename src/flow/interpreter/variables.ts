import { createValue, mergeValues, type Value } from "../values.js";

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

const EMPTY: Trie = Array.from({ length: 1 << BITS }, () => undefined);

function digit(slot: number, level: number): number {
  return (slot >> (level * BITS)) & ((1 << BITS) - 1);
}

function put(trie: Trie | undefined, slot: number, level: number, value: Value): Trie {
  const copy = (trie ?? EMPTY).slice();
  const at = digit(slot, level);
  copy[at] = level === 0 ? value : put(copy[at] as Trie | undefined, slot, level - 1, value);
  return copy;
}

function join(a: Trie | undefined, b: Trie | undefined, level: number, layer: Layer): Trie | undefined {
  if (a === b) return a;
  const joined = EMPTY.slice();
  for (let at = 0; at < 1 << BITS; at++) {
    const left = a?.[at];
    const right = b?.[at];
    if (left === right) joined[at] = left;
    else if (level > 0) joined[at] = join(left as Trie | undefined, right as Trie | undefined, level - 1, layer);
    else {
      const { name } = (left ?? right) as Value;
      joined[at] = mergeValues((left ?? layer.startValue(name)) as Value, (right ?? layer.startValue(name)) as Value);
    }
  }
  return joined;
}

function collect(now: Trie | undefined, before: Trie | undefined, level: number, values: Value[]): void {
  if (!now || now === before) return;
  for (let at = 0; at < 1 << BITS; at++) {
    const child = now[at];
    if (level > 0) collect(child as Trie | undefined, before?.[at] as Trie | undefined, level - 1, values);
    else if (child && child !== before?.[at]) values.push(child as Value);
  }
}

function withOne(variables: Variables, value: Value): Variables {
  return variables.with(value);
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
    return slot === undefined ? undefined : (this.at(slot) ?? this.layer.startValue(name));
  }

  private at(slot: number): Value | undefined {
    let found: Trie | Value | undefined = this.trie;
    for (let level = LEVELS - 1; level >= 0 && found; level--) found = (found as Trie)[digit(slot, level)];
    return found as Value | undefined;
  }

  with(value: Value): Variables {
    const slot = this.layer.slotOf(value.name);
    if (slot === undefined || this.at(slot) === value) return this;
    return new Variables(this.layer, put(this.trie, slot, LEVELS - 1, value));
  }

  withAll(values: readonly Value[]): Variables {
    return values.length === 0 ? this : values.reduce(withOne, this);
  }

  join(other: Variables): Variables {
    if (this.trie === other.trie) return this;
    return new Variables(this.layer, join(this.trie, other.trie, LEVELS - 1, this.layer));
  }

  /** The values that differ from those in `earlier`, or all of them. */
  assigned(earlier?: Variables): Value[] {
    const values: Value[] = [];
    collect(this.trie, earlier?.trie, LEVELS - 1, values);
    return values;
  }
}
