import { type Code, descendants, isWithin, scopeOf } from "./code.js";

const MAX_STEPS = 20;
const MAX_USES = 50;
/** A variable that one function assigns more often is not followed. */
const MAX_ASSIGNMENTS = 100;

interface Binding {
  target: Code;
  /** The assignment or function. */
  holder: Code;
  /** Undefined when only a part of a value is assigned. A parameter is its own value. */
  value: Code | undefined;
}

function listIn<Key, Value>(map: Map<Key, Value[]>, key: Key): Value[] {
  if (!map.has(key)) map.set(key, []);
  return map.get(key)!;
}

/** Whether a binding is made on every path to a use. */
function dominates({ holder }: Binding, use: Code): boolean {
  let block = holder.kind === "function" ? holder : holder.parent;
  while (block?.kind === "discard" && block.parent) block = block.parent;
  return block !== undefined && isWithin(use, block);
}

/** What the names of a program stand for, as far as its text makes that plain. */
export class Names {
  readonly calls: Code[] = [];
  private readonly bindings = new Map<Code, Map<string, Binding[]>>();
  private readonly uses = new Map<string, Code[]>();

  constructor(
    root: Code,
    readonly text: string,
  ) {
    const targets = new Set<Code>();
    for (const code of descendants(root)) {
      if (code.kind === "call") this.calls.push(code);
      else if (code.kind === "parameter") this.bind({ target: code, holder: code.parent!, value: code });
      else if (code.kind === "assignment" && code.children[0]) {
        const [target, value] = code.children as [Code, Code?];
        for (const each of target.kind === "list" ? descendants(target) : [target]) {
          targets.add(each);
          if (each.kind === "name")
            this.bind({ target: each, holder: code, value: each === target ? value : undefined });
        }
      } else if ((code.kind === "name" || code.kind === "member") && !targets.has(code)) {
        listIn(this.uses, code.name).push(code);
      }
    }
    // Ruby's `a if b` has its parts in another order than the text.
    for (const uses of this.uses.values()) uses.sort((a, b) => a.start - b.start);
  }

  textOf({ start, end }: Code): string {
    return this.text.slice(start, end);
  }

  /** The first places from this offset on where a name is read, as a variable or as a member. */
  usesFrom(name: string, offset: number): Code[] {
    const uses = this.uses.get(name) ?? [];
    let low = 0;
    for (let high = uses.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (uses[middle]!.start < offset) low = middle + 1;
      else high = middle;
    }
    return uses.slice(low, low + MAX_USES);
  }

  /** Whether a function reads its parameter at this index. */
  readsParameter(holder: Code, index: number): boolean {
    const parameter = holder.children.filter(({ kind }) => kind === "parameter").at(index);
    return parameter !== undefined && isWithin(this.usesFrom(parameter.name, parameter.end)[0], holder);
  }

  /** What was last assigned to a name, when all paths agree. */
  assignedTo(use: Code): Code | undefined {
    const own = scopeOf(use);
    for (let scope = own; ; scope = scopeOf(scope)) {
      const all = this.bindings.get(scope)?.get(use.name);
      if (all) {
        const isEarlier = ({ holder }: Binding): boolean =>
          holder.kind === "function" || (holder.start <= use.start && !isWithin(use, holder));
        // An inner function may run at any time.
        if (scope !== own && all.length > 1) return undefined;
        const last = scope === own ? all.length <= MAX_ASSIGNMENTS && all.findLast(isEarlier) : all[0];
        return last && (dominates(last, use) || this.isImport(last.value)) ? last.value : undefined;
      }
      if (!scope.parent) return undefined;
    }
  }

  /** The expression behind variables and parentheses. */
  resolve(code: Code): Code {
    for (let step = 0; step < MAX_STEPS; step++) {
      const isWrapped = code.kind === "through" && code.children.length === 1;
      const next = code.kind === "name" ? this.assignedTo(code) : isWrapped ? code.children[0] : undefined;
      if (!next) break;
      code = next;
    }
    return code;
  }

  /** The dotted name behind imports and aliases, such as `subprocess.run`. What `promisify` makes of it ends in `.promise`. */
  qualify(written: Code, steps = MAX_STEPS): string {
    const code = this.resolve(written);
    const [first, second] = code.children;
    if (code.kind === "name" || code.kind === "module" || code.kind === "function") return code.name;
    if (steps === 0 || !first) return "?";
    if (code.kind === "member") return `${this.qualify(first, steps - 1)}.${code.name}`;
    const isPromise = code.kind === "call" && first.name === "promisify" && second;
    return isPromise ? `${this.qualify(second, steps - 1)}.promise` : "?";
  }

  private isImport(value: Code | undefined): boolean {
    return (value?.kind === "member" ? value.children[0] : value)?.kind === "module";
  }

  private bind(binding: Binding): void {
    const scope = scopeOf(binding.target);
    if (!this.bindings.has(scope)) this.bindings.set(scope, new Map());
    listIn(this.bindings.get(scope)!, binding.target.name).push(binding);
  }
}
