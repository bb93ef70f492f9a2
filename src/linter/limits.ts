import { LimitError } from "../syntax/limits.js";

export const MAX_FILE_BYTES = 4 * 2 ** 20;

export const TOO_LARGE = `it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`;

/** How much of a file is read to tell its kind. */
export const HEAD_BYTES = 4096;

const DENSITY_LIMITS = [
  { what: "lines and commands", most: 250_000, piece: /[^\s;|&(][^\n;|&(]*/g },
  { what: "words and expansions", most: 1_000_000, piece: /[$"'`\\]|[^\s$"'`\\;|&()<>,+*=-]+/g },
];

/** A tree's size follows these counts and not the text's length. Out of memory, Node would end without a word from us. */
export function checkDensity(text: string): void {
  for (const { what, most, piece } of DENSITY_LIMITS.filter((limit) => text.length > limit.most)) {
    piece.lastIndex = 0;
    for (let count = 1; piece.test(text); count++) {
      if (count > most) throw new LimitError(`it has more than the limit of ${most.toLocaleString("en")} ${what}`);
    }
  }
}
