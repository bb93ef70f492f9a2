import {
  isCleanup,
  isEstablished,
  isInert,
  isLightHelper,
  isLikely,
  isMessage,
  isSerious,
  isSilenced,
  isTask,
  isVerifier,
  programOf,
  restsOnUnknownPipefail,
  runsArguments,
} from "../flow/behaviour.js";

import { Cause, type Flow, type Frame, type Outcome, type Use, type Visit } from "../flow/facts.js";
import { culpritOf, failureOf, findUse, hasCause, isNoticed } from "../flow/fate.js";
import { overwriterOf, precedingFailures, repeatingLoop, searchOnward } from "../flow/fate.js";
import { visitsNamed, visitsOfType } from "../flow/lookup.js";
import { isLoggerName, isPredicateName, outputOf } from "../flow/wording.js";
import type { Command, Node } from "../syntax/tree.js";
import type { Repair } from "./finding.js";
import { createRule, type RuleContext } from "./rule.js";
import { blame, describe, describeNode, place } from "./support/describe.js";
import { addHandler, leaveKeyword, repair, suggestion } from "./support/edits.js";
import { enableOption } from "./support/pipefail.js";
import { isNeededLater, preparesLaterWork } from "./support/needed-later.js";
import {
  contains,
  enclosingLoop,
  isStatement,
  isThenBranch,
  nextStatement,
  soleAssignment,
  textOf,
} from "./support/tree.js";

type MessageId = "sequence" | "loop" | "tail";

const MAX_RELATED = 5;
const TEST_RUNNERS = ["make", "npm", "yarn", "pnpm", "go", "cargo", "mvn", "gradle", "dotnet", "pytest", "tox"];

/** errexit is off here, and not because the author turned it off for this stretch. */
function isUnprotected({ settings, scope }: Visit): boolean {
  const isOff = settings.errexit === "off" || (settings.errexit === "unknown" && scope.guard !== undefined);
  return isOff && !settings.errexitDropped && !settings.setAt.errexit && scope.trapped === undefined;
}

/** A statement whose failure is its own, and is not made up for by a look at its result. */
function droppable(visit: Visit, causes: number): Outcome | undefined {
  const { node, scope } = visit;
  const failure = failureOf(visit);
  if (
    !failure ||
    !hasCause(failure, causes) ||
    !isUnprotected(visit) ||
    (node.type === "Subshell" && !isStatement(node))
  )
    return undefined;
  if (scope.subshell && scope.subshell.kind !== "parentheses" && scope.subshell.node.type !== "While") return undefined;
  if (hasCause(failure, Cause.work) ? !isSerious(failure) : isSilenced(visit)) return undefined;
  return soleAssignment(node) || visit.handling?.failures.some(isSerious) ? undefined : failure;
}

function stopOnFailure(failure: Outcome, safe: boolean): Repair | undefined {
  const keyword = leaveKeyword(failure.visit);
  const { node } = failure.visit;
  const whole =
    node.parent?.type === "AndOr" && node.parent.operators.every(({ text }) => text === "&&") ? node.parent : node;
  return repair(`Add \`|| ${keyword}\``, safe && whole === node, addHandler(whole, keyword));
}

/** A `while` loop that does not read a list is retrying or waiting, so its earlier failures are expected. */
function goesThroughItems({ node }: Visit, flow: Flow): boolean {
  return node.type !== "While" || node.condition.some((command) => /\bread\b/.test(textOf(command, flow)));
}

/** `work && break` or `work && exit 0`: a failure is the reason to try something else. */
function isAttempt({ node }: Visit): boolean {
  const last = node.parent?.type === "AndOr" ? node.parent.operands.at(-1) : undefined;
  return last?.type === "Simple" && /^(break|continue|exit|return)$/.test(last.words[0]?.literal ?? "");
}

function hasWorkBefore({ node, previous }: Visit): boolean {
  return previous.some(({ visit, cause }) => cause === Cause.work && enclosingLoop(visit.node) === enclosingLoop(node));
}

