import { Cause, type Flow, type Outcome, type Subshell, type Visit } from "../flow/facts.js";
import { hasCause, isNoticed } from "../flow/fate.js";
import type { Repair } from "./finding.js";
import { createRule } from "./rule.js";
import { describe, place } from "./support/describe.js";
import { addHandler, fix, hasHereDocument, repair, replace } from "./support/edits.js";
import { findNode, isValidated, operatorBefore, soleAssignment, textOf } from "./support/tree.js";

/** The `exit`, `return` or `die` behind an outcome that ends a subshell, looking through calls. */
function departureBehind(outcome: Outcome): Visit | undefined {
  const seen = new Set([outcome]);
  for (const { visit, sources, leaves } of seen) {
    if (leaves === undefined || leaves === "errexit") continue;
    if (visit.departure || (visit.callees.length === 0 && visit.invocation?.role === "fatal")) return visit;
    for (const source of sources) seen.add(source);
  }
  return undefined;
}

/** Whether the author wanted to leave more than the subshell. */
function meansMore(subshell: Subshell, leaving: Outcome, departure: Visit, strict: boolean): boolean {
  const { kind, node, owner } = subshell;
  const isDirect = leaving.visit === departure;
  // `( cd dir || exit; ... )` is the usual way to give up on the subshell alone.
  if (isDirect && departure.handling && !hasCause(departure.handling, ~Cause.chore) && !departure.announced)
    return false;
  if (kind === "parentheses") {
    const isHandler =
      operatorBefore(node) !== undefined && node.type === "Subshell" && departure.node.parent !== undefined;
    const endsInIt = node.type === "Subshell" && (node.body.at(-1)?.end ?? 0) <= leaving.visit.node.end;
    return (
      (isHandler && endsInIt && (leaving.failed || departure.departure?.code === 0)) ||
      (leaving.failed && (strict || departure.announced !== undefined))
    );
  }
  if (kind === "stage") {
    const isLoop = node.type === "While" || node.type === "For";
    return leaving.failed
      ? isLoop || isDirect || strict
      : isLoop && departure.departure?.keyword === "return" && isDirect;
  }
  const name = soleAssignment(owner.node)?.name;
  return (
    leaving.failed &&
    (strict || (name !== undefined && !isValidated(owner.node, name) && departure.announced !== undefined))
  );
}

function repairOf({ kind, node, owner }: Subshell, leaving: Outcome, departure: Visit, flow: Flow): Repair | undefined {
  if (kind === "parentheses" && node.type === "Subshell" && operatorBefore(node)) {
    const last = node.body.at(-1);
    const tail = last && { start: last.end, end: node.end };
    if (!tail || node.redirects.length > 0 || hasHereDocument(node)) return undefined;
    const closer = /[;\n]/.test(textOf(tail, flow)) ? "}" : "; }";
    const opener = /\s/.test(flow.script.text[node.start + 1] ?? "") ? "{" : "{ ";
    const closing = closer === "}" ? { start: node.end - 1, end: node.end } : tail;
    const changesShell = findNode(
      node,
      (inner) => inner.type === "Simple" && /^(cd|set|trap|exec)$/.test(inner.words[0]?.literal ?? ""),
    );
    const edits = [replace({ start: node.start, end: node.start + 1 }, opener), replace(closing, closer)];
    return repair(
      "Use braces in place of parentheses",
      leaving.failed && !changesShell && operatorBefore(node) === "||",
      ...edits,
    );
  }
  const passesStatusOn = kind !== "stage" || owner.subshells.at(-1)?.node === node;
  if (!leaving.failed || !passesStatusOn || owner.node.type === "Declaration" || owner.invocation) return undefined;
  const keyword = departure.departure?.keyword ?? "exit";
  const subshell = owner.subshells.find((each) => each.node === node);
  const failsOtherwise = subshell?.failure?.sources.some(({ leaves }) => leaves === undefined);
  return (failsOtherwise ? (...edit: Parameters<typeof fix>) => repair(edit[0], false, edit[1]) : fix)(
    `Pass the status on with \`|| ${keyword}\``,
    addHandler(owner.node, keyword),
  );
}

export default createRule({
  id: "exit-in-subshell",
  summary: "An `exit` or `return` ends only a subshell, whose status nobody takes.",
  preset: "recommended",
  level: "error",
  shellcheck: [2106],
  messages: {
    contained: {
      message: "{{command}} ends only {{subshell}}; the {{outer}} goes on.",
      advice: "{{advice}}",
    },
  },
  check({ flow, strict, report }) {
    const names = {
      parentheses: "the subshell in parentheses",
      stage: "this pipeline stage, which is a subshell",
      substitution: "the command substitution",
    };
    for (const subshell of flow.subshells) {
      const { kind, owner, shared, failure, success } = subshell;
      if (shared !== "off" || !(kind === "parentheses" || kind === "stage" || kind === "substitution")) continue;
      if (flow.setup.kind === "tolerated-task") continue;
      for (const ending of [failure, success]) {
        const leaving = ending?.sources.find((outcome) => {
          const departure = departureBehind(outcome);
          return departure && meansMore(subshell, outcome, departure, strict);
        });
        // With errexit unknown, a `return` in a subshell is still not what it seems.
        const departure = leaving && departureBehind(leaving);
        const isReturn = departure?.departure?.keyword === "return";
        if (!ending || !leaving || !departure || (isReturn ? isNoticed(ending, "maybe-errexit") : isNoticed(ending)))
          continue;
        if (!ending.failed && failure && isNoticed(failure, "errexit", "maybe-errexit")) continue;
        const isDirect = leaving.visit === departure;
        const keyword = departure.departure?.keyword ?? "exit";
        report({
          node: leaving.visit.node,
          messageId: "contained",
          data: {
            command: isDirect ? describe(departure) : `the \`${keyword}\` in ${describe(leaving.visit)}`,
            subshell: names[kind],
            outer: isReturn ? "function" : flow.setup.noun,
            advice:
              kind === "parentheses" && operatorBefore(subshell.node)
                ? "Group the handler with `{ ...; }`, which is no subshell."
                : `Check the subshell's status with \`|| ${keyword}\`, or run this code in the current shell.`,
          },
          related: [
            place(isDirect ? subshell.node : departure.node, isDirect ? "the subshell" : "it exits here", flow),
          ],
          repairs: [repairOf(subshell, leaving, departure, flow)],
          about: [owner.node],
        });
        break;
      }
    }
  },
});
