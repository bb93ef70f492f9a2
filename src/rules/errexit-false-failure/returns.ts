import { isMessage, isReached, isTestFile, isTestVisit, programOf, visitNear } from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Visit } from "../../flow/facts.js";
import { findUse } from "../../flow/queries/fate.js";
import { isDemandName, isPredicateName, messageText } from "../../flow/wording.js";
import { insert, suggestion } from "../support/edits.js";
import { operatorBefore, previousStatement } from "../support/tree.js";
import type { Found } from "./found.js";

const BENIGN = /\b(already|nothing to|no changes?|up.to.date|skipping|not needed)\b/i;

function isHandledSomewhere({ node }: Visit, flow: Flow): boolean {
  const visits = flow.visitsOf.get(node) ?? [];
  return visits.some(({ results }) => findUse(results, "condition", "or", "and", "waived", "read"));
}

/** A function that says "already done" and returns a failure, called where that ends the script. */
export function benignReturn(visit: Visit, flow: Flow): Found {
  const before = visitNear(visit, previousStatement(visit.node), flow);
  if (visit.departure?.keyword !== "return" || !visit.departure.code || visit.announced || !before?.invocation)
    return undefined;
  const text = messageText(before.invocation);

  if (
    !isMessage(before) ||
    !BENIGN.test(text) ||
    /exists?|running|in use|taken|already have|too many/i.test(text.replace(/existing/i, "")) ||
    isHandledSomewhere(visit, flow)
  )
    return undefined;
  return { messageId: "benign" };
}

/** `[ -f optional ] || return` means "nothing to do", but hands on the test's 1. */
export function skippingReturn(visit: Visit, flow: Flow): Found {
  const { node, departure, previous, scope } = visit;
  const definition = scope.frame.node;
  if (departure?.form !== "bare" || operatorBefore(node) !== "||" || definition.type !== "FunctionDefinition") return;
  const isAnswer = previous.every(
    ({ cause, visit: asked }) => cause === Cause.answer && (isTestVisit(asked) || programOf(asked)?.name === "command"),
  );
  const isDemand = isPredicateName(definition.name) || isDemandName(definition.name) || isTestFile(flow);
  if (!isAnswer || isDemand || isHandledSomewhere(visit, flow) || !isReached(scope.frame)) return undefined;
  return { messageId: "skip", repairs: [suggestion("Return 0", insert(node.end, " 0"))] };
}
