import type { Flow, Outcome, Visit } from "../flow/facts.js";
import { emptinessCheck } from "../flow/queries/emptiness.js";
import { culpritOf, findUse } from "../flow/queries/fate.js";
import { mentionsOf } from "../flow/queries/lookup.js";
import { enclosing, isStatement, soleAssignment, statementOf, textOf } from "../flow/queries/tree.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Assignment, Declaration } from "../syntax/tree.js";
import { fix, hasHereDocument, insert, insertBefore, leaveKeyword, type Repairs, replace, separatorAt, suggestion } from "./edits.js";
import { isRealFailure } from "./vouching.js";

function inTwoCommands(node: Declaration, assignment: Assignment, flow: Flow): Repair | undefined {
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

export function splitDeclaration(
  { substitution: { node, owner }, failure }: RemedyOf<"split-declaration">,
  flow: Flow,
): Repairs {
  const assignment = enclosing(node, "Assignment");
  const split = assignment && inTwoCommands(owner.node as Declaration, assignment, flow);
  const isChecked = findUse(owner.results, "or", "condition", "read") !== undefined;
  const keepsGoodRun =
    owner.stops === "on" || !isChecked ? isRealFailure(failure) && !isAskedIfEmpty(owner, assignment) : true;
  return [split && { ...split, safe: keepsGoodRun && !mayUseOuterValue(owner, failure, flow) }];
}

function isAskedIfEmpty(owner: Visit, assignment: Assignment | undefined): boolean {
  return assignment !== undefined && emptinessCheck(owner, assignment.name, "") !== undefined;
}

/** Moves a substitution into an assignment before its statement. */
export function assignFirst({ substitution: { node, owner } }: RemedyOf<"assign-first">, flow: Flow): Repairs {
  const isPlain =
    node.type === "CommandSubstitution" &&
    node.parent.parent?.type !== "Parameter" &&
    node.parent.parent?.type !== "Redirect";
  const name = ["output", "command_output"].find((each) => mentionsOf(each, flow) === 0);
  const isCondition = owner.scope.guard?.operand === owner.node;
  if (!isPlain || name === undefined || isCondition || hasHereDocument(owner.node)) return [];
  const handler = owner.stops === "on" ? "" : ` || ${leaveKeyword(owner)}`;
  const assignment = insertBefore(owner.node, `${name}=${textOf(node, flow)}${handler}`, flow);
  return [suggestion("Assign the output to a variable first", assignment, replace(node, `\${${name}}`))];
}
