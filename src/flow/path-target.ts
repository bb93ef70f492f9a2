import type { Script, Simple, Word } from "../syntax/tree.js";
import { memoised } from "./memoised.js";
import { ARGUMENT, HERE, pathTexts, UNKNOWN } from "./path-text.js";
import { scriptOf } from "./script-index.js";
import type { SourceRequest } from "./setup.js";

/** How many characters before `source` are searched for a ShellCheck directive. */
const DIRECTIVE_REACH = 800;

const HOLDS_SETTINGS =
  /^(\/|~)|(^|\/)(activate|\.?env(\.\w+)?|[\w.-]*\.(env|conf|cfg|config|properties|vars)|os-release|nvm\.sh|conda\.sh|sdkman-init\.sh|\.?(bash|zsh)rc|\.\w*profile)$/;

const SETTINGS_VARIABLE = /conf|cfg|settings|env|vars|defaults|profile/i;

/** The files that a word names. */
export interface PathTarget {
  /** Where to look, best first. */
  requests: SourceRequest[];
  /** All of the requests are meant, each in its turn. */
  isList: boolean;
  /** It may be whatever the script is given as an argument. */
  isArgument: boolean;
  /** A settings file or a file of the system, so that it is no surprise if it is not found. */
  isInert: boolean;
}

function withoutDetours(path: string): string {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === ".." && !/^\.{0,2}$/.test(steps.at(-1) ?? "")) steps.pop();
    else steps.push(step);
  }
  return steps.join("/");
}

function requestFor(marked: string, from: string | undefined): SourceRequest | undefined {
  const text = marked.replaceAll(ARGUMENT, UNKNOWN);
  // An unknown part of the file's own name may be anything, but one further left stands for a folder.
  const folderEnd = text.lastIndexOf("/");
  const name = text.slice(folderEnd + 1);
  const folder = text.slice(0, folderEnd + 1);
  const cut = Math.max(folder.lastIndexOf(HERE), folder.lastIndexOf(UNKNOWN));
  if (name === "" || name.includes(HERE) || (cut < 0 && folder === "" && name.includes(UNKNOWN))) return undefined;
  const anchor = cut < 0 ? "none" : folder[cut] === HERE ? "script" : "unknown";
  const known = cut < 0 ? folder : folder.slice(folder.indexOf("/", cut)).replace(/^\/+/, "");
  const path = withoutDetours(known + name.replaceAll(UNKNOWN, "*"));
  if (!path.includes("*")) return { path, anchor, from };
  // `$dir/*` alone could be any folder.
  if (anchor === "unknown" && known === "") return undefined;
  return { path, anchor, from, pattern: name.includes(UNKNOWN) ? "guess" : "glob" };
}

function directive(node: Simple, script: Script): string | undefined {
  const before = script.text.slice(Math.max(0, node.start - DIRECTIVE_REACH), node.start);
  if (!before.includes("source=")) return undefined;
  const above = before.split("\n").slice(0, -1);
  const comments = above.slice(above.findLastIndex((line) => !/^\s*#/.test(line)) + 1);
  return /#\s*shellcheck\b.*\bsource=["']?([^\s"']+)/.exec(comments.join("\n"))?.[1];
}

export const targetOf = memoised((word: Word): PathTarget => {
  const script = scriptOf(word);
  const isGenerated = word.parts[0]?.type === "ProcessSubstitution";
  const { texts, isList } = isGenerated ? { texts: [], isList: false } : pathTexts(word, script);
  const requests = texts.flatMap((text) => requestFor(text, script.path) ?? []);
  return {
    requests,
    isList,
    isArgument: texts.some((text) => text.endsWith(ARGUMENT)),
    isInert:
      isGenerated ||
      HOLDS_SETTINGS.test(texts[0] ?? "") ||
      (requests.length === 0 && SETTINGS_VARIABLE.test(script.text.slice(word.start, word.end))),
  };
});

const sourcedBy = memoised((word: Word): PathTarget => {
  const script = scriptOf(word);
  const node = word.parent as Simple;
  const target = targetOf(word);
  const named = directive(node, script)?.replace(/^SCRIPTDIR\//, "");
  const told: SourceRequest[] =
    named && named !== "/dev/null" ? [{ path: named, anchor: "none", from: script.path }] : [];
  const isLoad = node.words[0]?.literal === "load";
  const completed = isLoad ? target.requests.map((request) => ({ ...request, path: `${request.path}.bash` })) : [];
  return { ...target, requests: [...told, ...completed, ...target.requests] };
});

/** What `source`, `.` or bats' `load` reads, given its arguments. */
export function sourceTarget(args: readonly Word[]): PathTarget | undefined {
  const word = args[0]?.literal === "--" ? args[1] : args[0];
  return word && sourcedBy(word);
}
