import {
  isLikely,
  isReached,
  isSerious,
  isSilenced,
  isTestFile,
  programOf,
  restsOnUnknownPipefail,
} from "../flow/queries/behaviour.js";
import { Cause, type Flow, type Outcome, type Subshell, type Use, type Visit } from "../flow/facts.js";
import { culpritOf, hasCause, isNoticed } from "../flow/queries/fate.js";
import { commandLine } from "../commands/invocation.js";
import type { Assignment, Declaration } from "../syntax/tree.js";
import type { Edit, Repair } from "./finding.js";
import { createRule } from "./rule.js";
import { blame, describe, optionPlace, place } from "./support/describe.js";
import { isAskedIfEmpty, isValidated } from "./support/emptiness.js";
import { fix, hasHereDocument, insert, insertBefore, replace, separatorAt } from "./support/edits.js";
import { isFedToWork } from "./support/needed-later.js";
import {
  enclosing,
  isStatement,
  isThenBranch,
  nextStatement,
  soleAssignment,
  statementOf,
  textOf,
} from "./support/tree.js";

const COUNTED_WITHIN = 500;

/** Tools whose documented set-up line is `eval "$(tool ...)"`. */
const SHELL_SETUP = /\b(init|shellenv|hook|ssh-agent|completions?|dircolors|activate|env|docker-env|dbus-launch)\b/;

/** A program of the project that looks a value up may fail just to say that there is none. */
const GETTER = /\/(get|lookup|find|query)[_-][^/]*$/;

function splitDeclaration(node: Declaration, assignment: Assignment, flow: Flow): Repair | undefined {
  const { name } = assignment;
  const statement = statementOf(node);
  const isFirst = statement === node || (statement?.type === "AndOr" && statement.operands[0] === node);
  const readsItself = new RegExp(`(?<![-\\w/.])${name}\\b|\\$\\{?\\?`).test(
    textOf({ start: assignment.start + name.length, end: assignment.end }, flow),
  );
  if (soleAssignment(node) !== assignment || !statement || !isFirst || readsItself || hasHereDocument(node))
    return undefined;
  const description = "Assign in a command of its own";
  // zsh prints a variable that is declared again without a value.
  const { dialect } = flow.setup;
  const keyword = { start: node.start, end: assignment.start };
  const flags = node.words.map(({ literal }) => literal ?? "?").join(" ");
  const locks = node.keyword === "readonly" || flags.includes("r");
  const after = (text: string): Edit => insert(statement.end, separatorAt(statement, flow) + text);
  if (node.keyword === "export" || node.keyword === "readonly") {
    if (flags === "" && !locks)
      return fix(description, insertBefore(statement, `export ${name}`, flow), replace(keyword, ""));
    return flags === "" && isStatement(node)
      ? fix(description, replace(keyword, ""), after(`readonly ${name}`))
      : undefined;
  }
  if (!/^(-[rxg]+)?$/.test(flags) || (locks && !isStatement(node))) return undefined;
  const declaration = [node.keyword, flags.replace("r", "").replace(/^-$/, ""), dialect === "zsh" ? `${name}=` : name]
    .filter(Boolean)
    .join(" ");
  const edits = [insertBefore(statement, declaration, flow), replace(keyword, "")];
  return fix(description, ...edits, locks ? after(`readonly ${name}`) : []);
}

/** Once `local NAME` comes first, the command no longer sees the variable of that name from outside. */
function mayUseOuterValue({ node }: Visit, failure: Outcome, flow: Flow): boolean {
  const name =
    node.type === "Declaration" && !/^(export|readonly)$/.test(node.keyword) ? soleAssignment(node)?.name : undefined;
  if (name === undefined) return false;
  const isReadByCallee = culpritOf(failure).callees.some(
    (frame) => !frame.local || textOf(frame.node, flow).includes(name),
  );
  return isReadByCallee || /^(IFS|HOME|LANG|TZ|TMPDIR|USER|LC_\w+|\w*PATH)$/.test(name);
}

type Kind = "declaration" | "eval" | "list" | "input" | "argument";

function kindOf({ kind, node, owner }: Subshell): Kind | undefined {
  if (kind === "process")
    return node.parent?.parent?.type === "Redirect" && "form" in node && node.form === "<(" ? "input" : "argument";
  if (kind !== "substitution") return undefined;
  if (owner.node.type === "Declaration") return "declaration";
  if (owner.node.type === "For") return "list";
  if (programOf(owner)?.name === "eval") return "eval";
  return owner.node.type === "Simple" && !owner.invocation ? undefined : "argument";
}

