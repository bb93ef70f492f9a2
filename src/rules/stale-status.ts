import { isCleanup, isInert, isMessage, isSerious, isTestVisit, isWrite, programOf } from "../flow/behaviour.js";
import { isNoOp } from "../flow/branches.js";
import { comparisonOf } from "../flow/comparison.js";
import { Cause, type Flow, type Outcome, type StatusRead, type Visit } from "../flow/facts.js";
import { failureOf, hasCause, isNoticed, originsOf, precedingFailures } from "../flow/fate.js";
import type { Command, Hole, Node } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import type { Repair } from "./finding.js";
import { createRule, type RuleContext } from "./rule.js";
import { blame, describe, place, quote } from "./support/describe.js";
import { declare, fix, freshName, insertBefore, replace } from "./support/edits.js";
import { saveStatusEarlier, useVariable } from "./support/saved-status.js";
import { contains, findNode, isStatement, nextStatement, operatorBefore, statementOf, textOf } from "./support/tree.js";

type MessageId = "replaced" | "forced" | "noBranch" | "job" | "batsRun" | "substituted" | "shadowed";

interface Staleness {
  messageId: MessageId;
  /** The failure that the author was after. */
  wanted: Outcome;
  overwriter: Visit;
}

function testsStatus(visit: Visit): boolean {
  if (!isTestVisit(visit)) return false;
  return findNode(visit.node, (node) => node.type === "Parameter" && node.name === "?") !== undefined;
}

/** A test whose answer is known, because the read sits in the branch that it chose. */
function isDecidedTest(visit: Visit, outcomes: readonly Outcome[]): boolean {
  const failure = failureOf(visit);
  return (
    isTestVisit(visit) &&
    !(failure && outcomes.includes(failure)) &&
    failure?.uses.some(({ kind }) => kind !== "errexit") === true
  );
}

function isLogWrite(visit: Visit, flow: Flow): boolean {
  const { node } = visit;
  return /log|out/i.test(
    textOf(
      node.type === "Pipeline" ? (node.stages.at(-1) as Command) : ((node as Command).redirects.at(-1) ?? node),
      flow,
    ),
  );
}

/** Whether the author cannot have been after this command's own status. */
function saysNothing(visit: Visit, read: StatusRead, flow: Flow): boolean {
  if (isWrite(visit)) return isLogWrite(visit, flow) && read.reader.node.parent?.type !== "AndOr";
  if (isInert(visit))
    return read.outcomes.every((outcome) => !outcome.failed || outcome.visit !== visit || isMessage(visit));
  return testsStatus(visit) || isDecidedTest(visit, read.outcomes);
}

function wasWanted(failure: Outcome, read: StatusRead): boolean {
  const { visit, uses } = failure;
  if (visit.isEntry) return read.reader.scope.trapped !== undefined || read.purpose === "saved";
  if (isTestVisit(visit) || !hasCause(failure, ~Cause.opaque)) return false;
  const isHandledHere = (handling = read.reader.handling): boolean =>
    handling !== undefined &&
    (handling.failures.includes(failure) || (handling.outer !== undefined && isHandledHere(handling.outer)));
  if (uses.some(({ kind }) => kind === "condition" || kind === "or" || kind === "and")) return isHandledHere();
  return (
    hasCause(failure, Cause.work | Cause.deliberate | Cause.answer | Cause.preparation) || read.purpose !== "returned"
  );
}

function overwritten(read: StatusRead, flow: Flow): Staleness | undefined {
  const overwriter = read.outcomes[0]?.visit;
  if (!overwriter || !read.outcomes.every(({ visit }) => saysNothing(visit, read, flow))) return undefined;
  const skips = (visit: Visit): boolean =>
    isInert(visit) ||
    isTestVisit(visit) ||
    (isCleanup(visit) && !isNoticed(failureOf(visit) ?? (read.outcomes[0] as Outcome)));
  const failures = precedingFailures(read.outcomes, skips).filter((failure) => wasWanted(failure, read));
  const wanted = failures.find((failure) => hasCause(failure, Cause.work)) ?? failures[0];
  if (!wanted || (isWrite(overwriter) && (!isSerious(wanted) || isNoticed(wanted)))) return undefined;
  if (wanted.visit.isEntry && !read.reader.scope.trapped && overwriter.node.type !== "Declaration") return undefined;
  return { messageId: "replaced", wanted, overwriter };
}

