import type { Invocation } from "../../commands/index.js";
import { comparisonOf } from "../../flow/comparison.js";
import type { Flow, Frame, Visit } from "../../flow/facts.js";
import { handlerAround } from "../../flow/queries/handlers.js";
import { isMessage, isTask, isWrite, visitNear } from "../../flow/queries/behaviour.js";
import { evidenceFor } from "../../flow/queries/fate.js";
import { contains, enclosing, flattened, goesThroughItems, operatorBefore } from "../../flow/queries/tree.js";
import { isPredicateName, opensWithError } from "../../flow/wording.js";
import type { Command } from "../../syntax/tree.js";
import { describeNode, evidencePlace, headOf, place } from "../describe.js";
import type { Candidate } from "../rule.js";

// A body that leaves early on success, and whose end is so its error path.

export type EndingMessageId = "endsInError" | "fallsOff";
type Found = Candidate<EndingMessageId> | undefined;

function statementsOf({ node }: Frame): Command[] {
  return node.type === "FunctionDefinition" ? flattened([node.body]) : node.type === "Script" ? node.body : [];
}

function leavesWithSuccess({ departure, scope, results }: Visit): boolean {
  const isMeantSo = departure?.code === 0 || (departure?.form !== "constant" && results.every(({ failed }) => !failed));
  return departure !== undefined && !scope.subshell && isMeantSo;
}

/** A helper that is out of sight may exit or fail, and a write may be a record. */
function onlyPrints(visit: Visit): boolean {
  const isSeen = visit.callees.length > 0 || visit.invocation?.known === true;
  return isSeen && !isWrite(visit) && visit.results.every(({ failed, leaves }) => !failed && !leaves);
}

/** `work && exit 0; echo "it failed"` */
function endsInError(frame: Frame, statements: Command[], flow: Flow): Found {
  const visits = statements.map((node) => flow.visitsOf.get(node)?.find(({ scope }) => scope.frame === frame));
  const closing = visits.slice(visits.findLastIndex((visit) => !visit || !isMessage(visit)) + 1) as Visit[];
  const message = closing.find(({ announces }) => announces);
  if (!message) return undefined;
  const before = statements.at(-closing.length - 1);
  const early = before && frame.visits.find((visit) => contains(before, visit.node) && leavesWithSuccess(visit));
  const last = closing.at(-1);
  if (!early || !last || !closing.every(onlyPrints) || !opensWithError(message.invocation as Invocation))
    return undefined;
  const reliance = evidenceFor(frame.returns, flow);
  // A function may well be meant to complain and carry on.
  if (frame.kind === "function" && reliance?.kind !== "tested") return undefined;
  return {
    node: message.node,
    messageId: "endsInError",
    data: { outer: frame.kind === "function" ? "function" : flow.setup.noun },
    related: [place(early.node, "a success leaves here", flow)],
    subject: message,
    reliance,
    remedy: { kind: "fail-handler", last },
    about: [message.node],
  };
}

/** A `return 0` that is all of its branch, and that no failure and no other status leads to. */
function onlySaysYes(visit: Visit, flow: Flow): boolean {
  const { node, departure, handling } = visit;
  const handler = departure?.keyword === "return" && departure.code === 0 ? handlerAround(node) : undefined;
  const [branch, another] = handler?.owner.type === "If" ? handler.owner.branches : [];
  const test = visitNear(visit, branch?.condition.at(-1), flow);
  const code = test && comparisonOf(test.node as Command)?.constant;
  const isForFailure =
    handling?.test === test
      ? test !== undefined
      : handling?.failures.some((failure) => handler && contains(handler.owner, failure.visit.node));
  return handler?.commands.length === 1 && !another && !isForFailure && !/^[1-9]/.test(code ?? "");
}

/** `f() { if found; then return 0; fi; }` */
function fallsOff(frame: Frame, last: Command | undefined, flow: Flow): Found {
  const { node } = frame;
  const mayTakeNoBranch =
    last?.type === "If" ? !last.otherwise : (last?.type === "For" || last?.type === "While") && goesThroughItems(last);
  if (node.type !== "FunctionDefinition" || !last || !mayTakeNoBranch) return undefined;
  const yes = frame.visits.find((visit) => contains(last, visit.node) && onlySaysYes(visit, flow));
  const end = yes && visitNear(yes, last, flow);
  if (!yes || !end || yes.scope.subshell) return undefined;
  // Among nested choices, the other ways out may be successes too.
  if (last.type === "If" && (enclosing(yes.node, "If") !== last || operatorBefore(yes.node))) return undefined;
  const canSayNo = frame.returns.some(({ failed, visit }) => failed && contains(last, visit.node));
  const reliance = evidenceFor(frame.returns, flow);
  if (canSayNo || (reliance?.kind !== "tested" && !isPredicateName(node.name))) return undefined;
  return {
    node: last,
    span: headOf(last),
    messageId: "fallsOff",
    data: { name: describeNode(node), statement: describeNode(last) },
    related: [place(yes.node, "this is meant as the only success", flow), evidencePlace(reliance, flow)],
    subject: yes,
    remedy: { kind: "fail-handler", last: end },
    about: [last],
  };
}

export function failsAtEnd(frame: Frame, flow: Flow): Found {
  if (frame.kind === "main" && flow.isLibrary && !isTask(flow)) return undefined;
  const statements = statementsOf(frame);
  return endsInError(frame, statements, flow) ?? fallsOff(frame, statements.at(-1), flow);
}
