import type { Span } from "../../syntax/tree.js";
import type { Collector } from "../collector.js";
import { type MappedText, MappedTextBuilder } from "../mapped-text.js";
import { linesOf } from "../line-ends.js";

export interface HereDocument {
  /** The `<<EOF` word, in the instruction's arguments. */
  opener: Span;
  stripsTabs: boolean;
  /** The body's lines, and the delimiter's, in the file. */
  body: Span[];
  delimiter: Span;
}

export interface Instruction extends Span {
  /** In capitals. */
  keyword: string;
  /** The rest, after any `--flag`s, with continued lines joined. */
  arguments: MappedText;
  hereDocuments: HereDocument[];
}

const HEAD = /^\s*((?:ONBUILD\s+)?(\S+))\s*/i;
const FLAG = /--(?:"[^"]*"|'[^']*'|[^\s"'])*\s*/y;
const QUOTED_OR_OPENER =
  /"(?:[^"\\]|\\.)*"|'[^']*'|\\.|(?<!\S)\d*<<(-?)[ \t]*(?=[A-Za-z_"'\\])((?:[\w.-]|\\\S|"[^"]+"|'[^']+')+)(?!\S)/g;

/** The continuation character. A parser directive counts only at the very top. */
export function escapeCharacter(text: string): string {
  for (const line of text.split("\n", 4)) {
    const directive = /^#[ \t]*(\w+)[ \t]*=[ \t]*(\S)/.exec(line);
    if (!directive) break;
    if (directive[1]!.toLowerCase() === "escape") return directive[2]!;
  }
  return "\\";
}

/** Splits a Dockerfile as BuildKit does, and reports its comments. */
export function readInstructions(out: Collector): Instruction[] {
  const { text } = out.source;
  const escape = escapeCharacter(text);
  const lines = linesOf(text);
  const instructions: Instruction[] = [];
  let next = 0;

  /** Comments and blank lines are dropped, also among continued lines. */
  function nextCodeLine(builder: MappedTextBuilder): Span | undefined {
    for (let line = lines[next++]; line; line = lines[next++]) {
      const first = text.slice(line.start, line.end).search(/\S/);
      if (first < 0) continue;
      if (text[line.start + first] !== "#") return line;
      out.comment({ start: line.start + first, end: line.end });
      builder.protect(line.start, line.end);
    }
    return undefined;
  }

  function readHereDocuments(instruction: Instruction): void {
    for (const match of instruction.arguments.text.matchAll(QUOTED_OR_OPENER)) {
      const [written, dash, word] = match;
      const name = word?.replace(/\\(.)|"([^"]*)"|'([^']*)'/g, "$1$2$3");
      if (name === undefined) continue;
      const first = next;
      const content = ({ start, end }: Span): string => text.slice(start, end).replace(dash ? /^\t+/ : /^/, "");
      while (next < lines.length && content(lines[next]!) !== name) next++;
      const delimiter = lines[next++];
      if (!delimiter) return out.problem(instruction, `This here-document has no closing \`${name}\` line.`);
      const opener = { start: match.index, end: match.index + written.length };
      const body = lines.slice(first, next - 1);
      instruction.hereDocuments.push({ opener, stripsTabs: dash !== "", body, delimiter });
    }
  }

  while (next < lines.length) {
    const builder = new MappedTextBuilder(out.source);
    const first = nextCodeLine(builder);
    if (!first) break;
    for (let line: Span | undefined = first; line;) {
      const code = text.slice(line.start, line.end).trimEnd();
      const continued: boolean = code.endsWith(escape) && !code.endsWith(escape + escape);
      builder.copy(line.start, continued ? line.start + code.length - 1 : line.end);
      line = continued ? nextCodeLine(builder) : undefined;
    }
    const joined = builder.build({ escape: (inserted) => (inserted.includes("\n") ? undefined : inserted) });
    const instruction = { ...first, ...splitKeyword(joined), hereDocuments: [] };
    if (/^(RUN|COPY|ADD)$/.test(instruction.keyword)) readHereDocuments(instruction);
    instructions.push(instruction);
  }
  return instructions;
}

function splitKeyword(joined: MappedText): Pick<Instruction, "keyword" | "arguments"> {
  const [head = "", , keyword = ""] = HEAD.exec(joined.text) ?? [];
  let start = head.length;
  for (FLAG.lastIndex = start; FLAG.test(joined.text);) start = FLAG.lastIndex;
  const rest = new MappedTextBuilder(joined).copy(start, joined.text.length).build();
  return { keyword: keyword.toUpperCase(), arguments: rest };
}
