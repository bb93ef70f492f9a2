import type { Span } from "../syntax/tree.js";
import { type Collector, defineHost, type HostRepair } from "./collector.js";
import type { HoleMeaning } from "./holes.js";
import { linesOf } from "./line-ends.js";
import { type MappedText, MappedTextBuilder } from "./mapped-text.js";
import { concatenate } from "./strings/pieces.js";
import { backslashes, doubled, type Quoting } from "./strings/quoting.js";
import { StringReader } from "./strings/reader.js";
import { addScript, shellOfArguments } from "./strings/scripts.js";

const COMMAND = /^[ \t]*Exec(?:Condition|Start(?:Pre|Post)?|Reload|Stop(?:Pre|Post)?)[ \t]*=[ \t]*([-@:+!]*)/;
const COMMENT = /^([ \t]*)[#;]/;
const SPECIFIERS = doubled(["%"], /%[a-zA-Z]/);
const VARIABLES = doubled(["$"], /\$\{[^}:]{0,200}\}/);

function escapesBetween(quote: string): Quoting {
  const reserved = new RegExp(quote || "[ '\"]", "g");
  return backslashes({ controls: "abfnrstv", reserved, multiline: false, keepsUnknown: true });
}

function meaningOf(display: string): HoleMeaning {
  if (!/^\$\{(\?|PIPESTATUS\b.*)\}$/.test(display)) return { display, role: "opaque" };
  const reason = `systemd takes \`${display}\` for a variable of the unit, and replaces it with nothing`;
  return { display, role: "opaque", shadows: { shellText: display, reason } };
}

/** The words of a command line, without their quotes and escapes. */
function wordsOf(line: MappedText, strings: StringReader): MappedText[] {
  const words: MappedText[][] = [[]];
  const { text } = line;
  for (let at = 0; at < text.length;) {
    if (/\s/.test(text[at]!)) {
      if (words.at(-1)!.length > 0) words.push([]);
      at++;
      continue;
    }
    const quote = /["']/.test(text[at]!) ? text[at++]! : "";
    const start = at;
    while (at < text.length && (quote ? text[at] !== quote : !/[\s"']/.test(text[at]!)))
      at += text[at] === "\\" ? 2 : 1;
    words.at(-1)!.push(strings.decode(line, escapesBetween(quote), { start, end: Math.min(at, text.length) }));
    at += quote.length;
  }
  return words.filter((pieces) => pieces.length > 0).map(concatenate);
}

/** The same command under bash with pipefail, if its first line names the shell plainly. */
function underBash(out: Collector, { start, end }: Span): HostRepair | undefined {
  const program = /^(\/usr)?(\/bin\/)?(da)?sh(?= )/.exec(out.source.text.slice(start, end))?.[0];
  const edit = { start, end: start + (program?.length ?? 0), text: "/bin/bash -o pipefail" };
  return program ? { description: "Run the command in bash with pipefail", edits: [edit] } : undefined;
}

function readCommand(out: Collector, lines: Span[], prefixes: string): void {
  const strings = new StringReader(meaningOf);
  const joined = new MappedTextBuilder(out.source);
  for (const { start, end } of lines.slice(0, -1)) joined.copy(start, end - 1).replace(end - 1, end, " ");
  const words = wordsOf(joined.copy(lines.at(-1)!.start, lines.at(-1)!.end).build(), strings);
  // After `@`, the second word is the name under which the program runs.
  if (prefixes.includes("@")) words.splice(1, 1);
  const found = shellOfArguments(words.map(({ text }) => text));
  if (!found) return;
  const script = strings.decode(words[found.script]!, SPECIFIERS);
  addScript(out, strings, prefixes.includes(":") ? script : strings.decode(script, VARIABLES), {
    shell: found.shell,
    noun: "command",
    job: "unit",
    tolerated: prefixes.includes("-"),
    multiline: false,
    enablePipefail: () => (prefixes.includes("@") ? undefined : underBash(out, lines[0]!)),
  });
}

export const host = defineHost((out) => {
  let command: { lines: Span[]; prefixes: string } | undefined;
  let isContinued = false;
  for (const { start, end } of linesOf(out.source.text)) {
    const line = out.source.text.slice(start, end);
    const indentation = COMMENT.exec(line)?.[1];
    if (indentation !== undefined) {
      out.comment({ start: start + indentation.length, end });
      continue;
    }
    const key = isContinued ? null : COMMAND.exec(line);
    if (key) command = { lines: [], prefixes: key[1]! };
    command?.lines.push({ start: start + (key?.[0].length ?? 0), end });
    isContinued = line.replaceAll("\\\\", "").endsWith("\\") && end < out.source.text.length;
    if (isContinued) continue;
    if (command) readCommand(out, command.lines, command.prefixes);
    command = undefined;
  }
  return true;
});
