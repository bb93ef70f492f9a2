import type { Flow, Frame, Outcome, Visit } from "../../flow/facts.js";
import { factsAt, isTask, isWork, programOf } from "../../flow/queries/behaviour.js";
import { overwriterOf } from "../../flow/queries/fate.js";
import { checkedTwinOf, successClaimAfter } from "../../flow/queries/handlers.js";
import { isStatement } from "../../flow/queries/tree.js";
import { append, scriptOf } from "../../flow/script-index.js";
import { isCheckerName } from "../../flow/wording.js";
import { blame, describe, place } from "../describe.js";
import type { Candidate } from "../rule.js";
import { isTaken, settlesResult } from "./dropped.js";

const MAX_RELATED = 5;

/** Whether every command's failure is meant to count: in a build step, or in text that one hands to another shell. */
function isJob({ kind }: Frame, flow: Flow): boolean {
  return kind === "shell" || (kind === "main" && isTask(flow));
}

function awaitsJob({ invocation }: Visit): boolean {
  return invocation?.name === "wait" && invocation.args.length > 0;
}

/** In a plain script without errexit, something has to show that this status was meant to count. */
function isAtStake({ visit }: Outcome, flow: Flow): boolean {
  const { scope, settings } = visit;
  if (isJob(scope.frame, flow) || settings.setAt.errexit !== undefined) return true;
  if (isStatement(visit.node) && (checkedTwinOf(visit) ?? successClaimAfter(visit))) return true;
  const { startedBy } = flow.setup;
  const purpose = factsAt(visit)?.purpose;
  const delivers = startedBy?.statusMatters === true && (purpose === "build" || purpose === "publish");
  return (
    purpose === "verdict" ||
    awaitsJob(visit) ||
    (scope.frame === flow.main && (delivers || startedBy?.dropsShebangOptions === true))
  );
}

/** Failures that the next command replaces. Those of one body are one mistake. */
export function lostInSequence(failures: readonly Outcome[], flow: Flow): Candidate<"sequence" | "paused">[] {
  const lost = failures.filter((failure) => {
    if (!isWork(failure) || failure.visit.node.type === "Subshell" || !isAtStake(failure, flow)) return false;
    const overwriter = !isTaken(failure, "and") && overwriterOf(failure);
    const { node, scope } = failure.visit;
    // The last command of an inner shell does fail that shell.
    if (overwriter && scope.frame.kind === "shell" && scriptOf(overwriter.node) !== scriptOf(node)) return false;
    return (
      overwriter &&
      !settlesResult(overwriter) &&
      !isCheckerName(programOf(overwriter)?.known === false ? (overwriter.invocation?.name ?? "") : "")
    );
  });
  const byBody = new Map<object, Outcome[]>();
  for (const failure of lost)
    append(byBody, failure.visit.settings.setAt.errexit ?? failure.visit.scope.frame.node, failure);
  return [...byBody].flatMap(([group, all]) =>
    all.map((failure, at) => {
      const { node, settings, scope } = failure.visit;
      const overwriter = overwriterOf(failure) as Visit;
      const pause = settings.setAt.errexit;
      const later = all.slice(at + 1, at + 1 + MAX_RELATED);
      return {
        node,
        messageId: pause ? "paused" : "sequence",
        data: {
          command: blame(failure),
          overwriter: describe(overwriter),
          ...(scope.frame.kind === "shell" && { unit: "shell" }),
        },
        related: [
          pause && "type" in pause ? place(pause, "errexit is turned off here", flow) : undefined,
          place(overwriter.node, "this replaces the status", flow),
          ...later.map(({ visit }) => place(visit.node, "this failure is lost too", flow)),
        ],
        failure,
        reliance:
          isJob(scope.frame, flow) ||
          flow.setup.startedBy?.statusMatters ||
          (awaitsJob(failure.visit) && awaitsJob(overwriter))
            ? { kind: "result", node: scope.frame.node, visit: overwriter }
            : undefined,
        group,
        remedy: { kind: "stop-at", failures: all },
        about: [node],
      } as const satisfies Candidate;
    }),
  );
}
