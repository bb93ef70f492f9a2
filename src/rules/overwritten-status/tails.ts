import type { Flow, Frame, Outcome, Use, Visit } from "../../flow/facts.js";
import {
  factsAt,
  isCleanup,
  isHelperOutOfSight,
  isInert,
  isLightHelper,
  isMessage,
  isTask,
  isWork,
  runsArguments,
} from "../../flow/queries/behaviour.js";
import { type Evidence, findUse, isNoticed, precedingFailures, searchOnward } from "../../flow/queries/fate.js";
import { visitsOfType } from "../../flow/queries/lookup.js";
import { visitsAfter } from "../../flow/queries/onward.js";
import { contains, isThenBranch, soleAssignment } from "../../flow/queries/tree.js";
import { isPredicateName } from "../../flow/wording.js";
import type { Node } from "../../syntax/tree.js";
import { blame, describe, describeNode, place } from "../describe.js";
import type { Candidate } from "../rule.js";
import { droppable, isTaken, settlesResult } from "./dropped.js";

const MAX_TRAILING = 60;

/** A function, script, group or subshell, and the statuses that it can end with. */
interface Body {
  node: Node;
  frame: Frame;
  statuses: readonly Outcome[];
}

export function bodiesOf(flow: Flow): Body[] {
  const frames = [...(isTask(flow) ? [] : [flow.main]), ...[...flow.frames.values()].flat()];
  const bodies = frames.map((frame): Body => ({ node: frame.node, frame, statuses: frame.returns }));
  for (const { node, scope, results, subshells } of visitsOfType(flow, "Group", "Subshell", "Case")) {
    // In `test && { ...; } || { ...; }` the `||` is meant as an `else`.
    if (scope.guard?.operand !== node || isThenBranch(node)) continue;
    const statuses = node.type === "Subshell" ? (subshells.at(-1)?.success?.sources ?? []) : results;
    bodies.push({ node, frame: scope.frame, statuses });
  }
  return bodies;
}

function isAfterthought(visit: Visit): boolean {
  const isSmallHelper = visit.callees.length > 0 && visit.callees.every(isLightHelper);
  const closes = /(^|[_:.-])(stop|end|finish|post|after|restore)([_:.-]|$)/.test(describe(visit).replace(/[` ]/g, "_"));
  const isHelper = visit.callees.length > 0 || isHelperOutOfSight(visit);
  const trails =
    isCleanup(visit) ||
    isInert(visit) ||
    isSmallHelper ||
    (isHelper && closes) ||
    factsAt(visit)?.purpose === "diagnostic";
  return visit.invocation !== undefined && trails && !settlesResult(visit);
}

function relianceOn({ node, frame }: Body, ends: readonly Outcome[]): Evidence | undefined {
  const tested = searchOnward(ends, ({ uses, visit }): Evidence | undefined => {
    const tests = ({ kind }: Use): boolean =>
      kind === "condition" || kind === "or" || kind === "and" || kind === "read";
    const use = uses.find((each) => tests(each) && (visit.scope.frame !== frame || !contains(node, each.node)));
    return use && { kind: "tested", node: use.node, visit, isLink: use.kind === "and" };
  });
  const result =
    findUse(ends, "result") ??
    (frame.kind === "main" && frame.callers.length === 0 ? findUse(ends, "unknown") : undefined);
  return tested ?? (result && { kind: "result", node: result.node, visit: (ends[0] as Outcome).visit });
}

/** The command that ends the body on the way on from here, and not in another branch. */
function lastAfter(from: Visit, ends: readonly Outcome[]): Visit | undefined {
  return [from, ...visitsAfter(from, MAX_TRAILING)].find((visit) => ends.some((end) => end.visit === visit));
}

/** The last work of a body, with nothing after it but messages and cleanup. */
export function lostAtEnd(body: Body, flow: Flow): Candidate<"tail">[] {
  const { node } = body;
  const isFunction = node.type === "FunctionDefinition";
  const trails = (visit: Visit): boolean =>
    isAfterthought(visit) ||
    (!isFunction && node.type !== "Script" && isInert(visit) && soleAssignment(visit.node) !== undefined);
  const ends = body.statuses.filter(({ visit }) => trails(visit));
  if (ends.length === 0 || (isFunction && isPredicateName(node.name))) return [];
  return precedingFailures(ends, trails).flatMap((failure) => {
    const { visit, replacedBy: overwriter } = failure;
    if (!overwriter || !contains(node, visit.node)) return [];
    // Whoever calls a wrapper wants the status of what it wraps.
    const wraps = isFunction && runsArguments(visit) && !isMessage(overwriter);
    const isLost = wraps ? !isNoticed(failure, "maybe-errexit") : isWork(droppable(visit)) && !isTaken(failure);
    const reliance = isLost ? relianceOn(body, ends) : undefined;
    if (!isLost || !(wraps || reliance)) return [];
    return {
      node: visit.node,
      messageId: "tail",
      data: {
        command: blame(failure),
        outer: describeNode(node),
        overwriter: describe(lastAfter(overwriter, ends) ?? overwriter),
      },
      related: [
        place(overwriter.node, "this replaces the status", flow),
        place(reliance?.kind === "tested" ? reliance.node : undefined, "the result is relied on here", flow),
      ],
      failure,
      reliance,
      remedy: { kind: "stop-at", failures: [failure] },
      group: visit.settings.setAt.errexit ?? visit.scope.frame.node,
      about: [visit.node],
    };
  });
}
