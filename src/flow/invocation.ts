import type { Simple, Word } from "../syntax/tree.js";
import { LOOKUP, type Role, ROLES, ROLES_BY_ARGUMENTS, ROLES_BY_NAME, WRAPPERS } from "./command-table.js";
import type { WrapperSyntax } from "./command-table.js";
import type { Surroundings } from "./setup.js";

/** What a simple command runs, once wrappers such as `sudo` are taken off. */
export interface Invocation {
  word: Word;
  /** Without its folder. `$GREP` and `$(RM)` are taken at their word. */
  name: string | undefined;
  args: readonly Word[];
  wrappers: readonly string[];
  role: Role;
  /** The role comes from the table or the config, not from a guess. */
  known: boolean;
}

type Commands = Surroundings["commands"];

const NO_WRAPPERS: readonly string[] = [];

/** A word's value with `§` for each part that is not known. */
export function sketch(word: Word): string {
  return word.literal ?? word.parts.map((part) => (part.type === "Text" ? part.value : "§")).join("");
}

export function sketchAll(words: readonly Word[]): string {
  return words.map(sketch).join(" ");
}

function conventionalName(word: Word): string | undefined {
  const [part, second] = word.parts;
  if (second || !part) return undefined;
  const variable = part.type === "Parameter" ? part.name : part.type === "Hole" ? part.hole.display : "";
  const name = variable.toLowerCase().replace(/^\W*(as_)?|(_(cmd|bin|path|prog|p))?\W*$/g, "");
  const role = ROLES.get(name);
  // `$test`, `$file` and `$type` are more likely to hold something else.
  const plausible = WRAPPERS.has(name) || (role !== undefined && !/^(test|file|type|read|set|id)$/.test(name));
  return plausible ? name : undefined;
}

function nameOf(word: Word): string | undefined {
  const last = word.parts.at(-1);
  const text = word.literal ?? (last?.type === "Text" && last.value.includes("/") ? last.value : undefined);
  if (text === undefined) return conventionalName(word);
  const slash = text.lastIndexOf("/");
  // `./test` is the project's own program.
  return slash < 0 || /^\/(usr\/)?(local\/)?s?bin\//.test(text) ? text.slice(slash + 1) : text;
}

function wrappedCommandAt(words: readonly Word[], wrapperAt: number, syntax: WrapperSyntax): number {
  let operands = syntax.operands ?? 0;
  let at = wrapperAt + 1;
  for (let word = words[at]; word; word = words[++at]) {
    const text = sketch(word);
    if (text.startsWith("-")) at += syntax.valued?.test(text) ? 1 : 0;
    else if (!/^\w+=/.test(text) && operands-- === 0) break;
  }
  return at;
}

function configuredRole(name: string, commands: Commands): Role | undefined {
  return Object.hasOwn(commands, name) ? commands[name] : undefined;
}

/** `xargs` is as harmless or as serious as the command that it runs. */
function roleOfXargs(args: readonly Word[], commands: Commands): Role {
  const at = args.findIndex((word) => !/^(-|\d+$|\{\}$|sudo$)/.test(sketch(word)));
  const name = args[at]?.literal;
  const role = name === undefined ? undefined : knownRole(name, args.slice(at + 1), commands);
  return at < 0 || role === "message" || role === "harmless" ? "filter" : (role ?? "work");
}

function knownRole(name: string, args: readonly Word[], commands: Commands): Role | undefined {
  if (name === "xargs" && !configuredRole(name, commands)) return roleOfXargs(args, commands);
  const refinements = ROLES_BY_ARGUMENTS.get(name);
  const text = refinements ? sketchAll(args) : "";
  return configuredRole(name, commands) ?? refinements?.find(([pattern]) => pattern.test(text))?.[1] ?? ROLES.get(name);
}

/** `tmux has-session`, `python3 -c "import x"`. */
function asksByName(role: Role | undefined, [first, second]: readonly Word[]): boolean {
  if ((role ?? "work") !== "work" || first?.literal === undefined) return false;
  return (
    /^((has|is)-\w+|exists)$/.test(first.literal) ||
    (first.literal === "-c" && /^import [\w., ]+$/.test(second?.literal ?? ""))
  );
}

const MAX_GUESSES = 2000;
const guesses = new Map<string, Role>();

