import type { Node } from "../../syntax/tree.js";
import type { Flow, Outcome, StatusRead, VariableRead, Visit } from "../facts.js";
import { NONE } from "../lists.js";
import { memoised } from "../memoised.js";
import { append } from "../script-index.js";

/** A look-up in one of the flow's lists, whose index is built on first use. */
function lookup<Item, Key>(
  itemsOf: (flow: Flow) => readonly Item[],
  keyOf: (item: Item) => Key | undefined,
): (flow: Flow, ...keys: Key[]) => readonly Item[] {
  const indexOf = memoised((flow: Flow) => {
    const index = new Map<Key, Item[]>();
    for (const item of itemsOf(flow)) {
      const key = keyOf(item);
      if (key !== undefined) append(index, key, item);
    }
    return index;
  });
  return (flow, ...keys) => {
    const index = indexOf(flow);
    let items: readonly Item[] = NONE;
    for (const key of keys) {
      const more = index.get(key);
      if (more) items = items.length === 0 ? more : items.concat(more);
    }
    return items;
  };
}

export const visitsOfType = lookup<Visit, Node["type"]>(
  (flow) => flow.visits,
  ({ node }) => node.type,
);

/** The visits of programs and builtins, not of functions, by name. */
export const visitsNamed = lookup<Visit, string>(
  (flow) => flow.visits,
  ({ invocation, callees }) => (callees.length === 0 ? invocation?.name : undefined),
);

export const variableReadsNamed = lookup<VariableRead, string>(
  (flow) => flow.variableReads,
  ({ name }) => name,
);

export const variableReadsBy = lookup<VariableRead, Visit>(
  (flow) => flow.variableReads,
  ({ reader }) => reader,
);

export const statusReadsBy = lookup<StatusRead, Visit>(
  (flow) => flow.statusReads,
  ({ reader }) => reader,
);

const statusReadsAt = lookup<StatusRead, Node>(
  (flow) => flow.statusReads,
  ({ node }) => node,
);

/** The reads of `$?` that can see this outcome. */
export function statusReadsOf(outcome: Outcome, flow: Flow): StatusRead[] {
  const reads = statusReadsAt(flow, ...outcome.uses.map(({ node }) => node));
  return reads.filter(({ outcomes }) => outcomes.includes(outcome));
}

/** The reads of `PIPESTATUS` that describe this command first. */
export const pipeStatusReadsOf = lookup<StatusRead, Visit>(
  (flow) => flow.pipeStatusReads,
  ({ pipelines }) => pipelines[0],
);

/** Whether the file's text has a match anywhere. */
export function textSearch(pattern: RegExp): (flow: Flow) => boolean {
  return memoised((flow: Flow) => pattern.test(flow.script.text));
}

const wordCounts = memoised((flow: Flow) => {
  const counts = new Map<string, number>();
  for (const word of flow.script.text.match(/[A-Za-z_]\w*/g) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
});

/** How often a name stands in the file, also in strings and comments. */
export function mentionsOf(name: string, flow: Flow): number {
  return wordCounts(flow).get(name) ?? 0;
}
