import { Cause, type Flow, type Outcome, type Visit } from "../flow/facts.js";
import {
  factsAt,
  isCleanup,
  isInert,
  isMessage,
  isSilenced,
  isTask,
  isWork,
  onlyLooks,
  programOf,
  visitNear,
} from "../flow/queries/behaviour.js";
import { failureOf, hasCause, isNoticed } from "../flow/queries/fate.js";
import { visitsAfter } from "../flow/queries/onward.js";
import {
  contains,
  enclosingLoop,
  isStatement,
  mentionsIn,
  nextStatement,
  positionOf,
  soleAssignment,
  textOf,
} from "../flow/queries/tree.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Command, Node } from "../syntax/tree.js";
import { addHandler, insert, isOwn, plainGap, repair, type Repairs, replace, suggestion } from "./edits.js";
import { insertAfter, insertApartBefore, insertBefore } from "./layout.js";
import { declare, freshName, keepsNamesPrivate, leaveKeyword } from "./names.js";
import { toleratesErrexit } from "./options.js";
import { enableOption, shellOf } from "./shells.js";
import { areRealFailures, isRealFailure } from "./vouching.js";

// Repairs for commands whose failures the next command replaces. Each mends all of them.

const MAX_VISITS = 200;
/** More guards than this in one body are a rewrite, which its author should see first. */
const MAX_GUARDS = 4;

interface Sequence {
  /** The statements whose failure is lost, in order. */
  lost: Visit[];
  first: Visit;
  /** The statements of the function, subshell, checked group or script that holds them. */
  body: readonly Command[];
  /** The body is a group in braces whose status is tested, so that leaving would skip the test. */
  isGroup: boolean;
  isReal: boolean;
}

function isChain(node: Node | undefined): boolean {
  return node?.type === "AndOr" && node.operators.every(({ text }) => text === "&&");
}

function wholeChain(node: Node): Node {
  return isChain(node.parent) ? (node.parent as Node) : node;
}

function bodyAround({ node, scope }: Visit): { owner: Node; isGroup: boolean } {
  const operand = scope.guard?.operand;
  const subshell = scope.subshell?.node;
  if (operand?.type === "Group" && operand !== node && (!subshell || contains(subshell, operand)))
    return { owner: operand, isGroup: true };
  const owner = subshell ?? scope.frame.node;
  return { owner: "body" in owner && !Array.isArray(owner.body) ? owner.body : owner, isGroup: false };
}

/** A failure that nothing takes, of a command that the later ones build on. */
function isLost(failure: Outcome): boolean {
  const { visit } = failure;
  const matters = isWork(failure) || hasCause(failure, Cause.preparation) || programOf(visit)?.name === "cd";
  const isIncidental = isSilenced(visit) || isCleanup(visit) || isMessage(visit) || onlyLooks(visit);
  return failure.failed && matters && !isIncidental && !soleAssignment(visit.node) && !isNoticed(failure, "and");
}

/** The last command in parentheses gives its status to the subshell, which is where that is lost. */
function whereLost(failure: Outcome): Outcome {
  const { subshell } = failure.visit.scope;
  const passed = subshell?.kind === "parentheses" && subshell.failure?.sources.includes(failure) && !failure.repeatedBy;
  const outer = passed ? failureOf(subshell.owner) : undefined;
  return outer ? whereLost(outer) : failure;
}

/** The reported failures, and the others in the same body that are lost in the same way. */
function sequenceOf(reported: readonly Outcome[], flow: Flow): Sequence | undefined {
  const own = reported.filter(({ visit }) => isOwn(visit.node, flow)).map(whereLost);
  const origin = own[0]?.visit;
  if (!origin) return undefined;
  // The last command of an inner shell is its result already.
  const endsShell =
    origin.scope.frame.kind === "shell" && own.every((each) => origin.scope.frame.returns.includes(each));
  if (endsShell && !enclosingLoop(origin.node)) return undefined;
  const { owner, isGroup } = bodyAround(origin);
  const loop = enclosingLoop(origin.node);
  const isAlongside = ({ node, scope, settings }: Visit): boolean =>
    /^(Simple|Pipeline)$/.test(node.type) &&
    contains(loop ?? owner, node) &&
    isStatement(wholeChain(node)) &&
    scope.subshell === origin.scope.subshell &&
    (scope.guard === origin.scope.guard || isChain(node.parent)) &&
    settings.setAt.errexit === origin.settings.setAt.errexit;
  const others = origin.scope.frame.visits.filter(isAlongside).flatMap(({ results }) => results.filter(isLost));
  const statements = new Set(
    [...own, ...others].map(({ visit }) => visitNear(visit, wholeChain(visit.node), flow) ?? visit),
  );
  const lost = [...new Map([...statements].map((visit) => [visit.node, visit])).values()];
  lost.sort((a, b) => a.node.start - b.node.start);
  // A guard in a function holds for all its calls.
  const runs = lost.flatMap(({ node }) => flow.visitsOf.get(node) ?? []);
  return {
    lost,
    first: lost.find(({ scope }) => scope.frame === origin.scope.frame) ?? origin,
    body: "body" in owner && Array.isArray(owner.body) ? owner.body : [],
    isGroup,
    isReal:
      own.length === reported.length &&
      runs.every(({ results, writtenAt }) => areRealFailures(results) && !(writtenAt && flow.isLibrary)),
  };
}

