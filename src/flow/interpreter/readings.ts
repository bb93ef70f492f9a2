import type { Simple, Word } from "../../syntax/tree.js";
import { type Builtin, builtinOf } from "./builtins.js";
import type { Analysis } from "./context.js";
import { type Invocation, resolveInvocation } from "../../commands/invocation.js";
import type { Surroundings } from "../setup.js";

/** What a command's words say, whatever the state in which it runs. */
export interface Reading {
  commands: Surroundings["commands"];
  invocation: Invocation | undefined;
  builtin: Builtin | undefined;
  /** Undefined until it is first needed. */
  soundsLikeError: boolean | undefined;
}

// Kept on the node, for the reason given at `memoised`.
const SLOT = Symbol();

/** A function is visited in several contexts, and a library once for each script that sources it. */
export function readingOf(node: Simple & { [SLOT]?: Reading }, analysis: Analysis): Reading {
  const earlier = node[SLOT];
  return earlier?.commands === analysis.surroundings.commands ? earlier : read(node, analysis);
}

/** For a command whose words were handed to a function. */
export function readingOfWords(node: Simple, words: readonly Word[], analysis: Analysis): Reading {
  return read({ ...node, words: [...words] }, analysis);
}

function read(node: Simple & { [SLOT]?: Reading }, { surroundings, functions }: Analysis): Reading {
  const { commands } = surroundings;
  let isLasting = true as boolean;
  const invocation = resolveInvocation(node, commands, (name) => {
    // Whether a wrapper's name is a function's may differ at the next visit.
    isLasting = false;
    return functions.has(name);
  });
  const builtin = invocation && builtinOf(invocation);
  const reading = { commands, invocation, builtin, soundsLikeError: undefined };
  if (isLasting) node[SLOT] = reading;
  return reading;
}
