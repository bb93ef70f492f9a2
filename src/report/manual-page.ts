import { Chalk, type ChalkInstance } from "chalk";
import { wrap } from "./pretty-details.js";

const WIDEST_PAGE = 100;
const BLOCK = /^```.*\n([^]*?)^```$|^#+ .*|^(?:\|.*\n?)+|^(?:[-*] )?\S.*(?:\n(?![-*] |```|#).*\S.*)*/gm;
const INLINE = /(`+)(.+?)\1|\*\*(.+?)\*\*|\[((?:`[^`]*`|[^\]`])+)\]\([^)]*\)/g;

/** A rule's page for a terminal. It knows the Markdown that those pages use. */
export function renderPage(markdown: string, { columns, color }: { columns: number; color: boolean }): string {
  const paint = new Chalk({ level: color ? 1 : 0 });
  const width = Math.max(Math.min(columns, WIDEST_PAGE) - 4, 20);
  const blocks = [...markdown.matchAll(BLOCK)].map(([block, code]) => {
    if (code !== undefined) return indent(code.trimEnd().split("\n"), (line) => `    ${codeLine(line, paint)}`);
    if (block.startsWith("# ")) return paint.bold.underline(block.slice(2));
    if (block.startsWith("#")) return paint.bold(block.replace(/^#+ |`/g, "").toUpperCase());
    if (block.startsWith("|")) {
      const rows = block.split("\n").filter((row) => /[^-|:\s]/.test(row));
      return indent(rows, (row) => `  ${inline(row.slice(2, -1).replaceAll(" | ", "  ").trimEnd(), paint)}`);
    }
    const isItem = /^[-*] /.test(block);
    const lines = wrap(inline(block.slice(isItem ? 2 : 0).replace(/\s*\n\s*/g, " "), paint), width);
    return indent(lines, (line, at) => `  ${isItem ? (at === 0 ? "• " : "  ") : ""}${line}`);
  });
  return `${blocks.join("\n\n")}\n`;
}

function indent(lines: string[], show: (line: string, at: number) => string): string {
  return lines.map((line, at) => (line === "" ? "" : show(line, at))).join("\n");
}

function codeLine(line: string, paint: ChalkInstance): string {
  return /^\s*#/.test(line) ? paint.dim(line) : paint.cyan(line);
}

/** Without colour, backticks are all that sets code apart. */
function inline(text: string, paint: ChalkInstance): string {
  return text.replace(INLINE, (whole, _, code?: string, strong?: string, link?: string) => {
    if (code !== undefined) return paint.level > 0 ? paint.cyan(code.trim()) : whole;
    return strong === undefined ? inline(link!, paint) : paint.bold(inline(strong, paint));
  });
}
