import { isMessage, isReached, isTestFile, programOf, restsOnUnknownPipefail } from "../flow/queries/behaviour.js";
import { type Comparison, comparisonOf, holdsFor, separatesZero } from "../flow/comparison.js";
import { Cause, type Flow, type Outcome, type StatusRead, type Visit } from "../flow/facts.js";
import { failureOf, fatalAt, hasCause, originsOf } from "../flow/queries/fate.js";
import { commandLine, isGrep } from "../commands/invocation.js";
import { statusReadsOf, variableReadsNamed } from "../flow/queries/lookup.js";
import { append } from "../flow/script-index.js";
import type { Command, Node, Parameter } from "../syntax/tree.js";
import type { Repair } from "./finding.js";
import { createRule, type RuleContext } from "./rule.js";
import { blame, describe, optionPlace, place, quote } from "./support/describe.js";
import { addHandler, declare, freshName, insertBefore, repair } from "./support/edits.js";
import { emptinessCheck } from "./support/emptiness.js";
import { useVariable } from "./support/saved-status.js";
import { enclosing, isInNextStatement, nextStatement, soleAssignment, textOf } from "./support/tree.js";

type MessageId = "status" | "empty" | "differs";

/** Questions that fail just when they print nothing. */
const FAILS_WHEN_EMPTY = /^(command|which|type|pgrep|pidof|getent|git|compgen|lsof)$/;

const ALWAYS_INSTALLED = /^(which|command -v) (sed|awk|grep|cat|sh|bash)$/;

/** Questions that fail just when they print something. */
const COMPARES = /^(diff|cmp)$/;

/** A success whose command could only have failed by ending the shell through errexit. */
function isOnlyWayOn({ failed, visit }: Outcome): boolean {
  if (failed || visit.stops !== "on" || isMessage(visit)) return false;
  const abortsInside = visit.callees.some(({ exits }) =>
    exits.some(({ leaves, cause }) => leaves === "errexit" && cause & Cause.work),
  );
  return abortsInside || failureOf(visit)?.uses.some(({ kind }) => kind === "errexit") === true;
}

function preemptedCommand({ outcomes }: StatusRead): Visit | undefined {
  return outcomes.every(isOnlyWayOn) ? outcomes[0]?.visit : undefined;
}

function isInSentence({ parent }: Parameter): boolean {
  return parent.type === "Word" && parent.parts.some((part) => part.type === "Text" && part.value.includes(" "));
}

/** `exit "$rc"` or `[ "$rc" -eq 0 ] || exit "$rc"`, as the next thing to run. */
function onlyLeavesNext(node: Node, flow: Flow): boolean {
  const next = nextStatement(node);
  if (!next) return /^(If|Case)$/.test(node.parent?.type ?? "") && onlyLeavesNext(node.parent as Node, flow);
  const isGuarded = next.type === "AndOr" && next.operands.length === 2 && comparisonOf(next.operands[0] as Command);
  return flow.visitsOf.get(isGuarded ? (next.operands[1] as Command) : next)?.[0]?.departure !== undefined;
}

/** Whether all that the check would do on failure is what errexit does anyway. */
function isRedundant({ reader, purpose, node }: StatusRead, flow: Flow): boolean {
  if (purpose === "returned" || purpose === "printed") return true;
  if (purpose === "saved") {
    const name = enclosing(node, "Assignment")?.name;
    return onlyLeavesNext(reader.node, flow) || (variableReadsNamed(flow, name ?? "").length === 0 && !flow.isLibrary);
  }
  // A test fails either way, by errexit or by its assertion.
  if (purpose === "tested" && reader.scope.frame.kind === "test") return true;
  if (purpose === "passed")
    return isInSentence(node) || isTestFile(flow) || /assert|^eval$/i.test(reader.invocation?.name ?? "");
  const comparison = comparisonOf(reader.node as Command);
  if (!comparison || !separatesZero(comparison)) return false;
  const branch = failureBranch(reader.node as Command, comparison);
  // An `if` for success alone expects the script to go on after a failure.
  const expectsToGoOn =
    branch.length === 0 && reader.node.parent?.type === "If" && nextStatement(reader.node.parent) !== undefined;
  return (
    reader.stops === "on" ||
    (!expectsToGoOn &&
      branch.every((command) => command.type === "Simple" && flow.visitsOf.get(command)?.[0]?.departure !== undefined))
  );
}

/** Whether the script still stops at every failure once the check can see it. */
function stopsAtFailure({ reader, purpose }: StatusRead, flow: Flow): boolean {
  const comparison = purpose === "tested" ? comparisonOf(reader.node as Command) : undefined;
  const last =
    comparison && separatesZero(comparison) ? failureBranch(reader.node as Command, comparison).at(-1) : undefined;
  const visit = last && flow.visitsOf.get(last.type === "Group" ? (last.body.at(-1) ?? last) : last)?.[0];
  const dies =
    visit !== undefined && visit.callees.length > 0 && visit.callees.every(({ returns }) => returns.length === 0);
  return dies || Boolean(visit?.departure?.code) || visit?.invocation?.role === "fatal";
}

