import type { Item } from "../yaml/item-scripts.js";
import type { VisitBudget, YamlNode } from "../yaml/node.js";
import type { LocalFiles } from "./local-files.js";

const MAX_NESTING = 11;

/** A job's setting. It is `hidden` when a template that cannot be read may hold it. */
export interface Lookup {
  node: YamlNode | undefined;
  hidden: boolean;
}

/** A pipeline file among the others of its project: resolves `extends` and `!reference`. */
export class Pipeline {
  constructor(
    private readonly root: YamlNode,
    private readonly others: LocalFiles,
    private readonly budget: VisitBudget,
  ) {}

  topLevel(name: string): YamlNode | undefined {
    return this.root.get(name).present ?? this.others.topLevel(name);
  }

  /** A setting of the job or of what it extends, where the last template named is the strongest. */
  own(job: YamlNode, keys: string[], depth = 0): Lookup {
    const result: Lookup = { node: job.get(...keys).present, hidden: false };
    for (const name of job.get("extends").texts().toReversed()) {
      if (result.node) break;
      this.budget.spend(1);
      const template = depth < MAX_NESTING ? this.topLevel(name) : undefined;
      const inherited = template ? this.own(template, keys, depth + 1) : { node: undefined, hidden: true };
      result.node = inherited.node;
      result.hidden ||= inherited.hidden;
    }
    return result;
  }

  /** The same, falling back on `default:` and on the older top-level spelling. */
  setting(job: YamlNode, key: string): Lookup {
    const { node, hidden } = this.own(job, [key]);
    const inherit = this.own(job, ["inherit", "default"]).node;
    const inherits = !inherit || (inherit.isList ? inherit.texts().includes(key) : inherit.mayBeTrue);
    if (node ?? !inherits) return { node, hidden };
    return { node: this.topLevel("default")?.get(key).present ?? this.topLevel(key), hidden };
  }

  variable(job: YamlNode, name: string): YamlNode | undefined {
    const variable = this.own(job, ["variables", name]).node ?? this.topLevel("variables")?.get(name).present;
    return variable?.get("value").present ?? variable;
  }

  items(script: YamlNode | undefined): Item[] {
    return this.resolve(script).map((item) => item?.scalar);
  }

  /** A list with its nested lists and references spliced in; undefined stands for what cannot be read. */
  resolve(list: YamlNode | undefined, depth = 0): (YamlNode | undefined)[] {
    if (!list?.present) return [];
    if (depth > 2 * MAX_NESTING) return [undefined];
    if (list.tag === "!reference") {
      const [name = "", ...keys] = list.texts();
      const owner = this.topLevel(name);
      const target = owner && this.own(owner, keys).node;
      return target ? this.resolve(target, depth + 1) : [undefined];
    }
    return list.isList ? list.items().flatMap((item) => this.resolve(item, depth + 1)) : [list];
  }
}
