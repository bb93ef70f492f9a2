import type { Simple, Word } from "../syntax/tree.js";
import { LOOKUP, type Role, ROLES, WRAPPERS, type WrapperSyntax } from "./command-table.js";
import { lastOf } from "../flow/lists.js";
import { type Commands, factsOfName, type NameFacts, roleSuggestedBy } from "./names.js";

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

const NO_WRAPPERS: readonly string[] = [];

/** A word's value with `§` for each part that is not known. */
export function sketch(word: Word): string {
  if (word.literal !== undefined) return word.literal;
  let text = "";
  for (const part of word.parts) text += part.type === "Text" ? part.value : "§";
  return text;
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
  if (word.literal?.includes("/") === false) return word.literal;
  const last = lastOf(word.parts);
  const text = word.literal ?? (last?.type === "Text" && last.value.includes("/") ? last.value : undefined);
  if (text === undefined) return conventionalName(word);
  // `./test` is the project's own program.
  return /^\/(usr\/)?(local\/)?s?bin\//.test(text) ? text.slice(text.lastIndexOf("/") + 1) : text;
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

/** `xargs` is as harmless or as serious as the command that it runs. */
function roleOfXargs(args: readonly Word[], commands: Commands): Role {
  const at = args.findIndex((word) => !/^(-|\d+$|\{\}$|sudo$)/.test(sketch(word)));
  const name = args[at]?.literal;
  const role = name === undefined ? undefined : knownRole(factsOfName(name, commands), args.slice(at + 1), commands);
  return at < 0 || role === "message" || role === "harmless" ? "filter" : (role ?? "work");
}

function knownRole(facts: NameFacts, args: readonly Word[], commands: Commands): Role | undefined {
  if (facts.configured) return facts.configured;
  if (facts.name === "xargs") return roleOfXargs(args, commands);
  return (facts.refinements && refinedRole(facts.refinements, sketchAll(args))) ?? facts.listed;
}

function refinedRole(refinements: readonly [RegExp, Role][], args: string): Role | undefined {
  return refinements.find(([pattern]) => pattern.test(args))?.[1];
}

/** `tmux has-session`, `python3 -c "import x"`. */
function asksByName(role: Role | undefined, args: readonly Word[]): boolean {
  const first = (role ?? "work") === "work" && args.length > 0 ? args[0] : undefined;
  if (first?.literal === undefined) return false;
  return (
    /^((has|is)-\w+|exists)$/.test(first.literal) ||
    (first.literal === "-c" && /^import [\w., ]+$/.test(args[1]?.literal ?? ""))
  );
}

function guessedRole(word: Word, facts: NameFacts | undefined): Role {
  for (const part of word.parts) if (part.type === "Hole" && part.hole.role !== "work") return part.hole.role;
  if (!facts || (word.literal !== facts.name && /[/.]/.test(sketch(word)))) return "work";
  return (facts.guessed ??= roleSuggestedBy(facts.name));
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
    const written = nameOf(word);
    const facts = written === undefined ? undefined : factsOfName(written, commands);
    const name = facts?.name;
    const args = node.words.slice(at + 1);
    if (name === "command" && /^-p?[vV]/.test(args[0]?.literal ?? "")) {
      return { word, name, args, wrappers, role: "question", known: true };
    }
    const known = facts && knownRole(facts, args, commands);
    const syntax = known === "wrapper" ? {} : facts?.wrapper;
    const next = syntax && name && !isFunction(name) ? wrappedCommandAt(node.words, at, syntax) : node.words.length;
    if (name === undefined || next >= node.words.length) {
      return {
        word,
        name,
        args,
        wrappers,
        role: asksByName(known, args) ? "question" : (known ?? guessedRole(word, facts)),
        known: known !== undefined,
      };
    }
    wrappers = [...wrappers, name];
    at = next;
  }
  return undefined;
}

/** Whether a wrapper such as `sudo` runs the command, and not the shell itself. */
export function hasOuterProgram({ wrappers }: Invocation): boolean {
  return wrappers.length > 0 && wrappers.some((wrapper) => wrapper !== "command" && wrapper !== "builtin");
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
