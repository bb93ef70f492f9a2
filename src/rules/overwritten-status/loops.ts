import {
  isEstablished,
  isLikely,
  isTask,
  isVerifier,
  programOf,
  restsOnUnknownPipefail,
} from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Visit } from "../../flow/facts.js";
import { culpritOf, findUse, repeatingLoop } from "../../flow/queries/fate.js";
import type { Node } from "../../syntax/tree.js";
import type { RuleContext } from "../rule.js";
import { blame, place } from "../support/describe.js";
import { enclosingLoop, isThenBranch, textOf } from "../support/tree.js";
import { type MessageId, droppable, stopOnFailure, isAttempt } from "./dropped.js";

/** A `while` loop that does not read a list is retrying or waiting, so its earlier failures are expected. */
function goesThroughItems({ node }: Visit, flow: Flow): boolean {
  return node.type !== "While" || node.condition.some((command) => /\bread\b/.test(textOf(command, flow)));
}

function hasWorkBefore({ node, previous }: Visit): boolean {
  return previous.some(({ visit, cause }) => cause === Cause.work && enclosingLoop(visit.node) === enclosingLoop(node));
}

/** Gives the loop when it reports one. */
export function checkLoop(visit: Visit, { flow, strict, report }: RuleContext<MessageId>): Node | undefined {
  const installs = isTask(flow) && /^(chmod|chown)$/.test(visit.invocation?.name ?? "") && !hasWorkBefore(visit);
  const failure = droppable(visit, installs ? Cause.preparation : Cause.work);
  const loop = failure && repeatingLoop(failure, "and");
  if (!failure || !loop || !goesThroughItems(loop, flow) || isAttempt(visit)) return undefined;
  const mayNeverFail = programOf(visit)?.name !== undefined && !(isEstablished(failure) && isLikely(failure));
  if (restsOnUnknownPipefail(visit) || isThenBranch(loop.node.parent) || (!strict && !isTask(flow) && mayNeverFail))
    return undefined;
  const check = findUse([failure], "condition", "or", "read");
  const isResult = findUse([failure], "result") !== undefined && flow.setup.kind !== "tolerated-task";
  if (!check && !(isResult && (strict || isTask(flow) || isVerifier(culpritOf(failure))))) return undefined;
  report({
    node: visit.node,
    messageId: "loop",
    data: { command: blame(failure) },
    related: [
      place(loop.node, "the loop's status is that of its last iteration", flow),
      place(check?.node, "it is relied on here", flow),
    ],
    repairs: [stopOnFailure(failure, false)],
    about: [visit.node],
  });
  return loop.node;
}
