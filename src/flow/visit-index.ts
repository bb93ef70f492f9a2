import type { Node } from "../syntax/tree.js";
import type { Visit } from "./facts.js";
import { added, NONE } from "./lists.js";

/** Numbers of visits, counted from 1 so that 0 ends a chain. */
interface Chains {
  /** By offset in the text: the first visit of a command that starts there. */
  first: Uint32Array;
  /** By visit: the next one with the same start. */
  next: Uint32Array;
}

/** The visits of each command, once the analysis is done. Offsets are far cheaper keys than the nodes themselves. */
export class VisitIndex {
  private chains: Chains | undefined;

  constructor(
    private readonly visits: readonly Visit[],
    private readonly textLength: number,
  ) {}

  /** Undefined for a command that never runs. */
  get(node: Node): readonly Visit[] | undefined {
    const { first, next } = (this.chains ??= this.link());
    let found: readonly Visit[] = NONE;
    for (let number = first[node.start]; number; number = next[number]) {
      const visit = this.visits[number - 1] as Visit;
      if (visit.node === node) found = added(found, visit);
    }
    return found.length > 0 ? found : undefined;
  }

  has(node: Node): boolean {
    return this.get(node) !== undefined;
  }

  private link(): Chains {
    const first = new Uint32Array(this.textLength + 1);
    const next = new Uint32Array(this.visits.length + 1);
    for (let number = this.visits.length; number > 0; number--) {
      const { start } = (this.visits[number - 1] as Visit).node;
      next[number] = first[start] as number;
      first[start] = number;
    }
    return { first, next };
  }
}
