import { isSerious, isSilenced, programOf } from "../flow/behaviour.js";
import { Cause, type Flow, type Subshell, type Visit } from "../flow/facts.js";
import { culpritOf, evidenceFor, hasCause, isNoticed } from "../flow/fate.js";
import { commandLine } from "../flow/invocation.js";
import type { Assignment, Declaration } from "../syntax/tree.js";
import type { Repair } from "./finding.js";
import { createRule } from "./rule.js";
import { blame, describe, evidencePlace, optionPlace } from "./support/describe.js";
import { fix, hasHereDocument, insert, insertBefore, replace, separatorAt } from "./support/edits.js";
import { enclosing, findNode, isStatement, isValidated, soleAssignment, statementOf } from "./support/tree.js";

/** Tools whose documented set-up line is `eval "$(tool ...)"`. */
const SHELL_SETUP = /\b(init|shellenv|hook|ssh-agent|completions?|dircolors|activate|env|docker-env|dbus-launch)\b/;

function splitDeclaration(node: Declaration, assignment: Assignment, flow: Flow): Repair | undefined {
  const { name } = assignment;
  const statement = statementOf(node);
  const isFirst = statement === node || (statement?.type === "AndOr" && statement.operands[0] === node);
  const readsItself = findNode(
    assignment,
    (inner) => inner.type === "Parameter" && (inner.name === name || inner.name === "?"),
  );
  if (soleAssignment(node) !== assignment || !statement || !isFirst || readsItself || hasHereDocument(node))
    return undefined;
  const description = "Assign in a command of its own";
  const keyword = { start: node.start, end: assignment.start };
  const flags = node.words.map(({ literal }) => literal ?? "?").join(" ");
  const locks = node.keyword === "readonly" || flags.includes("r");
  const after = (text: string): ReturnType<typeof insert> => insert(statement.end, separatorAt(statement, flow) + text);
  if (node.keyword === "export" || node.keyword === "readonly") {
    if (flags === "" && !locks)
      return fix(description, insertBefore(statement, `export ${name}`, flow), replace(keyword, ""));
    return flags === "" && isStatement(node)
      ? fix(description, replace(keyword, ""), after(`readonly ${name}`))
      : undefined;
  }
  if (!/^(-[rxg]+)?$/.test(flags) || (locks && !isStatement(node))) return undefined;
  const declaration = [node.keyword, flags.replace("r", "").replace(/^-$/, ""), name].filter(Boolean).join(" ");
  const edits = [insertBefore(statement, declaration, flow), replace(keyword, "")];
  return fix(description, ...edits, locks ? after(`readonly ${name}`) : []);
}

function kindOf({ kind, node, owner }: Subshell): "declaration" | "eval" | "list" | "input" | "argument" | undefined {
  if (kind === "process")
    return node.parent?.parent?.type === "Redirect" && "form" in node && node.form === "<(" ? "input" : "argument";
  if (kind !== "substitution") return undefined;
  if (owner.node.type === "Declaration") return "declaration";
  if (owner.node.type === "For") return "list";
  if (programOf(owner)?.name === "eval") return "eval";
  return owner.node.type === "Simple" && !owner.invocation ? undefined : "argument";
}

function isWorthReporting(subshell: Subshell, kind: string, culprit: Visit): boolean {
  const { node, owner, failure } = subshell;
  if (kind === "argument" || node.parent?.parent?.type === "Parameter") return false;
  if (kind === "declaration") {
    const name = enclosing(node, "Assignment")?.name;
    const mayBeAbsent = culprit.callees.length > 0 && hasCause(failure, Cause.answer);
    return name !== undefined && !mayBeAbsent && !isValidated(owner.node, name);
  }
  const line = culprit.invocation ? commandLine(culprit.invocation) : "";
  return isSerious(failure) && !hasCause(failure, Cause.answer) && !(kind === "eval" && SHELL_SETUP.test(line));
}

export default createRule({
  id: "masked-substitution",
  summary: "The status of a command substitution is hidden by the command around it.",
  preset: "recommended",
  level: "warn",
  shellcheck: [2155, 2312],
  messages: {
    declaration: {
      message: "If {{command}} fails, {{outer}} still succeeds, and the variable is left empty or incomplete.",
      advice: "Declare the variable and assign to it in separate commands.",
    },
    other: {
      message: "If {{command}} fails, nothing notices: {{outer}} goes on with whatever it printed.",
      advice: "Assign the output to a variable first, where its status counts, and use the variable.",
    },
  },
  check({ flow, strict, report }) {
    for (const subshell of flow.subshells) {
      const { node, owner, failure } = subshell;
      const kind = hasCause(failure, Cause.work | Cause.answer) ? kindOf(subshell) : undefined;
      if (!failure || !kind || isNoticed(failure)) continue;
      const evidence = evidenceFor(owner.results, flow);
      const isTested =
        (kind === "declaration" &&
          evidence?.kind === "tested" &&
          evidence.visit === owner &&
          evidence.node.parent?.type !== "AndOr") ||
        (kind === "declaration" && owner.results.some(({ uses }) => uses.some(({ kind: use }) => use === "or")));
      const culprit = culpritOf(failure);
      const isArmed = owner.stops === "on" && flow.setup.kind !== "tolerated-task";
      const isWork = hasCause(failure, Cause.work) && !isSilenced(culprit);
      if (!isTested && !(isWork && (strict || (isArmed && isWorthReporting(subshell, kind, culprit))))) continue;
      const assignment = enclosing(node, "Assignment");
      const split =
        owner.node.type === "Declaration" && assignment ? splitDeclaration(owner.node, assignment, flow) : undefined;
      report({
        node,
        messageId: kind === "declaration" ? "declaration" : "other",
        data: { command: blame(failure), outer: describe(owner) },
        related: [isTested ? evidencePlace(evidence, flow) : isArmed ? optionPlace("errexit", owner, flow) : undefined],
        repairs: [split && { ...split, safe: (isTested || isArmed) && !hasCause(failure, Cause.answer) }],
        about:
          kind === "declaration"
            ? [owner.node, ...(isTested && evidence ? [statementOf(evidence.node) ?? node] : [])]
            : [node],
      });
    }
  },
});