/** `work; rm -f tmp; exit $?`, where nothing else has looked at the work. */
function afterCleanup(read: StatusRead): Staleness | undefined {
  const overwriter = read.outcomes[0]?.visit;
  if (!overwriter || !read.outcomes.every(({ visit }) => visit === overwriter) || !isCleanup(overwriter))
    return undefined;
  const isTemporary = /^(cd|popd|kill)$/.test(programOf(overwriter)?.name ?? "") || read.purpose !== "tested";
  if (!isStatement(overwriter.node) || (!isTemporary && !overwriter.invocation?.args[0]?.literal?.includes("f")))
    return undefined;
  const failures = precedingFailures(read.outcomes, (visit) => isCleanup(visit) || isInert(visit));
  const wanted = failures.find((failure) => isSerious(failure) && !isNoticed(failure));
  return wanted && { messageId: "replaced", wanted, overwriter };
}

/** The status is always 0 because of how the command before it is written. */
function forcedToZero(read: StatusRead): Staleness | undefined {
  const origins = read.outcomes.flatMap(originsOf);
  if (read.outcomes.some(({ failed }) => failed)) return undefined;
  for (const { visit } of origins) {
    const { node, invocation, subshells } = visit;
    const [job] = subshells;
    const [waived] = isNoOp(node as Command) && operatorBefore(node) === "||" ? visit.previous : [];
    if (waived && read.purpose !== "returned") return { messageId: "forced", wanted: waived, overwriter: visit };
    if (node.type === "Background" && job?.failure) return { messageId: "job", wanted: job.failure, overwriter: visit };
    const wrapsRun = visit.callees.some((frame) => frame.visits.some((inner) => inner.invocation?.name === "run"));
    if (visit.scope.dialect === "bats" && (invocation?.name === "run" || wrapsRun)) {
      return { messageId: "batsRun", wanted: read.outcomes[0] as Outcome, overwriter: visit };
    }
  }
  return undefined;
}

/** `if work; then ...; fi; return $?` gives 0 when the work fails. */
function afterSkippedIf(read: StatusRead): Staleness | undefined {
  const statement = statementOf(read.node);
  for (const { visit } of read.outcomes) {
    if (visit.node.type !== "If" || nextStatement(visit.node) !== statement || visit.node.branches.length > 1) continue;
    const condition = visit.scope.frame.visits.find(
      ({ node }) => node === (visit.node as typeof visit.node & { type: "If" }).branches[0]?.condition.at(-1),
    );
    const wanted = condition?.results.find((outcome) => outcome.visit.node.type !== "Not" && isSerious(outcome));
    if (wanted) return { messageId: "noBranch", wanted, overwriter: visit };
  }
  return undefined;
}

/** In `echo "$(date) status $?"`, bash gives the status of `date`. */
function afterSubstitution(read: StatusRead): Staleness | undefined {
  const { reader, outcomes } = read;
  if (outcomes.length === 0 || !outcomes.every(({ visit }) => visit === reader)) return undefined;
  const inner = outcomes.flatMap(originsOf);
  const wanted = reader.previous.find(({ failed, visit }) => failed && !visit.isEntry);
  const overwriter = inner[0]?.visit;
  const isMeant = read.purpose === "saved" || outcomes.some((outcome) => hasCause(outcome, Cause.work | Cause.answer));
  return wanted && overwriter && !isMeant ? { messageId: "substituted", wanted, overwriter } : undefined;
}

function captureInsteadOfTrue({ wanted, overwriter }: Staleness, read: StatusRead, flow: Flow): Repair | undefined {
  const list = overwriter.node.parent;
  if (
    list?.type !== "AndOr" ||
    list.operands.at(-1) !== overwriter.node ||
    overwriter.scope.subshell !== read.reader.scope.subshell
  )
    return;
  if (nextStatement(list) !== statementOf(read.node) || !contains(list, wanted.visit.node)) return undefined;
  const name = freshName(flow);
  return fix(
    "Save the status in place of `|| true`",
    insertBefore(list, declare(name, "0", overwriter), flow),
    replace(overwriter.node, `${name}=$?`),
    useVariable(read, name, flow),
  );
}

