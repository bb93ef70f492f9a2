import type { Command, Node, Parameter, Script, Simple, Word, WordPart } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { memoised } from "./memoised.js";
import { append, indexScript } from "./script-index.js";

// In the text of a path, these stand for the script's own folder, an unknown part, and one of the script's arguments.
export const HERE = "\u0001";
export const UNKNOWN = "\u0002";
export const ARGUMENT = "\u0003";

const MAX_WORDS = 100;
const MAX_PARTS = 8;
const MAX_TEXTS = 64;

interface Walk {
  script: Script;
  /** How many words have been looked into, which bounds the search. */
  words: number;
  /** Set once a loop or a function's calls have given values, each of which is used in its turn. */
  isList: boolean;
}

const UNKNOWNS = [UNKNOWN];

function parentsOf(texts: readonly string[]): string[] {
  return texts.map((text) => (text.endsWith(UNKNOWN) || text.endsWith(ARGUMENT) ? UNKNOWN : `${text}/..`));
}

function operandsOf({ words }: Simple): Word[] {
  return words.slice(1).filter(({ literal }) => !literal?.startsWith("-"));
}

function foundBy({ words }: Simple, state: Walk): readonly string[] {
  const valueOf = (flag: RegExp): Word | undefined => words.find((_, at) => flag.test(words[at - 1]?.literal ?? ""));
  const name = valueOf(/^-i?name$/)?.literal ?? "*";
  const depth = valueOf(/^-maxdepth$/)?.literal === "1" ? "" : "**/";
  return words[1] ? textsOf(words[1], state).map((folder) => `${folder}/${depth}${name}`) : UNKNOWNS;
}

