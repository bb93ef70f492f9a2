import { type CommandFacts, hasFlag, operandsOf, sketch } from "../../commands/index.js";
import type { Subshell, Visit } from "../../flow/facts.js";
import { answerOf } from "../../flow/queries/answers.js";
import { factsAt, isMessage, isTestVisit, isWork, programOf } from "../../flow/queries/behaviour.js";
import { printsCount } from "../../flow/queries/emptiness.js";
import { failureOf } from "../../flow/queries/fate.js";
import { visitAround, visitsInside } from "../../flow/queries/onward.js";
import { isDemandName, joinsErrors, outputOf } from "../../flow/wording.js";
import type { Command, Node, Pipeline, Word } from "../../syntax/tree.js";
import { followAnswer } from "./gates.js";
import { supply } from "./supplies.js";
import { failureCounts, leaveFile, note, type Residue, type Trail } from "./trail.js";

const MAX_CALLS = 3;

/** Whether a program fails on this in place of its input. */
export function rejects(facts: CommandFacts, residue: Residue): boolean {
  if (residue === "missing") return true;
  if (residue === "garbage" && facts.executesInput) return true;
  return facts.rejects === "both" || facts.rejects === (residue === "empty" ? "empty" : "broken");
}

function leaveRedirected(trail: Trail, { redirects }: Command, residue: Residue, writer: Visit): void {
  for (const { operator, descriptor, target } of redirects) {
    if (/^&?>[>|]?$/.test(operator) && (descriptor ?? "1") === "1") leaveFile(trail, target, residue, writer);
  }
}

/** `grep -v` fails on no input. A check or a build that fails has printed something, though. */
function findsNothing(stage: Visit, residue: Residue, source: Visit): boolean {
  const printsErrors = source.node.type !== "Script" && source.node.redirects.some(joinsErrors);
  const printsAnyway = /^(verdict|build|install)$/.test(factsAt(source)?.purpose ?? "") || printsErrors;
  return residue === "empty" && factsAt(stage)?.inverts === true && !printsAnyway;
}

/** A later stage reads the output. False when nothing of it goes further. */
function feedStage(trail: Trail, stage: Visit, residue: Residue, source: Visit): boolean {
  const facts = factsAt(stage);
  const what = residue === "garbage" ? "the error page" : "the empty output";
  if (stage.node.type === "While") note(trail, "idle", stage, what);
  else if (!facts) return true;
  else if ((rejects(facts, residue) || findsNothing(stage, residue, source)) && failureCounts(stage))
    note(trail, "rejected", stage, what);
  else if (
    programOf(stage)?.role === "question" &&
    stage.node === (stage.node.parent as Pipeline).stages.at(-1) &&
    stage.scope.guard
  )
    followAnswer(trail, stage, false, what);
  else if (facts.executesInput) {
    note(trail, "idle", stage, what);
    supply(trail, source);
  } else if (isWork(failureOf(stage))) {
    note(
      trail,
      facts.purpose === "publish" || (facts.purpose === "verdict" && stage.invocation?.inner)
        ? "persisted"
        : "strained",
      stage,
      what,
    );
  }
  for (const word of facts?.writes ?? []) leaveFile(trail, word, residue, stage);
  leaveRedirected(trail, stage.node as Command, residue, stage);
  return facts !== undefined && !facts.executesInput && outputOf(stage.node as Command) === "inherited";
}

/** The output becomes a word or the input of the command around it. */
function feedOwner(trail: Trail, { node, owner }: Subshell, blank: "" | "0", source: Visit): Visit {
  const holder = node.parent?.parent;
  const program = programOf(owner);
  const what = "the empty output";
  if (holder?.type === "Assignment" && !owner.invocation) trail.blanks.set(holder.name, blank);
  else if (owner.node.type === "For" || owner.node.type === "While") note(trail, "idle", owner, what);
  else if (owner.node.type === "Case") note(trail, "tested", owner, what);
  else if (isTestVisit(owner)) {
    const answer = answerOf(owner.node as Command, (word) => (word === node.parent ? blank : undefined));
    followAnswer(trail, owner, answer ?? false, what);
  } else if (program && /^(read|mapfile|readarray)$/.test(program.name ?? "")) {
    trail.blanks.set(program.args.at(-1)?.literal ?? "", "");
  } else if (program?.name === "eval" || program?.name === "source" || factsAt(owner)?.executesInput) {
    note(trail, "idle", owner, what);
    supply(trail, source);
  } else return takeAsArgument(trail, owner, node.parent as Word, what) ?? owner;
  return owner;
}

/** A command gets an empty word. Gives the command after which the run goes on, if the output goes further. */
export function takeAsArgument(trail: Trail, user: Visit, word: Word | undefined, what: string): Visit | undefined {
  const facts = factsAt(user);
  const name = user.invocation?.name ?? "";
  if (isMessage(user) || (facts && facts.purpose === "transform" && !facts.reads.includes(word as Word)))
    return followOutput(trail, user, "empty");
  if (!failureCounts(user)) return facts && followOutput(trail, user, "empty");
  const isWhole =
    word !== undefined &&
    (sketch(word) === "§" || facts?.reads.includes(word) === true || word === user.invocation?.word);
  if (user.callees.length > 0 || !user.invocation?.known)
    note(trail, isDemandName(name) ? "rejected" : "strained", user, what);
  else if (programOf(user)?.role === "question") followAnswer(trail, user, false, what);
  else
    note(trail, (facts?.needsOperands && isWhole) || facts?.purpose === "fetch" ? "rejected" : "strained", user, what);
  return undefined;
}

/** Follows what a command prints through pipes, redirections, substitutions and calls. Gives the last command to take it. */
export function followOutput(trail: Trail, source: Visit, residue: Residue, calls = 0): Visit {
  let last = source;
  let blank: "" | "0" = printsCount(source) ? "0" : "";
  for (const word of factsAt(source)?.writes ?? [])
    leaveFile(trail, word, residue === "garbage" ? residue : "missing", source);
  const address =
    residue === "garbage" && source.invocation && hasFlag(source.invocation, "O")
      ? operandsOf(source.invocation).at(-1)
      : undefined;
  if (address) leaveFile(trail, address, residue, source);
  for (let node: Node = source.node; node.parent && !trail.isSettled; node = node.parent) {
    const { parent }: Node = node;
    if ("redirects" in node) leaveRedirected(trail, node, residue, source);
    if ("redirects" in node && outputOf(node) !== "inherited") return last;
    if (parent.type === "Pipeline") {
      last = visitAround(source, parent) ?? last;
      const inside = visitsInside(last);
      for (const later of parent.stages.slice(parent.stages.indexOf(node as Command) + 1)) {
        const stage = inside.find((each) => each.node === later);
        if (!stage || trail.isSettled || !feedStage(trail, stage, residue, source)) return last;
        if (printsCount(stage)) blank = "0";
      }
    }
    if (parent.type === "CommandSubstitution" || parent.type === "ProcessSubstitution") {
      let subshell = source.scope.subshell;
      while (subshell && subshell.node !== parent) subshell = subshell.outer;
      return subshell ? feedOwner(trail, subshell, blank, source) : last;
    }
  }
  const call = source.scope.frame.callers.find(
    ({ scope, node }) => scope.subshell ?? outputOf(node as Command) === "elsewhere",
  );
  return call && calls < MAX_CALLS && source.scope.frame.kind === "function"
    ? followOutput(trail, call, residue, calls + 1)
    : last;
}
