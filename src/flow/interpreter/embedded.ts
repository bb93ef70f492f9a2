import { parseEmbedded } from "../../syntax/embedded.js";
import type { Dialect, Script, Word } from "../../syntax/tree.js";
import { type Context, trackVariablesOf } from "./context.js";
import { memoised } from "../memoised.js";
import { scriptOf } from "../script-index.js";

const scriptsIn = memoised<Word, Map<Dialect, Script | undefined>>(() => new Map());

/** The shell code in a string, parsed once however often it is reached. */
export function embeddedScript(word: Word, dialect: Dialect, context: Context): Script | undefined {
  const parsed = scriptsIn(word);
  if (!parsed.has(dialect)) parsed.set(dialect, parseEmbedded(word, scriptOf(word), dialect));
  const script = parsed.get(dialect);
  if (!script) return undefined;
  trackVariablesOf(script, context.analysis);
  if (context.frame.local) context.analysis.flow.embedded.set(script, word);
  return script;
}
