import type { Simple, Word } from "../syntax/tree.js";
import { Call } from "./arguments.js";
import type { Entry, Runs, Traits } from "./entry.js";
import type { CommandFacts } from "./facts.js";
import { asksByName, roleSuggestedBy } from "./guess.js";
import { traitsOf } from "./match.js";
import { nameOf, type Program, programNamed } from "./names.js";
import type { Commands, Role } from "./roles.js";
import { sketch, splitShellText } from "./words.js";

/** What a simple command runs, once wrappers such as `sudo` are taken off. */
export interface Invocation {
  word: Word;
  /** Without its folder. `$GREP` and `$(RM)` are taken at their word. */
  name: string | undefined;
  args: readonly Word[];
  wrappers: readonly string[];
  role: Role;
  /** The role comes from the catalogue or the config, not from a guess. */
  known: boolean;
  /** The command that it starts in turn, as `xargs`, `find -exec`, `npx`, `ssh` and `docker run` do. */
  inner: Invocation | undefined;

  // The rest is private to this folder.
  entry: Entry | undefined;
  match: Match | undefined;
  facts: CommandFacts | undefined;
}

export interface Match {
  call: Call;
  traits: Traits;
}

const NO_WRAPPERS: readonly string[] = [];
const UNKNOWN: Entry = { purposeFrom: "name" };
/** How many commands may start one another. It bounds the recursion. */
const MAX_DEPTH = 8;

/** The arguments are read only when something depends on them. */
export function matchOf(invocation: Invocation): Match {
  if (invocation.match) return invocation.match;
  const call = new Call(invocation.entry ?? UNKNOWN, invocation.word, invocation.args);
  return (invocation.match = { call, traits: traitsOf(call) });
}

function guessedRole(word: Word, program: Program | undefined): Role {
  for (const part of word.parts) if (part.type === "Hole" && part.hole.role !== "work") return part.hole.role;
  if (!program || (word.literal !== program.name && /[/.]/.test(sketch(word)))) return "work";
  return (program.guessed ??= roleSuggestedBy(program.name));
}

function wordsToRun(call: Call, { as, after = 0 }: Runs): readonly Word[] {
  if (as === "found") {
    const [first] = call.values("exec execdir");
    const words = first ? call.args.slice(call.args.indexOf(first)) : [];
    const end = words.findIndex(({ literal }) => literal === ";" || literal === "+");
    return end < 0 ? words : words.slice(0, end);
  }
  const rest = call.operands.slice(Math.max(after, call.dashesAt ?? 0));
  if (as !== "shell" && as !== "script") return rest;
  return splitShellText(as === "script" ? rest.slice(0, 1) : rest) ?? [];
}

function innerWords(call: Call, runs: Runs): readonly Word[] {
  const words = wordsToRun(call, runs);
  // `env - A=1 command`
  const at = words.findIndex((word) => !/^\w+=|^-$/.test(sketch(word)));
  // A flag there is for an image's entry point.
  return at < 0 || words[at]?.literal?.startsWith("-") ? [] : words.slice(at);
}

function roleThrough({ as }: Runs, own: Role, { role, known }: Invocation): Role {
  if (!known || role === "fatal" || role === "failing") return "work";
  if (as === "found") return role === "work" ? role : own;
  if (as === "each") return role === "message" || role === "harmless" ? "filter" : role;
  return role === "question" ? role : "work";
}

function resolve(
  words: readonly Word[],
  wrappers: readonly string[],
  commands: Commands,
  isFunction: (name: string) => boolean,
  depth: number,
): Invocation | undefined {
  const word = words[0];
  if (!word) return undefined;
  // A template before a known program or a script, as in `${{ env.RUNNER }} cargo test`, stands for a wrapper or for nothing.
  const isPrefix = word.parts.length === 1 && word.parts[0]?.type === "Hole" && word.parts[0].hole.role === "opaque";
  const behind =
    isPrefix && depth < MAX_DEPTH
      ? resolve(words.slice(1), [...wrappers, ""], commands, () => false, depth + 1)
      : undefined;
  if (behind?.role === "work" && (behind.known || behind.word.literal?.endsWith(".sh"))) return behind;
  const written = nameOf(word);
  const program = written === undefined ? undefined : programNamed(written, commands);
  const entry = program?.entry;
  const invocation: Invocation = {
    word,
    name: program?.name,
    args: words.slice(1),
    wrappers,
    role: entry ? (program.role ?? "work") : guessedRole(word, program),
    known: entry !== undefined,
    inner: undefined,
    entry,
    match: undefined,
    facts: undefined,
  };
  if (entry && !program.role) {
    const { call, traits } = matchOf(invocation);
    const runs = depth < MAX_DEPTH ? traits.runs : undefined;
    const inner = runs ? innerWords(call, runs) : [];
    invocation.role = traits.role ?? "work";
    if (runs?.as === "wrapper") {
      if (inner.length > 0 && !isFunction(program.name))
        return resolve(inner, [...wrappers, program.name], commands, isFunction, depth + 1);
    } else if (runs) {
      invocation.inner = resolve(inner, NO_WRAPPERS, commands, () => false, depth + 1);
      if (invocation.inner) invocation.role = roleThrough(runs, invocation.role, invocation.inner);
    }
  }
  if ((!entry || invocation.role === "work") && asksByName(invocation.args)) invocation.role = "question";
  return invocation;
}

/** `isFunction` keeps a function named like a wrapper from being looked through. */
export function resolveInvocation(
  node: Simple,
  commands: Commands,
  isFunction: (name: string) => boolean,
): Invocation | undefined {
  return resolve(node.words, NO_WRAPPERS, commands, isFunction, 0);
}

/** Whether a wrapper such as `sudo` runs the command, and not the shell itself. */
export function hasOuterProgram({ wrappers }: Invocation): boolean {
  return wrappers.length > 0 && wrappers.some((wrapper) => wrapper !== "command" && wrapper !== "builtin");
}

/** Whether one of the short flags is given, alone or in a cluster, or a long one that matches. */
export function hasFlag(invocation: Invocation, letters: string, long?: RegExp): boolean {
  const { flags } = matchOf(invocation).call;
  return flags.some(({ name }) => (name.length === 1 ? letters.includes(name) : (long?.test(name) ?? false)));
}
