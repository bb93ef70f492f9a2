import { Cause, type Outcome, type Subshell, type Use, type Visit } from "../flow/facts.js";
import {
  factsAt,
  isCaptured,
  isMessage,
  isSilenced,
  isTestVisit,
  isTolerated,
  isWaived,
  isWork,
  isWrite,
  programOf,
  restsOnUnknownPipefail,
} from "../flow/queries/behaviour.js";
import { hasCause, culpritOf, type Evidence, isNoticed } from "../flow/queries/fate.js";
import { enclosing, isThenBranch, mentionsIn, nextStatement } from "../flow/queries/tree.js";
import { isDemandName } from "../flow/wording.js";
import type { Node } from "../syntax/tree.js";
import { blame, describe, evidencePlace } from "./describe.js";
import { createRule } from "./rule.js";

type MessageId = "declaration" | "code" | "list" | "argument";

const ASSIGN_FIRST = "Assign the output to a variable first, where its status counts, and use the variable.";

export default createRule<MessageId>({
  id: "masked-substitution",
  summary: "The status of a command substitution is hidden by the command around it.",
  shellcheck: [2155, 2312],
  messages: {
    declaration: {
      message: "If {{command}} fails, {{outer}} still succeeds, and the variable is left empty or incomplete.",
      advice: "Declare the variable and assign to it in separate commands.",
      harm: "lost",
    },
    code: {
      message: "If {{command}} fails, its status is lost: {{outer}} runs whatever it printed, and succeeds on nothing.",
      advice: ASSIGN_FIRST,
      harm: "lost",
    },
    list: {
      message: "If {{command}} fails, its status is lost: {{outer}} takes whatever it printed for the whole list.",
      advice: ASSIGN_FIRST,
      harm: "lost",
    },
    argument: {
      message: "If {{command}} fails, its status is lost: {{outer}} goes on with whatever it printed.",
      advice: ASSIGN_FIRST,
      harm: "lost",
    },
  },
  check({ flow, report }) {
    for (const substitution of flow.subshells) {
      const { node, owner, failure } = substitution;
      const messageId = failure && kindOf(substitution);
      if (!failure || !messageId || isNoticed(failure) || isWaitedFor(substitution) || isWaived(owner)) continue;
      const use = substitution === owner.subshells.at(-1) ? checkOf(owner, failure, messageId) : undefined;
      if (!use && (!isWork(failure) || isTolerated(flow))) continue;
      if (messageId === "argument" && !passesOutputOn(owner)) continue;
      const armed: Evidence | undefined =
        owner.stops === "on" ? { kind: "errexit", node: owner.node, visit: owner } : undefined;
      const reliance: Evidence | undefined = use
        ? { kind: "tested", node: use.node, visit: owner, isLink: use.kind === "and" && !isAsked(failure, owner.node) }
        : armed;
      const reader =
        use?.kind === "read"
          ? enclosing(use.node, "Simple", "Declaration", "Conditional", "ArithmeticCommand")
          : undefined;
      report({
        node,
        messageId,
        data: { command: blame(failure), outer: describe(owner) },
        related: [evidencePlace(reliance, flow)],
        failure,
        reliance,
        group: owner.node,
        remedy:
          messageId === "declaration"
            ? { kind: "split-declaration", substitution, failure }
            : { kind: "assign-first", substitution },
        about: [messageId === "declaration" ? owner.node : node, reader ?? node],
      });
    }
  },
});

function kindOf({ kind, node, owner }: Subshell): MessageId | undefined {
  if (kind !== "substitution" && kind !== "process") return undefined;
  const program = programOf(owner);
  const isCode = program?.name === "eval" || (program?.name === "source" && kind === "process");
  if (isCode || (factsAt(owner)?.executesInput && soleSubstitution(node))) return "code";
  if (node.type === "ProcessSubstitution" && node.form === ">(") return undefined;
  if (node.type === "ProcessSubstitution") return node.parent.parent?.type === "Redirect" ? "list" : "argument";
  if (owner.node.type === "Declaration") return "declaration";
  if (owner.node.type === "For" || owner.node.type === "While") return "list";
  return owner.node.type === "Simple" && !owner.invocation ? undefined : "argument";
}

function soleSubstitution({ parent }: Node): boolean {
  return (
    parent?.type === "Word" &&
    parent.parts.every((part) => part.type !== "Text" || part.value === "") &&
    parent.parent.type === "Simple" &&
    parent.parent.words.indexOf(parent) <= 2
  );
}

/** In `local a=$(grep x f) && use "$a"`, the `&&` is a test and not a mere link. */
function isAsked(failure: Outcome, node: Node): boolean {
  const isLink = node.parent?.type === "AndOr" && node.parent.operands[0] !== node;
  return node.type === "Declaration" && !isLink && (hasCause(failure, Cause.answer) || isSilenced(culpritOf(failure)));
}

/** The `||`, `if` or `$?` that is there for the substitution's status, but gets that of the command around it. */
function checkOf({ results, node }: Visit, failure: Outcome, kind: MessageId): Use | undefined {
  if (kind !== "declaration" && kind !== "code") return undefined;
  const culprit = culpritOf(failure);
  // A filter's status would not tell of the stages before it either.
  const endsInFilter = failure.cause === Cause.chore && culprit.scope.subshell?.kind === "stage";
  if (isThenBranch(node) || endsInFilter || restsOnUnknownPipefail(culprit)) return undefined;
  const outcomes = node.parent?.type === "Not" ? results.flatMap(({ targets }) => targets) : results;
  const checks = ({ kind: use }: Use): boolean =>
    use === "or" ||
    use === "condition" ||
    use === "read" ||
    (use === "and" && (isWork(failure) || isAsked(failure, node)));
  return outcomes.flatMap(({ uses }) => uses).find(checks);
}

/** `wait $!` gives the status of the last process substitution. */
function isWaitedFor({ kind, owner }: Subshell): boolean {
  const next = kind === "process" ? nextStatement(owner.node) : undefined;
  return next !== undefined && mentionsIn(next, "!") > 0;
}

/** A test or an assertion is there to judge the output, and a message only shows it. */
function passesOutputOn(owner: Visit): boolean {
  if (isTestVisit(owner) || owner.node.type === "Case")
    return owner.scope.guard !== undefined && owner.settings.errexit === "on";
  if (isMessage(owner))
    return isWrite(owner) || owner.scope.subshell !== undefined || owner.scope.frame.callers.some(isCaptured);
  return !isDemandName(owner.invocation?.name ?? "");
}
