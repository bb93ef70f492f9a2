import type { Collector, Run } from "../collector.js";
import type { MappedText } from "../mapped-text.js";
import { type Interpreter, interpreterOf, withHiddenOptions } from "../shell.js";
import { showsCode, startsWithTemplate, type StringReader } from "./reader.js";

/** Adds shell that was read from a string. The host may do more to it than is known here, so it is tentative. */
export function addScript(out: Collector, strings: StringReader, mapped: MappedText, run: Run): void {
  if (!showsCode(mapped)) return;
  const shell = typeof run.shell !== "string" && startsWithTemplate(mapped) ? withHiddenOptions(run.shell) : run.shell;
  out.add(strings.withHoles(mapped), { multiline: mapped.text.includes("\n"), ...run, shell, tentative: true });
}

/** What runs a script that is executed as a file, if it starts with `#!`. */
export function shebangShell({ text }: Pick<MappedText, "text">): Interpreter | undefined {
  const line = /^#!(.*)/.exec(text)?.[1];
  if (line === undefined) return undefined;
  const shell = interpreterOf(line, "the script's `#!` line says so");
  return shell === "hidden" && !line.includes("__hole") ? "foreign" : shell;
}

/** Of a program and its arguments: the shell that they start with `-c`, and the index of its script. */
export function shellOfArguments(words: readonly string[]): { shell: Interpreter; script: number } | undefined {
  const flag = words.findIndex((word) => /^-[a-zA-Z]*c[a-zA-Z]*$/.test(word));
  // ssh joins its arguments, and another shell splits them again.
  if (flag < 1 || /(^|\/)ssh$/.test(words[0]!)) return undefined;
  let script = flag;
  while (/^[-+]/.test(words[script] ?? "")) script += /^[-+]\w*[oO]$/.test(words[script]!) ? 2 : 1;
  const commandLine = words.slice(0, script).join(" ");
  const shell = interpreterOf(commandLine, `the shell is started as \`${commandLine.replace(/__hole\d+__/g, "…")}\``);
  const startsShell = words.slice(0, flag).findLast((word) => !/^[-+]|^(pipefail|errexit|nounset|xtrace)$/.test(word));
  const isShell = typeof interpreterOf(startsShell ?? "", "") !== "string";
  return isShell && script < words.length ? { shell, script } : undefined;
}