/** Under errexit alone, only the forms that people take for checked are reported. */
function isWorthReporting({ node, owner }: Subshell, failure: Outcome, kind: Kind, flow: Flow): boolean {
  if (kind === "argument" || node.parent?.parent?.type === "Parameter" || !isLikely(failure)) return false;
  const culprit = culpritOf(failure);
  // What can also just say "no", as `grep` does, may be looking for something optional.
  if (hasCause(failure, Cause.answer)) return false;
  if (!isReached(owner.scope.frame) || restsOnUnknownPipefail(culprit) || GETTER.test(programOf(culprit)?.name ?? ""))
    return false;
  if (kind === "declaration") {
    const name = enclosing(node, "Assignment")?.name ?? "";
    return !isValidated(owner.node, name) && !isAskedIfEmpty(name, owner.node, flow) && !isFedToWork(name, owner, flow);
  }
  if (kind === "input" && isFedToWork(arrayOf(owner) ?? "", owner, flow)) return false;
  const { invocation } = culprit;
  const isProgram = invocation !== undefined && (invocation.known || invocation.name?.includes("/") === true);
  return isSerious(failure) && isProgram && !(kind === "eval" && isSetupLine(failure));
}

/** The `||`, `if` or `$?` that is there for the substitution's status, but gets that of the command around it. */
function checkOf({ results, node }: Visit, failure: Outcome, kind: Kind): Use | undefined {
  const mayFail = (isSerious(failure) && !isSetupLine(failure)) || culpritOf(failure).invocation?.name === "getopt";
  if (kind !== "declaration" && !(kind === "eval" && mayFail)) return undefined;
  // A filter's status would not tell of the stages before it either.
  const endsInFilter = failure.cause === Cause.chore && culpritOf(failure).scope.subshell?.kind === "stage";
  if (isThenBranch(node) || endsInFilter || restsOnUnknownPipefail(culpritOf(failure))) return undefined;
  const outcomes = node.parent?.type === "Not" ? results.flatMap(({ targets }) => targets) : results;
  const isLink = ({ kind: use }: Use): boolean => use === "and" && isSerious(failure) && isLikely(failure);
  return outcomes.flatMap(({ uses }) => uses).find((use) => /^(or|condition|read)$/.test(use.kind) || isLink(use));
}

function isSetupLine(failure: Outcome): boolean {
  const { invocation } = culpritOf(failure);
  return invocation !== undefined && SHELL_SETUP.test(commandLine(invocation));
}

function arrayOf(owner: Visit): string | undefined {
  return /^(mapfile|readarray)$/.test(programOf(owner)?.name ?? "")
    ? owner.invocation?.args.at(-1)?.literal
    : undefined;
}

/** `mapfile -t files < <(list)`, and then a look at `${#files[@]}`. */
function isCountedNext(owner: Visit, flow: Flow): boolean {
  const array = arrayOf(owner);
  const after = { start: owner.node.end, end: owner.node.end + COUNTED_WITHIN };
  return array !== undefined && textOf(after, flow).includes(`\${#${array}[`);
}

/** `wait $!` gives the status of the last process substitution. */
function isWaitedFor({ kind, owner }: Subshell, flow: Flow): boolean {
  const next = kind === "process" ? nextStatement(owner.node) : undefined;
  return next !== undefined && /\$\{?!/.test(textOf(next, flow));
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
    // A test goes on to assert something about the value.
    const isTest = isTestFile(flow);
    for (const subshell of flow.subshells) {
      const { node, owner, failure } = subshell;
      const kind = failure && kindOf(subshell);
      if (!failure || !kind || isNoticed(failure) || isWaitedFor(subshell, flow)) continue;
      const check = subshell === owner.subshells.at(-1) ? checkOf(owner, failure, kind) : undefined;
      const isArmed = owner.stops === "on" && flow.setup.kind !== "tolerated-task";
      const isWork = hasCause(failure, Cause.work) && !isSilenced(culpritOf(failure));
      if (!check && !(isWork && (strict || (isArmed && !isTest && isWorthReporting(subshell, failure, kind, flow)))))
        continue;
      if (!strict && isCountedNext(owner, flow)) continue;
      const assignment = enclosing(node, "Assignment");
      const split =
        owner.node.type === "Declaration" && assignment ? splitDeclaration(owner.node, assignment, flow) : undefined;
      const reader =
        check?.kind === "read"
          ? enclosing(check.node, "Simple", "Declaration", "Conditional", "ArithmeticCommand")
          : undefined;
      report({
        node,
        messageId: kind === "declaration" ? "declaration" : "other",
        data: { command: blame(failure), outer: describe(owner) },
        related: [
          place(check?.node, "the status is relied on here", flow) ??
            (isArmed ? optionPlace("errexit", owner, flow) : undefined),
        ],
        repairs: [
          split && {
            ...split,
            safe:
              (isArmed ? failure.cause === Cause.work : check !== undefined) && !mayUseOuterValue(owner, failure, flow),
          },
        ],
        about: [kind === "declaration" ? owner.node : node, reader ?? node],
      });
    }
  },
});
