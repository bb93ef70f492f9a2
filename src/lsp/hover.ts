import { type Hover, MarkupKind, type Position } from "vscode-languageserver/node.js";
import { explainRule } from "../linter/catalog.js";
import type { Check } from "./check.js";

/** The manual pages of the rules that report here. They hold none of the document's text, which could be markup. */
export function hover(check: Check, position: Position, formats: MarkupKind[] = [MarkupKind.Markdown]): Hover | null {
  const { document } = check;
  const offset = document.offsetAt(position);
  const here = check.messages.filter((message) => {
    const { start, end } = check.rangeOf(message);
    return message.ruleId !== null && document.offsetAt(start) <= offset && offset <= document.offsetAt(end);
  });
  if (!here[0]) return null;
  const pages = [...new Set(here.map(({ ruleId }) => ruleId!))].map(explainRule);
  const kind = formats.includes(MarkupKind.Markdown) ? MarkupKind.Markdown : MarkupKind.PlainText;
  return { contents: { kind, value: pages.join("\n---\n\n") }, range: check.rangeOf(here[0]) };
}
