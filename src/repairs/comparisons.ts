import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { visitNear } from "../flow/queries/behaviour.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Command } from "../syntax/tree.js";
import { fix, insert, repair, type Repairs, replace, wrap } from "./edits.js";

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
  { test, word, isNegated, isCommand, cause }: RemedyOf<"compare-with-zero">,
  flow: Flow,
): Repairs {
  const comparison = !isNegated && guardsHandler(test, flow) ? " -ne 0" : " -eq 0";
  const edits = isCommand ? wrap(word, "[ ", `${comparison} ]`) : insert(word.end, comparison);
  return [repair("Compare it with 0", (cause & Cause.answer) === 0, edits)];
}

export function compareNumbers({ word, redirect }: RemedyOf<"compare-numbers">): Repairs {
  const gap = { start: word.end, end: redirect.target.start };
  return [fix("Compare as numbers", replace(gap, redirect.operator === ">" ? " -gt " : " -lt "))];
}

export function defaultToZero({ parameter }: RemedyOf<"default-to-zero">): Repairs {
  return [fix("Default it to 0", replace(parameter, `\${${parameter.name}:-0}`))];
}
