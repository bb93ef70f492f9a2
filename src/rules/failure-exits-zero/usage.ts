import { sketch } from "../../commands/index.js";
import { comparisonOf, holdsFor } from "../../flow/comparison.js";
import type { Flow, Outcome, Visit } from "../../flow/facts.js";
import { branchOf } from "../../flow/queries/answers.js";
import { isMessage, visitNear } from "../../flow/queries/behaviour.js";
import { type Handler, handlerAround } from "../../flow/queries/handlers.js";
import { contains, flattened, isStatement, patternsAround, textOf } from "../../flow/queries/tree.js";
import { isUsageName, messageText } from "../../flow/wording.js";
import { soleParameter } from "../../flow/words.js";
import type { Case, Node } from "../../syntax/tree.js";
import { describe, place } from "../describe.js";
import { giveStatus, type Remedy, respell } from "../remedy.js";
import type { Candidate } from "../rule.js";

// A call with the wrong arguments is refused, and still succeeds.

type Found = Candidate<"wrongUsage"> | undefined;

/** `doubtful`: a request for help has no arm of its own, and leads there too. */
type Refusal = "sure" | "doubtful" | undefined;

const ASKS_FOR_HELP = /^(-*(h|help|usage)|-\?|)$/i;
const REFUSES = /\b(unknown|invalid|unsupported|unrecogni[sz]ed|illegal)\b/i;
const SOME_COUNTS = [1, 2, 3, 4];

function refusalInArm(node: Node, choice: Case): Refusal {
  const { arms, subject } = choice;
  const patterns = patternsAround(node, choice).map(sketch);
  const isForUnknown = patterns.length > 0 && patterns.every((pattern) => /^(-*\*|\\?\?|:)$/.test(pattern));
  if (!isForUnknown || subject.literal !== undefined) return undefined;
  return arms.some((arm) => arm.patterns.some((pattern) => ASKS_FOR_HELP.test(sketch(pattern)))) ? "sure" : "doubtful";
}

/** Whether a test of `$#` leads here for some arguments. With none at all, showing the help is a fair answer. */
function isForWrongCount(node: Node, { owner }: Handler): boolean {
  const conditions = owner.type === "If" ? owner.branches.flatMap(({ condition }) => condition) : [];
  const [test, another] = owner.type === "AndOr" ? owner.operands.slice(0, -1) : conditions;
  const comparison = test && !another ? comparisonOf(test) : undefined;
  if (!test || comparison?.name !== "#") return false;
  return SOME_COUNTS.map((count) => holdsFor(comparison, count)).some(
    (answer) => answer !== undefined && branchOf(test, answer).commands.some((command) => contains(command, node)),
  );
}

function showsUsage(visit: Visit | undefined): boolean {
  if (!visit?.invocation) return false;
  const { invocation } = visit;
  return isUsageName(invocation.name ?? "") || (isMessage(visit) && /^(-e )?\W*usage\b/i.test(messageText(invocation)));
}

/** `exit 0`, or a bare `exit` after a command that does not fail on purpose. */
function succeeds({ departure, previous }: Visit): boolean {
  const mayFailOnPurpose = ({ visit }: Outcome): boolean =>
    visit.isEntry || visit.callees.some(({ returns }) => returns.some((each) => each.visit.departure));
  if (departure?.keyword !== "exit") return false;
  return departure.code === 0 || (departure.form === "bare" && !previous.some(mayFailOnPurpose));
}

/** The `exit` with which a usage function succeeds, if it has no other way out. */
function exitOfUsage(call: Visit): Visit | undefined {
  const [frame, another] = showsUsage(call) ? call.callees : [];
  const [exit, second] = frame?.visits.filter(({ departure }) => departure) ?? [];
  return !another && !second && frame?.returns.length === 0 && exit && succeeds(exit) ? exit : undefined;
}

function refusalAround(visit: Visit, flow: Flow): { refusal: Refusal; usage: Visit | undefined } | undefined {
  const { node, scope } = visit;
  const handler = !scope.subshell && !scope.trapped ? handlerAround(node) : undefined;
  if (!handler) return undefined;
  const { owner } = handler;
  const refusal =
    owner.type === "Case" ? refusalInArm(node, owner) : isForWrongCount(node, handler) ? "sure" : undefined;
  if (!refusal) return undefined;
  const branch = flattened(handler.commands).map((command) => visitNear(visit, command, flow));
  return { refusal, usage: branch.find(showsUsage) };
}

/** The subshell contains the function's `exit`, which a request for help still needs. */
function failAfter({ node }: Visit, flow: Flow): Remedy {
  const commands = `(${textOf(node, flow)}); exit 2`;
  return respell(node, isStatement(node) ? commands : `{ ${commands}; }`, "Exit with a failure after it");
}

/** `[ $# -eq 2 ] || { usage; exit; }`, or a call of a `usage` that ends in `exit 0`. */
export function exitsAfterUsage(visit: Visit, flow: Flow): Found {
  const exit = visit.departure ? (succeeds(visit) ? visit : undefined) : exitOfUsage(visit);
  const { refusal, usage } = (exit && refusalAround(visit, flow)) ?? {};
  if (!exit || !usage || !refusal || (exit === visit && exitOfUsage(usage))) return undefined;
  // Whoever writes the 0 for a call that may ask for help means it.
  if (refusal === "doubtful" && exit.departure?.form !== "bare") return undefined;
  return {
    node: visit.node,
    messageId: "wrongUsage",
    data: { command: describe(visit) },
    related: [exit === visit ? undefined : place(exit.node, "it exits here", flow)],
    subject: visit,
    group: exit.node,
    remedy: exit === visit ? giveStatus(exit, "2", "Give a failure status") : failAfter(visit, flow),
    about: [visit.node],
  };
}

/** `*) echo "unknown command"` in the `case` that a script ends with. */
export function endsAfterUsage(last: Visit, flow: Flow): Found {
  const owner =
    isMessage(last) && (last.invocation?.known || last.callees.length > 0)
      ? handlerAround(last.node)?.owner
      : undefined;
  if (owner?.type !== "Case" || !/^[1@]$|cmd|command|action/i.test(soleParameter(owner.subject)?.name ?? "")) return;
  const { refusal, usage } = refusalAround(last, flow) ?? {};
  const message = (last.announced ?? last).invocation;
  const complains = message !== undefined && REFUSES.test(messageText(message));
  if (!refusal || !(complains || (usage && refusal === "sure"))) return undefined;
  return {
    node: last.node,
    messageId: "wrongUsage",
    data: { command: describe(last) },
    subject: last,
    remedy: { kind: "fail-handler", last },
    about: [last.node],
  };
}
