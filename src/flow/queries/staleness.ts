import { hasFlag } from "../../commands/index.js";
import type { Command, If } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { comparisonOf, holdsFor, separatesZero } from "../comparison.js";
import { Cause, type Flow, type Frame, type Outcome, type StatusRead, type Visit } from "../facts.js";
import { isLoggerName, outputOf } from "../wording.js";
import {
  isCleanup,
  isInert,
  isMessage,
  isSerious,
  isSilenced,
  isTestVisit,
  isWrite,
  programOf,
  visitNear,
} from "./behaviour.js";
import { culpritOf, failureOf, hasCause, isNoticed, originsOf, precedingFailures } from "./fate.js";
import { visitsInside } from "./onward.js";
import { isNoOp } from "../words.js";

/** Why a `$?` is not the status that its author was after. */
export interface Staleness {
  kind: "replaced" | "forced" | "noBranch" | "job" | "batsRun" | "substituted";
  /** The failure that was meant. */
  wanted: Outcome;
  overwriter: Visit;
}

/** A `$?`, or the call of a function that starts by reading it. */
export type Reading = Pick<StatusRead, "reader" | "purpose" | "outcomes">;

function testsStatus(visit: Visit): boolean {
  let reads = false;
  if (isTestVisit(visit)) walk(visit.node, (node) => !(reads ||= node.type === "Parameter" && node.name === "?"));
  return reads;
}

/** A test whose answer is known, because the read is in the `if` branch that it chose. */
function isDecidedTest(visit: Visit, { outcomes, purpose }: Reading): boolean {
  const failure = isTestVisit(visit) ? failureOf(visit) : undefined;
  if (!failure || outcomes.includes(failure)) return false;
  return failure.uses.some(({ kind }) => kind === "condition" || (kind === "and" && purpose !== "returned"));
}

/** `work; if [ "$DEBUG" ]; then cat log; fi; rc=$?` */
function isOptionalDisplay(visit: Visit, { outcomes }: Reading): boolean {
  const shows =
    /^(filter|early-reader|chore)$/.test(programOf(visit)?.role ?? "") &&
    outputOf(visit.node as Command) !== "elsewhere";
  return shows && outcomes.some(({ visit: other }) => other.node.type === "If" && other.node === visit.node.parent);
}

function writesLog({ node }: Visit, flow: Flow): boolean {
  const target = node.type === "Pipeline" ? node.stages.at(-1) : (node as Command).redirects.at(-1);
  return target !== undefined && /log/i.test(flow.script.text.slice(target.start, target.end));
}

/** `test "$ok" = 0 -a $? = 0; ok=$?` keeps a tally, and `[ $? -eq 0 ] && exit $?` gives 0 either way. */
function isTestOfItsOwn(visit: Visit, { outcomes, purpose }: Reading): boolean {
  // As a statement by itself, it is there only for its status.
  if (
    visit.scope.guard?.operand !== visit.node &&
    visit.node.parent?.type !== "AndOr" &&
    visit.node.parent?.type !== "Not" &&
    purpose === "passed"
  )
    return true;
  const comparison = comparisonOf(visit.node as Command);
  if (!comparison) return purpose === "saved" && visit.node.type === "Simple";
  return (
    purpose === "returned" &&
    separatesZero(comparison) &&
    holdsFor(comparison, 0) === true &&
    outcomes.every(({ failed }) => !failed)
  );
}

/** A function with more commands than this is a step in its own right, though it may be unable to fail. */
const HELPER_SIZE = 8;

/** A function that has a `return 22` is called for its status, even where the analysis finds no way to it. */
function mayReturnCode({ node }: Frame): boolean {
  let found = false;
  walk(node, (inner) => {
    const [keyword, code] = inner.type === "Simple" ? inner.words : [];
    return !(found ||= keyword?.literal === "return" && code !== undefined && code.literal !== "0");
  });
  return found;
}

/** Whether the author cannot have been after this command's own status. */
function saysNothing(visit: Visit, reading: Reading, flow: Flow): boolean {
  if (visit.callees.some(({ visits }) => visits.length > HELPER_SIZE) && !isLoggerName(visit.invocation?.name ?? ""))
    return false;
  // `builtin printf "" 2>/dev/null` asks whether there is such a command.
  if (visit.invocation?.wrappers.includes("builtin") && isSilenced(visit)) return false;
  if (isWrite(visit)) return writesLog(visit, flow) && visit.node.parent?.type !== "AndOr";
  if (visit.callees.length > 0 && !isMessage(visit) && reading.purpose === "returned") return false;
  if (testsStatus(visit)) return !isTestOfItsOwn(visit, reading);
  if (!isInert(visit)) return isDecidedTest(visit, reading) || isOptionalDisplay(visit, reading);
  if (!isMessage(visit) && visit.callees.some(mayReturnCode)) return false;
  return isMessage(visit) || !reading.outcomes.some((outcome) => outcome.failed && outcome.visit === visit);
}

