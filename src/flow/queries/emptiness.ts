import { countsMatches, factsOf, printsOnFailure } from "../../commands/index.js";
import type { Command, Node, Word } from "../../syntax/tree.js";
import type { Visit } from "../facts.js";
import { soleParameter } from "../words.js";
import { answerOf, type Supposition } from "./answers.js";
import { isTestVisit, programOf } from "./behaviour.js";
import { visitsAfter, visitsInside, visitsOfBranches } from "./onward.js";
import { findNode, soleAssignment } from "./tree.js";

const MAX_VISITS = 24;

/** What variables hold after a command has printed nothing: the empty string, or a count of 0. */
export type Blanks = Map<string, "" | "0">;

export function supposing(blanks: Blanks): Supposition {
  return (word: Word) => {
    const parameter = soleParameter(word) ?? word.parts.find((part) => part.type === "Parameter");
    const isBareName = word.parent.type === "Binary" || word.parent.type === "ArithmeticCommand";
    const value = blanks.get(parameter?.name ?? (isBareName ? (word.literal ?? "") : ""));
    if (value === undefined || !parameter) return value === "0" ? value : undefined;
    if (parameter.length) return "0";
    // `x$value` is compared with `x`.
    return word.parts.map((part) => (part.type === "Text" ? part.value : value)).join("");
  };
}

export function usesAny(root: Node, blanks: Blanks): boolean {
  return blanks.size > 0 && findNode(root, (node) => node.type === "Parameter" && blanks.has(node.name)) !== undefined;
}

/** Whether what a command or its last stage prints is a number of lines. */
export function printsCount(visit: Visit): boolean {
  const program = programOf(visit);
  return program !== undefined && (countsMatches(program) || factsOf(program).counts === true);
}

/** What a program prints for the case in which it fails, as `inactive` or `000`. A count of 0 is no such word. */
export function wordForFailure(visit: Visit | undefined): string | undefined {
  const program = programOf(visit);
  return visit && program && !printsCount(visit) ? printsOnFailure(program) : undefined;
}

/** Follows an assignment: its variable is blank if it is made from a blank, and otherwise no longer. */
export function carryBlanks(visit: Visit, blanks: Blanks): void {
  const assignment = soleAssignment(visit.node);
  if (!assignment || assignment.bare) return;
  if (usesAny(assignment, blanks)) blanks.set(assignment.name, visitsInside(visit).some(printsCount) ? "0" : "");
  else if (!assignment.append) blanks.delete(assignment.name);
}

/** A test asks for emptiness when its answer for nothing differs from its answer for anything else. */
function asksIfEmpty(test: Command, blanks: Blanks): boolean {
  const suppose = supposing(blanks);
  const ifEmpty = answerOf(test, suppose);
  const ifFilled = (filling: string): boolean | undefined =>
    answerOf(test, (word) => (suppose(word) === undefined ? undefined : filling));
  return ifEmpty !== undefined && ifFilled("7919") === !ifEmpty && ifFilled("7907") === !ifEmpty;
}

/** A test that takes an empty value, among others, for a reason to complain: `[ "$code" != 200 ] && die`. */
function complainsOfEmpty(test: Visit, blanks: Blanks): boolean {
  const answer = answerOf(test.node as Command, supposing(blanks));
  return answer !== undefined && visitsOfBranches(test, [answer], MAX_VISITS).some(({ announces }) => announces);
}

function givesDefault(visit: Visit, blanks: Blanks): boolean {
  const hasDefault = (node: Node): boolean =>
    node.type === "Parameter" &&
    blanks.has(node.name) &&
    /^:[-=]$/.test(node.operator ?? "") &&
    node.operands.some((operand) => operand.type !== "Word" || operand.literal !== "");
  return visit.node.type === "Simple" && findNode(visit.node, hasDefault) !== undefined;
}

/** The test or default, soon after an assignment, that provides for an empty value or for a count of it. */
export function emptinessCheck(assigning: Visit, name: string, blank: "" | "0"): Visit | undefined {
  const blanks: Blanks = new Map([[name, blank]]);
  for (const later of visitsAfter(assigning, MAX_VISITS)) {
    if (
      isTestVisit(later)
        ? asksIfEmpty(later.node as Command, blanks) || complainsOfEmpty(later, blanks)
        : givesDefault(later, blanks)
    )
      return later;
    carryBlanks(later, blanks);
    if (blanks.size === 0) break;
  }
  return undefined;
}
