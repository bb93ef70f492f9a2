import type { Word } from "../syntax/tree.js";
import { describe } from "./describe.js";
import type { CommandFacts } from "./facts.js";
import { type Invocation, matchOf } from "./invocation.js";
import { traitOf } from "./match.js";

export type { BenignStatus, CommandFacts, HiddenFailure, Purpose } from "./facts.js";
export { hasFlag, hasOuterProgram, type Invocation, resolveInvocation } from "./invocation.js";
export type { Role } from "./roles.js";
export { sketch, sketchAll } from "./words.js";

export function factsOf(invocation: Invocation): CommandFacts {
  return (invocation.facts ??= describe(invocation));
}

/** The words that are neither flags nor their values. Subcommands and `grep`'s pattern are among them. */
export function operandsOf(invocation: Invocation): readonly Word[] {
  return matchOf(invocation).call.words;
}

/** Whether it prints 0 and also fails when it finds nothing, as `grep -c` does. */
export function countsMatches(invocation: Invocation): boolean {
  return invocation.inner ? countsMatches(invocation.inner) : traitOf(matchOf(invocation).layers, "counts") === true;
}

/** What it prints although it fails. */
export function printsOnFailure(invocation: Invocation): string | undefined {
  if (invocation.inner) return printsOnFailure(invocation.inner);
  return countsMatches(invocation) ? "0" : traitOf(matchOf(invocation).layers, "printsOnFailure");
}
