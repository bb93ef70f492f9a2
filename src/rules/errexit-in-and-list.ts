import { Cause, type Outcome, type Visit } from "../flow/facts.js";
import { isTolerated, programOf, visitNear } from "../flow/queries/behaviour.js";
import { hasCause, isNoticed, repeatingLoop } from "../flow/queries/fate.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { visitsInside } from "../flow/queries/onward.js";
import type { AndOr } from "../syntax/tree.js";
import { blame, optionPlace } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "errexit-in-and-list",
  summary: "errexit does not stop the script when a command before `&&` fails.",
  shellcheck: [],
  messages: {
    ignored: {
      message: "If {{command}} fails, the {{unit}} goes on: errexit ignores a command that is followed by `&&`.",
      advice: "Write each command as a statement of its own, or end the list with `|| exit`.",
      harm: "lost",
    },
  },
  check({ flow, report }) {
    if (isTolerated(flow)) return;
    for (const list of visitsOfType(flow, "AndOr")) {
      const node = list.node as AndOr;
      const last = visitNear(list, node.operands.at(-1), flow);
      if (list.stops !== "on" || node.operators.at(-1)?.text !== "&&" || !last || actsOnAnswer(last)) continue;
      for (const failure of list.results.filter(escapes)) {
        report({
          node,
          messageId: "ignored",
          data: { command: blame(failure) },
          related: [optionPlace("errexit", list, flow)],
          failure,
          reliance: { kind: "errexit", node, visit: list },
          remedy: { kind: "split-list", list },
          about: [node, failure.visit.node],
        });
      }
    }
  },
});

/** `work && break`, `work && ok=1` and `work && die` ask whether it worked; they do not demand it. */
function actsOnAnswer(last: Visit): boolean {
  const reacts = ({ node, invocation, departure, scope }: Visit): boolean => {
    if (scope.subshell?.kind === "substitution" && scope.subshell !== last.scope.subshell) return false;
    if (node.type !== "Simple") return node.type === "Declaration" || node.type === "ArithmeticCommand";
    return (
      !invocation || departure !== undefined || /^(break|continue|true|:|false|sleep)$/.test(invocation.name ?? "")
    );
  };
  return last.announces || last.results.every(({ leaves }) => leaves) || [last, ...visitsInside(last)].some(reacts);
}

function escapes(failure: Outcome): boolean {
  const canFail = hasCause(failure, Cause.work | Cause.preparation) || programOf(failure.visit)?.name === "cd";
  if (!failure.failed || !canFail || !failure.uses.some(({ kind }) => kind === "and")) return false;
  return !isNoticed(failure, "and") || repeatingLoop(failure, "and") !== undefined;
}
