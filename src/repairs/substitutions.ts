import { isBash } from "../flow/dialects.js";
import type { Flow, Outcome, Subshell, Visit } from "../flow/facts.js";
import { emptinessCheck } from "../flow/queries/emptiness.js";
import { culpritOf, findUse } from "../flow/queries/fate.js";
import {
  enclosing,
  isStatement,
  nextStatement,
  operatorBefore,
  soleAssignment,
  statementOf,
  textOf,
} from "../flow/queries/tree.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Assignment, Declaration, Node, ProcessSubstitution } from "../syntax/tree.js";
import {
  addHandler,
  fix,
  hasHereDocument,
  insert,
  isOwn,
  type Repairs,
  replace,
  safeOnlyIf,
  suggestion,
} from "./edits.js";
import { insertAfter, insertBefore } from "./layout.js";
import { freshName, leaveKeyword } from "./names.js";
import { isRealFailure } from "./vouching.js";

const ASSIGN_FIRST = "Assign the output to a variable first";

function inTwoCommands(owner: Visit, assignment: Assignment, flow: Flow): Repair | undefined {
  const node = owner.node as Declaration;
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
  const after = (text: string): Edit | undefined => insertAfter(statement, text, flow);
  // With neither errexit nor a check, the assignment's status would be lost in turn.
  const isWatched = owner.stops !== "off" || findUse(owner.results, "or", "and", "condition", "read") !== undefined;
  const guard = isWatched || !isStatement(node) ? [] : addHandler(node, leaveKeyword(owner, flow));
  const write = (...edits: (Edit | undefined)[]): Repair | undefined =>
    (isWatched ? fix : suggestion)(description, guard, edits);
  if (node.keyword === "export" || node.keyword === "readonly") {
    // After the assignment, `export` would replace a status that is still to be read or returned.
    const follows = isStatement(node) && nextStatement(node) && !findUse(owner.results, "read");
    if (flags === "" && !locks)
      return follows
        ? write(replace(keyword, ""), after(`export ${name}`))
        : write(insertBefore(statement, `export ${name}`, flow), replace(keyword, ""));
    return flags === "" && isStatement(node) ? write(replace(keyword, ""), after(`readonly ${name}`)) : undefined;
  }
  if (!/^(-[rxg]+)?$/.test(flags) || (locks && !isStatement(node))) return undefined;
  const declaration = [node.keyword, flags.replace("r", "").replace(/^-$/, ""), dialect === "zsh" ? `${name}=` : name]
    .filter(Boolean)
    .join(" ");
  const edits = [insertBefore(statement, declaration, flow), replace(keyword, "")];
  return write(...edits, ...(locks ? [after(`readonly ${name}`)] : []));
}

/** Once `local NAME` comes first, the command no longer sees the variable of that name from outside. */
function mayUseOuterValue({ node }: Visit, failure: Outcome, flow: Flow): boolean {
  const name =
    node.type === "Declaration" && !/^(export|readonly)$/.test(node.keyword) ? soleAssignment(node)?.name : undefined;
  if (name === undefined) return false;
  const isReadByCallee = culpritOf(failure).callees.some(
    (frame) => !isOwn(frame.node, flow) || textOf(frame.node, flow).includes(name),
  );
  return isReadByCallee || /^(IFS|HOME|LANG|TZ|TMPDIR|USER|LC_\w+|\w*PATH)$/.test(name);
}

export function splitDeclaration(
  { substitution: { node, owner }, failure }: RemedyOf<"split-declaration">,
  flow: Flow,
): Repairs {
  const assignment = enclosing(node, "Assignment");
  if (!assignment) return [];
  // A check for an empty value shows that the author expects the failure.
  const keepsGoodRun = isRealFailure(failure) && !emptinessCheck(owner, assignment.name, "");
  return [safeOnlyIf(keepsGoodRun && !mayUseOuterValue(owner, failure, flow), inTwoCommands(owner, assignment, flow))];
}

/** Puts `name=value` before a command, so that the command does not run when that fails. */
function assignBefore(owner: Visit, assignment: string, flow: Flow): Edit | undefined {
  const { node, scope } = owner;
  const command: Node = node.parent?.type === "Pipeline" ? node.parent : node;
  const list = command.parent?.type === "AndOr" ? command.parent : undefined;
  if (list && operatorBefore(command) !== "||") return insert(command.start, `${assignment} && `);
  if (scope.guard?.operand === command) return undefined;
  const keyword = command === node ? leaveKeyword(owner, flow) : "exit";
  return insertBefore(
    command,
    owner.settings.errexit === "on" && scope.ignoring === "off" ? assignment : `${assignment} || ${keyword}`,
    flow,
  );
}

/** `done < <(command)` */
function checkProcess(node: ProcessSubstitution, owner: Visit, flow: Flow): Repairs {
  const redirect = node.parent.parent;
  const command = `$(${textOf({ start: node.start + 2, end: node.end }, flow)}`;
  if (node.form !== "<(" || hasHereDocument(node)) return [];
  if (owner.invocation?.args.length === 1 && /^(source|\.)$/.test(owner.invocation.name ?? "")) {
    const name = freshName(flow, ["code", "shell_code"]);
    const span = { start: owner.invocation.word.start, end: node.end };
    return [
      suggestion(ASSIGN_FIRST, assignBefore(owner, `${name}=${command}`, flow), replace(span, `eval "$${name}"`)),
    ];
  }
  const name = freshName(flow, ["lines", "output_lines"]);
  const isInput = redirect?.type === "Redirect" && redirect.operator === "<" && redirect.descriptor === undefined;
  const waiting = `wait "$!"${owner.stops === "on" ? "" : ` || ${leaveKeyword(owner, flow)}`}`;
  return [
    isBash(owner.scope.dialect) && owner.subshells.filter(({ kind }) => kind === "process").length === 1
      ? suggestion("Wait for its status (bash 4.4)", insertAfter(owner.node, waiting, flow))
      : undefined,
    isInput
      ? suggestion(
          `${ASSIGN_FIRST}; no output is then one empty line`,
          assignBefore(owner, `${name}=${command}`, flow),
          replace(redirect, `<<<"$${name}"`),
        )
      : undefined,
  ];
}

function namesFor({ owner }: Subshell): string[] {
  if (owner.node.type === "For") return ["items", "item_list"];
  return owner.invocation?.name === "eval" ? ["code", "shell_code"] : ["output", "command_output"];
}

/** Moves a substitution into an assignment before its command. The name is a guess, so this is never a fix. */
export function assignFirst({ substitution }: RemedyOf<"assign-first">, flow: Flow): Repairs {
  const { node, owner } = substitution;
  if (node.type === "ProcessSubstitution") return checkProcess(node, owner, flow);
  // In `${x:-$(command)}` the command runs only sometimes.
  if (node.type !== "CommandSubstitution" || node.parent.parent?.type === "Parameter" || hasHereDocument(node))
    return [];
  const name = freshName(flow, namesFor(substitution));
  // zsh splits the output of a substitution into words, but not the value of a variable.
  const splits = owner.scope.dialect === "zsh" && !node.quoted;
  const use = splits ? `\${=${name}}` : /[\w[]/.test(flow.script.text[node.end] ?? "") ? `\${${name}}` : `$${name}`;
  return [suggestion(ASSIGN_FIRST, assignBefore(owner, `${name}=${textOf(node, flow)}`, flow), replace(node, use))];
}
