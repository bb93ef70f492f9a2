import type { FunctionDefinition, Node } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import type { Visit } from "../facts.js";
import { type Analysis, type Context, innerContext, type Summary } from "./context.js";
import { summarise } from "./frames.js";
import { addUse } from "./outcomes.js";

function hasUnreachedCommand(definition: FunctionDefinition, reached: ReadonlySet<Node>): boolean {
  let found = false as boolean;
  walk(definition.body, (node) => {
    found ||= node.type === "Simple" && !reached.has(node);
    return !found && node.type !== "FunctionDefinition" && node.type !== "Word";
  });
  return found;
}

/** Runs `work`, and takes what it recorded of the `repeated` visits off the flow's lists again. */
function withoutRepeats({ flow }: Analysis, repeated: (visit: Visit) => boolean, work: () => void): void {
  const watch = <Item>(items: Item[], visitOf: (item: Item) => Visit | undefined): (() => void) => {
    const before = items.length;
    return () => {
      for (const item of items.splice(before)) {
        const visit = visitOf(item);
        if (!visit || !repeated(visit)) items.push(item);
      }
    };
  };
  const trims = [
    watch(flow.visits, (visit) => visit),
    watch(flow.subshells, ({ owner }) => owner),
    ...[flow.statusReads, flow.pipeStatusReads].map((reads) => watch(reads, ({ reader }) => reader)),
    watch(flow.variableReads, ({ reader }) => reader),
    watch(flow.definitions, ({ visit }) => visit),
    watch(flow.traps, ({ visit }) => visit),
    watch(flow.waits, ({ visit }) => visit),
  ];
  work();
  for (const trim of trims) trim();
}

/** A branch that no call's arguments select is still checked, in a frame that is `assumed`. */
export function runSkippedBranches(context: Context): Summary[] {
  const { analysis } = context;
  const detached: Summary[] = [];
  for (const [definition, frames] of analysis.flow.frames) {
    const summaries = analysis.summaries.get(definition) ?? [];
    if (!summaries.every(({ call }) => call?.pruned)) continue;
    const reached = new Set<Node>(frames.flatMap(({ visits }) => visits.map(({ node }) => node)));
    if (!hasUnreachedCommand(definition, reached)) continue;
    const { settings, scope } = (summaries[0] as Summary).entry;
    const caller = Object.assign(innerContext(context), { dialect: scope.dialect, ignoring: scope.ignoring });
    const isRepeated = ({ node }: Visit): boolean => reached.has(node);
    withoutRepeats(analysis, isRepeated, () => {
      const summary = summarise("function", definition, settings, caller);
      if (!summary || frames.includes(summary.frame)) return;
      summary.frame.assumed = true;
      addUse([...summary.frame.returns, ...summary.frame.exits], "unknown", definition);
      detached.push(summary);
    });
  }
  return detached;
}
