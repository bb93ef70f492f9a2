import type { Flow } from "../flow/facts.js";
import { isNoticed } from "../flow/queries/fate.js";
import { isStatement } from "../flow/queries/tree.js";
import type { RemedyOf } from "../rules/remedy.js";
import { declare, freshName, insertBefore, repair, type Repairs, replace } from "./edits.js";

/** Saves `$?` as the handler's first act, where that is in the same body as the exit. */
export function saveInTrap({ exit, trap: { handler, signals } }: RemedyOf<"save-in-trap">, flow: Flow): Repairs {
  const { frame } = exit.scope;
  const [opening] = handler?.visits ?? [];
  const startsHandler = frame === handler || opening?.callees.includes(frame);
  const first = frame.visits.find(({ node }) => node.type !== "Group" && isStatement(node));
  const looksAtStatus = opening?.previous.some((outcome) => outcome.failed && isNoticed(outcome));
  if (!signals.some((name) => name === "EXIT" || name === "ERR") || !startsHandler || !first || looksAtStatus)
    return [];
  const name = freshName(flow);
  const edits = [insertBefore(first.node, declare(name, "$?", exit), flow), replace(exit.node, `exit "$${name}"`)];
  return [repair("Save the status first, and exit with it", exit.departure?.code !== 0, ...edits)];
}
