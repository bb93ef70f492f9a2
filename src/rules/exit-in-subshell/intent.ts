import { isDispatcher, isReached, visitsBelow } from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Outcome, type Subshell, type Visit } from "../../flow/facts.js";
import { hasCause } from "../../flow/queries/fate.js";
import { isAskedIfEmpty, isValidated } from "../support/emptiness.js";
import {
  contains,
  enclosing,
  findNode,
  isSubcommand,
  nextStatement,
  operatorBefore,
  soleAssignment,
  statementOf,
  textOf,
} from "../support/tree.js";

function isDie({ callees }: Visit): boolean {
  return callees.every(({ returns }) => returns.length === 0);
}

/** A library's functions also exit on misuse, which their callers need not expect. */
function isOwnHelper({ callees }: Visit): boolean {
  return callees.every((frame) => frame.local && !isDispatcher(frame));
}

/** `( run a; run b )`, where each step goes through a helper that exits on failure. */
function isCheckedBlock({ failure }: Subshell): boolean {
  return (failure?.sources.filter(({ leaves, visit }) => leaves === "exit" && isOwnHelper(visit)).length ?? 0) > 1;
}

/** `[ -z "$1" ] && die ...` guards against a wrong call, which a given call is unlikely to be. */
function guardsArguments({ callees }: Visit, flow: Flow): boolean {
  const asksAboutArgument = ({ visit: { node, scope } }: Outcome): boolean => {
    const branch = enclosing(node, "If", "AndOr");
    const test = branch?.type === "If" ? branch.branches[0]?.condition[0] : branch?.operands[0];
    const text = test && scope.frame.local ? textOf(test, flow) : "";
    const name = /-[zn] "?\$\{?(\w+)/.exec(text)?.[1];
    const isArgument = new RegExp(`^\\d|\\b${name}="?\\$\\{?\\d`);
    return text.includes("$#") || (name !== undefined && isArgument.test(`${name} ${textOf(scope.frame.node, flow)}`));
  };
  return callees.length > 0 && callees.every(({ exits }) => exits.every(asksAboutArgument));
}

/** A `die` that knows of subshells signals the main shell. */
function signalsParent({ scope }: Visit): boolean {
  return visitsBelow(scope.frame).some(({ invocation }) => invocation?.name === "kill");
}

/** Whether the exit is in the called function, or in a `die` that it calls. */
function isNear({ callees }: Visit, departure: Visit): boolean {
  const { frame } = departure.scope;
  const isDieOfCallee = frame.returns.length === 0 && frame.callers.some(({ scope }) => callees.includes(scope.frame));
  return callees.length === 0 || callees.includes(frame) || isDieOfCallee;
}

/** Whether a helper's `exit` is unlikely to be reached from this call, or to go unnoticed. */
export function isHarmless({ kind, owner }: Subshell, leaving: Outcome, departure: Visit, flow: Flow): boolean {
  const name = kind === "substitution" ? soleAssignment(owner.node)?.name : undefined;
  if (name !== undefined && isAskedIfEmpty(name, owner.node, flow)) return true;
  if (leaving.visit === departure) {
    const { frame } = owner.scope;
    // Whoever calls it may have errexit on, which takes the status of a loop at the end of a pipeline.
    if (kind === "stage" && departure.departure?.keyword === "exit" && !isReached(frame)) return true;
    const onlyOutputIsUsed =
      frame.callers.length > 0 && frame.callers.every(({ scope }) => scope.subshell?.kind === "substitution");
    const next = nextStatement(statementOf(owner.node) ?? owner.node);
    const leavesAnyway = next !== undefined && textOf(next, flow) === textOf(departure.node, flow);
    const returnsNext = next?.type === "Simple" && next.words[0]?.literal === "return";
    return (
      (kind === "stage" && onlyOutputIsUsed && returnsNext && !departure.announced) || (!leaving.failed && leavesAnyway)
    );
  }

  // The script that calls a library's function may have errexit on.
  const isRemote = kind === "substitution" && (!isReached(owner.scope.frame) || !isNear(leaving.visit, departure));
  return (
    isRemote ||
    (kind === "parentheses" && isSubcommand(departure.node)) ||
    guardsArguments(leaving.visit, flow) ||
    signalsParent(departure)
  );
}

/** Whether the author wanted to leave more than the subshell. */
export function meansMore(subshell: Subshell, leaving: Outcome, departure: Visit, strict: boolean): boolean {
  const { kind, node, owner } = subshell;
  const isDirect = leaving.visit === departure;
  const isReturn = departure.departure?.keyword === "return";
  // `( cd dir || exit; ... )` is the usual way to give up on the subshell alone.
  if (isDirect && departure.handling && !hasCause(departure.handling, ~Cause.chore) && !departure.announced)
    return false;
  if (node.type === "Subshell" && kind === "parentheses") {
    const endsHandler = operatorBefore(node) !== undefined && (node.body.at(-1)?.end ?? 0) <= leaving.visit.node.end;
    if (endsHandler) return leaving.failed || departure.departure?.code === 0;

    const reportsError =
      departure.announced !== undefined &&
      (isDirect ? contains(node, departure.announced.node) : isDie(leaving.visit) || isCheckedBlock(subshell));
    // `(call)` has no other use than to keep the call's exit in.
    const isContainment = node.body.length === 1 && node.body[0] === leaving.visit.node;
    return (
      leaving.failed && nextStatement(node) !== undefined && (strict || (reportsError && !isReturn && !isContainment))
    );
  }
  if (kind === "stage") {
    const isLoop = node.type === "While" || node.type === "For";
    if (leaving.failed) return strict || isDirect || (isLoop && (isDie(leaving.visit) || isOwnHelper(leaving.visit)));
    const endsFunction = owner.results.some((outcome) => owner.scope.frame.returns.includes(outcome));
    // Inside `$( )`, the `return` only has to end the output.
    return isLoop && isReturn && isDirect && !endsFunction && owner.scope.subshell?.kind !== "substitution";
  }
  // Where errexit may be on and only a caller ignores it, the mistake is the caller's.
  const reliesOnErrexit =
    owner.node.type === "Simple" && (owner.settings.errexit !== "off" || owner.settings.errexitDropped);
  const isPlain = !reliesOnErrexit && node.parent?.parent?.type !== "Parameter";
  const name =
    isPlain && (isDie(leaving.visit) || isOwnHelper(leaving.visit)) ? soleAssignment(owner.node)?.name : undefined;
  // Code that captures the error message expects it.
  const capturesErrors = findNode(node, (inner) => inner.type === "Redirect" && inner.descriptor === "2");
  const isError = departure.results.every(({ failed }) => failed) || departure.departure?.form !== "bare";
  return (
    leaving.failed && (strict || (name !== undefined && isError && !capturesErrors && !isValidated(owner.node, name)))
  );
}
