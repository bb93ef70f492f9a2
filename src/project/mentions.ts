import type { SourceRequest } from "../flow/setup.js";
import { memoised } from "../flow/memoised.js";
import type { Text } from "./texts.js";

// What the text around a name suggests. It only decides which files are worth parsing, and so may err towards yes.

export interface Mention {
  path: string;
  caller: Text;
  /** The line up to the path. */
  before: string;
  lineStart: number;
  /** The literal end of the path. */
  request: SourceRequest;
}

export type Verb = "sources" | "shell" | "runs" | "other";

/** How much of a long line is looked at. */
const REACH = 200;
const NAME_PART = /[\w.-]/;
const PATH_PART = /[\w./+~-]/;

const SOURCES = /(?:^|[\s;&|({'"`@])(?:\.|source|load)\s/;
const SHELL = /(?:^|[\s;&|({'"`@/[-])(?:ba|da|z|k|a)?sh"?,?(?: +[-+]\w+(?: pipefail)?)*(?=\s)/;
const RUNS =
  /(?:^|[;&|(`{!]|\b(?:if|then|do|else|exec|sudo|time)\s)\s*(?:\w+=\S*\s+)*"?(?:\$|\$\{[^}]*\}|\$\(.*\))?"?$/;

/** The places where the name is a word of its own, outside comments. */
function* placesOf(name: string, text: string): Generator<{ at: number; lineStart: number }> {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    if (NAME_PART.test(text[at + name.length] ?? "")) continue;
    // A dash may be that of `${x:-name}` or of a recipe.
    if (NAME_PART.test(text[at - 1] ?? "") && (text[at - 1] !== "-" || NAME_PART.test(text[at - 2] ?? ""))) continue;
    const reach = Math.max(0, at - REACH);
    const head = text.slice(reach, at);
    const lineStart = reach + head.lastIndexOf("\n") + 1;
    if (!/^\s*#(?!.*\bsource=)/.test(text.slice(lineStart, at))) yield { at, lineStart };
  }
}

export function mentionsIn(caller: Text, name: string): Mention[] {
  const { text, path: from } = caller;
  const mentions = new Map<string, Mention>();
  for (const { at, lineStart } of placesOf(name, text)) {
    if (text[at + name.length] === "/") continue;
    let start = at;
    while (start > lineStart && PATH_PART.test(text[start - 1] as string)) start--;
    const before = text.slice(lineStart, start);
    const written = text.slice(start, at + name.length).replace(/^-/, "");
    // `install` and `test` are words as well as names of files.
    if (!/[./]/.test(written) && !/(^|\s)(\.|source|load|include|\w*sh)\s+["']?$/.test(before)) continue;
    const isAnchored = before.endsWith("$") || (written.startsWith("/") && /[})`*]["']?$|\w"$/.test(before));
    const path = isAnchored ? written.slice(written.indexOf("/") + 1) : written;
    const request: SourceRequest = { path, anchor: isAnchored ? "unknown" : "none", from };
    mentions.set(before + written, { path: from, caller, before, lineStart, request });
  }
  return [...mentions.values()];
}

export function verbOf({ before }: Pick<Mention, "before">): Verb {
  if (SOURCES.test(before) || before.includes("source=")) return "sources";
  return SHELL.test(before) ? "shell" : RUNS.test(before) ? "runs" : "other";
}

/** The shell and its flags, as written. */
export function shellOf({ before }: Pick<Mention, "before">): string {
  return SHELL.exec(before)?.[0].replace(/^\W/, "") ?? "";
}

/** Whether it sources a file, or gives one to a shell, whose name is in a variable. */
export const runsVariable = memoised(({ text }: Text) =>
  /(?:^|[\s;&|({])(?:\.|source|(?:ba|da|z|k)?sh(?: -\w+)*) +(?:\S*|"?\$\(.*\)\S*)\$[\w{$][^\s/]*(?:$|[\s;)])/m.test(
    text,
  ),
);

/** The line that names a folder, up to there, where it may mean the files in it. */
export function folderMentionIn(caller: Text, name: string): string | undefined {
  const { text } = caller;
  for (const { at, lineStart } of placesOf(name, text)) {
    const before = text.slice(lineStart, at);
    const after = text.slice(at + name.length, at + name.length + 40);
    if (/^["'}]*\/["']?[\w.-]*\*/.test(after)) return before;
    const isOpen = /^["'}]*\/["']?[\w.-]*\$/.test(after) && /sources|shell/.test(verbOf({ before }));
    const isWhole = /^\/?["'})]*(\s|;|$)/.test(after) && /(\b(find|ls|cd)\s|^\s*(\w+ +)?\w+=).*$/.test(before);
    if (isOpen || (isWhole && picksFiles(caller))) return before;
  }
  return undefined;
}

/** Whether it may go through a folder's files, or choose one by name, and run that. */
export const picksFiles = memoised(
  (caller: Text) =>
    /\b(for \w+ in [^\n]*(\*|\b(ls|find) )|find .*-name|=\([^\n]*\*)|(\.|source) [^\n]*\/[\w.-]*\$/.test(caller.text) &&
    runsVariable(caller),
);

/** The options that a script seems to run under. Callers that agree on this are taken to run a library alike. */
export const habitsOf = memoised(({ text }: Text): string => {
  const shebang = text.startsWith("#!") ? text.slice(0, text.indexOf("\n")) : undefined;
  let flags = shebang ?? "";
  for (let at = text.indexOf("set -"); at >= 0; at = text.indexOf("set -", at + 1)) {
    if (/(^|[\n;])[ \t]*$/.test(text.slice(Math.max(0, at - 12), at)))
      flags += ` ${/[^\n#;]*/.exec(text.slice(at, at + 80))?.[0]}`;
  }
  const shell = shebang === undefined ? "library" : (/\b(ba|z|k)sh|bats/.exec(shebang)?.[0] ?? "sh");
  return `${shell}${/ -[a-zA-Z]*e|errexit/.test(flags) ? " errexit" : ""}${flags.includes("pipefail") ? " pipefail" : ""}`;
});
