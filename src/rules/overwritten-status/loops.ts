import type { Flow, Outcome } from "../../flow/facts.js";
import { restsOnUnknownPipefail } from "../../flow/queries/behaviour.js";
import { findUse, repeatingLoop } from "../../flow/queries/fate.js";
import { enclosingLoop, goesThroughItems, isThenBranch } from "../../flow/queries/tree.js";
import type { For, While } from "../../syntax/tree.js";
import { blame, place } from "../describe.js";
import type { Candidate } from "../rule.js";

/** A failure in a loop whose status, which is that of its last iteration, is relied on. */
export function lostInLoop(failure: Outcome, flow: Flow): Candidate<"loop"> | undefined {
  const { visit } = failure;
  const loop = enclosingLoop(visit.node) && repeatingLoop(failure, "and");
  if (!loop || !goesThroughItems(loop.node as For | While)) return undefined;
  if (restsOnUnknownPipefail(visit) || isThenBranch(loop.node.parent)) return undefined;
  const check = findUse([failure], "condition", "or", "read");
  const use = check ?? findUse([failure], "result");
  if (!use) return undefined;
  return {
    node: visit.node,
    messageId: "loop",
    data: { command: blame(failure) },
    related: [
      place(loop.node, "the loop's status is that of its last iteration", flow),
      place(check?.node, "it is relied on here", flow),
    ],
    failure,
    reliance: { kind: check ? "tested" : "result", node: use.node, visit: loop },
    group: loop.node,
    remedy: { kind: "stop-at", failures: [failure] },
    about: [visit.node],
  };
}
