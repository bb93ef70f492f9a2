import type { Dialect, Span } from "./tree.js";

export const DIALECTS: readonly Dialect[] = ["bash", "sh", "dash", "ash", "ksh", "zsh", "bats"];

export interface Shebang extends Span {
  /** The program's base name, after `env` and `busybox`. */
  interpreter: string;
  /** Undefined when the interpreter is not a shell. */
  dialect: Dialect | undefined;
  /** The words after the interpreter. */
  args: string[];
  viaEnv: boolean;
  /** `env -S` splits the arguments, which the kernel would pass as one. */
  split: boolean;
  /** False when blank lines or comments stand above it, so that the kernel does not see it. */
  firstLine: boolean;
}

const PROGRAMS = new Map<string, Dialect>([
  ...DIALECTS.map((dialect) => [dialect, dialect] as const),
  ["rbash", "bash"],
  ["posh", "sh"],
  ["yash", "sh"],
  ["busybox", "ash"],
  ["hush", "ash"],
  ["mksh", "ksh"],
  ["lksh", "ksh"],
  ["oksh", "ksh"],
  ["pdksh", "ksh"],
]);

const ENV_OPTIONS_WITH_VALUE = new Set(["-u", "--unset", "-C", "--chdir", "-P"]);

function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** Takes a name or a path, also with a version (`ksh93`, `bash-5.2`) or `.exe`. */
export function dialectOfProgram(name: string): Dialect | undefined {
  // Autoconf fills these in.
  if (/^@(\w+_)?BASH(_\w+)?@$/.test(name)) return "bash";
  if (/^@(POSIX_|CONFIG_)?SHELL@$/.test(name)) return "sh";
  const stem = /^([a-z]+)(?:-?\d[\d.]*)?(?:-static)?(?:\.exe)?$/.exec(baseName(name))?.[1];
  return stem === undefined ? undefined : PROGRAMS.get(stem);
}

/** The comment lines above the first command. */
function* headerComments(text: string): Generator<Span & { text: string }> {
  const comment = /\s*(#[^\r\n]*)/y;
  for (let match; (match = comment.exec(text));) {
    const line = match[1] ?? "";
    yield { start: comment.lastIndex - line.length, end: comment.lastIndex, text: line };
  }
}

/** Drops `env`'s own options and variables from the words that follow it. */
function skipEnvArguments(words: string[]): { command: string[]; split: boolean } {
  let split = false;
  let index = 0;
  for (let word; (word = words[index]) !== undefined; index++) {
    const splitting = /^(?:-[iv]*S|--split-string=?)(.*)/.exec(word);
    if (splitting && !split) {
      split = true;
      if (splitting[1]) words[index--] = splitting[1];
      words = words.map((each) => each.replaceAll(/["']/g, ""));
    } else if (ENV_OPTIONS_WITH_VALUE.has(word)) index++;
    else if (!word.startsWith("-") && !word.includes("=")) break;
  }
  return { command: words.slice(index), split };
}

/** The text that was asked about last: one file's shebang is wanted many times in a row. */
let latest: { text: string; shebang: Shebang | undefined } | undefined;

export function readShebang(text: string): Readonly<Shebang> | undefined {
  if (text === "") return undefined;
  if (latest?.text !== text) latest = { text, shebang: findShebang(text) };
  return latest.shebang;
}

function findShebang(text: string): Shebang | undefined {
  for (const { start, end, text: line } of headerComments(text)) {
    const firstLine = start === (text.startsWith("\uFEFF") ? 1 : 0);
    // Further down, `#!!!` or `#! note` is only a comment.
    if (!(firstLine ? /^#!\s*\S/ : /^#!\s*\//).test(line)) continue;
    const words = line.slice(2).trim().split(/\s+/);
    // s6-overlay's wrapper for container images works like `env`.
    const viaEnv = ["env", "with-contenv"].includes(baseName(words[0] ?? ""));
    const { command, split } = viaEnv ? skipEnvArguments(words.slice(1)) : { command: words, split: false };
    const viaBusybox = baseName(command[0] ?? "") === "busybox" && command.length > 1;
    const [program = "env", ...args] = viaBusybox ? command.slice(1) : command;
    const interpreter = baseName(program);
    const dialect = viaBusybox && interpreter === "sh" ? "ash" : dialectOfProgram(interpreter);
    return { start, end, interpreter, dialect, args, viaEnv, split, firstLine };
  }
  return undefined;
}

function dialectOfDirective(text: string): Dialect | undefined {
  for (const comment of headerComments(text)) {
    const name = /^#\s*shellcheck\s(?:[^#]*\s)?shell=["']?(\w+)/.exec(comment.text)?.[1];
    if (name !== undefined) return dialectOfProgram(name);
  }
  return undefined;
}

function dialectOfFileName(path: string): Dialect | undefined {
  const name = baseName(path);
  if (/^\.(bashrc|bash_(profile|login|logout|aliases))$/.test(name)) return "bash";
  if (/^\.z(shrc|shenv|profile|login|logout)$|\.zsh-theme$/.test(name)) return "zsh";
  if (name === ".kshrc") return "ksh";
  if (name === ".profile") return "sh";
  return DIALECTS.find((dialect) => name.endsWith(`.${dialect}`));
}

/**
 * The first that speaks: the override, `# shellcheck shell=`, the shebang, the file's name.
 * Undefined when none does, and under a shebang that names another language.
 */
export function detectDialect(text: string, path: string | undefined, override?: Dialect): Dialect | undefined {
  if (override) return override;
  const named = path === undefined ? undefined : dialectOfFileName(path);
  const shebang = readShebang(text);
  const dialect = dialectOfDirective(text) ?? (shebang ? shebang.dialect : named);
  // Test files often say bash for the sake of tools that do not know bats.
  return dialect === "bash" && named === "bats" ? "bats" : dialect;
}
