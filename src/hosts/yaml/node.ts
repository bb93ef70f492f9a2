import type { Scalar } from "yaml";
import { LimitError } from "../../syntax/limits.js";
import type { Span } from "../../syntax/tree.js";

/** A scalar as it is written. Its span covers quotes and a block's header. */
export interface ScalarSource extends Span {
  value: string;
  style: Scalar.Type;
  /** It stands inside `[ ]` or `{ }`. */
  inFlow: boolean;
}

interface Entry {
  key: ScalarSource;
  value: YamlNode;
}

interface Content {
  scalar?: ScalarSource;
  items?: YamlNode[];
  entries?: Map<string, Entry>;
  /** The maps that `<<` brings in, strongest first. */
  merged?: YamlNode[];
  tag?: string | undefined;
}

const MAX_VISITS = 1_000_000;

/** Aliases can make a small file huge, so every walk through one file draws on one budget. */
export class VisitBudget {
  private left = MAX_VISITS;
  readonly absent: YamlNode = new YamlNode({}, this);

  spend(visits: number): void {
    this.left -= visits;
    if (this.left < 0) throw new LimitError(`its aliases and references expand past the limit of ${MAX_VISITS} nodes`);
  }
}

/** A YAML value; an alias is its anchor's very node. Asking for what is not there gives an absent node. */
export class YamlNode {
  constructor(
    private readonly content: Content,
    private readonly budget: VisitBudget,
  ) {}

  get scalar(): ScalarSource | undefined {
    return this.content.scalar;
  }

  get text(): string | undefined {
    return this.content.scalar?.value;
  }

  get tag(): string | undefined {
    return this.content.tag;
  }

  get isList(): boolean {
    return this.content.items !== undefined;
  }

  get isMap(): boolean {
    return this.content.entries !== undefined;
  }

  /** Undefined for an absent node, so that `??` can choose among settings. */
  get present(): this | undefined {
    return this.isList || this.isMap || this.scalar ? this : undefined;
  }

  /** True as written, in any of YAML's spellings. */
  get isTrue(): boolean {
    return /^(true|yes|on)$/i.test(this.text ?? "");
  }

  /** True, or an expression that may be. */
  get mayBeTrue(): boolean {
    return this.text !== undefined && !/^(false|no|off|)$/i.test(this.text);
  }

  get(...keys: string[]): YamlNode {
    return keys.reduce<YamlNode>((node, key) => node.entry(key)?.value ?? this.budget.absent, this);
  }

  /** The items of a list, or else the node itself: many settings take one value or several. */
  oneOrMany(): YamlNode[] {
    return this.isList ? this.items() : this.present ? [this] : [];
  }

  entry(key: string): Entry | undefined {
    let found = this.content.entries?.get(key);
    for (const merged of this.content.merged ?? []) {
      if (found) break;
      this.budget.spend(1);
      found = merged.entry(key);
    }
    return found;
  }

  items(): YamlNode[] {
    this.budget.spend(1 + (this.content.items?.length ?? 0));
    return this.content.items ?? [];
  }

  entries(): Map<string, YamlNode> {
    const all = new Map<string, YamlNode>();
    for (const merged of this.content.merged?.toReversed() ?? []) {
      for (const [key, value] of merged.entries()) all.set(key, value);
    }
    for (const [key, { value }] of this.content.entries ?? []) all.set(key, value);
    this.budget.spend(1 + all.size);
    return all;
  }

  /** Every scalar value at or below this node. */
  texts(): string[] {
    if (this.text !== undefined) return [this.text];
    return [...this.items(), ...this.entries().values()].flatMap((child) => child.texts());
  }
}
