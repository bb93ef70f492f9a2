import type { Flow } from "../flow/facts.js";
import { memoised } from "../flow/memoised.js";
import { contains, textOf } from "../flow/queries/tree.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { Node, Redirect, Span, Word } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { hasHereDocument, safeOnlyIf } from "./edits.js";

// Whether an edit means in its surroundings what it would mean by itself.

/** The quote that is open at an offset of a word. */
function quoteAt(offset: number, word: Word, text: string): string | undefined {
  const expansions = word.parts.filter(({ type }) => type !== "Text");
  let open: string | undefined;
  for (let at = word.start; at < offset; at++) {
    const expansion = expansions.find(({ start }) => start === at);
    const char = text[at];
    if (expansion) at = expansion.end - 1;
    else if (char === "\\" && open !== "'") at++;
    else if (open) open = char === open.at(-1) ? undefined : open;
    else if (char === "'" || char === '"') open = char === "'" && text[at - 1] === "$" ? "$'" : char;
  }
  return open;
}

/** The characters that the outer shell would not pass on as they are. Undefined where no text can be added. */
function specialsAround(edit: Edit, word: Word, flow: Flow): RegExp | undefined {
  const { parent } = word;
  if (parent.type === "Redirect" && parent.hereDocument === word)
    return /['"\\]/.test(textOf(parent.target, flow)) ? /\0/ : /[$`\\]/;
  const [open, close] = [edit.start, edit.end].map((offset) => quoteAt(offset, word, flow.script.text));
  if (open !== close || (open && textOf(edit, flow).includes(open))) return undefined;
  return open === "'" ? /'/ : open === '"' ? /["$`\\]/ : undefined;
}

function fitsString(edit: Edit, word: Word, flow: Flow): boolean {
  // A repair of the outer command may move or wrap the whole string.
  if (edit.end < word.start || edit.start > word.end || contains(edit, word)) return true;
  const isBeside = edit.end === word.start || edit.start === word.end;
  const isDocument = word.parent.type === "Redirect" && word.parent.hereDocument === word;
  const endsInQuote = /["']/.test(flow.script.text[edit.end === word.start ? word.start : word.end - 1] ?? "");
  if (isBeside && endsInQuote && !isDocument) return true;
  // What the outer shell expands in the string is its own code, and a backslash before it speaks to that shell.
  const isInExpansion = word.parts.some(
    ({ type, start, end }) =>
      type !== "Text" && (start < edit.start || (start === edit.end && edit.text === "\\")) && edit.end < end,
  );
  return isInExpansion || specialsAround(edit, word, flow)?.test(edit.text) === false;
}

/** From each `<<` to its document, where a new line would end up inside the document. */
const pendingDocuments = memoised((flow: Flow): Span[] => {
  const redirects: Redirect[] = [];
  for (const script of [flow.script, ...flow.embedded.keys()]) {
    walk(script, (node) => void (node.type === "Redirect" && node.hereDocument && redirects.push(node)));
  }
  return redirects.map(({ end, hereDocument }) => ({ start: end, end: (hereDocument as Word).start - 1 }));
});

export function fitsQuoting({ edits }: Repair, flow: Flow): boolean {
  const strings = [...flow.embedded.values()];
  const splitsLine = (edit: Edit): boolean =>
    edit.text.includes("\n") && pendingDocuments(flow).some((span) => contains(span, edit));
  return edits.every((edit) => !splitsLine(edit) && strings.every((word) => fitsString(edit, word, flow)));
}

/** bash 5.2 can drop a `;` that follows a here-document inside `$( )`, so adding one there is not safe. */
export function withSafetyAt(node: Node, each: Repair): Repair {
  if (!each.safe || !each.edits.some(({ text }) => text.includes(";"))) return each;
  let outermost: Node | undefined;
  for (let outer = node.parent; outer; outer = outer.parent)
    if (outer.type === "CommandSubstitution") outermost = outer;
  return safeOnlyIf(!outermost || !hasHereDocument(outermost), each) as Repair;
}
