import type { Span } from "../../syntax/tree.js";

/** A setting, assignment, import, attribute or recipe header. */
export interface Item extends Span {
  text: string;
  /** The indented lines below it. */
  body: Span;
}

export interface Justfile {
  items: Item[];
  comments: Span[];
  backticks: Span[];
}

const TOKEN = /#.*|'''|"""|```|['"`\n()[\]{}]|\\\n/g;

function endOfString(text: string, from: number, quote: string): number {
  let at = from;
  while (at < text.length && !text.startsWith(quote, at)) at += quote[0] === '"' && text[at] === "\\" ? 2 : 1;
  return Math.min(at, text.length);
}

function endOfBody(text: string, from: number): number {
  const unindented = /\n[^ \t\n]/g;
  unindented.lastIndex = from;
  return unindented.exec(text)?.index ?? text.length;
}

/** An item ends with its line, unless a string, a bracket or a backslash carries it on. */
export function readJustfile(text: string): Justfile {
  const file: Justfile = { items: [], comments: [], backticks: [] };
  const token = new RegExp(TOKEN);
  for (let start = 0, depth = 0; start < text.length;) {
    const { 0: written, index } = token.exec(text) ?? { 0: "", index: text.length };
    if (written[0] === "#") file.comments.push({ start: index, end: token.lastIndex });
    else if (/^['"`]/.test(written)) {
      const inside = { start: token.lastIndex, end: endOfString(text, token.lastIndex, written) };
      if (written[0] === "`") file.backticks.push(inside);
      token.lastIndex = inside.end + written.length;
    } else if (/^[([{]/.test(written)) depth++;
    else if (/^[)\]}]/.test(written)) depth = Math.max(0, depth - 1);
    else if (written === "" || (written === "\n" && depth === 0)) {
      const item = text.slice(start, index);
      const isCode = /^[^\s#]/.test(item);
      const end = isCode ? endOfBody(text, index) : index;
      if (isCode) file.items.push({ start, end: index, text: item, body: { start: Math.min(index + 1, end), end } });
      token.lastIndex = start = end + 1;
    }
  }
  return file;
}

/** The values of the strings in an item. */
export function stringsIn(text: string): string[] {
  return [...text.matchAll(/#.*|"([^"]*)"|'([^']*)'/g)].flatMap((match) => match[1] ?? match[2] ?? []);
}
