import type { Source, SourceBuilder } from "./source.js";

/** Each kind of quoting, as the escapes that it knows. */
export const ESCAPES = {
  none: /\\./gs,
  single: undefined,
  double: /\\[$`"\\\n]/g,
  dollarSingle: /\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|c.|[abeEfnrtv\\'"?])/gs,
  document: /\\[$`\\\n]/g,
  documentWithTabs: /\\[$`\\\n]|(?<=\n)\t+/g,
  verbatimWithTabs: /(?<=\n)\t+/g,
  backticks: /\\[$`\\]/g,
  backticksInDouble: /\\[$`"\\]/g,
} as const;

export type Quoting = keyof typeof ESCAPES;

const CONTROL_CHARACTERS: Record<string, string | undefined> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

function decodeDollarSingle(escape: string): string {
  const letter = escape.charAt(1);
  if (/\d/.test(letter)) return String.fromCharCode(parseInt(escape.slice(1), 8) & 0xff);
  if (letter === "c") return String.fromCharCode(escape.charCodeAt(2) & 0x1f);
  if (escape.length === 2) return CONTROL_CHARACTERS[letter] ?? letter;
  const codePoint = parseInt(escape.slice(2), 16);
  return codePoint > 0x10ffff ? "\uFFFD" : String.fromCodePoint(codePoint);
}

function decode(escape: string, quoting: Quoting): string {
  if (quoting === "dollarSingle") return decodeDollarSingle(escape);
  return escape === "\\\n" || escape.startsWith("\t") ? "" : escape.slice(1);
}

export function unescape(text: string, quoting: Quoting): string {
  const escapes = ESCAPES[quoting];
  if (!escapes || !(text.includes("\\") || quoting.endsWith("Tabs"))) return text;
  return text.replaceAll(escapes, (escape) => decode(escape, quoting));
}

/** Like `unescape`, but keeps track of where each character comes from. */
export function copyUnescaped(into: SourceBuilder, source: Source, start: number, end: number, quoting: Quoting): void {
  const escapes = ESCAPES[quoting];
  let at = start;
  for (const { 0: escape, index } of escapes ? source.text.slice(start, end).matchAll(escapes) : []) {
    into.copy(source, at, start + index);
    at = start + index + escape.length;
    into.add(decode(escape, quoting), source.start(start + index), source.end(at));
  }
  into.copy(source, at, end);
}
