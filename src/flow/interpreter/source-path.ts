import type { Script, Simple, Word, WordPart } from "../../syntax/tree.js";
import { indexScript } from "../script-index.js";
import type { SourceRequest } from "../setup.js";

// These stand in a path for the sourcing file's folder, and for a part that is not known.
const HERE = "\u0001";
const UNKNOWN = "\u0002";
const MAX_INDIRECTIONS = 4;
const MAX_PARTS = 6;
/** How many characters before `source` are searched for a ShellCheck directive. */
const DIRECTIVE_REACH = 800;

const OWN_PATH = /\$\{?(0|BASH_SOURCE)\b/;
const LEAVES_OPTIONS_ALONE =
  /^(\/|~)|(^|\/)(activate|\.?env(\.\w+)?|[\w.-]*\.(env|conf|cfg|config|properties|vars)|os-release|nvm\.sh|conda\.sh|sdkman-init\.sh|\.?(bash|zsh)rc|\.\w*profile)$/;

const SETTINGS_VARIABLE = /conf|cfg|settings|env|vars|defaults|profile/i;

function partText(part: WordPart, script: Script, depth: number): string {
  if (part.type === "Text") return part.value;
  const source = script.text.slice(part.start, part.end);
  if (part.type === "CommandSubstitution") {
    const isOwnFolder = OWN_PATH.test(source) && source.split(/dirname|%\/\*/).length === 2 && !source.includes("..");
    return isOwnFolder ? HERE : UNKNOWN;
  }
  if (part.type !== "Parameter") return UNKNOWN;
  if (part.name === "BATS_TEST_DIRNAME" || (OWN_PATH.test(source) && /%\/\*|:h\}$/.test(source))) return HERE;
  if (part.name === "HOME") return "~";
  const [assignment, another] = indexScript(script).assignments.get(part.name) ?? [];
  const settled = assignment && !another && !part.operator && depth < MAX_INDIRECTIONS;
  const value = settled ? assignment.value : undefined;
  return value && value.parts.length <= MAX_PARTS ? pathText(value, script, depth + 1) : UNKNOWN;
}

function pathText(word: Word, script: Script, depth: number): string {
  return word.parts.map((part) => partText(part, script, depth)).join("");
}

function directive(node: Simple, script: Script): string | undefined {
  const before = script.text.slice(Math.max(0, node.start - DIRECTIVE_REACH), node.start);
  if (!before.includes("source=")) return undefined;
  const above = before.split("\n").slice(0, -1);
  const comments = above.slice(above.findLastIndex((line) => !/^\s*#/.test(line)) + 1);
  return /#\s*shellcheck\b.*\bsource=["']?([^\s"']+)/.exec(comments.join("\n"))?.[1];
}

export interface SourceTarget {
  /** Where to look, best first. */
  requests: SourceRequest[];
  /** A settings file or a file of the system, which is taken not to change shell options. */
  isInert: boolean;
}

export function sourceTarget(node: Simple, word: Word, script: Script, isBatsLoad: boolean): SourceTarget {
  const from = script.path;
  const text = pathText(word, script, 0);
  const cut = Math.max(text.lastIndexOf(HERE), text.lastIndexOf(UNKNOWN));
  const path = cut < 0 ? text : text.slice(cut + 1).replace(/^\/+/, "");
  const anchor = cut < 0 ? "none" : text[cut] === HERE ? "script" : "unknown";
  const requests: SourceRequest[] = [];

  const named = directive(node, script);
  if (named && named !== "/dev/null") requests.push({ path: named.replace(/^SCRIPTDIR\//, ""), anchor: "none", from });
  if (isBatsLoad) requests.push({ path: `${path}.bash`, anchor, from });
  if (path !== "" && (cut < 0 || text[cut + 1] === "/")) requests.push({ path, anchor, from });
  const generated = word.parts[0]?.type === "ProcessSubstitution";
  return {
    requests,
    isInert:
      generated ||
      LEAVES_OPTIONS_ALONE.test(text) ||
      (path === "" && SETTINGS_VARIABLE.test(script.text.slice(word.start, word.end))),
  };
}
