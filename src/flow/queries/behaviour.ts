import { type CommandFacts, factsOf, type Invocation, sketch } from "../../commands/index.js";
import type { Command, Node, Redirect, Word } from "../../syntax/tree.js";
import { isTest } from "../comparison.js";
import { Cause, type Flow, type Frame, type Outcome, type Visit } from "../facts.js";
import { isGivenOnlyProse, isLoggerName, joinsErrors, opensFile, outputOf, silencesErrors } from "../wording.js";
import { culpritOf, failureOf, hasCause } from "./fate.js";
import { usesOperator } from "./tree.js";

/** The visit of another node that belongs to the same run of the same body. */
export function visitNear(visit: Visit, node: Node | undefined, flow: Flow): Visit | undefined {
  return node && flow.visitsOf.get(node)?.find(({ scope }) => scope.frame === visit.scope.frame);
}

export function stageVisits(pipeline: Visit, flow: Flow): (Visit | undefined)[] {
  return pipeline.subshells.map(({ node }) => visitNear(pipeline, node, flow));
}

export function firstStageOf(stage: Visit, flow: Flow): Visit | undefined {
  const pipeline = stage.node.parent?.type === "Pipeline" ? visitNear(stage, stage.node.parent, flow) : undefined;
  return pipeline && stageVisits(pipeline, flow)[0];
}

/** A program or builtin that the table knows, and not a function of the same name. */
export function programOf(visit: Visit | undefined): Invocation | undefined {
  return visit && visit.callees.length === 0 ? visit.invocation : undefined;
}

export function factsAt(visit: Visit | undefined): CommandFacts | undefined {
  const program = programOf(visit);
  return program && factsOf(program);
}

/** `echo`, a logging function, or `echo ... | tee log`. */
export function isMessage(visit: Visit): boolean {
  const { invocation, callees, node } = visit;
  if (node.type === "Pipeline") {
    const names = node.stages.map((stage) => (stage.type === "Simple" ? stage.words[0]?.literal : undefined));
    return /^(echo|printf)( (tee|logger))+$/.test(names.join(" "));
  }
  if (callees.length === 0) return invocation?.role === "message" || visit.announces;
  const onlyPrints = callees.every((frame) => frame.prints && isLightHelper(frame));
  return onlyPrints && (!failureOf(visit) || isLoggerName(invocation?.name ?? ""));
}

export function isCleanup({ invocation, callees }: Visit): boolean {
  if (callees.length === 0 && invocation?.known) return invocation.role === "cleanup";
  const name = invocation?.name ?? "";
  const isHelper = callees.length > 0 || !/[-/.]/.test(name);
  return isHelper && /clean_?up|tear_?down|destroy|unlock|release_(lock|slot)/i.test(name);
}

/** A command whose status says nothing: a message, an assignment, `set`, or an `if` that took no branch. */
export function isInert(visit: Visit): boolean {
  const { node, invocation, callees } = visit;
  if (visit.isEntry || visit.departure) return false;
  if (node.type === "Declaration" && node.words.some(({ literal }) => literal === undefined)) return false;
  if (node.type !== "Simple") return isMessage(visit) || /^(Declaration|If|Case|Background)$/.test(node.type);
  if (!invocation) return !failureOf(visit);
  if (invocation.name === "exec") return invocation.args.length === 0 && node.redirects.every(closesDescriptor);
  // An error printer may fail on purpose, so that `return $?` after it is right.
  const mayMeanIt = visit.announces ? ~Cause.chore : Cause.deliberate;
  if (isMessage(visit)) return !hasCause(failureOf(visit), mayMeanIt) || isWrite(visit);
  return !failureOf(visit) && callees.every((frame) => frame.exits.length === 0 && !frame.doesWork);
}

function closesDescriptor({ target }: Redirect): boolean {
  return target.literal === "-";
}

export function isTestVisit({ node }: Visit): boolean {
  return node.type === "ArithmeticCommand" || (node.type !== "Script" && isTest(node));
}

/** A message that goes to a file, whose status may be wanted. */
export function isWrite(visit: Visit): boolean {
  return isMessage(visit) && (visit.node.type === "Pipeline" || opensFile(visit.node as Command));
}

/** Whether the author threw the command's errors away, there or on a command around it. */
export function isSilenced(visit: Visit): boolean {
  for (let node: Node | undefined = visit.node; node && node.type !== "FunctionDefinition"; node = node.parent) {
    if ("redirects" in node && silencesErrors(node)) return true;
  }
  return false;
}

/** A failure of real work: not a look-up, a cleanup, or a command that is expected to complain. */
export function isSerious(failure: Outcome | undefined): failure is Outcome {
  if (!failure || !hasCause(failure, Cause.work)) return false;
  const culprit = culpritOf(failure);
  return !isSilenced(culprit) && !onlyLooks(culprit) && !isCleanup(culprit) && !logs(culprit);
}

/** A message, or a logger that does work of its own, such as sending mail. */
function logs(visit: Visit): boolean {
  const { callees, invocation } = visit;
  if (isMessage(visit)) return true;
  if (!invocation || (invocation.known && callees.length === 0)) return false;
  const isHelper = callees.length > 0 || !/[-/.§]/.test(sketch(invocation.word));
  return (
    (callees.length > 0 && /logger$|(^|_)log$/i.test(invocation.name ?? "")) ||
    (isHelper && isGivenOnlyProse(invocation))
  );
}