function isHandledAt(failure: Outcome, { handling }: Visit): boolean {
  for (let each = handling; each; each = each.outer) if (each.failures.includes(failure)) return true;
  return false;
}

function wasWanted(failure: Outcome, { reader, purpose }: Reading, overwriter: Visit): boolean {
  const { visit, uses } = failure;
  if (visit.isEntry) {
    const onlyAssigns =
      overwriter.node.type === "Declaration" || (overwriter.node.type === "Simple" && !overwriter.invocation);
    const opensFunction = visit.node.type === "FunctionDefinition" && onlyAssigns && overwriter.subshells.length === 0;
    const isWanted = purpose === "tested" || (purpose === "saved" && overwriter.previous.includes(failure));
    return reader.scope.trapped !== undefined || (opensFunction && isWanted);
  }
  if (isTestVisit(visit) || visit.scope.subshell !== overwriter.scope.subshell) return false;
  if (uses.some(({ kind }) => kind === "condition" || kind === "or" || kind === "and"))
    return isHandledAt(failure, reader);
  if (failure.cause === Cause.opaque || culpritOf(failure).invocation?.name === "expr") return false;
  const hidesWork = visit.node.type === "Pipeline" && visit.subshells.some((stage) => isSerious(stage.failure));
  return failure.cause !== Cause.chore || hidesWork || (purpose !== "returned" && visit.invocation?.name !== "shift");
}

/** Further back than this, a command is not what the author had in mind. */
const MAX_LINES_APART = 30;

function linesBetween(earlier: Visit, later: Visit, flow: Flow): number {
  return earlier.isEntry
    ? 0
    : flow.script.text.slice(earlier.node.end, later.node.start).split("\n", MAX_LINES_APART + 1).length;
}

function callsWorker({ callees }: Visit): boolean {
  return callees.some(({ doesWork }) => doesWork);
}

function overwritten(reading: Reading, flow: Flow): Staleness | undefined {
  const overwriter = reading.outcomes[0]?.visit;
  if (!overwriter || !reading.outcomes.every(({ visit }) => saysNothing(visit, reading, flow))) return undefined;
  // `command && rc=$? || rc=$?` takes that command's status on purpose.
  const list = reading.reader.node.parent;
  if (
    reading.purpose === "saved" &&
    list?.type === "AndOr" &&
    list.operands.length === 3 &&
    list.operands.slice(1).every((each) => flow.script.text.slice(each.start, each.end).endsWith("=$?"))
  )
    return undefined;
  const skips = (visit: Visit): boolean =>
    visit.node.type !== "Background" && (isInert(visit) || isTestVisit(visit) || isCleanup(visit));
  const failures = precedingFailures(reading.outcomes, skips).filter((each) => wasWanted(each, reading, overwriter));
  // In `set -- $(getopt ...)`, the command that was meant is inside the one that hides it.
  const inner =
    overwriter.node.type === "Simple" && !isMessage(overwriter) ? overwriter.subshells.at(-1)?.failure : undefined;
  const wanted = inner ?? failures.find((failure) => hasCause(failure, Cause.work)) ?? failures[0];
  if (!wanted || linesBetween(wanted.visit, overwriter, flow) > MAX_LINES_APART) return undefined;
  // Where the overwriter's own status might be meant, only work that nothing else checks is a better guess.
  const isDoubtful =
    isWrite(overwriter) ||
    programOf(overwriter)?.name === "sync" ||
    (!inner && overwriter.subshells.length > 0 && !isMessage(overwriter)) ||
    (reading.purpose === "passed" && !testsStatus(overwriter) && overwriter.invocation !== undefined);
  if (isDoubtful && (!isSerious(wanted) || isNoticed(wanted))) return undefined;
  // A hook or a stub that cannot fail yet is still checked for its own sake.
  if (overwriter.callees.length > 0 && !isMessage(overwriter) && isNoticed(wanted)) return undefined;
  if (!inner && !overwriter.invocation && visitsInside(overwriter).some(callsWorker)) return undefined;
  return { kind: "replaced", wanted, overwriter };
}

