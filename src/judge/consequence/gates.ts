import type { Visit } from "../../flow/facts.js";
import { branchOf } from "../../flow/queries/answers.js";
import { isMessage, leavesWithFailure } from "../../flow/queries/behaviour.js";
import { visitsAfter } from "../../flow/queries/onward.js";
import { flattened, soleAssignment } from "../../flow/queries/tree.js";
import { isResultName, soundsLikeAllClear } from "../../flow/wording.js";
import type { Command, Node } from "../../syntax/tree.js";
import { note, type Trail } from "./trail.js";

function visitsOf(commands: readonly Command[], near: Visit): Visit[] {
  const wanted = new Set<Node>(flattened(commands));
  return wanted.size === 0 ? [] : visitsAfter(near, 60).filter(({ node }) => wanted.has(node));
}

function raisesFlag({ node }: Visit): boolean {
  const assignment = soleAssignment(node);
  return assignment !== undefined && isResultName(assignment.name) && assignment.value?.literal !== "0";
}

function objects(branch: Visit[]): boolean {
  return branch.some((visit) => leavesWithFailure(visit) || visit.announces || raisesFlag(visit));
}

function givesUp(branch: Visit[]): boolean {
  return branch.some(
    (visit) =>
      visit.departure?.keyword === "exit" ||
      (visit.invocation && isMessage(visit) && soundsLikeAllClear(visit.invocation)),
  );
}

/** Follows the answer that a test or a search gives for what a failure has left. */
export function followAnswer(trail: Trail, asker: Visit, answer: boolean, what: string): void {
  const taken = branchOf(asker.node, answer);
  const other = branchOf(asker.node, !answer);
  const [runs, skipped] = [visitsOf(taken.commands, asker), visitsOf(other.commands, asker)];
  if (objects(runs) || taken.failsStatement) note(trail, "rejected", asker, what);
  else if (objects(skipped) || other.failsStatement || givesUp(runs)) note(trail, "mistaken", asker, what);
  else note(trail, "tested", asker, what);
  trail.isSettled = true;
}
