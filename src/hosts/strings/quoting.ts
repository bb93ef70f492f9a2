/** How a language writes text: its escapes, and the templates that it fills in. */
export interface Quoting {
  /** Global. Matches each escape, and the start of each template. */
  special: RegExp;
  /** What a match means, or the offset in `text` at which its template ends: -1 if it never does. */
  read(written: string, at: number, text: string): string | number;
  /** Spells new text; undefined when it cannot be said here. */
  escape(text: string): string | undefined;
}

const CONTROLS = new Map(
  Object.entries({ a: "\x07", b: "\b", e: "\x1b", f: "\f", n: "\n", r: "\r", s: " ", t: "\t", v: "\v" }),
);
const NUMERIC = String.raw`[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|U[\da-fA-F]{8}`;

interface Backslashes {
  /** The letters that stand for control characters. */
  controls: string;
  /** Global. What new text must put a backslash before, besides a backslash. */
  reserved: RegExp;
  /** Whether a line end may stand as it is. */
  multiline: boolean;
  /** Whether a backslash stays before a character that it does not escape. */
  keepsUnknown?: boolean;
}

/** The escapes that languages have inherited from C. */
export function backslashes({ controls, reserved, multiline, keepsUnknown }: Backslashes): Quoting {
  return {
    special: new RegExp(String.raw`\\(?:${NUMERIC}|[^])`, "g"),
    read(written) {
      const code = written.slice(1);
      if (code === "\n") return "";
      if (code.length > 1 || /[0-7]/.test(code)) {
        const point = /^\d/.test(code) ? parseInt(code, 8) : parseInt(code.replace(/^.\{?/, ""), 16);
        return point <= 0x10ffff ? String.fromCodePoint(point) : written;
      }
      if (controls.includes(code)) return CONTROLS.get(code)!;
      return keepsUnknown && !"\\'\"".includes(code) ? written : code;
    },
    escape(text) {
      const escaped = text.replaceAll("\\", "\\\\").replace(reserved, "\\$&");
      return multiline ? escaped : escaped.replaceAll("\n", "\\n");
    },
  };
}

/** A pattern for what would end a string. One quote cannot end three, unless it meets them. */
export function closing(quote: string): string {
  return quote.length === 3 ? `${quote[0]}(?=${quote[0]}|$)` : quote;
}

/** Text without escapes, which therefore cannot say what `unsayable` matches. */
export function verbatim(unsayable = /(?!)/): Quoting {
  return { special: /(?!)/g, read: (written) => written, escape: (text) => (unsayable.test(text) ? undefined : text) };
}

/** Text in which `signs` are written twice, because alone they start what `template` matches. */
export function doubled(signs: readonly string[], template: RegExp, end: Quoting["read"] = endOfMatch): Quoting {
  const sign = signs.map((each) => each.replace(/./g, "\\$&"));
  return {
    special: new RegExp(`${sign.map((each) => each + each).join("|")}|${template.source}`, "g"),
    read: (written, at, text) => signs.find((each) => written === each + each) ?? end(written, at, text),
    escape: (text) => text.replace(new RegExp(sign.join("|"), "g"), "$&$&"),
  };
}

export function endOfMatch(written: string, at: number): number {
  return at + written.length;
}

/** The offset after the bracket that closes the one at `from`, or -1. Brackets between `quotes` do not count. */
export function endOfBracket(text: string, from: number, quotes = ""): number {
  const open = text[from]!;
  const close = ")]}"["([{".indexOf(open)];
  for (let at = from, depth = 0; at < text.length; at++) {
    const char = text[at]!;
    if (char === open) depth++;
    else if (char === close && --depth === 0) return at + 1;
    else if (quotes.includes(char)) while (++at < text.length && text[at] !== char) if (text[at] === "\\") at++;
  }
  return -1;
}
