import path from "node:path";
import { defineHost } from "../collector.js";
import type { HostFile } from "../host.js";
import { linesOf } from "../line-ends.js";
import { type Interpreter, interpreterOf, withHiddenOptions } from "../shell.js";
import { readCalls } from "./calls.js";
import { type Code, node } from "./code.js";
import { parsePython } from "./python-code.js";
import { FIELDS } from "./texts.js";

const DIRECTIVE = /^([ \t]*)(shell|run|onstart|onsuccess|onerror)[ \t]*:/gm;
const TOKEN =
  /#.*|"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|\n([ \t]*)(?=[^\s#])/g;

/** A directive ends before the first line, outside its strings, that is indented no deeper. */
function endOfDirective(text: string, from: number, indentation: number): number {
  TOKEN.lastIndex = from;
  for (let match; (match = TOKEN.exec(text));) if ((match[1]?.length ?? Infinity) <= indentation) return match.index;
  return text.length;
}

/** `shell.executable` and `shell.prefix` hold for the whole workflow, and a prefix takes the place of strict mode. */
function shellOf(file: HostFile): Interpreter {
  const folder = path.dirname(file.path);
  const mainFiles = file.path.endsWith(".smk") ? ["Snakefile", "../Snakefile"] : [];
  const text = [file.text, ...mainFiles.map((name) => file.readFile(path.join(folder, name)))].join("\n");
  const argumentOf = (name: string): string | undefined =>
    new RegExp(`^shell\\.${name}\\(\\s*(.*)`, "m").exec(text)?.[1];
  const program = argumentOf("executable") ?? "bash";
  const prefix = argumentOf("prefix") ?? (program.includes("bash") ? '"set -euo pipefail;")' : '"")');
  const flags = [...prefix.matchAll(/\bset((?: +[-+\w]+)+)/g)].map((match) => match[1]).join("");
  const shell = interpreterOf(`${program} ${flags}`, `Snakemake starts the command with \`set${flags}\``);
  const isPlain = /^("[^"{]*"|'[^'{]*')\s*\)/.test(prefix);
  return typeof shell === "string" || isPlain ? shell : withHiddenOptions(shell);
}

export const host = defineHost((out, file) => {
  const { text } = out.source;
  for (const { start, end } of linesOf(text)) {
    const indentation = /^[ \t]*(?=#)/.exec(text.slice(start, end))?.[0];
    if (indentation !== undefined) out.comment({ start: start + indentation.length, end });
  }
  // A Snakefile is Python only in parts, so each directive is put into words that Python knows.
  const parts: Code[] = [];
  let end = 0;
  for (const { 0: head, 1: indentation, 2: name, index } of text.matchAll(DIRECTIVE)) {
    if (index < end) continue;
    const start = index + head.length;
    end = endOfDirective(text, start, indentation!.length);
    const [before, after] = name === "shell" ? ["shell(", "\n)\n"] : ["def _():", "\n"];
    const { root, comments } = parsePython(before + text.slice(start, end) + after, start - before.length);
    for (const comment of comments) out.comment({ start: comment.start + root.start, end: comment.end + root.start });
    parts.push(node("function", { start, end }, [root]));
  }
  const shell = shellOf(file);
  readCalls(out, node("other", { start: 0, end: text.length }, parts), ({ name, args: [command] }) =>
    name === "shell" ? { command, shell, status: "raised", templates: FIELDS } : undefined,
  );
  return true;
});