function guessedRole(word: Word, name: string | undefined): Role {
  for (const part of word.parts) if (part.type === "Hole" && part.hole.role !== "work") return part.hole.role;
  if (name === undefined || /[/.]/.test(sketch(word))) return "work";
  let role = guesses.get(name);
  if (!role) {
    const words = name.replace(/([a-z])([A-Z])/g, "$1_$2");
    role = ROLES_BY_NAME.find(([pattern]) => pattern.test(words))?.[1] ?? "work";
    if (guesses.size >= MAX_GUESSES) guesses.clear();
    guesses.set(name, role);
  }
  return role;
}

/** `isFunction` keeps a function named like a wrapper from being looked through. */
export function resolveInvocation(
  node: Simple,
  commands: Commands,
  isFunction: (name: string) => boolean,
): Invocation | undefined {
  let wrappers = NO_WRAPPERS;
  let at = 0;
  for (let word = node.words[0]; word; word = node.words[at]) {
    const name = nameOf(word);
    const args = node.words.slice(at + 1);
    if (name === "command" && /^-p?[vV]/.test(args[0]?.literal ?? "")) {
      return { word, name, args, wrappers, role: "question", known: true };
    }
    const known = name === undefined ? undefined : knownRole(name, args, commands);
    const syntax = known === "wrapper" ? {} : WRAPPERS.get(name ?? "");
    const next = syntax && name && !isFunction(name) ? wrappedCommandAt(node.words, at, syntax) : Infinity;
    if (name === undefined || next >= node.words.length) {
      return {
        word,
        name,
        args,
        wrappers,
        role: asksByName(known, args) ? "question" : (known ?? guessedRole(word, name)),
        known: known !== undefined,
      };
    }
    wrappers = [...wrappers, name];
    at = next;
  }
  return undefined;
}

/** The command as the tables' patterns see it: one space between words, and none within them. */
export function commandLine(invocation: Invocation): string {
  return [invocation.name ?? "§", ...invocation.args.map((word) => sketch(word).replace(/\s/g, "_"))].join(" ");
}

export function isLookup(invocation: Invocation): boolean {
  return LOOKUP.test(commandLine(invocation));
}

/** Short flags that take a value, which must not be read as more flags. */
const VALUED_FLAGS = new Map([
  ["grep", /[efmABC]/],
  ["curl", /[oHdXuAwTFbceKmxD]/],
  ["read", /[dnNptua]/],
]);

/** Whether a short flag is given, alone or in a cluster, or its long form. */
export function hasFlag(invocation: Invocation, letters: string, long?: RegExp): boolean {
  const valued = VALUED_FLAGS.get(isGrep(invocation) ? "grep" : (invocation.name ?? ""));
  let isValue = false;
  return invocation.args.some((word) => {
    const text = isValue ? "" : sketch(word);
    const cluster = /^-([A-Za-z#]+)/.exec(text)?.[1] ?? "";
    const valuedAt = valued ? cluster.search(valued) : -1;
    isValue = valuedAt >= 0 && valuedAt === text.length - 2;
    if (text.startsWith("--")) return long?.test(text.slice(2)) ?? false;
    return [...(valuedAt < 0 ? cluster : cluster.slice(0, valuedAt + 1))].some((letter) => letters.includes(letter));
  });
}

export function isGrep(invocation: Invocation | undefined): boolean {
  return /^([efz]?grep|rg)$/.test(invocation?.name ?? "");
}

/** Whether the command may exit before it has read all its input. */
export function stopsReadingEarly(invocation: Invocation): boolean {
  const { name, role, args } = invocation;
  if (role === "early-reader") return !/(^| )(-[nc] ?|--\w+=)-\d/.test(sketchAll(args));
  if (isGrep(invocation)) return hasFlag(invocation, "qml", /^(quiet|silent|max-count)/);
  if (/^[gmn]?awk$/.test(name ?? "")) return /\bexit\b/.test(sketchAll(args).replace(/\bEND\s*\{.*/s, ""));
  return /^g?sed$/.test(name ?? "") && /(^|[\d/;{ ])[qQ]\s*([;}]|$)/.test(sketchAll(args));
}

/** The operands that the command deletes or overwrites. Undefined when it destroys nothing; empty for "." itself. */
export function destroyedPaths(invocation: Invocation): readonly Word[] | undefined {
  const operands = invocation.args.filter((word) => !sketch(word).startsWith("-"));
  const line = commandLine(invocation);
  if (/^git (clean|reset --hard)/.test(line)) return [];
  if (/^find .* (-delete|-exec rm)\b/.test(line)) return operands.slice(0, 1);
  if (/^rsync .*--delete/.test(line)) return operands.slice(-1);
  if (/^ch(mod|own|grp) .*-R/.test(line)) return operands.slice(1);
  return invocation.role === "destructive" || /^(rm|shred) /.test(line) ? operands : undefined;
}
