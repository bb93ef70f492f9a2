import { parseEmbedded } from "../syntax/embedded.js";
import type { Dialect, Script, Word } from "../syntax/tree.js";
import { type Context, trackVariablesOf } from "./context.js";
import { scriptOf } from "./script-index.js";

const parsed = new WeakMap<Word, Script | undefined>();

/** The shell code in a string, parsed once however often it is reached. */
export function embeddedScript(word: Word, dialect: Dialect, context: Context): Script | undefined {
  if (!parsed.has(word)) parsed.set(word, parseEmbedded(word, scriptOf(word), dialect));
  const script = parsed.get(word);
  if (!script) return undefined;
  trackVariablesOf(script, context.analysis);
  if (context.frame.local) context.analysis.flow.embedded.set(script, word);
  return script;
}
