import type { Command, Node, Word } from "../../syntax/tree.js";
import { ROLES, SELDOM_FAILS } from "../../commands/command-table.js";
import { isTest } from "../comparison.js";
import { Cause, type Flow, type Frame, type Outcome, type Visit } from "../facts.js";
import { culpritOf, failureOf, hasCause, rootsOf } from "./fate.js";
import { commandLine, type Invocation, isLookup } from "../../commands/invocation.js";
import { isLoggerName, opensFile, silencesErrors } from "../wording.js";

/** The visit of another node that belongs to the same run of the same body. */
export function visitNear(visit: Visit, node: Node | undefined, flow: Flow): Visit | undefined {
  return node && flow.visitsOf.get(node)?.find(({ scope }) => scope.frame === visit.scope.frame);
}

export function stageVisits(pipeline: Visit, flow: Flow): (Visit | undefined)[] {
  return pipeline.subshells.map(({ node }) => visitNear(pipeline, node, flow));
}

/** A program or builtin that the table knows, and not a function of the same name. */
export function programOf(visit: Visit | undefined): Invocation | undefined {
  return visit && visit.callees.length === 0 ? visit.invocation : undefined;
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
  if (invocation.name === "exec") return false;
  // An error printer may fail on purpose, so that `return $?` after it is right.
  if (isMessage(visit))
    return !failureOf(visit) || !(visit.announces || hasCause(failureOf(visit), Cause.deliberate)) || isWrite(visit);
  return !failureOf(visit) && callees.every((frame) => frame.exits.length === 0 && !frame.doesWork);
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
  const program = programOf(culprit);
  return !isSilenced(culprit) && !(program && isLookup(program)) && !isCleanup(culprit) && !isMessage(culprit);
}

/** Names with `_` or in camelCase are more often a library's helpers, of which nothing is known, than programs. */
function isSurelyProgram({ name, known }: Invocation, isDirect: boolean): boolean {
  return (
    known || (isDirect && name !== undefined && name !== "eval" && /\/[^#:]*$|^[a-z][a-z\d.+]*(-[a-z\d]+)?$/.test(name))
  );
}

function comesFrom(failure: Outcome | undefined, accepts: (program: Invocation, root: Visit) => boolean): boolean {
  if (!failure) return false;
  const namesProgram = ({ literal }: Word): boolean => ROLES.get(literal ?? "") === "work";
  return rootsOf(failure).some((root) => {
    const program = programOf(root);
    // `retry make` fails as `make` does.
    const isWrapped = runsArguments(root) && culpritOf(failure).invocation?.args.some(namesProgram) === true;
    return program?.role === "work" && !isSilenced(root) && (isWrapped || accepts(program, root));
  });
}

/** A failure that comes from a real program, for the findings that would otherwise flood a project. */
export function isEstablished(failure: Outcome | undefined): boolean {
  const { frame } = failure?.visit.scope ?? {};
  return comesFrom(failure, (program, { scope }) => isSurelyProgram(program, scope.frame === frame && frame.local));
}

/** A script given by its path, or a command whose name says that it does something that can go wrong. */
const NAMES_WORK =
  /\/|^(run[_-])?(build|compile|deploy|publish|upload|download|migrate|release|backup|restore|package|provision)([_.-]|$)/;

/** A failure that really happens: of a build, a test, a download, a deployment or the project's own script. */
export function isLikely(failure: Outcome | undefined): boolean {
  return comesFrom(failure, (program, root) => {
    const isKnown = program.known || NAMES_WORK.test(program.name ?? "");
    return isVerifier(root) || (isKnown && !SELDOM_FAILS.test(commandLine(program)));
  });
}

export function seldomFails(failure: Outcome): boolean {
  const program = programOf(culpritOf(failure));
  return program !== undefined && SELDOM_FAILS.test(commandLine(program));
}

const VERIFIER =
  /^(\S*[/_-])?(tests?|lint|run_?tests?)([._-]\S*)?( |$)|^(\S*\/)?(check|verify|pytest|py\.test|tox|nox|bats|jest|vitest|mocha|rspec|phpunit|ctest|prove|eslint|shellcheck|flake8|pylint|mypy|golangci-lint|rubocop)( |$)|^\S+( run| -m| exec)? (tests?|check|lint|vet|pytest|unittest|verify)\b(?![-_](down|up|clean|setup|deps|env))/;

/** Tests and linters exist for their status, so running one is evidence enough. */
export function isVerifier(visit: Visit): boolean {
  return (
    visit.invocation !== undefined && visit.invocation.role === "work" && VERIFIER.test(commandLine(visit.invocation))
  );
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

const DISPATCHER_SIZE = 150;

/** A function so large that one call runs only a small part of it, and the analysis cannot tell which. */
export function isDispatcher(frame: Frame): boolean {
  return frame.visits.length > DISPATCHER_SIZE;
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

export function isTestFile({ script, setup }: Flow): boolean {
  if (setup.amongTests) return true;
  const folderAndName = (script.path ?? "").split(/[/\\]/).slice(-2).join("/");
  return /(^|[/_.-])(tests?|specs?)([/_.-]|$)|\.(bats|t)$/i.test(folderAndName);
}

export function isTask(flow: Flow): boolean {
  return flow.setup.kind === "task" || flow.setup.kind === "tolerated-task";
}
