import { LimitError } from "../syntax/limits.js";
import { parse } from "../syntax/parse.js";
import type { Dialect, Script } from "../syntax/tree.js";
import { type LintContext, timed } from "./context.js";
import { declaredDialect } from "./file-kind.js";
import { checkDensity } from "./limits.js";
import { plainText } from "./line-ends.js";
import { Recent } from "./recent.js";

// A tree takes some tens of bytes for each character of its text.
const CAPACITY_IN_CHARACTERS = 1_500_000;

/** So long a script is seldom alone, and dear to parse twice. */
const LIKELY_LIBRARY = 30_000;

/** An entry counts only while its text is the file's, so it cannot go stale. */
const cache = new Recent<Script>(CAPACITY_IN_CHARACTERS, (script) => script.text.length);

interface Prepared {
  saved: string;
  text: string;
  declared: Dialect | undefined;
}

/** Saves searching a library's text again for each script that sources it. */
const prepared = new Recent<Prepared>(CAPACITY_IN_CHARACTERS, ({ saved }) => saved.length);

const keyOf = (path: string, dialect: Dialect): string => `${dialect} ${path}`;

/** A file that was sourced earlier is not parsed again. */
export function parseFile(path: string, text: string, dialect: Dialect, context: LintContext): Script {
  const cached = cache.get(keyOf(path, dialect));
  if (cached?.text === text) return cached;
  checkDensity(text);
  const script = timed(context, "parse", () => parse(text, { dialect, path }));
  if (text.length >= LIKELY_LIBRARY) keepParsed(script, dialect);
  return script;
}

/** For a file that is likely to be wanted again. */
export function keepParsed(script: Script, dialect: Dialect): void {
  cache.store(keyOf(script.path ?? "", dialect), script);
}

function prepare(path: string, saved: string): Prepared {
  const earlier = prepared.get(path);
  if (earlier?.saved === saved) return earlier;
  const { text } = plainText(saved);
  const fresh = { saved, text, declared: declaredDialect(path, text) };
  prepared.store(path, fresh);
  return fresh;
}

/** Undefined past a limit. A file that does not name its dialect has that of the file that sources it. */
export function parseSourced(
  path: string,
  saved: string,
  inherited: Dialect,
  context: LintContext,
): Script | undefined {
  const { text, declared } = prepare(path, saved);
  const dialect = declared ?? inherited;
  try {
    const script = parseFile(path, text, dialect, context);
    keepParsed(script, dialect);
    return script;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
