import { Cause, type Flow, type Outcome, type StatusRead, type Visit } from "../../flow/facts.js";
import { isMessage } from "../../flow/queries/behaviour.js";
import { failureOf } from "../../flow/queries/fate.js";
import { textOf } from "../../flow/queries/tree.js";
import { append } from "../../flow/script-index.js";
import type { Node } from "../../syntax/tree.js";
import { blame, describe, optionPlace, place, quote } from "../describe.js";
import type { Candidate } from "../rule.js";

/** A success whose command could only have failed by ending the shell through errexit. */
function isOnlyWayOn({ failed, visit }: Outcome): boolean {
  if (failed || visit.stops !== "on" || isMessage(visit)) return false;
  const aborts = ({ leaves, cause }: Outcome): boolean => leaves === "errexit" && (cause & Cause.work) !== 0;
  const abortsInside = visit.callees.some(({ exits }) => exits.some(aborts));
  return abortsInside || failureOf(visit)?.uses.some(({ kind }) => kind === "errexit") === true;
}

function preemptedCommand({ node, outcomes, pipelines, reader }: StatusRead): Visit | undefined {
  if (node.name !== "?") {
    const [pipeline] = pipelines;
    const isFatal = pipeline?.node.type === "Pipeline" && pipeline.settings.pipefail === "on";
    return isFatal && reader.previous.every((each) => each.visit === pipeline && isOnlyWayOn(each))
      ? pipeline
      : undefined;
  }
  // An `if` without `else` adds a success of its own, and a command that cannot fail adds another.
  const preempted = outcomes.filter(isOnlyWayOn);
  const isConstant = outcomes.every((each) => preempted.includes(each) || (!each.failed && !failureOf(each.visit)));
  return isConstant ? preempted[0]?.visit : undefined;
}

function deadRead(read: StatusRead, flow: Flow): Candidate<"status"> | undefined {
  const command = preemptedCommand(read) as Visit;
  const failure = failureOf(command);
  // To leave with the status is just what errexit does.
  if (read.purpose === "returned") return undefined;
  return {
    node: read.node,
    messageId: "status",
    data: { status: quote(textOf(read.node, flow)), command: failure ? blame(failure) : describe(command) },
    related: [place(command.node, "errexit stops the shell here", flow), optionPlace("errexit", command, flow)],
    failure,
    subject: failure ? undefined : command,
    check: read.reader,
    remedy: { kind: "capture", command, read },
    about: [read.reader.node, command.node],
  };
}

/** The reads of a status that only a success can reach. */
export function deadReads(flow: Flow): (Candidate<"status"> | undefined)[] {
  const readsOf = new Map<Node, StatusRead[]>();
  for (const read of [...flow.statusReads, ...flow.pipeStatusReads]) append(readsOf, read.node, read);
  // A function that is also called from a condition needs its check there.
  const dead = [...readsOf.values()].filter((reads) => reads.every(preemptedCommand));
  return dead.map(([read]) => deadRead(read as StatusRead, flow));
}
