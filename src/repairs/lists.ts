import type { Flow, StatusRead, Visit } from "../flow/facts.js";
import { isTestVisit, programOf, visitNear } from "../flow/queries/behaviour.js";
import { failureOf, fatalAt } from "../flow/queries/fate.js";
import { contains, findNode, isStatement, textOf } from "../flow/queries/tree.js";
import { isNoOp } from "../flow/words.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { AndOr, Command, If, Node, Not, Span } from "../syntax/tree.js";
import { hasHereDocument, insert, plainGap, repair, type Repairs, replace, suggestion, wrap } from "./edits.js";
import { indentOf, indentStep } from "./layout.js";
import { isOnlyTold, isRealFailure } from "./vouching.js";

// Repairs that regroup commands.

/** A list that is longer than this becomes an `if` of several lines. */
const LONG_LIST = 64;

/** What follows may need it, so that stopping without it is right. */
function preparesSomething(action: Command, list: Visit, flow: Flow): boolean {
  const prepares = (node: Node): boolean =>
    node.type === "Simple" && programOf(visitNear(list, node, flow))?.role === "preparation";
  return findNode(action, prepares) !== undefined;
}

export function asIf({ list, tests, hasElse }: RemedyOf<"as-if">, flow: Flow): Repairs {
  const node = list.node as AndOr;
  const { operands } = node;
  const waiver = !hasElse && node.operators.at(-1)?.text === "||" && isNoOp(operands.at(-1));
  const [condition, then] = operands.slice(tests - 1) as [Command, Command];
  const last = operands.at(hasElse || waiver ? -2 : -1) as Command;
  const hasLateOr = node.operators.slice(0, hasElse || waiver ? -1 : undefined).some(({ text }) => text === "||");
  if (!isStatement(node) || hasHereDocument(node) || hasLateOr || last.start < then.start) return [];
  const isAlone = /^[ \t]*(\n|$)/.test(flow.script.text.slice(node.end, node.end + 80));
  const indent = isAlone && node.end - node.start > LONG_LIST ? indentOf(node, flow) : undefined;
  const [inner, outer] = indent === undefined ? [" ", "; "] : [`\n${indent}${indentStep(indent, flow)}`, `\n${indent}`];
  const join = (left: Command, right: Command, text: string): Edit | undefined => {
    const gap = plainGap(left, right, flow);
    return gap && replace(gap, text);
  };
  const edits = [
    insert(node.start, "if "),
    join(condition, then, `; then${inner}`),
    hasElse ? join(last, operands.at(-1) as Command, `${outer}else${inner}`) : [],
    replace({ start: waiver ? last.end : node.end, end: node.end }, `${outer}fi`),
  ];
  const [test, action] = [operands[0], then].map((each) => visitNear(list, each, flow));
  const answer = test && failureOf(test);
  // The second command of `test && a || b` may be a fallback, and a false test at the very end may be a demand.
  const isSafe =
    !hasElse &&
    !waiver &&
    then === last &&
    test !== undefined &&
    isTestVisit(test) &&
    !preparesSomething(then, list, flow) &&
    ((answer && fatalAt(answer)) ?? action?.departure) !== undefined;
  return [repair("Write it as an `if`", isSafe, ...edits)];
}

export function addBraces({ list, span, isSure }: RemedyOf<"braces">): Repairs {
  return hasHereDocument(list) ? [] : [repair("Group the commands in braces", isSure, wrap(span, "{ ", "; }"))];
}

export function doubleBar({ pipeline: { operators } }: RemedyOf<"double-bar">): Repairs {
  const bar = operators.at(-1);
  return bar?.text === "|" ? [suggestion("Write `||`", replace(bar, "||"))] : [];
}

function spanOf(commands: readonly Command[]): Span {
  return { start: commands[0]?.start ?? 0, end: commands.at(-1)?.end ?? 0 };
}

/** A bare `return` or `exit` passes the status on by itself, but in a trap it gives that from before the trap. */
function dropOperand({ reader, node }: StatusRead): Edit[] {
  const { departure, invocation, scope } = reader;
  const operand = departure?.form === "status" && !scope.trapped ? invocation?.args[0] : undefined;
  return invocation && operand && contains(operand, node)
    ? [replace({ start: invocation.word.end, end: operand.end }, "")]
    : [];
}

function swapBranches(parent: If, dropBang: Edit, isSafe: boolean, flow: Flow): Repair | undefined {
  const [then, otherwise] = [parent.branches.at(-1)?.body ?? [], parent.otherwise ?? []].map(spanOf) as [Span, Span];
  const hasComment = flow.script.comments.some((comment) => contains(parent, comment));
  const endsInJob = [then, otherwise].some((span) => textOf(span, flow).endsWith("&"));
  if (hasComment || endsInJob || hasHereDocument(parent)) return undefined;
  const edits = [dropBang, replace(then, textOf(otherwise, flow)), replace(otherwise, textOf(then, flow))];
  return repair("Drop the `!` and swap the branches", isSafe, edits);
}

function handleAfterOr(parent: If, not: Not, read: StatusRead, keyword: Span, flow: Flow): Edit[] {
  const body = parent.branches[0]?.body ?? [];
  const [first] = body as [Command];
  const dropIf = replace({ start: parent.start, end: not.command.start }, "");
  const isOneCommand =
    body.length === 1 &&
    first.type === "Simple" &&
    /^[\s;]*fi$/.test(textOf({ start: first.end, end: parent.end }, flow)) &&
    textOf({ start: keyword.end, end: first.start }, flow).trim() === "";
  if (!isOneCommand)
    return [dropIf, replace(keyword, " || {"), replace({ start: parent.end - 2, end: parent.end }, "}")];
  const dropFi = replace({ start: first.end, end: parent.end }, "");
  return [dropIf, replace({ start: not.end, end: first.start }, " || "), ...dropOperand(read), dropFi];
}

/** Takes the `!` away, so that the handler starts with the command's own status. */
export function dropNegation({ not, read }: RemedyOf<"drop-negation">, flow: Flow): Repairs {
  const { parent } = not;
  const dropBang = replace({ start: not.start, end: not.command.start }, "");
  const isSafe = isOnlyTold(read) || isRealFailure(read.outcomes[0]?.sources[0]);
  if (parent.type === "AndOr") {
    const [operator, another] = parent.operands[0] === not ? parent.operators : [];
    if (operator?.text !== "&&" || another || read.reader.scope.guard) return [];
    return [repair("Use `||` in place of `!` and `&&`", isSafe, dropBang, replace(operator, "||"))];
  }
  const branch = parent.type === "If" ? parent.branches.at(-1) : undefined;
  if (parent.type !== "If" || branch?.condition.at(-1) !== not || !contains(spanOf(branch.body), read.node)) return [];
  if (parent.otherwise) return [swapBranches(parent, dropBang, isSafe, flow)];
  const opening = /^[\s;]*then\b/.exec(textOf({ start: not.end, end: parent.end }, flow))?.[0];
  if (opening === undefined) return [];
  const keyword = { start: not.end, end: not.end + opening.length };
  const isPlain = parent.branches.length === 1 && branch.condition.length === 1 && parent.redirects.length === 0;
  return isPlain && isStatement(parent) && !hasHereDocument(not)
    ? [repair("Handle the failure after `||`", isSafe, handleAfterOr(parent, not, read, keyword, flow))]
    : [suggestion("Handle the failure in `else`", dropBang, insert(keyword.end, " :; else"))];
}
