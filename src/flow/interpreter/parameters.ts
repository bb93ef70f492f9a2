import type { Assignment, Command, FunctionDefinition, Node, Parameter, Word } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { memoised } from "../memoised.js";
import { soleParameter } from "../words.js";

/** One word of a call. */
export interface Argument {
  word: Word;
  text: string | undefined;
  /** It gives exactly one argument, unlike `$flags` or `*.c`. */
  single: boolean;
}

/** Undefined where nothing is known of them. */
export type Arguments = readonly Argument[] | undefined;

/** What a function does with its positional parameters, by its text alone. */
export interface Parameters {
  /** From `start` on, so many arguments have been shifted away. NaN where that is not known. */
  shifts: { start: number; count: number }[];
  /** The variables that get their only value from an argument, as in `local level=$1`. */
  aliases: Map<string, Assignment>;
}

const POSITIONAL = /^([1-9]\d*|[@*#])$/;

/** By how much a command shifts the arguments. */
function shiftBy(node: Node): number {
  if (node.type !== "Simple") return 0;
  const [name, first] = node.words;
  if (name?.literal === "shift") return first ? Number(first.literal) : 1;
  if (name?.literal !== "set" && name?.literal !== "eval") return 0;
  const setsOptions = /^[-+]\w/.test(first?.literal ?? "") && !node.words.some(({ literal }) => literal === "--");
  return setsOptions || (name.literal === "eval" && !first?.literal?.startsWith("set")) ? 0 : NaN;
}

/** The command that surely runs when the statement does. */
function headOf(statement: Command): Command {
  return statement.type === "AndOr" ? (statement.operands[0] as Command) : statement;
}

export const parametersOf = memoised((definition: FunctionDefinition): Parameters => {
  const { body } = definition;
  const parameters: Parameters = { shifts: [], aliases: new Map() };
  const changed = new Set<string | undefined>();
  let count = 0;
  for (const statement of body.type === "Group" || body.type === "Subshell" ? body.body : [body]) {
    const head = headOf(statement);
    walk(statement, (node) => {
      const by = shiftBy(node);
      if (by !== 0) {
        count += node === head ? by : NaN;
        parameters.shifts.push({ start: node === head ? node.end : statement.start, count });
      }
      if (node.type === "Assignment" && !node.bare) {
        const lasts = node.parent === head && !(head.type === "Simple" && head.words.length > 0);
        const words = node.elements ?? (node.value ? [node.value] : []);
        if (parameters.aliases.has(node.name) || !lasts || node.append || node.index) changed.add(node.name);
        else if (words.some((word) => usesArguments(word, parameters))) parameters.aliases.set(node.name, node);
        else changed.add(node.name);
      }
      // A bare name may be the target of `read`, `unset` or arithmetic.
      if (node.type === "Word" && node.parent.type !== "Case") changed.add(node.literal);
      if (node.type === "For") changed.add(node.variable);
      if (node.type === "Parameter" && node.operator?.endsWith("=")) changed.add(node.name);
      // Another function has arguments of its own.
      return node.type !== "FunctionDefinition";
    });
  }
  for (const name of parameters.aliases.keys()) if (changed.has(name)) parameters.aliases.delete(name);
  return parameters;
});

export function usesArguments(word: Word, { aliases }: Parameters): boolean {
  if (word.literal !== undefined) return false;
  return word.parts.some((part) => part.type === "Parameter" && (POSITIONAL.test(part.name) || aliases.has(part.name)));
}

/** The arguments that are left at a place in the function. */
function argumentsAt({ start }: Node, { shifts }: Parameters, given: Arguments, skip = 0): Arguments {
  const count = (shifts.findLast((shift) => shift.start <= start)?.count ?? 0) + skip;
  if (!given || Number.isNaN(count) || given.slice(0, count).some(({ single }) => !single)) return undefined;
  // A `shift` past the end shifts nothing.
  return count - skip > given.length ? undefined : given.slice(count);
}

function aliasOf(part: Parameter, { aliases }: Parameters): Assignment | undefined {
  const alias = aliases.get(part.name);
  return alias && alias.end <= part.start ? alias : undefined;
}

/** Null for an argument that was not given. */
function valueOf(part: Parameter, parameters: Parameters, given: Arguments): string | null | undefined {
  if (part.length || part.indirect || part.index) return undefined;
  if (!POSITIONAL.test(part.name)) {
    const value = aliasOf(part, parameters)?.value;
    return value && textOf(value, parameters, given);
  }
  const number = Number(part.name);
  const rest = argumentsAt(part, parameters, given, number ? number - 1 : 0);
  if (!rest) return undefined;
  if (number) return rest[0] ? rest[0].text : null;
  if (part.name === "#") return rest.every(({ single }) => single) ? String(rest.length) : undefined;
  return rest.length === 0 ? null : undefined;
}

function expansionOf(part: Parameter, parameters: Parameters, given: Arguments): string | undefined {
  const value = valueOf(part, parameters, given);
  const [operand] = part.operands;
  if (value === undefined) return undefined;
  switch (part.operator) {
    case undefined:
      return value ?? "";
    case ":-":
    case "-":
      if (value || (value === "" && part.operator === "-")) return value;
      return !operand ? "" : operand.type === "Word" ? textOf(operand, parameters, given) : undefined;
    case ":?":
    case "?":
      return value || undefined;
    case "^^":
      return operand ? undefined : (value ?? "").toUpperCase();
    case ",,":
      return operand ? undefined : (value ?? "").toLowerCase();
    default:
      return undefined;
  }
}

/** A word's value, where it is made of text and of arguments that are known. */
export function textOf(word: Word, parameters: Parameters, given: Arguments): string | undefined {
  if (word.literal !== undefined) return word.literal;
  let text = "";
  for (const part of word.parts) {
    const more =
      part.type === "Text" ? part.value : part.type === "Parameter" ? expansionOf(part, parameters, given) : undefined;
    if (more === undefined) return undefined;
    text += more;
  }
  return text;
}

/** The arguments that a word hands on: `"$@"`, `"${@:2}"`, `"$1"` or an alias of them. `splits` holds under `eval`. */
function handedOn(word: Word, parameters: Parameters, given: Arguments, splits: boolean): Arguments {
  const part = soleParameter(word);
  if (!part || part.indirect) return undefined;
  const isSplit = splits || !part.quoted;
  const handed = POSITIONAL.test(part.name)
    ? positional(part, parameters, given, isSplit)
    : aliased(part, parameters, given, isSplit);
  return isSplit && handed?.some(({ text }) => text !== undefined && /^$|[\s;|&]/.test(text)) ? undefined : handed;
}

function positional(part: Parameter, parameters: Parameters, given: Arguments, isSplit: boolean): Arguments {
  if (part.name === "@" || (part.name === "*" && isSplit)) {
    const [from, length] = part.operands;
    const isSlice = part.operator === ":" && from?.type === "Word" && !length && Number(from.literal) > 0;
    if (part.operator && !isSlice) return undefined;
    return argumentsAt(part, parameters, given, isSlice ? Number(from.literal) - 1 : 0);
  }
  const argument = part.operator ? undefined : argumentsAt(part, parameters, given, Number(part.name) - 1)?.[0];
  return argument?.single && (!isSplit || argument.text !== undefined) ? [argument] : undefined;
}

function aliased(part: Parameter, parameters: Parameters, given: Arguments, isSplit: boolean): Arguments {
  const alias = part.operator ? undefined : aliasOf(part, parameters);
  const isWholeArray = part.index?.type === "Word" && part.index.literal === "@";
  if (alias?.elements) return isWholeArray ? argumentsOf(alias.elements, parameters, given) : undefined;
  if (!alias?.value || part.index) return undefined;
  const handed = handedOn(alias.value, parameters, given, isSplit);
  return isSplit || handed?.length === 1 ? handed : undefined;
}

function isSingle({ parts }: Word): boolean {
  return parts.every((part) => {
    if (part.type === "Text") return part.quoted || !/[*?[{]/.test(part.value);
    if (part.type !== "Parameter") return part.type === "Hole" ? false : part.quoted;
    const isList = part.name === "@" || (part.index?.type === "Word" && part.index.literal === "@");
    return part.name === "?" || (part.quoted && !isList);
  });
}

/** What these words amount to in a function that was given these arguments, or outside one. */
export function argumentsOf(
  words: readonly Word[],
  parameters: Parameters | undefined,
  given: Arguments,
  splits = false,
): Argument[] {
  const result: Argument[] = [];
  for (const word of words) {
    const handed = parameters && word.literal === undefined ? handedOn(word, parameters, given, splits) : undefined;
    if (handed) result.push(...handed);
    else {
      const single = isSingle(word);
      result.push({
        word,
        single,
        text: !single ? undefined : parameters ? textOf(word, parameters, given) : word.literal,
      });
    }
  }
  return result;
}
