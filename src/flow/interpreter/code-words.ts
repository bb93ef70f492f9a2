import type { Assignment, Command, Node, Script, Simple, Word, WordPart } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { memoised } from "../memoised.js";
import { append, indexScript, scriptOf } from "../script-index.js";
import { soleParameter } from "../words.js";
import { askArguments } from "./calls.js";
import { type Context, isInLintedFile } from "./context.js";
import { argumentsOf } from "./parameters.js";

function documentOf({ redirects }: Command): Word | undefined {
  const input = redirects.findLast(({ operator, descriptor = "0" }) => operator.startsWith("<") && descriptor === "0");
  return input?.operator === "<<<" ? input.target : input?.hereDocument;
}

/** The text that `cat <<EOF` or `echo TEXT` prints. */
function printedBy(command: Command | undefined): Word | undefined {
  if (command?.type !== "Simple") return undefined;
  const [name, first, second] = command.words;
  if (name?.literal === "cat") return first ? undefined : documentOf(command);
  return name?.literal === "echo" && !second ? first : undefined;
}

/** The text that the script itself writes to a command's standard input. */
export function inputOf(node: Simple): Word | undefined {
  const { parent } = node;
  if (node.redirects.some(({ operator }) => operator.startsWith("<"))) return documentOf(node);
  return parent.type === "Pipeline" ? printedBy(parent.stages[parent.stages.indexOf(node) - 1]) : undefined;
}

/** Each `read NAME <<EOF`, by the name. */
const readsIn = memoised((script: Script) => {
  const reads = new Map<string | undefined, Simple[]>();
  walk(script, (node) => {
    if (node.type === "Simple" && node.words[0]?.literal === "read") append(reads, node.words.at(-1)?.literal, node);
  });
  return reads;
});

/** Whether the assignment has surely run when the use does. */
function leadsTo(setter: Assignment | Simple, use: Node): boolean {
  let statement: Node = setter.type === "Assignment" ? setter.parent : setter;
  if (statement.parent?.type === "AndOr" && statement.parent.operands[0] === statement) statement = statement.parent;
  const block = statement.parent;
  if (block?.type === "If") {
    const bodies = [...block.branches.map(({ body }) => body), block.otherwise ?? []];
    return bodies.some((body) => body.includes(statement as Command) && use.end <= (body.at(-1) as Command).end);
  }
  if (block?.type === "Case") {
    return block.arms.some(
      ({ body }) => body.includes(statement as Command) && use.end <= (body.at(-1) as Command).end,
    );
  }
  return block !== undefined && block.start <= use.start && use.end <= block.end;
}

function textSetBy(setter: Assignment | Simple): Word | undefined {
  if (setter.type === "Simple") return documentOf(setter);
  const [part, second] = setter.value?.parts ?? [];
  return part?.type === "CommandSubstitution" && !second && part.body.length === 1
    ? printedBy(part.body[0])
    : setter.value;
}

/** The pieces of the text that a variable surely holds here: one assignment, and what `+=` adds. */
function heldIn(name: string, use: Word): Word[] | undefined {
  const script = scriptOf(use);
  const assignments =
    indexScript(script)
      .assignments.get(name)
      ?.filter(({ bare }) => !bare) ?? [];
  const setters = [...assignments, ...(readsIn(script).get(name) ?? [])].sort((a, b) => a.start - b.start);
  const earlier = setters.filter(({ end }) => end <= use.start);
  const from = earlier.findLastIndex((setter) => setter.type === "Simple" || !setter.append);
  const pieces = earlier.slice(from).map((setter) => (leadsTo(setter, use) ? textSetBy(setter) : undefined));
  return from < 0 || pieces.includes(undefined) ? undefined : (pieces as Word[]);
}

function joined(words: readonly Word[], separator: string): Word {
  const [first] = words as [Word];
  if (words.length === 1) return first;
  const parts = words.flatMap((word, at): WordPart[] => {
    const start = words[at - 1]?.end;
    if (start === undefined || separator === "") return word.parts;
    return [{ type: "Text", parent: word, start, end: word.start, quoted: true, value: separator }, ...word.parts];
  });
  return { ...first, end: (words.at(-1) as Word).end, parts, literal: undefined };
}

const heldText = memoised((word: Word): Word => {
  const parameter = soleParameter(word);
  const pieces = parameter && !parameter.operator && !parameter.index ? heldIn(parameter.name, word) : undefined;
  return pieces ? joined(pieces, "") : word;
});

const joinedFrom = memoised<Word, { words?: readonly Word[]; text?: Word }>(() => ({}));

/** One word for the text that these make, also where it is held in a variable or was given to the function. */
export function codeIn(written: readonly Word[], context: Context): Word | undefined {
  const handed = askArguments(written, context, (parameters, given) => {
    const words = argumentsOf(written, parameters, given).map(({ word }) => word);
    // Only words that stand side by side make a text in which a finding has a place.
    const isOneRun = words.every(({ parent }) => parent === words[0]?.parent);
    const isAstray = context.frame.local && words[0] && !isInLintedFile(words[0], context.analysis);
    return isOneRun && !isAstray ? words : undefined;
  });
  const words = handed ?? written;
  const [first] = words;
  if (!first || words.length === 1) return first && heldText(first);
  const known = joinedFrom(first);
  if (known.words?.length !== words.length) Object.assign(known, { words, text: joined(words, " ") });
  return known.text;
}