/** `if a; then work; echo done; else work; fi; rc=$?`: one branch ends in the work, and another goes past it. */
function overwrittenInBranch(reading: Reading, flow: Flow): Staleness | undefined {
  const { outcomes, purpose } = reading;
  if (purpose === "printed" || purpose === "passed" || !outcomes.some(isSerious)) return undefined;
  for (const { visit: overwriter } of outcomes) {
    const isPlain = overwriter.node.parent?.type === "If" && isMessage(overwriter) && !overwriter.announces;
    const wanted = isPlain && !isWrite(overwriter) ? overwriter.previous.find(isSerious) : undefined;
    const isBeside = wanted?.visit.node.parent === overwriter.node.parent;
    if (wanted && isBeside && !isNoticed(wanted) && saysNothing(overwriter, reading, flow))
      return { kind: "replaced", wanted, overwriter };
  }
  return undefined;
}

/** `work; rm -f tmp; exit $?`, where nothing else has looked at the work. */
function afterCleanup({ outcomes, purpose }: Reading): Staleness | undefined {
  const overwriter = outcomes[0]?.visit;
  if (!overwriter || !outcomes.every(({ visit }) => visit === overwriter) || !isCleanup(overwriter)) return undefined;
  const program = programOf(overwriter);
  // A plain `rm` that is checked may well be checked for its own sake.
  const isIncidental =
    program?.known === true && (/^(cd|popd|kill)$/.test(program.name ?? "") || hasFlag(program, "f"));
  const mayBeWanted = purpose !== "returned" && !isIncidental;
  if (overwriter.node.parent?.type === "AndOr" || mayBeWanted) return undefined;
  const failures = precedingFailures(outcomes, (visit) => isCleanup(visit) || isInert(visit));
  const wanted = failures.find((failure) => isSerious(failure) && !isNoticed(failure));
  return wanted && { kind: "replaced", wanted, overwriter };
}

function runsBatsRun({ invocation, callees, scope }: Visit): boolean {
  const wraps = callees.some((frame) => frame.visits.some((inner) => inner.invocation?.name === "run"));
  return scope.dialect === "bats" && (invocation?.name === "run" || wraps);
}

/** The status is always 0 because of how the command before it is written. */
function forcedToZero({ outcomes, purpose }: Reading): Staleness | undefined {
  if (outcomes.some(({ failed }) => failed)) return undefined;
  for (const origin of outcomes.flatMap(originsOf)) {
    const { visit } = origin;
    const [before] = visit.previous;
    if (
      before?.failed &&
      purpose !== "returned" &&
      visit.node.parent?.type === "AndOr" &&
      isNoOp(visit.node as Command)
    ) {
      return { kind: "forced", wanted: before, overwriter: visit };
    }
    // `job & pid=$!` leaves the status of starting the job.
    const start = before && !visit.invocation && visit.node.type === "Simple" ? before.visit : visit;
    const job = start.node.type === "Background" ? start.subshells[0]?.failure : undefined;
    if (job) return { kind: "job", wanted: job, overwriter: start };
    if (runsBatsRun(visit)) return { kind: "batsRun", wanted: origin, overwriter: visit };
  }
  return undefined;
}

/** `if work; then ...; fi; return $?` gives 0 when the work fails. */
function afterSkippedIf({ outcomes, purpose }: Reading, flow: Flow): Staleness | undefined {
  if (purpose === "passed" || purpose === "printed") return undefined;
  for (const { visit } of outcomes) {
    const [branch, another] = visit.node.type === "If" && !visit.isEntry ? visit.node.branches : ([] as If["branches"]);
    const condition = another ? undefined : visitNear(visit, branch?.condition.at(-1), flow);
    const wanted = condition?.results.find((outcome) => outcome.visit.node.type !== "Not" && isSerious(outcome));
    if (wanted) return { kind: "noBranch", wanted, overwriter: visit };
  }
  return undefined;
}

/** In `echo "$(date) status $?"`, bash gives the status of `date`. */
function afterSubstitution({ reader, outcomes, purpose }: Reading): Staleness | undefined {
  if (outcomes.length === 0 || !outcomes.every(({ visit }) => visit === reader)) return undefined;
  const wanted = reader.previous.find(({ failed, visit }) => failed && !visit.isEntry);
  const overwriter = outcomes.flatMap(originsOf)[0]?.visit;
  const isMeant = purpose === "saved" || outcomes.some((outcome) => hasCause(outcome, Cause.work | Cause.answer));
  return wanted && overwriter && !isMeant ? { kind: "substituted", wanted, overwriter } : undefined;
}

export function stalenessOf(reading: Reading, flow: Flow): Staleness | undefined {
  return (
    afterSubstitution(reading) ??
    forcedToZero(reading) ??
    overwritten(reading, flow) ??
    overwrittenInBranch(reading, flow) ??
    afterCleanup(reading) ??
    afterSkippedIf(reading, flow)
  );
}
