import { Cause, type Flow, type Visit } from "../../flow/facts.js";
import { isMessage, visitNear } from "../../flow/queries/behaviour.js";
import { findUse, hasCause } from "../../flow/queries/fate.js";
import { operatorBefore, previousStatement } from "../../flow/queries/tree.js";
import { soundsIdle } from "../../flow/wording.js";
import { giveStatus } from "../remedy.js";
import type { Candidate } from "../rule.js";

export type ReturnMessageId = "benign" | "skip";

function isHandledSomewhere({ node }: Visit, flow: Flow): boolean {
  const visits = flow.visitsOf.get(node) ?? [];
  return visits.some(({ results }) => findUse(results, "condition", "or", "and", "waived", "read"));
}

/** A function that returns a failure when it has nothing to do. */
export function idleReturn(visit: Visit, flow: Flow): Omit<Candidate<ReturnMessageId>, "node"> | undefined {
  const { node, departure, previous, announced } = visit;
  if (departure?.keyword !== "return" || isHandledSomewhere(visit, flow)) return undefined;
  const before = visitNear(visit, previousStatement(node), flow);
  if (departure.code && !announced && before?.invocation && isMessage(before) && soundsIdle(before.invocation)) {
    return { messageId: "benign", remedy: giveStatus(visit, "0", "Return 0") };
  }
  // `[ -f optional ] || return` hands on the test's 1.
  const followsGuard = previous.every(
    ({ cause, visit: asked }) =>
      !hasCause({ cause }, Cause.work) &&
      asked.callees.every(({ doesWork }) => !doesWork) &&
      !/^(cd|source|\.)$/.test(asked.invocation?.name ?? "") &&
      cause !== Cause.preparation &&
      cause !== Cause.chore,
  );
  if (departure.form !== "bare" || operatorBefore(node) !== "||" || !followsGuard) return undefined;
  return { messageId: "skip", remedy: giveStatus(visit, "0", "Return 0") };
}
