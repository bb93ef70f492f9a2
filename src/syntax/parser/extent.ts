import { present, tagged } from "./go.js";
import type * as Raw from "./raw.js";

function partStart(raw: Raw.Part): number {
  const part = tagged(raw);
  if (part.kind === "Lit") return part.ValuePos.offs;
  return part.kind === "ParamExp" ? part.Dollar.offs : part.start;
}

/** Leaves out line continuations at the end, which the lexer counts to a literal. */
export function literalEnd(literal: Raw.Lit, text: string): number {
  const start = literal.ValuePos.offs;
  let end = literal.ValueEnd.offs;
  if (literal.Value === "") return end;
  while (end - start > literal.Value.length && text.startsWith("\\\n", end - 2)) end -= 2;
  return end;
}

export function partEnd(raw: Raw.Part, text: string): number {
  const part = tagged(raw);
  if (part.kind === "Lit") return literalEnd(part, text);
  if (part.kind !== "ParamExp") return part.end;
  if (!part.Short) return part.Rbrace.offs + 1;
  return present(part.Index)?.end ?? literalEnd(part.Param, text);
}

export function wordStart({ Parts }: Raw.Word): number {
  return partStart(Parts.$array[Parts.$offset] as Raw.Part);
}

export function wordEnd({ Parts }: Raw.Word, text: string): number {
  return partEnd(Parts.$array[Parts.$offset + Parts.$length - 1] as Raw.Part, text);
}

/** The word's text, if it has no quotes and no expansions. */
export function plainText({ Parts }: Raw.Word): string | undefined {
  const first = Parts.$array[Parts.$offset];
  return Parts.$length === 1 && first?.kind === "Lit" ? first.Value : undefined;
}
