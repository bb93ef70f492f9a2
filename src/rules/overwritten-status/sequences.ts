import { isCleanup, isLikely, isVerifier } from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Outcome, type Visit } from "../../flow/facts.js";
import { culpritOf, findUse, isNoticed, overwriterOf } from "../../flow/queries/fate.js";
import { commandLine } from "../../commands/invocation.js";
import { visitsNamed } from "../../flow/queries/lookup.js";
import { outputOf } from "../../flow/wording.js";
import type { Command, Node } from "../../syntax/tree.js";
import type { RuleContext } from "../rule.js";
import { blame, describe, place } from "../support/describe.js";
import { suggestion } from "../support/edits.js";
import { enableOption } from "../support/pipefail.js";
import { isNeededLater, preparesLaterWork } from "../support/needed-later.js";
import { enclosingLoop, nextStatement, textOf } from "../support/tree.js";
import { type MessageId, droppable, stopOnFailure, isAttempt, isVerdict } from "./dropped.js";

const MAX_RELATED = 5;
const TEST_RUNNERS = ["make", "npm", "yarn", "pnpm", "go", "cargo", "mvn", "gradle", "dotnet", "pytest", "tox"];

/** `git clone URL dir; cd dir || exit`: the check of the next command stands for both. */
function isVerifiedNext({ node }: Visit, flow: Flow): boolean {
  const next = nextStatement(node);
  const isChecked = next?.type === "AndOr" && next.operators[0]?.text === "||";
  return isChecked && /^(cd|test|\[) |\b(sha\d+sum|md5sum|gpg)\b/.test(textOf(next.operands[0] ?? next, flow));
}

/** A step that saves a status, or says `|| true`, has had its failures thought about. */
function isManaged(flow: Flow): boolean {
  const waives = ({ results }: Visit): boolean =>
    results.some(({ uses }) => uses.some(({ kind }) => kind === "waived"));
  return flow.definitions.length > 0 || flow.visits.some(waives);
}

function isWorthStoppingFor(failure: Outcome, isManagedStep: boolean): boolean {
  const culprit = culpritOf(failure);
  const { known, name, args } = culprit.invocation ?? {};
  if (args?.some(({ literal }) => literal === "clean")) return false;
  if (isVerifier(culprit)) return true;
  return (
    !isManagedStep &&
    (known === true || name === undefined || isLikely(failure) || enclosingLoop(culprit.node) !== undefined)
  );
}

/** What makes one call of these fail, a lost server or a missing object, makes the step's last call fail too. */
function endsWithSameClient(failure: Outcome, { main }: Flow): boolean {
  const { invocation } = culpritOf(failure);
  const name = invocation?.name;
  return (
    invocation !== undefined &&
    /^(kubectl|oc|systemctl) |^apt(-get)? .*update/.test(commandLine(invocation)) &&
    !enclosingLoop(failure.visit.node) &&
    main.returns.some((last) => last.failed && last !== failure && culpritOf(last).invocation?.name === name)
  );
}

/** In a build step every command's failure is meant to count. */
export function checkTask(
  loops: ReadonlySet<Node | undefined>,
  { flow, strict, report }: RuleContext<MessageId>,
): void {
  const isManagedStep = isManaged(flow);
  const dropped = flow.visits.flatMap((visit) => {
    const failure = visit.scope.frame.kind === "function" ? undefined : droppable(visit, Cause.work);
    const overwriter = failure && visit.node.type !== "Subshell" && !isNoticed(failure, "and") && overwriterOf(failure);
    if (
      !overwriter ||
      isAttempt(visit) ||
      isVerdict(overwriter) ||
      isVerifiedNext(visit, flow) ||
      loops.has(enclosingLoop(visit.node))
    )
      return [];
    const showsLater = (): boolean =>
      isNeededLater(visit, flow) || preparesLaterWork(failure, flow) || endsWithSameClient(failure, flow);
    return strict || (isWorthStoppingFor(failure, isManagedStep) && !showsLater()) ? [failure] : [];
  });
  const [first, ...others] = dropped;
  if (!first) return;
  const overwriter = overwriterOf(first) as Visit;
  const tidiesUp = flow.visits.some((visit) => visit.node.start > first.visit.node.start && isCleanup(visit));
  report({
    node: first.visit.node,
    messageId: "sequence",
    data: { command: blame(first), overwriter: describe(overwriter) },
    related: [
      place(overwriter.node, "this replaces the status", flow),
      ...others.slice(0, MAX_RELATED).map(({ visit }) => place(visit.node, "this failure is lost too", flow)),
    ],
    repairs: [
      others.length > 0
        ? suggestion("Stop at the first failure", enableOption("-e", first.visit.node, flow))
        : undefined,
      stopOnFailure(first, !tidiesUp && first.visit.scope.subshell === undefined),
    ],
    about: [first.visit.node],
  });
}

/** A script that runs a project's tests has no other way to tell their result. */
export function checkTestRuns({ flow, report }: RuleContext<MessageId>): void {
  for (const visit of visitsNamed(flow, ...TEST_RUNNERS)) {
    const failure = isVerifier(visit) && !visit.scope.frame.assumed && droppable(visit, Cause.work);
    const overwriter =
      failure && !isNoticed(failure) && outputOf(visit.node as Command) === "inherited" && overwriterOf(failure);
    if (
      !overwriter ||
      isVerdict(overwriter) ||
      findUse([failure], "printed") ||
      visit.scope.frame.callers.some(isCleanup)
    )
      continue;
    report({
      node: visit.node,
      messageId: "sequence",
      data: { command: blame(failure), overwriter: describe(overwriter) },
      related: [place(overwriter.node, "this replaces the status", flow)],
      repairs: [stopOnFailure(failure, false)],
      about: [visit.node],
    });
  }
}
