import type { Span } from "../../syntax/tree.js";

/**
 * What a tag does. `open`, `branch` and `close` make a conditional or a loop; `define` opens a block that is not
 * rendered where it stands; `nothing` leaves no text; after `verbatim`, all is text up to Jinja's `endraw`.
 */
export type Effect =
  "value" | "nothing" | "comment" | "verbatim" | "open" | "define" | "branch" | "close" | { text: string };

export interface Tag extends Span {
  effects: Effect[];
  /** It swallows the white space on that side. */
  trimsBefore?: boolean;
  trimsAfter?: boolean;
}

/** A template language. */
export interface TagSyntax {
  /** Global. Matches where a tag may start. */
  opener: RegExp;
  /** Undefined when what `opener` matched is never closed. */
  read(text: string, opened: Span): Tag | undefined;
  /** Spells new text; undefined when it would read as a tag. */
  escape(text: string): string | undefined;
}

const END_OF_VERBATIM = /\{%[-+]?\s*endraw\b/g;

export function tagsIn(text: string, syntax: TagSyntax): Tag[] {
  const tags: Tag[] = [];
  const opener = new RegExp(syntax.opener);
  // Each search for a missing end costs the rest of the text.
  let failuresLeft = 20;
  for (let match; failuresLeft > 0 && (match = opener.exec(text));) {
    const tag = syntax.read(text, { start: match.index, end: opener.lastIndex });
    if (!tag) {
      failuresLeft--;
      continue;
    }
    tags.push(tag);
    END_OF_VERBATIM.lastIndex = opener.lastIndex = tag.end;
    if (tag.effects[0] === "verbatim") opener.lastIndex = END_OF_VERBATIM.exec(text)?.index ?? text.length;
  }
  return tags;
}
