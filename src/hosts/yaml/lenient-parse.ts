import { type Document, parseAllDocuments, type YAMLError } from "yaml";
import { applyEdit } from "../mapped-text.js";

// Each repair costs a parse, so a long file gets fewer of them.
const MAX_REPARSED_CHARACTERS = 2_000_000;
const MAX_REPAIRS = 200;

/** Every scalar is read as text, so `run: true` is a command. */
function parse(text: string): Document.Parsed[] {
  return parseAllDocuments(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false, strict: false });
}

export function firstError(documents: Document.Parsed[]): YAMLError | undefined {
  return documents.find(({ errors }) => errors.length > 0)?.errors[0];
}

/**
 * Parses as libyaml does, which lets a quoted scalar, `[ ]` or `{ }` go on at any indentation. Such lines are joined
 * with a space, which moves no offset. If that does not help, the errors are those of the text as given.
 */
export function parseLeniently(text: string): Document.Parsed[] {
  if (latest?.text !== text) latest = { text, documents: parseWithRepairs(text) };
  return latest.documents;
}

/** Several hosts may ask about one file in a row. */
let latest: { text: string; documents: Document.Parsed[] } | undefined;

function parseWithRepairs(text: string): Document.Parsed[] {
  const asGiven = parse(text);
  const repairs = Math.min(MAX_REPAIRS, MAX_REPARSED_CHARACTERS / text.length);
  let documents = asGiven;
  let repaired: string | undefined = text;
  for (let error = firstError(documents), count = 0; error; error = firstError(documents)) {
    repaired = count++ < repairs ? joinLinesAt(repaired, error) : undefined;
    if (repaired === undefined) return asGiven;
    documents = parse(repaired);
  }
  return documents;
}

function joinLinesAt(text: string, { code, message, pos: [at] }: YAMLError): string | undefined {
  if (code === "MISSING_CHAR" && message.startsWith("Missing closing")) {
    const feed = text.indexOf("\n", at);
    return feed < 0 ? undefined : applyEdit(text, { start: feed, end: feed + 1, text: " " });
  }
  const feed = code === "BAD_INDENT" && message.startsWith("Flow ") ? text.lastIndexOf("\n", at - 1) : -1;
  if (feed <= 0) return undefined;
  const line = text.slice(text.lastIndexOf("\n", feed - 1) + 1, feed);
  const comment = /(?<!\S)#.*/.exec(line)?.[0] ?? "";
  return applyEdit(text, { start: feed - comment.length, end: feed + 1, text: " ".repeat(comment.length + 1) });
}
