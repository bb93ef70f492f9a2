import type { OptionName, Setting, ShellSetup } from "../flow/setup.js";
import type { Dialect } from "../syntax/tree.js";

export interface Shell {
  dialect: Dialect;
  options: ShellSetup["options"];
  /** As a clause: "GitHub runs this step with `bash -e`". */
  reason: string;
  /** The host takes another shell where it finds one, so a script that needs more may well get more. */
  atLeast?: boolean;
  /** It is a dash of unknown age, so a script that sets pipefail is believed. */
  mayHavePipefail?: boolean;
}

/** `foreign` is known not to be a POSIX shell; `hidden` is anything the file does not show. */
export type Interpreter = Shell | "foreign" | "hidden";

const DIALECTS = new Map<string, Dialect>([
  ["bash", "bash"],
  ["sh", "sh"],
  ["dash", "dash"],
  ["ash", "ash"],
  ["ksh", "ksh"],
  ["zsh", "zsh"],
]);
const FOREIGN = /^(pwsh|powershell|cmd|python[\d.]*|node|perl|ruby|php|rscript|julia|nu|fish|t?csh|deno|bun)$/;
const LONG_OPTIONS = new Map<string, OptionName>([
  ["errexit", "errexit"],
  ["pipefail", "pipefail"],
  ["errtrace", "errtrace"],
  ["inherit_errexit", "inheritErrexit"],
  ["lastpipe", "lastpipe"],
]);
const NEEDS_BASH = /\$\{?PIPESTATUS|\bshopt -|\btrap [^\n;]{0,200}\bERR\b|<<<|<\(|\w=\(/;
const WINDOWS_SCRIPT =
  /\$env:|\$LASTEXITCODE|%[A-Za-z_]\w+%|\b(Get|Set|New|Write|Invoke|Remove|Copy|Move|Test|Start|Add|Out|Import|Expand|Select)-[A-Z]|\bif (not )?(exist|errorlevel)\b|\w\.(ps1|bat|cmd|exe)\b|(^|\s)\.\\\w|^[ \t]*\$\w+ *= /m;

function programName(word: string): string {
  const name = word.slice(Math.max(word.lastIndexOf("/"), word.lastIndexOf("\\")) + 1);
  return name.toLowerCase().replace(/\.exe$/, "");
}

/** The shell that a command line starts, also behind wrappers: `script -q -c "bash -e {0}"`. */
export function interpreterOf(commandLine: string, reason: string): Interpreter {
  const words = commandLine.split(/[\s"'`()]+/).filter(Boolean);
  const at = words.findLastIndex((word) => DIALECTS.has(programName(word)));
  if (at < 0) return words.some((word) => FOREIGN.test(programName(word))) ? "foreign" : "hidden";
  // Inside a program of another language, the shell's arguments cannot be told.
  if (words.slice(0, at).some((word) => FOREIGN.test(programName(word)))) return "hidden";
  const dialect = words[at - 1]?.endsWith("busybox") ? "ash" : DIALECTS.get(programName(words[at]!))!;
  const shell = { dialect, options: optionsOf(words.slice(at + 1)), reason };
  return withShellOpts(shell, /\bSHELLOPTS=(\S+)/.exec(commandLine)?.[1]);
}

/** The options that the arguments of a shell, or of `set`, turn on and off. */
export function optionsOf(words: string[]): Shell["options"] {
  const options: Shell["options"] = {};
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    if (word === "--posix") options.inheritErrexit = "on";
    if (!/^[-+][A-Za-z]+$/.test(word)) continue;
    for (const flag of word.slice(1)) {
      const long = flag === "o" || flag === "O" ? words[++index] : { e: "errexit", E: "errtrace" }[flag];
      const name = LONG_OPTIONS.get(long ?? "");
      if (name) options[name] = word.startsWith("-") ? "on" : "off";
    }
  }
  return options;
}

/** Bash turns on the options that `SHELLOPTS` in its environment lists. */
export function withShellOpts(shell: Shell, shellOpts: string | undefined): Shell;
export function withShellOpts(shell: Interpreter, shellOpts: string | undefined): Interpreter;
export function withShellOpts(shell: Interpreter, shellOpts: string | undefined): Interpreter {
  if (typeof shell === "string" || shellOpts === undefined) return shell;
  if (/[${]/.test(shellOpts)) return withHiddenOptions(shell);
  const options = { ...shell.options };
  for (const word of shellOpts.match(/\w+/g) ?? []) {
    const name = LONG_OPTIONS.get(word);
    if (name && options[name] !== "on") options[name] = shell.dialect === "bash" ? "on" : "unknown";
  }
  return { ...shell, options };
}

/** The same shell, where something out of sight may have turned options on. */
export function withHiddenOptions(shell: Shell): Shell {
  const unlessOn = (name: OptionName): Setting => (shell.options[name] === "on" ? "on" : "unknown");
  return { ...shell, options: { ...shell.options, errexit: unlessOn("errexit"), pipefail: unlessOn("pipefail") } };
}

/** What holds whichever of two interpreters runs the script. */
export function either(a: Interpreter, b: Interpreter): Interpreter {
  if (typeof a === "string" || typeof b === "string") return a === b ? a : "hidden";
  const options: Shell["options"] = {};
  for (const name of LONG_OPTIONS.values()) {
    const setting = (a.options[name] ?? "off") === (b.options[name] ?? "off") ? a.options[name] : "unknown";
    if (setting) options[name] = setting;
  }
  if (a.dialect === b.dialect) return { ...a, options, atLeast: a.atLeast === true || b.atLeast };
  return { ...a, options, dialect: "sh", atLeast: true };
}

/**
 * Where the host's shell is open, the script's own needs show which one it gets. Repairs rely on the answer, so only
 * code that would stop a lesser shell counts: no string, comment, here-document or probe.
 */
export function dialectFor(shell: Shell, script: string): Dialect {
  if (!shell.atLeast && !shell.mayHavePipefail) return shell.dialect;
  const code = script
    .replace(/\\.|'[^']*'|"(?:[^"\\]|\\[^])*"|(?<!\S)#.*/g, (text) => (/^"\$\{?PIPESTATUS/.test(text) ? text : " "))
    .split(/(?<!<)<<(?!<)/, 1)[0]!;
  if (shell.atLeast && NEEDS_BASH.test(code)) return "bash";
  const setsPipefail = /\bset( +-\w+( \w+)?){0,4} +-\w*o pipefail/.test(code) && !/\( *set -o pipefail/.test(code);
  return shell.dialect === "sh" && setsPipefail ? "ash" : shell.dialect;
}

export function looksLikeWindowsScript(script: string): boolean {
  return WINDOWS_SCRIPT.test(script);
}