/** A failure of a program that does something, as opposed to an answer, a filter or a message. */
export function isWork(failure: Outcome | undefined): failure is Outcome {
  return failure !== undefined && hasCause(failure, Cause.work) && !logs(culpritOf(failure));
}

export function onlyLooks(visit: Visit): boolean {
  const purpose = factsAt(visit)?.purpose;
  return purpose === "lookup" || purpose === "diagnostic";
}

/** `2>/dev/null` alone: the output is wanted, and complaints are expected. */
export function silencesOnlyErrors({ node }: Visit): boolean {
  return node.type !== "Script" && silencesErrors(node) && outputOf(node) !== "discarded" && !silencesAll(node);
}

/** Whether its errors go where its output goes, and that is not the terminal. */
export function capturesErrors(visit: Visit): boolean {
  const { node } = visit;
  if (node.type === "Script" || silencesErrors(node)) return false;
  const joins = node.redirects.some((each) => each.operator.startsWith("&>") || joinsErrors(each));
  return joins && (isCaptured(visit) || outputOf(node) === "elsewhere");
}

function silencesAll({ redirects }: Command): boolean {
  return redirects.some(({ operator }) => operator.startsWith("&"));
}

/** A call of a function that never comes back, or of a helper that is known to end the script. */
export function dies({ callees, invocation }: Visit): boolean {
  if (callees.length === 0) return invocation?.role === "fatal";
  return callees.every(({ returns, exits }) => returns.length === 0 && exits.some(({ failed }) => failed));
}

/** `exit 1`, `return "$rc"`, `false` or `die`. */
export function leavesWithFailure(visit: Visit): boolean {
  if (visit.departure) return visit.results.some(({ failed }) => failed);
  return dies(visit) || programOf(visit)?.role === "failing";
}

/** Whether the author wrote `|| true` for this command. */
export function isWaived({ results }: Visit): boolean {
  return results.some(({ uses }) => uses.some(({ kind }) => kind === "waived"));
}

/** Whether a failure of the host's step is thrown away, so that nothing in it can be lost. */
export function isTolerated(flow: Flow): boolean {
  return flow.setup.kind === "tolerated-task";
}

/** Whether the command is the function's own arguments, as in `"$@"`. */
export function runsArguments({ invocation }: Visit): boolean {
  const part = invocation?.word.parts.find(({ type }) => type === "Parameter");
  return part?.type === "Parameter" && /^[@*]$/.test(part.name);
}

/** Whether the command is given the arguments of the script or function. */
export function passesArguments({ invocation }: Visit): boolean {
  const isArguments = (part: Word["parts"][number]): boolean =>
    part.type === "Parameter" &&
    (/^[@*]$/.test(part.name) ||
      part.operands.some((operand) => operand.type === "Word" && operand.parts.some(isArguments)));
  return invocation?.args.some(({ parts }) => parts.some(isArguments)) ?? false;
}

/** The visits of a body and of all the functions that it calls. */
export function visitsBelow(frame: Frame): Visit[] {
  const frames = new Set([frame]);
  for (const { visits } of frames) for (const { callees } of visits) for (const callee of callees) frames.add(callee);
  return [...frames].flatMap(({ visits }) => visits);
}

/** A function that does no work and never ends the script on purpose. */
export function isLightHelper({ doesWork, exits }: Frame): boolean {
  return !doesWork && exits.every(({ leaves }) => leaves !== "exit");
}

/** Whether the command's status gets out only through a pipefail that may well be off. */
export function restsOnUnknownPipefail({ scope }: Visit): boolean {
  for (let subshell = scope.subshell; subshell; subshell = subshell.outer) {
    const { kind, owner } = subshell;
    if (kind === "stage" && owner.subshells.at(-1) !== subshell && owner.settings.pipefail !== "on") return true;
  }
  return false;
}

/** Whether a chain of calls leads here from the top of the script, so that the options here are not a guess. */
export function isReached(frame: Frame): boolean {
  const frames = new Set([frame]);
  for (const { assumed, kind, callers } of frames) {
    if (assumed) continue;
    if (kind !== "function") return true;
    for (const { scope } of callers) frames.add(scope.frame);
  }
  return false;
}

export function isTask(flow: Flow): boolean {
  return flow.setup.kind === "task" || flow.setup.kind === "tolerated-task";
}

/** Whether the command runs inside `$( )`, in its own body. */
export function isCaptured({ scope }: Visit): boolean {
  let subshell = scope.subshell;
  while (subshell && subshell.kind !== "substitution") subshell = subshell.outer;
  return subshell !== undefined;
}

/** A helper of a library that was not found may be a question, a logger or anything else. */
export function isHelperOutOfSight({ invocation }: Visit): boolean {
  return (
    invocation?.known === false &&
    (invocation.role === "opaque" || /^[^/.]*(_|::|[a-z][A-Z])[^/.]*$|\w#\w/.test(invocation.word.literal ?? ""))
  );
}

/** `[ -n "$dir" ]` says nothing of what is on the disk. */
export function testsFile(visit: Visit): boolean {
  return isTestVisit(visit) && usesOperator(visit.node, /^-[defrswxLh]$/);
}