/** Whether the command is there to run after a failure too. */
function tidiesUp(visit: Visit): boolean {
  return (
    isCleanup(visit) ||
    programOf(visit)?.name === "set" ||
    (factsAt(visit)?.purpose === "diagnostic" && !isMessage(visit))
  );
}

function laterVisits({ first, body }: Sequence): Visit[] {
  return visitsAfter(first, MAX_VISITS).filter(({ node }) => node.end <= (body.at(-1)?.end ?? Infinity));
}

/** `a; b; c` becomes `a && b && c`, from the first command that is sure to matter. */
function joinWithAnd({ first, lost, body, isGroup, isReal }: Sequence, flow: Flow): Repair | undefined {
  const visits = body.map((node) => visitNear(first, node, flow));
  const joins = (visit: Visit | undefined): visit is Visit =>
    visit !== undefined &&
    (isChain(visit.node) || !/^(AndOr|Background|FunctionDefinition|Not)$/.test(visit.node.type));
  const isSure = (visit: Visit | undefined): boolean => joins(visit) && areRealFailures(visit.results);
  let from = body.indexOf(first.node as Command);
  while (from > 0 && isSure(visits[from - 1])) from--;
  const joined = visits.slice(from);
  if (from < 0 || !joined.every(joins) || !lost.every(({ node }) => body.includes(node as Command))) return undefined;
  // In a loop, the next round would replace the status of the whole chain.
  if (body === enclosingLoop(first.node)?.body) return undefined;
  if (joined.some(({ node, departure }) => departure ?? mentionsIn(node, "?") > 0)) return undefined;
  const edits = joined.slice(1).map((right, at): Edit | undefined => {
    const gap = plainGap(joined[at]?.node as Command, right.node as Command, flow);
    const semicolon = gap && /^[\s\\]*;/.exec(textOf(gap, flow))?.[0];
    if (!gap || (semicolon === undefined && !isGroup) || (!isGroup && /(?<!\\)\n/.test(textOf(gap, flow)))) return;
    if (semicolon === undefined) return insert(gap.start, " &&");
    const start = semicolon.includes("\n") ? gap.start + semicolon.length - 1 : gap.start;
    const end = gap.start + semicolon.length;
    return replace({ start, end }, `${start === gap.start ? " " : ""}&&${end === gap.end ? " " : ""}`);
  });
  const skipsCleanup = joined.slice(body.indexOf(first.node as Command) - from + 1).some(tidiesUp);
  return repair("Join the commands with `&&`", isReal && joined.slice(0, -1).every(isSure) && !skipsCleanup, edits);
}

/** Lets what follows run, and then ends with the failure. */
function keepStatus(sequence: Sequence, flow: Flow): Repair | undefined {
  const { first, lost, body, isGroup, isReal } = sequence;
  const last = visitNear(first, body.at(-1), flow);
  const isInBody = lost.every(
    ({ node, scope }) => scope.frame === first.scope.frame && node.end < (last?.node.end ?? 0),
  );
  if (!last || last.departure || !isInBody || lost.length > MAX_GUARDS) return undefined;
  const name = freshName(flow);
  const ending = isGroup ? `[ "$${name}" -eq 0 ]` : `${leaveKeyword(first, flow)} "$${name}"`;
  const isSingle = lost.length === 1 && body.includes(first.node as Command);
  const opening = body.find((statement) => contains(statement, first.node));
  const saving = isSingle
    ? [insertAfter(first.node, declare(name, "$?", first, flow), flow)]
    : [
        insertBefore(opening, declare(name, "0", first, flow), flow),
        ...lost.flatMap(({ node }) => addHandler(node, `${name}=$?`)),
      ];
  // The new ending takes the place of the last command's status, so that must be of no interest.
  const onlyTrails = laterVisits(sequence).every((visit) => !visit.departure && (tidiesUp(visit) || isInert(visit)));
  const isPaused = first.settings.setAt.errexit !== undefined;
  return repair(
    "Save the status, and end with it",
    isReal && isSingle && onlyTrails && !isPaused && !isGroup && keepsNamesPrivate(first, flow),
    saving,
    insertAfter(last.node, ending, flow),
  );
}

