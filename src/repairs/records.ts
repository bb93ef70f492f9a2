import type { Flow } from "../flow/facts.js";
import { mentionsIn, statementOf, textOf } from "../flow/queries/tree.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { AndOr } from "../syntax/tree.js";
import { type Repairs, replace, suggestion } from "./edits.js";
import { insertAfter } from "./layout.js";
import { leaveKeyword } from "./names.js";

// Repairs for a status that is saved and then lost. Only the author knows when it should count, so none is a fix.

export function checkSaved({ assignment }: RemedyOf<"check-saved">, flow: Flow): Repairs {
  const { name, value } = assignment;
  const visit = flow.visitsOf.get(assignment.parent)?.[0];
  if (!visit) return [];
  const keyword = leaveKeyword(visit, flow);
  const isStatus = mentionsIn(assignment, "?") > 0 || mentionsIn(assignment, "PIPESTATUS") > 0;
  if (!isStatus) {
    const status = /^\d+$/.test(value?.literal ?? "") ? value?.literal : "1";
    return [suggestion("Stop at the failure", replace(assignment.parent, `${keyword} ${status}`))];
  }
  const check = `[ "\${${name}:-0}" -eq 0 ] || ${keyword} "$${name}"`;
  const statement = statementOf(assignment);
  const text = statement === assignment.parent ? check.replace(`{${name}:-0}`, name) : check;
  return [suggestion("Stop when the saved status is a failure", insertAfter(statement, text, flow))];
}

/** `return $a || $b` becomes `return $(($a || $b))`. */
export function combineStatuses({ list }: RemedyOf<"combine-statuses">, flow: Flow): Repairs {
  const [first] = (list.node as AndOr).operands;
  const operand = first?.type === "Simple" ? first.words[1] : undefined;
  const span = operand && { start: operand.start, end: list.node.end };
  return [span && suggestion("Combine the statuses", replace(span, `$((${textOf(span, flow).replaceAll('"', "")}))`))];
}
