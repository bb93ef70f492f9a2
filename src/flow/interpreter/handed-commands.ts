import type { Invocation } from "../../commands/invocation.js";
import type { Simple, Word } from "../../syntax/tree.js";
import { soleParameter } from "../words.js";
import { askArguments } from "./calls.js";
import { type Context, isInLintedFile } from "./context.js";
import { argumentsOf } from "./parameters.js";

/** The words of the command that `"$@"`, `sudo "$1"` or `eval "$*"` runs, where the call shows them. */
export function handedCommand(node: Simple, written: Invocation, context: Context): readonly Word[] | undefined {
  const isEval = written.name === "eval" && written.wrappers.length === 0;
  const head = isEval ? written.args[0] : written.word;
  if (!head || !soleParameter(head)) return undefined;
  const { analysis, frame } = context;
  return askArguments([head], context, (parameters, given) => {
    const from = node.words.indexOf(head);
    const words = argumentsOf(node.words.slice(from), parameters, given, isEval).map(({ word }) => word);
    const [program] = words;
    if (!program || program === head || (isEval && !/^[\w./-]+$/.test(program.literal ?? ""))) return undefined;
    // A finding or a repair in this file cannot point at the words of another.
    const isAstray = frame.local && !isInLintedFile(program, analysis);
    if (isAstray && !analysis.functions.has(program.literal ?? "")) return undefined;
    return isEval ? words : [...node.words.slice(0, from), ...words];
  });
}