function turnOnErrexit({ first, lost }: Sequence, skipsCleanup: boolean, flow: Flow): Repair | undefined {
  const { frame, subshell } = first.scope;
  const shell = shellOf(first.node, flow);
  const isMeant = isTask(flow) || frame.kind === "shell" || flow.setup.startedBy?.dropsShebangOptions === true;
  const isOff = first.settings.errexit === "off" && first.settings.setAt.errexit === undefined;
  if (frame.node !== shell.node || subshell || !isOff || enclosingLoop(first.node) || first.scope.guard)
    return undefined;
  if (!isMeant && lost.length <= MAX_GUARDS) return undefined;
  const isSafe = isMeant && !skipsCleanup && toleratesErrexit(shell, flow);
  return repair("Stop at the first failure", isSafe, enableOption("-e", first.node, flow));
}

function mend(sequence: Sequence, flow: Flow): Repairs {
  const { first, lost, isGroup, isReal } = sequence;
  const { frame } = first.scope;
  const skipsCleanup = lost.some((visit) => visitsAfter(visit, MAX_VISITS).some(tidiesUp));
  const isPaused = first.settings.errexit === "off" && first.settings.setAt.errexit !== undefined;
  const isJob = frame.kind === "shell" || (frame === flow.main && isTask(flow));
  const joined = isGroup || (isJob && !isPaused) ? joinWithAnd(sequence, flow) : undefined;
  // Where the author counts on errexit, what follows a failure is meant to be skipped.
  const isArmed = first.settings.errexit === "on" || first.settings.errexitDropped;
  const kept = (skipsCleanup && !isArmed) || isPaused || (isGroup && !joined) ? keepStatus(sequence, flow) : undefined;
  if (isGroup) return [kept, joined];
  // Without errexit, a script may be meant to go on, unless all that is left is to say that it worked.
  const isLast = lost.length === 1 && laterVisits(sequence).every((visit) => isInert(visit) || visit.departure);
  const isMeantToStop = !isPaused && (isArmed || isJob || isLast) && lost.every(({ node }) => !enclosingLoop(node));
  const guards = repair(
    `Add \`|| ${leaveKeyword(first, flow)}\``,
    isReal && isMeantToStop && !skipsCleanup && lost.length <= MAX_GUARDS,
    lost.flatMap((visit) => addHandler(visit.node, leaveKeyword(visit, flow))),
  );
  return [kept, joined ?? turnOnErrexit(sequence, skipsCleanup, flow), joined ? undefined : guards];
}

export function stopAt({ failures }: RemedyOf<"stop-at">, flow: Flow): Repairs {
  const sequence = sequenceOf(failures, flow);
  return sequence ? mend(sequence, flow) : [];
}

export function stopAtCd({ cd }: RemedyOf<"stop-at-cd">, flow: Flow): Repairs {
  const node = cd.node as Command;
  const next = nextStatement(node);
  const failures = cd.results.filter(({ failed }) => failed);
  const isReal = isRealFailure(failures[0]);
  if (next && node.parent.type === "CommandSubstitution" && node.parent.body.length === 2) {
    const gap = plainGap(node, next, flow);
    return [repair("Join them with `&&`", isReal, gap && replace(gap, " && "))];
  }
  const keyword = leaveKeyword(cd, flow);
  const sequence = sequenceOf(failures, flow);
  const isJob = isTask(flow) || cd.scope.frame.kind === "shell";
  const joined =
    sequence && positionOf(node)?.list === sequence.body && (isJob || sequence.isGroup)
      ? joinWithAnd(sequence, flow)
      : undefined;
  // In a job, a guard on the `cd` alone would leave the same mistake in the commands after it.
  const isWhole = !isJob || (sequence?.lost.length ?? 0) <= 1;
  const guard = repair(`Add \`|| ${keyword}\``, isReal && isWhole && !sequence?.isGroup, addHandler(node, keyword));
  return joined?.safe ? [joined] : guard?.safe ? [guard] : [joined, guard];
}

export function inheritErrexit({ dropped, substitution }: RemedyOf<"inherit-errexit">, flow: Flow): Repairs {
  const first =
    flow.setup.kind === "program" && substitution.scope.dialect === "bash" ? flow.script.body[0] : undefined;
  return [
    ...stopAt({ kind: "stop-at", failures: [dropped] }, flow),
    suggestion("Turn on inherit_errexit (bash 4.4)", insertApartBefore(first, "shopt -s inherit_errexit", flow)),
  ];
}