/** The commands that a test of `$?` runs on failure; the test itself where that is not plain. */
function failureBranch(test: Command, comparison: Comparison): readonly Command[] {
  const { parent } = test;
  const failsWhenTrue = !holdsFor(comparison, 0);
  if (parent.type === "If" && parent.branches.length === 1)
    return (failsWhenTrue ? parent.branches[0]?.body : parent.otherwise) ?? [];
  if (parent.type !== "AndOr" || parent.operands.length > 2) return [test];
  return (parent.operators[0]?.text === "&&") === failsWhenTrue ? parent.operands.slice(1) : [];
}

function captureStatus(command: Visit, reads: StatusRead[], flow: Flow): Repair | undefined {
  const [read] = reads as [StatusRead];
  if (!isInNextStatement(command.node, read.node) || read.outcomes.length > 1) return undefined;
  const name = freshName(flow);
  const siblings = statusReadsOf(read.outcomes[0] as Outcome, flow);
  const isQuestion = read.purpose === "tested" && failureOf(command)?.cause === Cause.answer;
  // In front of `||`, a function or group would no longer stop at its first failure.
  const keepsErrexit =
    command.node.type === "Simple" &&
    command.callees.length === 0 &&
    (command.invocation?.known ?? true) &&
    !command.subshells.some((subshell) => subshell.failure?.sources.some(({ visit }) => visit.callees.length > 0));
  return repair(
    "Save the status without tripping errexit",
    keepsErrexit && (isQuestion || stopsAtFailure(read, flow)),
    insertBefore(command.node, declare(name, "0", command), flow),
    addHandler(command.node, `${name}=$?`),
    siblings.map((each) => useVariable(each, name, flow)),
  );
}

function checkStatusReads({ flow, strict, report }: RuleContext<MessageId>): void {
  const readsOf = new Map<Node, StatusRead[]>();
  for (const read of flow.statusReads) append(readsOf, read.node, read);
  for (const reads of readsOf.values()) {
    const [read] = reads as [StatusRead];
    const command = preemptedCommand(read);
    // A function that is also called from a condition needs its check there.
    if (!command || !reads.every(preemptedCommand) || isRedundant(read, flow)) continue;
    if (!strict && !isReached(command.scope.frame)) continue;
    const failure = failureOf(command);
    report({
      node: read.node,
      messageId: "status",
      data: { command: failure ? blame(failure) : describe(command) },
      related: [place(command.node, "errexit stops the shell here", flow), optionPlace("errexit", command, flow)],
      repairs: [captureStatus(command, reads, flow)],
      about: [read.reader.node, command.node],
    });
  }
}

/** `[ -z "$value" ] && exit 1` ends the script without a word, as errexit does. */
function onlyExits(check: Node, flow: Flow): boolean {
  const { parent } = check;
  const leavesIfEmpty =
    /^(if \[+ -z [^;\n]*[;\n]\s*then|\[+ -z [^;&|]*&&|\[+ -n [^;&|]*\|\|)\s*exit( [1-9]\d*)?([;\s]+fi)?$/;
  return parent !== undefined && leavesIfEmpty.test(textOf(parent, flow));
}

function checkEmptyResults({ flow, strict, report }: RuleContext<MessageId>): void {
  for (const { owner: visit } of flow.subshells) {
    const { node } = visit;
    const failure = visit.stops === "on" && node.type === "Simple" ? failureOf(visit) : undefined;
    const name = hasCause(failure, Cause.answer) ? soleAssignment(node)?.name : undefined;
    if (
      !failure ||
      name === undefined ||
      !fatalAt(failure) ||
      !flow.visitsOf.get(node)?.every(({ stops }) => stops === "on")
    )
      continue;
    const question = originsOf(failure).find(({ visit: origin }) => {
      const program = programOf(origin);
      return (
        program?.role === "question" &&
        !restsOnUnknownPipefail(origin) &&
        !ALWAYS_INSTALLED.test(commandLine(program)) &&
        !/\| *uniq -\w*[dD]/.test(textOf(node, flow)) &&
        (isGrep(program) || COMPARES.test(program.name ?? "") || FAILS_WHEN_EMPTY.test(program.name ?? ""))
      );
    });
    const check = question && emptinessCheck(node, name, 3);
    if (!check || (!strict && (!isReached(visit.scope.frame) || onlyExits(check, flow)))) continue;
    report({
      node,
      messageId: COMPARES.test(question.visit.invocation?.name ?? "") ? "differs" : "empty",
      data: { command: describe(question.visit), name: quote(name) },
      related: [place(check, "the check that is cut off", flow), optionPlace("errexit", visit, flow)],
      repairs: [
        repair("Let the result through to the check", !hasCause(failure, Cause.work), addHandler(node, "true")),
      ],
      about: [node, question.visit.node],
    });
  }
}

export default createRule<MessageId>({
  id: "errexit-preempts-check",
  summary: "errexit stops the script before the check that was written for the failure.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    status: {
      message: "This `$?` is always 0: if {{command}} fails, errexit ends the {{unit}} before it gets here.",
      advice: "Write `if ! command`, or `rc=0; command || rc=$?`.",
    },
    differs: {
      message: "When {{command}} finds a difference, errexit ends the {{unit}} here, before the check of {{name}}.",
      advice: "Add `|| true` to the assignment.",
    },
    empty: {
      message:
        "When {{command}} finds nothing, errexit ends the {{unit}} here, before the check for an empty {{name}}.",
      advice: "Add `|| true` to the assignment.",
    },
  },
  check(context) {
    checkStatusReads(context);
    checkEmptyResults(context);
  },
});
