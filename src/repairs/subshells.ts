import type { Flow, Outcome } from "../flow/facts.js";
import { emptinessCheck } from "../flow/queries/emptiness.js";
import { visitsInside } from "../flow/queries/onward.js";
import { findNode, operatorBefore, soleAssignment, textOf } from "../flow/queries/tree.js";
import type { Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Node } from "../syntax/tree.js";
import { addHandler, hasHereDocument, repair, type Repairs, replace } from "./edits.js";
import { insertAfter } from "./layout.js";
import { handlesRealFailure, isRealFailure } from "./vouching.js";

function useBraces(node: Extract<Node, { type: "Subshell" }>, leaving: Outcome, flow: Flow): Repair | undefined {
  const last = node.body.at(-1);
  if (!last || node.redirects.length > 0 || hasHereDocument(node)) return undefined;
  const tail = { start: last.end, end: node.end };
  const opening = replace(
    { start: node.start, end: node.start + 1 },
    /\s/.test(flow.script.text[node.start + 1] ?? "") ? "{" : "{ ",
  );
  const closing = /[;\n]/.test(textOf(tail, flow))
    ? replace({ start: node.end - 1, end: node.end }, "}")
    : replace(tail, "; }");
  const changesShell = findNode(
    node,
    (inner) => inner.type === "Simple" && /^(cd|set|trap|exec)$/.test(inner.words[0]?.literal ?? ""),
  );
  return repair(
    "Use braces in place of parentheses",
    leaving.failed && handlesRealFailure(leaving.visit) && !changesShell && operatorBefore(node) === "||",
    opening,
    closing,
  );
}

export function passOn({ subshell, leaving, keyword }: RemedyOf<"pass-on">, flow: Flow): Repairs {
  const { node, owner, failure } = subshell;
  if (node.type === "Subshell" && operatorBefore(node) !== undefined) return [useBraces(node, leaving, flow)];
  const name = owner.node.type === "Simple" ? soleAssignment(owner.node)?.name : undefined;
  const takesItsStatus = name !== undefined || owner.node.type === "Subshell" || owner.node.type === "Pipeline";
  if (!leaving.failed || owner.subshells.at(-1) !== subshell || !takesItsStatus) return [];
  // A check for an empty value shows that the author expects the substitution to give up.
  const isSafe = isRealFailure(failure) && !(name !== undefined && emptinessCheck(owner, name, ""));
  // In front of `||`, the subshell would no longer stop at its first failure.
  const isArmed = visitsInside(owner).some(({ stops, callees }) => stops !== "off" || callees.some(({ arms }) => arms));
  return isArmed
    ? [repair("Check its status", isSafe, insertAfter(owner.node, `[ $? -eq 0 ] || ${keyword} 1`, flow))]
    : [repair(`Pass the status on with \`|| ${keyword}\``, isSafe, addHandler(owner.node, keyword))];
}
