import type { Word, WordPart } from "../syntax/tree.js";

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

/** The stretch of a word between two offsets into its sketch. It keeps the span of the whole word. */
export function sliceWord(word: Word, from: number, to = Infinity): Word {
  const parts: WordPart[] = [];
  let at = 0;
  for (const part of word.parts) {
    if (part.type === "Text") {
      const value = part.value.slice(Math.max(from - at, 0), Math.max(to - at, 0));
      if (value !== "") parts.push({ ...part, value });
      at += part.value.length;
    } else {
      if (at >= from && at < to) parts.push(part);
      at++;
    }
  }
  const isLiteral = parts.every(({ type }) => type === "Text");
  const { start, end, parent } = word;
  return { type: "Word", start, end, parent, parts, literal: isLiteral ? sketch(word).slice(from, to) : undefined };
}

/** The words that another shell makes of this text, when that is one simple command. */
export function splitShellText(words: readonly Word[]): readonly Word[] | undefined {
  if (words.some((word) => /[;|&\n`(]/.test(sketch(word).trim()))) return undefined;
  return words.flatMap((word) => {
    const text = sketch(word);
    if (!/\s/.test(text)) return word;
    const fields = [...text.matchAll(/(?:[^\s'"]|'[^']*'|"[^"]*")+/g)];
    return fields.map(({ index, 0: field }) => sliceWord(word, index, index + field.length));
  });
}

export function isGlob({ parts }: Word): boolean {
  return parts.some((part) => part.type === "Text" && !part.quoted && /[*?]/.test(part.value));
}

/** The name of the variable or template that makes up the whole word. */
export function placeholderOf({ parts }: Word): string | undefined {
  const part = parts.length === 1 ? parts[0] : undefined;
  return part?.type === "Parameter" ? part.name : part?.type === "Hole" ? part.hole.display : undefined;
}

/** `"$@"`, `"${args[@]}"`, `$CURL_OPTS`. */
export function mayHoldFlags({ parts }: Word): boolean {
  const [part] = parts;
  if (part?.type === "Parameter" && (/^[@*]$/.test(part.name) || part.index !== undefined)) return true;
  const name = part?.type === "Parameter" ? part.name : part?.type === "Hole" ? part.hole.display : "";
  return /opt(ion)?s?(\b|_)|(?<!t)arg|flag|param/i.test(name);
}

/** `$quiet` in `apt-get $quiet install`. */
export function mayBeEmptyOrFlags(word: Word): boolean {
  return placeholderOf(word) !== undefined && word.parts[0]?.quoted === false;
}
