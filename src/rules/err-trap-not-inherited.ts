import { isBash } from "../flow/dialects.js";
import type { Flow, Frame, Visit } from "../flow/facts.js";
import { isCleanup, isSerious, visitsBelow } from "../flow/queries/behaviour.js";
import { failureOf, isNoticed } from "../flow/queries/fate.js";
import { textOf } from "../flow/queries/tree.js";
import type { Node } from "../syntax/tree.js";
import { describe, describeNode, place } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "err-trap-not-inherited",
  summary: "An ERR trap does not fire inside functions without errtrace.",
  shellcheck: [],
  messages: {
    missed: {
      message:
        "This trap does not fire when {{command}} fails inside {{name}}: functions inherit it only under `set -E`.",
      advice: "Add `set -E` (errtrace).",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    const traps = flow.traps.filter(({ signals }) => signals.includes("ERR"));
    const misses = traps.length > 0 ? visitsBelow(flow.main).filter(missesTrap) : [];
    for (const { visit: trap } of traps) {
      const missed = misses.find(({ settings }) => settings.errTrap === trap.node);
      if (!missed || (missed.stops === "on" && alsoRunsAtExit(trap, flow))) continue;
      report({
        node: trap.node,
        messageId: "missed",
        data: { command: describe(missed), name: describeNode(missed.scope.frame.node) },
        related: [place(missed.node, "a failure here does not fire the trap", flow)],
        subject: missed,
        remedy: { kind: "add-before", visit: trap, command: "set -E", description: "Turn on errtrace" },
        about: [missed.node],
      });
    }
  },
});

function isHandler({ node }: Frame, trap: Node | undefined): boolean {
  return (
    node.type === "FunctionDefinition" && trap?.type === "Simple" && trap.words[1]?.literal?.split(" ")[0] === node.name
  );
}

/** Under errexit the shell exits on the spot; without it, the failure must be dropped before the function ends. */
function missesTrap(visit: Visit): boolean {
  const { settings, scope } = visit;
  if (!settings.errTrapHidden || scope.ignoring !== "off" || scope.subshell || scope.frame.kind !== "function")
    return false;
  if (scope.trapped || scope.frame.callers.every(isCleanup) || isHandler(scope.frame, settings.errTrap)) return false;
  const failure = visit.callees.length === 0 && !visit.departure && !scope.frame.assumed ? failureOf(visit) : undefined;
  return isBash(scope.dialect) && isSerious(failure) && (visit.stops === "on" || !isNoticed(failure));
}

/** errexit then ends the shell, and the same handler runs on the way out. */
function alsoRunsAtExit(trap: Visit, flow: Flow): boolean {
  const handlerOf = ({ invocation }: Visit): string | undefined =>
    invocation?.args[0] && textOf(invocation.args[0], flow);
  return flow.traps.some(({ visit, signals }) => signals.includes("EXIT") && handlerOf(visit) === handlerOf(trap));
}
