import type { LineIndex } from "../../files/lines.js";
import type { Span } from "../../syntax/tree.js";
import type { Suggestion } from "../result.js";

/** The keyword with the comment marker before it, and then the rule names. */
const DIRECTIVE = /((?:#|\/\/)[ \t#]*exitlint-disable[\w-]*[ \t]*)((?:[\s,]*[a-z][\w-]*)*)/;

/** Removes a suppression comment, or with `idle` only those of its rule names. */
export function removalOf(comment: Span, lines: LineIndex, idle?: readonly string[]): Suggestion | undefined {
  const match = DIRECTIVE.exec(lines.text.slice(comment.start, comment.end));
  if (!match) return undefined;
  const [, keyword = "", list = ""] = match;
  const start = comment.start + match.index;
  if (idle) {
    const text = list
      .split(/[\s,]+/)
      .filter((name) => name && !idle.includes(name))
      .join(", ");
    const from = start + keyword.length;
    return { desc: `Remove ${idle.join(", ")} from the comment`, fix: { range: [from, from + list.length], text } };
  }
  const line = lines.lineAt(start);
  const lineStart = lines.startOf(line);
  const codeEnd = lineStart + lines.text.slice(lineStart, start).trimEnd().length;
  const standsAlone = codeEnd === lineStart && comment.end >= lines.endOf(line);
  const range: [number, number] = standsAlone ? [lineStart, lines.startOf(line + 1)] : [codeEnd, comment.end];
  return { desc: "Remove the unused comment", fix: { range, text: "" } };
}
