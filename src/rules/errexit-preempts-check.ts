import { Cause, type Flow, type Outcome, type StatusRead, type Visit } from "../flow/facts.js";
import {
  factsAt,
  isMessage,
  isTestVisit,
  isWork,
  onlyLooks,
  programOf,
  restsOnUnknownPipefail,
  silencesOnlyErrors,
} from "../flow/queries/behaviour.js";
import { emptinessCheck, printsCount } from "../flow/queries/emptiness.js";
import { failureOf, fatalAt, rootsOf } from "../flow/queries/fate.js";
import { visitsInside } from "../flow/queries/onward.js";
import { soleAssignment, textOf } from "../flow/queries/tree.js";
import { append } from "../flow/script-index.js";
import type { Node } from "../syntax/tree.js";
import { blame, describe, optionPlace, place, quote } from "./describe.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "status" | "empty" | "failed";

export default createRule<MessageId>({
  id: "errexit-preempts-check",
  summary: "errexit stops the script before the check that was written for the failure.",
  shellcheck: [],
  messages: {
    status: {
      message: "This {{status}} is always 0: if {{command}} fails, errexit ends the {{unit}} before it gets here.",
      advice: "Write `if ! command`, or `rc=0; command || rc=$?`.",
      harm: "dies",
    },
    empty: {
      message: "When {{when}}, {{command}} fails, and errexit ends the {{unit}} here, before the check of {{name}}.",
      advice: "Add `|| true` to the assignment.",
      harm: "dies",
    },
    failed: {
      message: "If {{command}} fails, errexit ends the {{unit}} here, before the check of {{name}}.",
      advice: "Add `|| true` to the assignment, or handle the failure there with `||`.",
      harm: "dies",
    },
  },
  check({ flow, report }) {
    const readsOf = new Map<Node, StatusRead[]>();
    for (const read of [...flow.statusReads, ...flow.pipeStatusReads]) append(readsOf, read.node, read);
    // A function that is also called from a condition needs its check there.
    for (const reads of readsOf.values())
      if (reads.every(preemptedCommand)) report(deadRead(reads[0] as StatusRead, flow));
    for (const { owner, kind } of flow.subshells) if (kind === "substitution") report(deadCheck(owner, flow));
  },
});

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

function deadRead(read: StatusRead, flow: Flow): Candidate<MessageId> | undefined {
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

/** `value=$(grep ...)`, and then a test of whether it is empty. */
function deadCheck(visit: Visit, flow: Flow): Candidate<MessageId> | undefined {
  const { node } = visit;
  const name = visit.stops === "on" && node.type === "Simple" ? soleAssignment(node)?.name : undefined;
  const failure = name === undefined ? undefined : failureOf(visit);
  if (
    name === undefined ||
    !failure ||
    !fatalAt(failure) ||
    flow.visitsOf.get(node)?.some(({ stops }) => stops !== "on")
  )
    return;
  const roots = rootsOf(failure, false).filter(
    (root) => programOf(root) && !isTestVisit(root) && !restsOnUnknownPipefail(root),
  );
  const expected = roots.findLast((root) => factsAt(root)?.benign);
  const subject =
    expected ??
    roots.find((root) => isWork(failureOf(root))) ??
    roots.find((root) => silencesOnlyErrors(root) || onlyLooks(root));
  const check = subject && emptinessCheck(visit, name, visitsInside(visit).some(printsCount) ? "0" : "");
  if (!check) return undefined;
  return {
    node,
    messageId: expected ? "empty" : "failed",
    data: { command: describe(subject), name: quote(name), when: factsAt(expected)?.benign?.when ?? "" },
    related: [place(check.node, "the check that is cut off", flow), optionPlace("errexit", visit, flow)],
    failure,
    subject,
    check,
    remedy: { kind: "waive", visit, failure },
    about: [node, subject.node],
  };
}
