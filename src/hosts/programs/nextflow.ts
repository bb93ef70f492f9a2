import path from "node:path";
import { defineHost } from "../collector.js";
import type { HostFile } from "../host.js";
import { type Interpreter, interpreterOf, type Shell, withHiddenOptions } from "../shell.js";
import { dedented, trimmed } from "../strings/pieces.js";
import { endOfBracket, type Quoting, verbatim } from "../strings/quoting.js";
import { StringReader } from "../strings/reader.js";
import { addScript, shebangShell } from "../strings/scripts.js";
import { addSlashComments } from "./calls.js";
import { type Code, descendants } from "./code.js";
import { parseGroovy } from "./groovy-code.js";
import { Names } from "./names.js";
import { Texts } from "./texts.js";

const LEVELS_UP = 6;
const MAX_INCLUDES = 20;
const DEFAULT_SHELL: Shell = {
  dialect: "bash",
  options: { errexit: "on" },
  reason: "Nextflow runs this script with `bash -ue`",
};
const IN_SHELL_BLOCK: Quoting = {
  ...verbatim(/!\{/),
  special: /!\{/g,
  read: (_, at, text) => endOfBracket(text, at + 1),
};

/** A list of words, or the first lines of each script. */
function shellFrom(written: string): Interpreter {
  const words = written
    .replace(/(#|\/\/).*|\bset\b|[[\],'"\\]/g, " ")
    .trim()
    .replace(/\s+/g, " ");
  return interpreterOf(words, `Nextflow's \`shell\` setting is \`${words}\``);
}

function shellInConfig(text: string): string | undefined {
  if (!/\bshell\s*=/.test(text)) return undefined;
  const setting = descendants(parseGroovy(text).root).findLast(
    ({ kind, children }) => kind === "assignment" && children[0]?.name === "shell",
  );
  const value = setting?.children[1];
  return value && text.slice(value.start, value.end);
}

/** A module without a pipeline above it runs under the settings of whichever pipeline takes it. */
function configuredShell(file: HostFile): Interpreter {
  let isInPipeline = /^workflow\b/m.test(file.text);
  for (let level = 0, folder = path.dirname(file.path); level <= LEVELS_UP; level++, folder = path.dirname(folder)) {
    const config = file.readFile(path.join(folder, "nextflow.config"));
    if (config === undefined) continue;
    const includes = [...config.matchAll(/^[ \t]*includeConfig[ (]*["']([^"'$\n]+)["']/gm)].slice(0, MAX_INCLUDES);
    const texts = [config, ...includes.map((match) => file.readFile(path.join(folder, match[1]!)) ?? "")];
    const written = texts.map(shellInConfig).find((each) => each !== undefined);
    if (written !== undefined) return shellFrom(written);
    // A module may have a config of its own, for its tests.
    isInPipeline ||= !/[/\\](modules|subworkflows)[/\\]/.test(folder);
  }
  return isInPipeline ? DEFAULT_SHELL : withHiddenOptions(DEFAULT_SHELL);
}

/** The strings that a statement of a process may give as its script. */
function scriptsIn(statement: Code): Code[] {
  if (statement.name === "branch")
    return statement.children.flatMap((part) => (part.kind === "other" ? part.children.flatMap(scriptsIn) : []));
  const value = statement.kind === "discard" || statement.kind === "return" ? statement.children[0] : undefined;
  return value &&
    (value.kind === "string" || value.kind === "sum" || value.kind === "name" || value.children[0]?.kind === "member")
    ? [value]
    : [];
}

export const host = defineHost((out, file) => {
  const { root, comments } = parseGroovy(out.source.text);
  addSlashComments(out, comments);
  const names = new Names(root, out.source.text);
  const strings = new StringReader();
  const texts = new Texts(out.source, names, strings);
  let configured: Interpreter | undefined;

  for (const {
    children: [keyword, named],
  } of names.calls) {
    const body = keyword!.name === "process" && named?.kind === "call" ? (named.children[1]?.children ?? []) : [];
    const directive = (name: string): string | undefined => {
      const call = body.find(({ children: [each] }) => each?.kind === "call" && each.children[0]!.name === name);
      return call && names.textOf(call).slice(name.length);
    };
    const [own, strategy] = [directive("shell"), directive("errorStrategy")];
    let label = "";
    for (const statement of body) {
      if (statement.kind === "entry") label = statement.name;
      for (const value of /^(exec|stub|when)$/.test(label) ? [] : scriptsIn(statement)) {
        const text = label === "shell" ? strings.decode(texts.of(value), IN_SHELL_BLOCK) : texts.of(value);
        const script = trimmed(dedented(text));
        const shell = shebangShell(script) ?? (own ? shellFrom(own) : (configured ??= configuredShell(file)));
        addScript(out, strings, script, { shell, noun: "script", tolerated: /^\W*ignore\W*$/.test(strategy ?? "") });
      }
    }
  }
  return true;
});
