import type { Word } from "../syntax/tree.js";
import { describe } from "./describe.js";
import type { CommandFacts } from "./facts.js";
import { type Invocation, matchOf } from "./invocation.js";
import { sketchAll } from "./words.js";

export type { BenignStatus, CommandFacts, HiddenFailure, Purpose } from "./facts.js";
export { hasFlag, hasOuterProgram, type Invocation, resolveInvocation } from "./invocation.js";
export type { Role } from "./roles.js";
export { isGlob, sketch, sketchAll } from "./words.js";

export function factsOf(invocation: Invocation): CommandFacts {
  return (invocation.facts ??= describe(invocation));
}

/** A quick look at whether `runsText` or `runsInputAsShell` can be set. */
export function mayStartShell(invocation: Invocation): boolean {
  if (invocation.inner) return true;
  if (!invocation.entry || (invocation.role !== "work" && !invocation.match)) return false;
  const { runs, text, runsInputAsShell } = matchOf(invocation).traits;
  return runs !== undefined || text !== undefined || runsInputAsShell === true;
}

/** The words that are neither flags nor their values. Subcommands and `grep`'s pattern are among them. */
export function operandsOf(invocation: Invocation): readonly Word[] {
  return matchOf(invocation).call.words;
}

/** The operands after its subcommands. */
export function targetsOf(invocation: Invocation): readonly Word[] {
  return matchOf(invocation).call.operands;
}

/** Whether it prints 0 and also fails when it finds nothing, as `grep -c` does. */
export function countsMatches(invocation: Invocation): boolean {
  const { counts, benign } = factsOf(invocation);
  return counts && benign !== undefined;
}

/** The words after the program's name that say what it does: `fetch`, `compose up`, `run pytest`, a sole target. */
export function subcommandOf(invocation: Invocation): string | undefined {
  const { call, traits } = matchOf(invocation);
  const words = call.words.slice(0, call.words.indexOf(call.head) + 1);
  if (invocation.inner && traits.runs?.as === "tool") words.push(invocation.inner.word);
  const [target, another] = traits.purposeFrom === "targets" ? call.operands : [];
  if (target && !another && /^[\w:-]+$/.test(target.literal ?? "")) words.push(target);
  return words.length > 0 && words.every(({ literal }) => literal !== undefined) ? sketchAll(words) : undefined;
}

/** What it prints although it fails. */
export function printsOnFailure(invocation: Invocation): string | undefined {
  if (countsMatches(invocation)) return "0";
  const { traits } = matchOf(invocation);
  const { inner } = invocation;
  return inner && traits.runs?.as !== "found" ? printsOnFailure(inner) : traits.printsOnFailure;
}
