import {
  isCleanup,
  isEstablished,
  isInert,
  isLightHelper,
  isLikely,
  isMessage,
  isSilenced,
  isVerifier,
  passesArguments,
  runsArguments,
} from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Frame, type Outcome, type Use, type Visit } from "../../flow/facts.js";
import { culpritOf, findUse, isNoticed, precedingFailures, searchOnward } from "../../flow/queries/fate.js";
import { visitsOfType } from "../../flow/queries/lookup.js";
import { isLoggerName, isPredicateName } from "../../flow/wording.js";
import type { Node } from "../../syntax/tree.js";
import type { RuleContext } from "../rule.js";
import { blame, describe, describeNode, place } from "../support/describe.js";
import { contains, isThenBranch, soleAssignment } from "../support/tree.js";
import { type MessageId, droppable, stopOnFailure, isVerdict } from "./dropped.js";

function isAfterthought(visit: Visit): boolean {
  const isSmallHelper = visit.callees.length > 0 && visit.callees.every(isLightHelper);
  return visit.invocation !== undefined && (isCleanup(visit) || isInert(visit) || isSmallHelper) && !isVerdict(visit);
}

/** A function, script, group or subshell, and the statuses that it can end with. */
interface Body {
  node: Node;
  frame: Frame;
  statuses: readonly Outcome[];
}

function reliance({ node, frame }: Body, ends: readonly Outcome[]): Use | undefined {
  const isOutside = (use: Use, outcome: Outcome): boolean =>
    outcome.visit.scope.frame !== frame || !contains(node, use.node);
  const tests = (use: Use): boolean => /^(condition|or|and|read)$/.test(use.kind);
  return searchOnward(ends, (outcome) => outcome.uses.find((use) => tests(use) && isOutside(use, outcome)));
}

/** The last work of a body, with nothing after it but messages and cleanup. */
export function checkTail(body: Body, { flow, strict, report }: RuleContext<MessageId>): void {
  const { node } = body;
  const isGuarded = node.type !== "FunctionDefinition" && node.type !== "Script";
  const trails = (visit: Visit): boolean =>
    isAfterthought(visit) || (isGuarded && isInert(visit) && soleAssignment(visit.node) !== undefined);
  const ends = body.statuses.filter(({ visit }) => trails(visit));
  if (ends.length === 0 || (node.type === "FunctionDefinition" && isPredicateName(node.name))) return;
  for (const failure of precedingFailures(ends, trails)) {
    const { visit, replacedBy: overwriter } = failure;
    if (!overwriter || !contains(node, visit.node)) continue;
    const wraps = runsArguments(visit) && node.type === "FunctionDefinition" && !isMessage(overwriter);
    const isLost = wraps
      ? !isNoticed(failure, "maybe-errexit") && !isSilenced(visit)
      : droppable(visit, Cause.work) && !isNoticed(failure);
    if (!isLost) continue;
    const use = reliance(body, ends);
    // A runner of many tests may keep its own count, and report it at the end.
    const reportsOwnResult = !use && /report|summary|result/i.test(overwriter.invocation?.name ?? "");
    const isMinorStep = visit.callees.length > 0 && (!isLikely(failure) || isLoggerName(visit.invocation?.name ?? ""));
    if (!strict && !wraps && (reportsOwnResult || isMinorStep)) continue;
    const isWrapped = node.type === "Script" && passesArguments(visit) && isEstablished(failure);
    if (!wraps && !use && !(findUse(ends, "result") && (strict || isVerifier(culpritOf(failure)) || isWrapped)))
      continue;
    const tidiesUp = precedingFailures(ends, isMessage).every((other) => other !== failure);
    report({
      node: visit.node,
      messageId: "tail",
      data: { command: blame(failure), outer: describeNode(node), overwriter: describe(ends[0]?.visit ?? overwriter) },
      related: [
        place(overwriter.node, "this replaces the status", flow),
        place(use?.node, "the result is relied on here", flow),
      ],
      repairs: [
        tidiesUp || node.type === "Group" || node.type === "Case"
          ? undefined
          : stopOnFailure(failure, use !== undefined),
      ],
      about: [visit.node],
    });
  }
}

export function bodiesOf(flow: Flow): Body[] {
  const shells = flow.subshells.flatMap(({ kind, success }) =>
    kind === "shell" ? (success?.sources[0]?.visit.scope.frame ?? []) : [],
  );
  const frames = new Set([flow.main, ...[...flow.frames.values()].flat(), ...shells]);
  const bodies: Body[] = [...frames]
    .filter(({ kind }) => kind === "function" || kind === "shell" || (kind === "main" && flow.setup.kind === "program"))
    .map((frame) => ({ node: frame.node, frame, statuses: frame.returns }));
  for (const { node, scope, results, subshells } of visitsOfType(flow, "Group", "Subshell", "Case")) {
    // In `test && { ...; } || { ...; }` the `||` is meant as an `else`.
    if (scope.guard?.operand !== node || isThenBranch(node)) continue;
    bodies.push({
      node,
      frame: scope.frame,
      statuses: node.type === "Subshell" ? (subshells.at(-1)?.success?.sources ?? []) : results,
    });
  }
  return bodies;
}