/** Gives the loop when it reports one. */
function checkLoop(visit: Visit, { flow, strict, report }: RuleContext<MessageId>): Node | undefined {
  const installs = isTask(flow) && /^(chmod|chown)$/.test(visit.invocation?.name ?? "") && !hasWorkBefore(visit);
  const failure = droppable(visit, installs ? Cause.preparation : Cause.work);
  const loop = failure && repeatingLoop(failure, "and");
  if (!failure || !loop || !goesThroughItems(loop, flow) || isAttempt(visit)) return undefined;
  const mayNeverFail = programOf(visit)?.name !== undefined && !(isEstablished(failure) && isLikely(failure));
  if (restsOnUnknownPipefail(visit) || isThenBranch(loop.node.parent) || (!strict && !isTask(flow) && mayNeverFail))
    return undefined;
  const check = findUse([failure], "condition", "or", "read");
  const isResult = findUse([failure], "result") !== undefined && flow.setup.kind !== "tolerated-task";
  if (!check && !(isResult && (strict || isTask(flow) || isVerifier(culpritOf(failure))))) return undefined;
  report({
    node: visit.node,
    messageId: "loop",
    data: { command: blame(failure) },
    related: [
      place(loop.node, "the loop's status is that of its last iteration", flow),
      place(check?.node, "it is relied on here", flow),
    ],
    repairs: [stopOnFailure(failure, false)],
    about: [visit.node],
  });
  return loop.node;
}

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

/** In a build step every command's failure is meant to count. */
function checkTask(loops: ReadonlySet<Node | undefined>, { flow, strict, report }: RuleContext<MessageId>): void {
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
    const showsLater = (): boolean => isNeededLater(visit, flow) || preparesLaterWork(failure, flow);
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
function checkTestRuns({ flow, report }: RuleContext<MessageId>): void {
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

function isAfterthought(visit: Visit): boolean {
  const isSmallHelper = visit.callees.length > 0 && visit.callees.every(isLightHelper);
  return visit.invocation !== undefined && (isCleanup(visit) || isInert(visit) || isSmallHelper) && !isVerdict(visit);
}

/** A closing `true` or `exit 1` says that the result is settled, whatever came before. */
function isVerdict({ invocation, departure }: Visit): boolean {
  return /^(true|:|false)$/.test(invocation?.name ?? "") || departure?.form === "constant";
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
function checkTail(body: Body, { flow, strict, report }: RuleContext<MessageId>): void {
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
    if (!wraps && !use && !(findUse(ends, "result") && (strict || isVerifier(culpritOf(failure))))) continue;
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

function bodiesOf(flow: Flow): Body[] {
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

export default createRule<MessageId>({
  id: "overwritten-status",
  summary: "A later command replaces the status of the work whose result is relied on.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    sequence: {
      message:
        "If {{command}} fails, this {{unit}} can still succeed: {{overwriter}} runs next and replaces the status.",
      advice: "Join the commands with `&&`, or start with `set -e`.",
    },
    loop: {
      message: "A failure of {{command}} counts only in the loop's last iteration.",
      advice: "Add `|| exit`, or record the failure in a variable and exit with it after the loop.",
    },
    tail: {
      message: "If {{command}} fails, {{outer}} still succeeds: its status is that of {{overwriter}}.",
      advice: 'Save the status (`rc=0; command || rc=$?`), and end with `return "$rc"` or `exit "$rc"`.',
    },
  },
  check(context) {
    const { flow } = context;
    const loops = new Set<Node>();
    for (const visit of flow.visits) {
      const loop = isUnprotected(visit) && enclosingLoop(visit.node) ? checkLoop(visit, context) : undefined;
      if (loop) loops.add(loop);
    }
    if (flow.setup.kind === "task") checkTask(loops, context);
    for (const body of bodiesOf(flow)) checkTail(body, context);
    if (flow.setup.kind === "program") checkTestRuns(context);
  },
});
