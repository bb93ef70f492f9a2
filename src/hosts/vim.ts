import type { Span } from "../syntax/tree.js";
import { defineHost } from "./collector.js";
import { linesOf } from "./line-ends.js";
import type { MappedText } from "./mapped-text.js";
import { interpreterOf } from "./shell.js";
import { concatenate, fixedText } from "./strings/pieces.js";
import { backslashes, doubled, endOfMatch, type Quoting } from "./strings/quoting.js";
import { StringReader } from "./strings/reader.js";
import { addScript } from "./strings/scripts.js";

interface Setting {
  name: string;
  nameSpan: Span;
  value: MappedText;
}

const LONG_NAMES = new Map(Object.entries({ sp: "shellpipe", mp: "makeprg", sh: "shell", shcf: "shellcmdflag" }));
const NAME = `(?<name>${[...LONG_NAMES].flat().join("|")})`;
const SET = /(?:^|[\s|:])(?:se(?:t(?:l(?:ocal)?|g(?:lobal)?)?)?|CompilerSet)[ \t]/g;
const ARGUMENT = /[ \t]*((?:\\.|[^\s\\|"])+)/y;
const SET_OPTION = new RegExp(`^${NAME}[=:]`);
// A string that an operator follows is only a part of the value.
const ASSIGNMENT = new RegExp(
  String.raw`(?:&(?:[lg]:)?|\bvim\.(?:[bg]?o|opt\w*)\.)${NAME}\s*=\s*(?<string>'(?:''|[^'])*'|"(?:\\.|[^"\\])*")\s*(?:$|[|"#]|--)`,
  "d",
);
const MAX_LINE = 2000;

const IN_SET: Quoting = {
  special: /\\./g,
  read: (written) => written.slice(1),
  escape: (text) => (text.includes("\n") ? undefined : text.replace(/[\s\\|"]/g, "\\$&")),
};
const IN_SINGLE_QUOTES = doubled(["'"], /(?!)/);
const ERROR_FILE = doubled(["%"], /%s/);
/** `:make` reads the program as an Ex command: `%` and `#` name files, and `|` would end it. */
const IN_MAKE: Quoting = {
  special: /\\[|%#]|\$\*|(?:%|#\d*|<c\w+>)(?:<|(?::[phtreS~.8])*)/g,
  read: (written, at) => (written[0] === "\\" ? written.slice(1) : endOfMatch(written, at)),
  escape: (text) => text.replace(/[|%#]/g, "\\$&"),
};

function settingsIn(source: MappedText, { start, end }: Span, isLua: boolean, strings: StringReader): Setting[] {
  const line = source.text.slice(start, end);
  const setting = (name: string, at: number, quoting: Quoting, from: number, to: number): Setting => ({
    name: LONG_NAMES.get(name) ?? name,
    nameSpan: { start: start + at, end: start + at + name.length },
    value: strings.decode(source, quoting, { start: start + from, end: start + to }),
  });
  const assignment = ASSIGNMENT.exec(line);
  if (assignment) {
    const [from, to] = assignment.indices!.groups!.string!;
    const quote = line[from]!;
    const escapes = backslashes({ controls: "befnrt", reserved: new RegExp(quote, "g"), multiline: false });
    const quoting = quote === "'" && !isLua ? IN_SINGLE_QUOTES : escapes;
    return [setting(assignment.groups!.name!, assignment.indices!.groups!.name![0], quoting, from + 1, to - 1)];
  }
  // Inside a string or a mapping, a command has one more level of escapes.
  if (isLua || /\b(exe(c(ute)?)?|\w*map!?|\w*menu)\s/.test(line)) return [];
  const found: Setting[] = [];
  for (const command of line.matchAll(SET)) {
    ARGUMENT.lastIndex = command.index + command[0].length;
    for (let argument; (argument = ARGUMENT.exec(line)?.[1]);) {
      const name = SET_OPTION.exec(argument)?.groups!.name;
      const at = ARGUMENT.lastIndex - argument.length;
      if (name) found.push(setting(name, at, IN_SET, at + name.length + 1, ARGUMENT.lastIndex));
    }
  }
  return found;
}

export const host = defineHost((out, file) => {
  const { source } = out;
  const isLua = file.path.endsWith(".lua");
  const marker = isLua ? "--" : /^vim9script\b/m.test(source.text) ? "#" : '"';
  const strings = new StringReader((display) => ({ display, role: display === "'makeprg'" ? "work" : "opaque" }));
  const settings = linesOf(source.text).flatMap((line) => {
    const text = source.text.slice(line.start, line.end);
    const isComment = text.trimStart().startsWith(marker);
    if (isComment) out.comment({ start: line.start + text.indexOf(marker), end: line.end }, marker);
    const isContinued = /^\n\s*\\/.test(source.text.slice(line.end, line.end + 200));
    return isComment || isContinued || text.length > MAX_LINE ? [] : settingsIn(source, line, isLua, strings);
  });

  const chosen = new Map<string, string>();
  for (const { name, nameSpan, value } of settings) {
    chosen.set(name, value.text);
    if (name !== "makeprg" && name !== "shellpipe") continue;
    const commandLine = `${chosen.get("shell") ?? "sh"} ${chosen.get("shellcmdflag") ?? "-c"}`;
    const named = interpreterOf(commandLine, `Vim runs \`:make\` with \`${commandLine}\``);
    // Unless the file names one, it is the user's `$SHELL`.
    const shell = typeof named === "string" || chosen.has("shell") ? named : { ...named, atLeast: true };
    const run = { shell, noun: "`:make` command", maybeWindows: !chosen.has("shell"), multiline: false };
    if (name === "makeprg") {
      addScript(out, strings, strings.decode(value, IN_MAKE), run);
    } else if (value.text.trim() !== "" && !value.text.includes("|&")) {
      const program = fixedText(source, nameSpan, `${strings.wordFor("'makeprg'")} `);
      const end = { start: value.text.length, end: value.text.length };
      const errorFile = fixedText(value, end, value.text.includes("%s") ? "" : ` ${strings.wordFor("%s")}`);
      addScript(out, strings, concatenate([program, strings.decode(value, ERROR_FILE), errorFile]), run);
    }
  }
  return chosen.has("makeprg") || chosen.has("shellpipe");
});
