import type { Flow, Trap } from "../flow/facts.js";
import { isNoticed } from "../flow/queries/fate.js";
import { isStatement, textOf } from "../flow/queries/tree.js";
import type { Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import { isOwn, repair, type Repairs, replace } from "./edits.js";
import { insertBefore } from "./layout.js";
import { declare, freshName } from "./names.js";
import { toleratesErrexit } from "./options.js";
import { shellOf } from "./shells.js";
import { areRealFailures } from "./vouching.js";

/** A handler that keeps the status makes every status count with which the shell can get there. */
function endsOnlyInRealFailure({ visit, signals }: Trap, flow: Flow): boolean {
  const shell = shellOf(visit.node, flow);
  if (signals.includes("ERR")) return toleratesErrexit(shell, flow);
  const endings = [...shell.returns, ...shell.exits];
  return !flow.hasHiddenCode && !flow.isLibrary && areRealFailures(endings);
}

/** `trap finish EXIT` becomes `trap 'finish $?' EXIT`, for a function that exits with its first argument. */
function passStatus({ exit, trap }: RemedyOf<"save-in-trap">, flow: Flow): Repair | undefined {
  const [word] = trap.visit.invocation?.args ?? [];
  const takesFirst = /^"?\$(1|\{1\b)/.test(textOf(exit.invocation?.args[0] ?? exit.node, flow));
  const isCalled = trap.handler?.visits[0]?.callees.includes(exit.scope.frame);
  if (!word || !isOwn(word, flow) || !/^[\w:-]+$/.test(word.literal ?? "") || !takesFirst || !isCalled)
    return undefined;
  return repair(
    "Pass the status to the handler",
    endsOnlyInRealFailure(trap, flow),
    replace(word, `'${word.literal} $?'`),
  );
}

/** Saves `$?` as the handler's first act, where that is in the same body as the exit. */
export function saveInTrap(remedy: RemedyOf<"save-in-trap">, flow: Flow): Repairs {
  const { exit, trap } = remedy;
  if (exit.departure?.fromArguments) return [passStatus(remedy, flow)];
  const { handler, signals } = trap;
  const { frame } = exit.scope;
  const [opening] = handler?.visits ?? [];
  const startsHandler = frame === handler || opening?.callees.includes(frame);
  const first = frame.visits.find(({ node }) => node.type !== "Group" && isStatement(node));
  const looksAtStatus = opening?.previous.some((outcome) => outcome.failed && isNoticed(outcome));
  if (!signals.some((name) => name === "EXIT" || name === "ERR") || !startsHandler || !first || looksAtStatus)
    return [];
  const name = freshName(flow);
  const edits = [
    insertBefore(first.node, declare(name, "$?", exit, flow), flow),
    replace(exit.node, `exit "$${name}"`),
  ];
  // A handler that the script also calls itself would pass on whatever came before that call.
  const isOnlyHandler = (flow.visitsOf.get(exit.node) ?? []).every(({ scope }) => scope.trapped);
  const isSafe = exit.departure?.code === undefined && isOnlyHandler && endsOnlyInRealFailure(trap, flow);
  return [repair("Save the status first, and exit with it", isSafe, ...edits)];
}
