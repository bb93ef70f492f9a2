import type { Span } from "../../syntax/tree.js";
import { endOfBracket } from "../strings/quoting.js";
import type { Effect, Tag, TagSyntax } from "./tags.js";

/** The offset after the first `closer` outside strings and inner braces, or else after the first one at all; or -1. */
function endOfTag(text: string, from: number, closer: string): number {
  const token = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|`[^`]*`|%\}|[{}]/g;
  const first = text.indexOf(closer, from);
  if (first < 0) return -1;
  const window = text.slice(from, first + 2000);
  let depth = 0;
  for (const { 0: written, index } of window.matchAll(token)) {
    if (depth === 0 && window.startsWith(closer, index)) return from + index + closer.length;
    if (written === "{") depth++;
    else if (written === "}" && depth > 0) depth--;
  }
  return first + closer.length;
}

/** A tag whose code stands between marks of two characters, perhaps with `-` or `~` inside them. */
function tagOf(text: string, { start }: Span, end: number, effectsOf: (code: string) => Effect[]): Tag | undefined {
  if (end < 0) return undefined;
  const inside = text.slice(start + 2, end - 2);
  const effects = effectsOf(inside.replace(/^[-+~]|[-+~]$/g, "").trim());
  return { start, end, effects, trimsBefore: /^[-~]/.test(inside), trimsAfter: /[-~]$/.test(inside) };
}

function after(text: string, closer: string, from: number): number {
  const at = text.indexOf(closer, from);
  return at < 0 ? -1 : at + closer.length;
}

function firstMatch(table: [RegExp, Effect][], otherwise: Effect): (code: string) => Effect[] {
  return (code) => [table.find(([pattern]) => pattern.test(code))?.[1] ?? otherwise];
}

const unless =
  (opener: RegExp) =>
  (text: string): string | undefined =>
    text.search(opener) < 0 ? text : undefined;

const jinjaStatement = firstMatch(
  [
    [/^(if|for|block|with|filter|call|autoescape|unless)\b/, "open"],
    [/^macro\b|^set\s+\w+\s*(\||$)/, "define"],
    [/^(elif|elsif|elseif|else)\b/, "branch"],
    [/^end/, "close"],
    [/^include\b/, "value"],
  ],
  "nothing",
);

/** Go's actions and Mustache's sections; all else is a value, as in Jinja. */
const doubleBraces = firstMatch(
  [
    [/^(\/\*|!)/, "comment"],
    [/^(if|range|with|block)\s|^[#^]\w/, "open"],
    [/^define\s/, "define"],
    [/^else\b/, "branch"],
    [/^end$|^\/\w/, "close"],
    [/^\$\w*\s*:?=|^(break|continue)$|^fail\s/, "nothing"],
  ],
  "value",
);

function readDoubleBraces(text: string, opened: Span): Tag | undefined {
  const isComment = /^-?\s*\/\*/.test(text.slice(opened.end, opened.end + 8));
  const from = isComment ? Math.max(opened.end, text.indexOf("*/", opened.end)) : opened.end;
  return tagOf(text, opened, endOfTag(text, from, "}}"), doubleBraces);
}

// In `${{{ name }}}` the first brace is the shell's.
const DOUBLE_BRACES = /\{\{(?!\{)/g;

export const GO: TagSyntax = { opener: DOUBLE_BRACES, read: readDoubleBraces, escape: unless(DOUBLE_BRACES) };

// `${#x}` is the shell's.
const ANY_BRACES = /\{\{(?![{%])|\{%|(?<!\$)\{#/g;

/** Jinja, Go and Mustache at once: their tags do not clash. */
export const BRACES: TagSyntax = {
  opener: ANY_BRACES,
  escape: unless(ANY_BRACES),
  read(text, opened) {
    const kind = text[opened.start + 1];
    if (kind === "{") return readDoubleBraces(text, opened);
    if (kind === "#") return tagOf(text, opened, after(text, "#}", opened.end), () => ["comment"]);
    return tagOf(text, opened, endOfTag(text, opened.end, "%}"), (code) =>
      code === "raw" ? ["verbatim"] : code === "endraw" ? ["nothing"] : jinjaStatement(code),
    );
  },
};

const RUBY_NOISE = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|#.*/g;
const RUBY_BLOCK =
  /(?:^|[;=(])[ \t]*(?<open>if|unless|case|while|until|for|begin|def)\b(?:[^;\n]{0,200}\bdo[ \t]*$)?|(?:^|;)[ \t]*(?<branch>elsif|else|when|rescue)\b|(?<![.:\w])(?:(?<close>end)|(?<block>do))\b(?!:)|[{}]/gm;

/** The blocks that Ruby code leaves open, or closes. In code with braces, as EPP's and EJS's, only those count. */
function blocksOf(code: string): Effect[] {
  const plain = code.replace(RUBY_NOISE, "");
  const usesBraces = /^\}|\{$/.test(plain.trim()) && !/\b(end|do)\b/.test(plain);
  const effects: Effect[] = [];
  for (const { 0: token, groups } of plain.matchAll(usesBraces ? /[{}]/g : RUBY_BLOCK)) {
    const isInner = effects.at(-1) === "open" || effects.at(-1) === "define";
    if (token === "}" || groups?.close) void (isInner ? effects.pop() : effects.push("close"));
    else if (!groups?.branch) effects.push(groups?.open === "def" ? "define" : "open");
    else if (!isInner) effects.push("branch");
  }
  const continues =
    effects.length === 2 && effects[0] === "close" && effects[1] === "open" && /^(end\.|\}\s*els)/.test(plain.trim());
  return continues ? ["branch"] : effects.length > 0 ? effects : ["nothing"];
}

export const ERB: TagSyntax = {
  opener: /<%%?/g,
  escape: (text) => text.replaceAll("<%", "<%%"),
  read(text, opened) {
    if (opened.end - opened.start === 3) return { ...opened, effects: [{ text: "<%" }] };
    const end = after(text, "%>", opened.end);
    if (end < 0) return undefined;
    const code = text.slice(opened.end, end - 2).replace(/^-|-$/g, "");
    const effects: Effect[] = code.startsWith("=") ? ["value"] : code.startsWith("#") ? ["comment"] : blocksOf(code);
    return { start: opened.start, end, effects, trimsAfter: text[end - 3] === "-" };
  },
};

const terraformDirective = firstMatch(
  [
    [/^(if|for)\b/, "open"],
    [/^else\b/, "branch"],
    [/^end(if|for)\b/, "close"],
  ],
  "value",
);

export const TERRAFORM: TagSyntax = {
  opener: /\$\$\{|%%\{|[$%]\{/g,
  escape: (text) => text.replace(/([$%])\{/g, "$1$&"),
  read(text, opened) {
    if (opened.end - opened.start === 3)
      return { ...opened, effects: [{ text: text.slice(opened.start + 1, opened.end) }] };
    const end = endOfBracket(text, opened.end - 1, '"');
    if (end < 0) return undefined;
    const code = text.slice(opened.end, end - 1);
    const effects: Effect[] = text[opened.start] === "$" ? ["value"] : terraformDirective(code.replace(/^~?\s*/, ""));
    return { start: opened.start, end, effects, trimsBefore: code.startsWith("~"), trimsAfter: code.endsWith("~") };
  },
};

const AT_NAME = /@[A-Za-z_]\w*@/g;

/** What configure, CMake and Meson fill into a `.in` file. */
export const CONFIGURE: TagSyntax = {
  opener: AT_NAME,
  escape: unless(AT_NAME),
  read: (_, opened) => ({ ...opened, effects: ["value"] }),
};
