import { sourceOfWord } from "./lower/text.js";
import { readScript } from "./statements.js";
import type { Dialect, Script, TemplateHole, Word, WordPart } from "./tree.js";

/**
 * Parses the string given to `trap` or `sh -c`. Spans index the outer text, and what the outer shell expands becomes
 * a hole. Undefined when the string does not parse, or holds nothing but holes.
 */
export function parseEmbedded(word: Word, outer: Script, dialect: Dialect): Script | undefined {
  const hasOwnText = word.parts.some((part) => part.type === "Text" && part.value.trim() !== "");
  if (!hasOwnText && word.literal === undefined) return undefined;
  const { text, path } = outer;
  const holeFor = (part: WordPart): TemplateHole => {
    const { start, end } = part;
    return part.type === "Hole" ? part.hole : { start, end, display: text.slice(start, end), role: "opaque" };
  };
  const script = readScript(sourceOfWord(word, holeFor), dialect, { text, path, start: word.start, end: word.end });
  return script.problems.length === 0 ? script : undefined;
}
