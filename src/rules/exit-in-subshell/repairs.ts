import type { Flow, Outcome, Subshell } from "../../flow/facts.js";
import type { Subshell as Parentheses } from "../../syntax/tree.js";
import type { Repair } from "../finding.js";
import { addHandler, hasHereDocument, repair, replace } from "../support/edits.js";
import { findNode, operatorBefore, textOf } from "../support/tree.js";

export function useBraces(node: Parentheses, leaving: Outcome, flow: Flow): Repair | undefined {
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
    leaving.failed && !changesShell && operatorBefore(node) === "||",
    opening,
    closing,
  );
}

export function passStatusOn(subshell: Subshell, keyword: string): Repair | undefined {
  const { owner, failure } = subshell;
  if (owner.subshells.at(-1) !== subshell || owner.node.type === "Declaration" || owner.invocation) return undefined;
  const failsOnlyOnPurpose = failure?.sources.every(({ leaves }) => leaves !== undefined) ?? false;
  return repair(`Pass the status on with \`|| ${keyword}\``, failsOnlyOnPurpose, addHandler(owner.node, keyword));
}