function repairOf(stale: Staleness, read: StatusRead, flow: Flow): Repair | undefined {
  if (stale.messageId === "forced") return captureInsteadOfTrue(stale, read, flow);
  if (stale.messageId === "batsRun") return fix("Use `$status`", useVariable(read, "status", flow));
  if (stale.messageId !== "replaced" && stale.messageId !== "substituted") return undefined;
  const found = saveStatusEarlier(stale.wanted, read, flow);
  // With the real status, `[ $? -eq 1 ]` after a test or a question may go another way in a good run.
  const changesAnswer = !hasCause(stale.wanted, Cause.work) && !stale.wanted.visit.isEntry;
  const comparesWithFailure = (comparisonOf(read.reader.node as Command)?.constant ?? "0") !== "0";
  return found && { ...found, safe: !changesAnswer && !comparesWithFailure };
}

/** A status expansion that the host replaces before the shell sees it. */
function checkShadowed({ flow, report }: RuleContext<MessageId>): void {
  const meansStatus = (hole: Hole): boolean => {
    const command: Node | undefined = hole.parent.parent;
    if (hole.hole.shadows?.shellText !== "$?") return true;
    if (hole.parent.type !== "Word" || hole.parent.parts.length > 1 || !command) return false;
    if (command.type === "Assignment")
      return /^(\w*_)?(rc|ret\w*|res\w*|stat\w*|err\w*|code|exit\w*|e|r|s|ec|rv)$/i.test(command.name);
    const words = command.type === "Simple" ? command.words.map(({ literal }) => literal ?? "?").join(" ") : "";
    return command.type === "Binary" || /^(exit|return) |^(\[|test) .*(-(eq|ne|[gl][te])|=) \d/.test(words);
  };
  walk(flow.script, (node) => {
    if (node.type !== "Hole" || !node.hole.shadows || !meansStatus(node)) return true;
    const { reason, shellText } = node.hole.shadows;
    const repairs = [fix("Leave the expansion to the shell", replace(node, shellText))];
    report({ node, messageId: "shadowed", data: { text: quote(node.hole.display), reason }, repairs });
    return true;
  });
}

export default createRule<MessageId>({
  id: "stale-status",
  summary: "`$?` holds the status of another command than the one that was meant.",
  preset: "recommended",
  level: "error",
  shellcheck: [2319, 2320],
  messages: {
    replaced: {
      message: "This `$?` is the status of {{overwriter}}, not of {{wanted}}.",
      advice: "Save `$?` in a variable straight after {{wanted}}, and use the variable here.",
    },
    forced: {
      message: "This `$?` is always 0: `|| true` has replaced the status of {{wanted}}.",
      advice: "Write `rc=0; command || rc=$?` to keep the status without tripping errexit.",
    },
    noBranch: {
      message: "This `$?` is 0 when {{wanted}} fails: an `if` that takes no branch succeeds.",
      advice: "Handle the failure in an `else` branch, where `$?` is still that of the condition.",
      level: "warn",
    },
    job: {
      message: "This `$?` is always 0: it only says that {{wanted}} was started in the background.",
      advice: 'Get the job\'s status with `wait "$!"`.',
    },
    batsRun: {
      message: "This `$?` is always 0: bats' `run` succeeds whatever its command does.",
      advice: "Use `$status`, where `run` puts the command's status.",
    },
    substituted: {
      message: "This `$?` is the status of {{overwriter}} in the substitution before it, not of {{wanted}}.",
      advice: "Save `$?` in a variable before this command.",
    },
    shadowed: {
      message: "{{text}} is not a status here: {{reason}}.",
      advice: "Escape the dollar sign, so that the shell expands it.",
    },
  },
  check(context) {
    const { flow, report } = context;
    for (const read of flow.statusReads) {
      const stale =
        afterSubstitution(read) ??
        forcedToZero(read) ??
        overwritten(read, flow) ??
        afterCleanup(read) ??
        afterSkippedIf(read);
      if (!stale) continue;
      const { messageId, wanted, overwriter } = stale;
      const earlier = read.reader.scope.trapped ? "the command that fired the trap" : "the command before the call";
      report({
        node: read.node,
        messageId,
        data: { overwriter: describe(overwriter), wanted: wanted.visit.isEntry ? earlier : blame(wanted) },
        related: [
          wanted.visit.isEntry || wanted.visit === overwriter
            ? undefined
            : place(wanted.visit.node, "its status is lost", flow),
          place(overwriter.node, "this sets `$?`", flow),
        ],
        repairs: [repairOf(stale, read, flow)],
        about: wanted.visit.isEntry ? [read.reader.node] : [wanted.visit.node, read.reader.node],
      });
    }
    if (flow.setup.kind !== "program" && flow.setup.kind !== "library") checkShadowed(context);
  },
});
