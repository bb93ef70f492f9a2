import { isCleanup, isMessage, isWrite } from "../../flow/queries/behaviour.js";
import { Cause, type Visit } from "../../flow/facts.js";
import { failureOf, hasCause } from "../../flow/queries/fate.js";
import { isLookup } from "../../commands/invocation.js";
import { messageText, soundsGrave } from "../../flow/wording.js";
import type { Report } from "../rule.js";

export type MessageId =
  "afterMessage" | "onlyAnnounced" | "onlyCleaned" | "onlyLogged" | "break" | "retries" | "wrapper" | "stillZero";
export type Found = Report<MessageId> | undefined;

export function isGrave({ invocation }: Visit): boolean {
  return invocation !== undefined && soundsGrave(invocation);
}

function changesCourse(visit: Visit, allowsLookups: boolean): boolean {
  const { invocation, node, departure } = visit;
  if (departure || node.type !== "Simple") return false;
  // After `read`, a person has seen the message.
  if (!invocation || isWrite(visit) || invocation.name === "read") return true;
  if (isMessage(visit)) return /warn|continu|skip|ignor/i.test(messageText(invocation));
  return hasCause(failureOf(visit), Cause.work) && !isCleanup(visit) && !(allowsLookups && isLookup(invocation));
}

/** Whether an error message is followed, up to `visit`, by a record of it, a word that it is tolerated, or other work. */
export function isFollowedUp(announcement: Visit, visit: Visit, allowsLookups: boolean): boolean {
  const { visits } = visit.scope.frame;
  const to = visits.lastIndexOf(visit);
  return visits
    .slice(visits.lastIndexOf(announcement, to) + 1, to + 1)
    .some((each) => changesCourse(each, allowsLookups));
}
