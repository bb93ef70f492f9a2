import type { Span } from "../../syntax/tree.js";

/** `$(NAME)`, `$@`, `$(function arguments)`, `$$`, or autoconf's `@NAME@`. */
export interface Reference extends Span {
  written: string;
  kind: "dollar" | "variable" | "function" | "autoconf";
  /** The variable's or the function's name. A computed name stays as written. */
  name: string;
}

const CLOSERS = new Map([
  ["(", ")"],
  ["{", "}"],
]);

/** The outermost references of a text, in order. One that is never closed takes the rest. */
export function referencesIn(text: string, autoconf = false): Reference[] {
  const references: Reference[] = [];
  const opener = autoconf ? /\$[^]|@[A-Za-z_]\w*@/g : /\$[^]/g;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const start = match.index;
    const bracketed = match[0].startsWith("$") && CLOSERS.has(match[0][1]!);
    const end = bracketed ? endOfBrackets(text, start + 1) : opener.lastIndex;
    const written = text.slice(start, end);
    references.push({ start, end, written, ...classify(written) });
    opener.lastIndex = end;
  }
  return references;
}

function classify(written: string): Pick<Reference, "kind" | "name"> {
  if (written.startsWith("@")) return { kind: "autoconf", name: written.slice(1, -1) };
  if (written.length === 2) return { kind: written === "$$" ? "dollar" : "variable", name: written[1]! };
  const call = /^..([a-z-]+)(\s|\\\n)/.exec(written);
  return call ? { kind: "function", name: call[1]! } : { kind: "variable", name: written.slice(2, -1) };
}

/** Make counts only the kind of bracket that opened the reference. */
function endOfBrackets(text: string, from: number): number {
  const open = text[from]!;
  const close = CLOSERS.get(open);
  let depth = 0;
  for (let index = from; index < text.length; index++) {
    if (text[index] === open) depth++;
    else if (text[index] === close && --depth === 0) return index + 1;
  }
  return text.length;
}

export function replaceReferences(text: string, replacement: (reference: Reference) => string): string {
  let result = "";
  let copied = 0;
  for (const reference of referencesIn(text)) {
    result += text.slice(copied, reference.start) + replacement(reference);
    copied = reference.end;
  }
  return result + text.slice(copied);
}

/** A function call's arguments, as one text. */
export function argumentsOf({ written, name }: Reference): string {
  return written.slice(2 + name.length, -1).trim();
}

/** The text before the body of a `$(foreach ...)` whose body is a command that ends in `;`. */
export function loopHeadOf({ kind, name, written }: Reference): string | undefined {
  if (kind !== "function" || name !== "foreach" || !/[^;\\];(\s|\\\n)*.$/.test(written)) return undefined;
  const blanked = replaceReferences(written.slice(2), ({ start, end }) => "x".repeat(end - start));
  const head = /^[^,]*,[^,]*,/.exec(blanked)?.[0];
  return head && written.slice(0, 2 + head.length);
}

/** The variable that `$(NAME)` or `$(call NAME,...)` expands. */
export function variableOf(reference: Reference): string | undefined {
  if (reference.kind === "variable") return reference.name;
  return reference.name === "call" ? argumentsOf(reference).split(",", 1)[0]!.trim() : undefined;
}