/** The paths that commands print. */
function printedBy(body: readonly Command[], state: Walk): readonly string[] {
  const commands = body.flatMap((command) => (command.type === "AndOr" ? command.operands : command));
  const last = commands.findLast((command) => command.type !== "Simple" || command.words[0]?.literal !== "exit");
  if (last?.type === "Pipeline") return printedBy(last.stages.slice(0, 1), state);
  if (last?.type !== "Simple") return UNKNOWNS;
  const ofOperand = (command: Command | undefined): readonly string[] => {
    const operand = command?.type === "Simple" ? operandsOf(command).at(-1) : undefined;
    return operand ? textsOf(operand, state) : UNKNOWNS;
  };
  switch (last.words[0]?.literal?.replace(/^.*\//, "")) {
    case "dirname":
      return parentsOf(ofOperand(last));
    case "realpath":
    case "readlink":
    case "greadlink":
    case "echo":
      return ofOperand(last);
    case "pwd":
      return ofOperand(commands.findLast((each) => each.type === "Simple" && each.words.some(isCd)));
    case "ls":
      return operandsOf(last)
        .flatMap((word) => textsOf(word, state))
        .map((text) => (text.includes("*") ? text : `${text}/*`));
    case "find":
      return foundBy(last, state);
    default:
      return UNKNOWNS;
  }
}

function isCd({ literal }: Word): boolean {
  return literal === "cd";
}

const callsIn = memoised((script: Script) => {
  const calls = new Map<string | undefined, Simple[]>();
  walk(script, (node) => {
    if (node.type === "Simple") append(calls, node.words[0]?.literal, node);
  });
  return calls;
});

function listed(words: readonly Word[], state: Walk): string[] {
  state.isList = true;
  return words.slice(0, MAX_TEXTS).flatMap((word) => textsOf(word, state));
}

/** `$1` or `$@`: what the calls of the function give, or at the top level the script's own argument. */
function positional(name: string, place: Node, state: Walk): readonly string[] {
  let owner: Node = place;
  while (owner.parent && owner.type !== "FunctionDefinition") owner = owner.parent;
  if (owner.type === "Script") return [ARGUMENT];
  const calls = callsIn(state.script).get(owner.name) ?? [];
  const words = calls.flatMap(({ words }) => (name === "@" ? words.slice(1) : (words[Number(name)] ?? [])));
  return words.length > 0 ? listed(words, state) : UNKNOWNS;
}

/** What `for name in ...` or `while read name` around the use gives it. */
function loopValues(part: Parameter, state: Walk): readonly string[] | undefined {
  for (let inner: Node = part, loop = part.parent; loop.parent; inner = loop, loop = loop.parent) {
    if (loop.type === "For" && loop.variable === part.name && inner.type !== "Word") {
      return loop.items ? listed(loop.items, state) : positional("@", loop, state);
    }
    const [test] = loop.type === "While" ? loop.condition : [];
    if (loop.type !== "While" || test?.type !== "Simple" || test.words.at(-1)?.literal !== part.name) continue;
    state.isList = true;
    const input = loop.redirects.find(({ operator }) => operator.startsWith("<"))?.target;
    if (input) return input.literal === undefined ? textsOf(input, state) : UNKNOWNS;
    return loop.parent.type === "Pipeline" ? printedBy(loop.parent.stages.slice(0, 1), state) : UNKNOWNS;
  }
  return undefined;
}

function variableValues(part: Parameter, state: Walk): readonly string[] | undefined {
  const { name } = part;
  if (name === "0" || name === "BASH_SOURCE") return [`${HERE}/${state.script.path?.replace(/^.*[/\\]/s, "")}`];
  if (name === "BATS_TEST_DIRNAME") return [HERE];
  if (name === "HOME") return ["~"];
  if (/^([1-9]|@)$/.test(name)) return positional(name, part, state);
  const looped = loopValues(part, state);
  if (looped) return looped;
  const all =
    indexScript(state.script)
      .assignments.get(name)
      ?.filter(({ bare }) => !bare) ?? [];
  // A function may be defined above the assignment and called below it.
  const assignment = all.findLast(({ end }) => end <= part.start) ?? all.find(({ start }) => start > part.start);
  if (!assignment) return undefined;
  if (assignment.elements) return listed(assignment.elements, state);
  const texts = assignment.value && !assignment.append ? textsOf(assignment.value, state) : UNKNOWNS;
  return all.length === 1 ? texts : [...texts, UNKNOWN];
}

function parameterValues(part: Parameter, state: Walk): readonly string[] {
  const source = state.script.text.slice(part.start, part.end);
  if (/^\$\{0(:[aA])?:h\}$/.test(source)) return [HERE];
  const values = part.length || part.indirect ? UNKNOWNS : variableValues(part, state);
  if (!part.operator || part.operator.endsWith("?")) return values ?? UNKNOWNS;
  if (source.endsWith("%/*}")) return parentsOf(values ?? UNKNOWNS);
  if (source.endsWith("%/}")) return values ?? UNKNOWNS;
  const [fallback] = part.operands;
  if (!/^:?[-=]$/.test(part.operator)) return UNKNOWNS;
  return values ?? (fallback?.type === "Word" ? [...textsOf(fallback, state), UNKNOWN] : UNKNOWNS);
}

function partValues(part: WordPart, state: Walk): readonly string[] {
  switch (part.type) {
    case "Text":
      return [part.value];
    case "Parameter":
      return parameterValues(part, state);
    case "CommandSubstitution":
    case "ProcessSubstitution":
      return printedBy(part.body, state);
    case "Hole":
      return /^\$[({]wildcard ([^$]+)[)}]$/.exec(part.hole.display)?.[1]?.trim().split(/\s+/) ?? UNKNOWNS;
    default:
      return UNKNOWNS;
  }
}

function textsOf(word: Word, state: Walk): readonly string[] {
  if (word.literal !== undefined) return [word.literal];
  if (++state.words > MAX_WORDS || word.parts.length > MAX_PARTS) return UNKNOWNS;
  let texts = [""];
  for (const part of word.parts) {
    const values = partValues(part, state);
    texts = [...new Set(texts.flatMap((text) => values.map((value) => text + value)))].slice(0, MAX_TEXTS);
  }
  return texts;
}

/** The paths that a word may name, likeliest first, with the marks above and with `*` and `**` as in a glob. */
export function pathTexts(word: Word, script: Script): { texts: readonly string[]; isList: boolean } {
  const state: Walk = { script, words: 0, isList: false };
  return { texts: textsOf(word, state), isList: state.isList };
}
