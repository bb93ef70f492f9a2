import { DIALECT_TRAITS } from "../flow/dialects.js";
import type { Flow, Outcome, StatusRead, Use } from "../flow/facts.js";
import { statusReadsOf } from "../flow/queries/lookup.js";
import type { Node } from "../syntax/tree.js";
import type { Narrator } from "./narrator.js";
import { ending, type Route } from "./routes.js";

/** The route of a failure that a test, a fallback or a read of its status takes. */
export function taken(outcome: Outcome, flow: Flow, narrator: Narrator): Route[] | undefined {
  for (const use of outcome.uses) {
    const { kind, node } = use;
    if (kind === "waived") return ending("waived", narrator.step("waived", node, `${narrator.name(node)} waives it`));
    if (kind === "or")
      return ending("handled", narrator.step("tested", node, `\`||\` runs ${fallback(node, narrator)}`));
    if (kind === "condition") {
      const keyword = node.type !== "While" ? "if" : node.until ? "until" : "while";
      return ending("handled", narrator.step("tested", conditionOf(node, outcome), `\`${keyword}\` tests it`));
    }
    if (kind === "read" && !isHandedOn(use, outcome)) {
      const reader = commandAround(node);
      if (
        enteredAfter(reader, outcome).some(isLaterStage) &&
        !DIALECT_TRAITS[outcome.visit.scope.dialect].laterStagesSeeStatus
      ) {
        const message = "a later stage of a pipeline reads `$?`, which this shell may have reset";
        return ending("depends", narrator.step("unseen", reader, message));
      }
      const steps = [narrator.step("read", reader, reading(use, reader, outcome, flow, narrator))];
      const isInArm = enteredAfter(reader, outcome).some((around) => around.parent?.type === "Case");
      return [{ fate: "handled", conditions: isInArm ? ["that arm of the `case` runs"] : [], steps }];
    }
  }
  return undefined;
}

function fallback(node: Node, narrator: Narrator): string {
  return node.type === "Group" || node.type === "Subshell" ? "the fallback" : narrator.name(node);
}

function conditionOf(owner: Node, { visit: { node } }: Outcome): Node {
  const conditions = owner.type === "If" ? owner.branches : owner.type === "While" ? [owner] : [];
  const commands = conditions.flatMap(({ condition }) => condition.slice(-1));
  return commands.find(({ start, end }) => start <= node.start && node.end <= end) ?? owner;
}

/** `exit $?` and `return $?` read the status only to pass it on. */
function isHandedOn({ node }: Use, { targets }: Outcome): boolean {
  return targets.some(({ visit }) => visit.departure !== undefined && visit.node === commandAround(node));
}

function commandAround(node: Node): Node {
  return "redirects" in node || !node.parent ? node : commandAround(node.parent);
}

/** The reader and the commands around it, as far as they stand in something that starts after the failure. */
function enteredAfter(node: Node, outcome: Outcome): Node[] {
  const { parent } = node;
  if (!parent || parent.start <= outcome.visit.node.start) return [];
  return "redirects" in node ? [node, ...enteredAfter(parent, outcome)] : enteredAfter(parent, outcome);
}

function isLaterStage(node: Node): boolean {
  return node.parent?.type === "Pipeline" && node.parent.stages[0] !== node;
}

function reading({ node }: Use, reader: Node, outcome: Outcome, flow: Flow, narrator: Narrator): string {
  const isHere = (read: StatusRead): boolean => read.node === node;
  const reads = [...statusReadsOf(outcome, flow), ...flow.pipeStatusReads].filter(isHere);
  const purpose = reads[0]?.purpose;
  if (purpose !== "saved") return `${narrator.name(reader)} ${purpose === "tested" ? "tests" : "reads"} it`;
  const copies = flow.definitions.filter(({ read }) => read && isHere(read));
  const isUnread = copies.length > 0 && !flow.hasHiddenCode && copies.every(({ used }) => !used);
  return `${narrator.name(reader)} saves it${isUnread ? ", though nothing reads the copy" : ""}`;
}
