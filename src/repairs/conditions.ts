import { comparisonOf, holdsFor, separatesZero, testOperands } from "../flow/comparison.js";
import type { Flow, StatusRead, Visit } from "../flow/facts.js";
import { visitNear } from "../flow/queries/behaviour.js";
import { visitsInside } from "../flow/queries/onward.js";
import { isStatement, mentionsIn, operatorBefore, previousStatement, textOf } from "../flow/queries/tree.js";
import type { Edit } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Command } from "../syntax/tree.js";
import { fix, insert, plainGap, repair, type Repairs, replace, suggestion, wrap } from "./edits.js";
import { areRealFailures } from "./vouching.js";

// Repairs that rewrite a test.

/** Whether the branch that a true answer leads to is an error handler, as in C's `if (rc)`. */
function guardsHandler(test: Visit, flow: Flow): boolean {
  const { parent } = test.node;
  const branch =
    parent?.type === "If"
      ? parent.branches.find(({ condition }) => condition.includes(test.node as Command))?.body
      : undefined;
  const taken =
    branch ?? (parent?.type === "AndOr" && parent.operators[0]?.text === "&&" ? parent.operands.slice(1, 2) : []);
  return taken
    .flatMap((command) => (command.type === "Group" ? command.body : command))
    .map((command) => visitNear(test, command, flow))
    .some(
      (visit) =>
        visit &&
        (visit.announces ||
          Boolean(visit.departure?.code) ||
          visit.departure?.form === "variable" ||
          visit.invocation?.role === "fatal"),
    );
}

export function compareWithZero(
  { test, word, isNegated, isCommand, outcomes }: RemedyOf<"compare-with-zero">,
  flow: Flow,
): Repairs {
  const comparison = !isNegated && guardsHandler(test, flow) ? " -ne 0" : " -eq 0";
  const edits = isCommand ? wrap(word, "[ ", `${comparison} ]`) : insert(word.end, comparison);
  return [repair("Compare it with 0", areRealFailures(outcomes), edits)];
}

/** A comparison with one failure status becomes a comparison with 0, in the author's spelling. */
export function testForFailure({ test, outcomes }: RemedyOf<"test-for-failure">, flow: Flow): Repairs {
  const comparison = comparisonOf(test.node as Command);
  const from = comparison?.operand.end ?? 0;
  const match = /^(["\s]+)(-eq|-ne|-lt|==?|!=)(\s+"?)-?\d+/.exec(textOf({ start: from, end: test.node.end }, flow));
  // `command || [ $? -eq 1 ]` accepts that status.
  if (!comparison || !match || operatorBefore(test.node) === "||") return [];
  const [written, before, operator = "", after] = match;
  const opposite =
    { "-eq": "-ne", "-lt": "-ne", "-ne": "-eq", "!=": test.node.type === "Simple" ? "=" : "==" }[operator] ?? "!=";
  const edit = replace({ start: from, end: from + written.length }, `${before}${opposite}${after}0`);
  return [
    repair(
      "Compare it with 0",
      comparison.constant === "1" && guardsHandler(test, flow) && areRealFailures(outcomes),
      edit,
    ),
  ];
}

export function compareNumbers({ word, redirect }: RemedyOf<"compare-numbers">): Repairs {
  const gap = { start: word.end, end: redirect.target.start };
  return [fix("Compare as numbers", replace(gap, redirect.operator === ">" ? " -gt " : " -lt "))];
}

export function defaultToZero({ parameter }: RemedyOf<"default-to-zero">): Repairs {
  return [fix("Default it to 0", replace(parameter, `\${${parameter.name}:-0}`))];
}

/** `[ ! is_ready ]` and `[ -z "$(is_ready)" ]` become `! is_ready`. Nobody has seen that command's answer count yet. */
export function runDirectly({ test, command }: RemedyOf<"run-directly">, flow: Flow): Repairs {
  const node = test.node as Command;
  const end = testOperands(node) && node.type === "Simple" ? (node.words.at(-1)?.end ?? node.end) : node.end;
  const before = /^(?:\[\[?|test)\s+(!\s+)?(-[nz]\s+)?"?(?:\$\(|`)?\s*$/.exec(
    textOf({ start: node.start, end: command.start }, flow),
  );
  if (!before || !/^\s*[)`]?"?\s*(\]\]?)?$/.test(textOf({ start: command.end, end }, flow))) return [];
  const isNegated = (before[1] !== undefined) !== (before[2]?.startsWith("-z") === true);
  const outer = node.parent.type === "Not" ? node.parent : node;
  const edits = [
    replace({ start: outer.start, end: command.start }, isNegated !== (outer !== node) ? "! " : ""),
    replace({ start: command.end, end }, ""),
  ];
  return [suggestion("Use the command itself as the condition", edits)];
}

/** Whether it calls a function of several steps that counts on errexit. */
export function reliesOnErrexit({ callees }: Visit): boolean {
  return callees.some(({ arms, visits }) => arms && visits.filter(({ invocation }) => invocation).length > 1);
}

/** Whether a command runs the same in a condition, where errexit no longer acts inside a function or a sourced file. */
export function runsSameInCondition(command: Visit, flow: Flow): boolean {
  const mayBeFunction = ({ invocation }: Visit): boolean =>
    invocation !== undefined &&
    (invocation.known
      ? /^(eval|source|\.)$/.test(invocation.name ?? "")
      : flow.hasHiddenCode || flow.isLibrary || invocation.word.literal === undefined);
  return (
    /^(Simple|Pipeline)$/.test(command.node.type) &&
    [command, ...visitsInside(command)].every((visit) => visit.callees.length === 0 && !mayBeFunction(visit))
  );
}

/** `command; if [ $? -ne 0 ]` becomes `if ! command`, and `command; [ $? -eq 0 ] || die` becomes `command || die`. */
export function inPlaceOfTest(read: StatusRead, flow: Flow): (Edit | undefined)[] | undefined {
  const test = read.reader.node as Command;
  const statement = test.parent as Command;
  const comparison = comparisonOf(test);
  const command = previousStatement(statement);
  const gap = command && /^(Simple|Pipeline)$/.test(command.type) ? plainGap(command, statement, flow) : undefined;
  if (!gap || !command || comparison?.name !== "?" || !separatesZero(comparison)) return undefined;
  if (mentionsIn(statement, "?") > 1 || statement.redirects.length > 0 || !isStatement(statement)) return undefined;
  const isSuccess = holdsFor(comparison, 0);
  const dropTest = replace({ start: gap.start, end: test.end }, "");
  if (statement.type === "If" && statement.branches[0]?.condition.every((each) => each === test))
    return [insert(command.start, isSuccess ? "if " : "if ! "), dropTest];
  const [operator, another] = statement.type === "AndOr" && statement.operands[0] === test ? statement.operators : [];
  if (!operator || another || (operator.text === "||") !== isSuccess) return undefined;
  return [dropTest, replace(operator, "||")];
}

export function testDirectly({ read }: RemedyOf<"test-directly">, flow: Flow): Repairs {
  const command = previousStatement(read.reader.node.parent as Command) as Command;
  const runs = flow.visitsOf.get(command) ?? [];
  if (runs.some(reliesOnErrexit)) return [];
  const isSame = runs.every(
    (visit) => visit.settings.errexit === "off" && !visit.settings.errTrap && runsSameInCondition(visit, flow),
  );
  return [repair("Test the command itself", isSame, inPlaceOfTest(read, flow))];
}
