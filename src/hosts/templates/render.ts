import { LimitError } from "../../syntax/limits.js";
import type { Span } from "../../syntax/tree.js";
import { type MappedText, MappedTextBuilder } from "../mapped-text.js";
import type { StringReader } from "../strings/reader.js";
import { type Effect, type Tag, tagsIn, type TagSyntax } from "./tags.js";

// Each rendering costs an analysis, so a long template gets fewer of them.
const MAX_RENDERINGS = 8;
const MAX_RENDERED_CHARACTERS = 500_000;
const MAX_NESTING = 100;

/** Text to copy, or a tag that stands for `text`, or for a value. */
type Part = (Span & { kind: "copy" | "value" }) | (Span & { kind: "text"; text: string }) | Choice;

interface Choice {
  kind: "choice";
  branches: Branch[];
}

interface Branch {
  parts: Part[];
  /** The tag that opens it. */
  tag: Span;
  isRendered?: boolean;
}

export interface Rendered {
  /** Texts that the template may give. Together they hold every branch, but for those in `unread`. */
  renderings: MappedText[];
  /** It has conditionals or loops. */
  hasLogic: boolean;
  /** The opening tags of what no rendering holds, each with its reason. Like the comments, they index the source. */
  unread: (Span & { reason: string })[];
  comments: Span[];
}

const leavesText = (effect: Effect): boolean => effect === "value" || typeof effect === "object";

/** A tag that leaves no text takes its line with it, if it has one to itself. */
function reachOf(text: string, tag: Tag, from: number): Span {
  if (tag.effects.some(leavesText)) return tag;
  const skip = (at: number, step: 1 | -1, blank: RegExp): number => {
    while (step > 0 ? blank.test(text[at] ?? "") : at > from && blank.test(text[at - 1]!)) at += step;
    return at;
  };
  const [start, end] = [skip(tag.start, -1, /[ \t]/), skip(tag.end, 1, /[ \t]/)];
  const opensLine = start === 0 || text[start - 1] === "\n";
  if (opensLine && (text[end] ?? "\n") === "\n") return { start, end: Math.min(end + 1, text.length) };
  // Joining whole lines is rarely meant, and never needed to tell where a status goes.
  const joinsNextLine = tag.trimsAfter && text[end] === "\n" && !opensLine;
  return { start: tag.start, end: joinsNextLine && tag.effects[0] !== "close" ? skip(end, 1, /\s/) : tag.end };
}

/** Blocks that are never closed end with the text, and a stray `close` or `branch` is dropped. */
function treeOf(text: string, tags: Tag[], rendered: Rendered): Part[] {
  const root: Part[] = [];
  const open: Choice[] = [];
  const add = (part: Part): void => void (open.at(-1)?.branches.at(-1)!.parts ?? root).push(part);
  let copied = 0;
  for (const tag of tags) {
    const { start, end } = reachOf(text, tag, copied);
    if (start > copied) add({ kind: "copy", start: copied, end: start });
    copied = end;
    for (const effect of tag.effects) {
      if (typeof effect === "object") add({ kind: "text", start, end, text: effect.text });
      else if (effect === "value") add({ kind: "value", start, end });
      else if (effect === "comment") rendered.comments.push(tag);
      else if (effect === "branch") open.at(-1)?.branches.push({ parts: [], tag });
      else if (effect === "close") open.pop();
      else if (effect === "open" || effect === "define") {
        const choice: Choice = { kind: "choice", branches: [{ parts: [], tag }] };
        if (effect === "open") add(choice);
        else rendered.unread.push({ start: tag.start, end: tag.end, reason: "a macro is not read where it is used" });
        rendered.hasLogic = true;
        if (open.push(choice) > MAX_NESTING) throw new LimitError("its template blocks are nested too deeply");
      }
    }
  }
  add({ kind: "copy", start: copied, end: text.length });
  return root;
}

/** The outermost branches that no rendering holds yet. */
function unrendered(parts: Part[]): Branch[] {
  return parts.flatMap((part) =>
    part.kind !== "choice" ? [] : part.branches.flatMap((each) => (each.isRendered ? unrendered(each.parts) : [each])),
  );
}

/**
 * Fills in a template with a plain word for each value. A loop is taken once, and so is a conditional without an
 * `else`; each rendering takes one branch of every other. `dress` may put more around a value's word.
 */
export function render(
  source: MappedText,
  syntax: TagSyntax,
  strings: StringReader,
  dress: (word: string, tag: Span) => string = (word) => word,
): Rendered {
  const { text } = source;
  const rendered: Rendered = { renderings: [], hasLogic: false, unread: [], comments: [] };
  const root = treeOf(text, tagsIn(text, syntax), rendered);
  const escape = (inserted: string): string | undefined =>
    /__hole\d+__/.test(inserted) ? undefined : syntax.escape(inserted);
  const most = Math.min(MAX_RENDERINGS, MAX_RENDERED_CHARACTERS / text.length);
  do {
    const builder = new MappedTextBuilder(source);
    let reached = 0;
    const write = (part: Part): void => {
      if (part.kind === "choice") {
        const { branches } = part;
        const branch = branches.find((each) => !each.isRendered || unrendered(each.parts).length > 0) ?? branches[0]!;
        branch.isRendered = true;
        return branch.parts.forEach(write);
      }
      const { start, end } = part;
      if (start > reached) builder.protect(reached, start);
      reached = end;
      if (part.kind === "text") builder.replace(start, end, part.text);
      else if (part.kind === "copy") builder.copy(start, end);
      else builder.replace(start, end, dress(strings.wordFor(text.slice(start, end)), part)).protect(start, end);
    };
    root.forEach(write);
    rendered.renderings.push(builder.build({ escape }));
  } while (rendered.renderings.length < most && unrendered(root).length > 0);
  for (const { tag } of unrendered(root)) {
    rendered.unread.push({ start: tag.start, end: tag.end, reason: "its template has too many branches" });
  }
  return rendered;
}
