import { type Comparison, comparisonOf, holdsFor } from "../flow/comparison.js";
import type { Flow } from "../flow/facts.js";
import { isTestVisit, visitNear } from "../flow/queries/behaviour.js";
import { failureOf, fatalAt } from "../flow/queries/fate.js";
import { visitsInside } from "../flow/queries/onward.js";
import { isStatement, previousStatement, textOf } from "../flow/queries/tree.js";
import type { Edit } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { AndOr, Command } from "../syntax/tree.js";
import { hasHereDocument, insert, plainGap, repair, type Repairs, replace, suggestion, wrap } from "./edits.js";
import { isRealFailure } from "./vouching.js";

// Repairs that regroup commands.

export function asIf({ list, tests, hasElse }: RemedyOf<"as-if">, flow: Flow): Repairs {
  const node = list.node as AndOr;
  const [condition, then, otherwise] = node.operands.slice(tests - 1) as [Command, Command, Command];
  if (!isStatement(node) || hasHereDocument(node) || node.operands.length !== tests + (hasElse ? 2 : 1)) return [];
  const join = (left: Command, right: Command, text: string): Edit | undefined => {
    const gap = plainGap(left, right, flow);
    return gap && replace(gap, text);
  };
  const edits = [
    insert(node.start, "if "),
    join(condition, then, "; then "),
    hasElse ? join(then, otherwise, "; else ") : [],
    insert(node.end, "; fi"),
  ];
  const [test, action] = [node.operands[0], then].map((each) => visitNear(list, each, flow));
  const answer = test && failureOf(test);
  // The second command of `test && a || b` may be a fallback, and a false test at the very end may be a demand.
  const isSafe =
    !hasElse &&
    test !== undefined &&
    isTestVisit(test) &&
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

/** Takes the `!` away, so that the handler starts with the command's own status. */
export function dropNegation({ not, read }: RemedyOf<"drop-negation">, flow: Flow): Repairs {
  const { parent } = not;
  const dropBang = replace({ start: not.start, end: not.command.start }, "");
  const isSafe = read.purpose === "printed" || isRealFailure(read.outcomes[0]?.sources[0]);
  if (
    parent.type === "AndOr" &&
    parent.operands[0] === not &&
    parent.operands.length === 2 &&
    parent.operators[0]?.text === "&&"
  ) {
    return read.reader.scope.guard
      ? []
      : [repair("Use `||` in place of `!` and `&&`", isSafe, dropBang, replace(parent.operators[0], "||"))];
  }
  const branch = parent.type === "If" && !parent.otherwise ? parent.branches.at(-1) : undefined;
  const [first, last] = [branch?.body[0], branch?.body.at(-1)];
  if (parent.type !== "If" || branch?.condition.at(-1) !== not || !first || !last || read.node.start < first.start)
    return [];
  const opening = /^[\s;]*then\b/.exec(textOf({ start: not.end, end: first.start }, flow))?.[0];
  if (opening === undefined) return [];
  const keyword = { start: not.end, end: not.end + opening.length };
  if (
    parent.branches.length > 1 ||
    branch.condition.length > 1 ||
    parent.redirects.length > 0 ||
    !isStatement(parent) ||
    hasHereDocument(not)
  ) {
    return [suggestion("Handle the failure in `else`", dropBang, insert(keyword.end, " :; else"))];
  }
  const dropIf = replace({ start: parent.start, end: not.command.start }, "");
  const isOneCommand =
    first === last &&
    first.type === "Simple" &&
    /^[\s;]*fi$/.test(textOf({ start: last.end, end: parent.end }, flow)) &&
    textOf({ start: keyword.end, end: first.start }, flow).trim() === "";
  const edits = isOneCommand
    ? [replace({ start: not.end, end: first.start }, " || "), replace({ start: last.end, end: parent.end }, "")]
    : [replace(keyword, " || {"), replace({ start: parent.end - 2, end: parent.end }, "}")];
  return [repair("Handle the failure after `||`", isSafe, dropIf, edits)];
}

export function testDirectly({ read }: RemedyOf<"test-directly">, flow: Flow): Repairs {
  const test = read.reader.node as Command;
  const branch = test.parent as Command;
  const command = previousStatement(branch) as Command;
  const gap = hasHereDocument(command) || branch.redirects.length > 0 ? undefined : plainGap(command, branch, flow);
  // In a condition, errexit no longer acts inside a function or a script that is sourced.
  const isSame =
    read.outcomes.every(({ visit }) => visit.settings.errexit === "off" && !visit.settings.errTrap) &&
    flow.visitsOf
      .get(command)
      ?.every((visit) =>
        [visit, ...visitsInside(visit)].every(
          ({ callees, invocation }) => callees.length === 0 && (invocation?.known ?? true),
        ),
      );
  const opening = insert(command.start, holdsFor(comparisonOf(test) as Comparison, 0) ? "if " : "if ! ");
  return [
    repair(
      "Test the command itself",
      isSame === true,
      opening,
      gap && replace({ start: gap.start, end: test.end }, ""),
    ),
  ];
}
