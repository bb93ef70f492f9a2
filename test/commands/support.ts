import { factsOf, type Invocation, resolveInvocation, sketch } from "../../src/commands/index.js";
import type { Commands } from "../../src/commands/roles.js";
import { parse } from "../../src/syntax/parse.js";
import type { Word } from "../../src/syntax/tree.js";
import { walk } from "../../src/syntax/walk.js";

export function invocationsIn(text: string, commands: Commands = {}, functions: string[] = []) {
  const script = parse(text, { dialect: "bash", path: undefined });
  if (script.problems.length > 0) throw new Error(`does not parse: ${text}`);
  const invocations: Invocation[] = [];
  walk(script, (node) => {
    if (node.type === "Simple")
      invocations.push(resolveInvocation(node, commands, (name) => functions.includes(name))!);
  });
  return invocations;
}

export const invocationOf = (...args: Parameters<typeof invocationsIn>) => invocationsIn(...args)[0]!;

export const factsFor = (text: string, commands?: Commands) => factsOf(invocationOf(text, commands));

export const texts = (words: readonly Word[] | undefined) => words?.map(sketch);
