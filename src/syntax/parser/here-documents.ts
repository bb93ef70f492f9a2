import { wordEnd, wordStart } from "./extent.js";
import { NO_WORD, newRedirects, toArray } from "./go.js";
import type { NestingState } from "./go.js";
import type * as Raw from "./raw.js";
import { withoutContinuations } from "./reader.js";
import * as Token from "./tokens.js";
import { WordParser } from "./word-parser.js";

const TABS = /\t*/y;

function removeQuotes(word: string): string {
  const unquote = (_all: string, escaped?: string, single?: string, double?: string): string =>
    escaped ?? single ?? double?.replaceAll(/\\([$`"\\])/g, "$1") ?? "";
  return word.replaceAll(/\\(.)|\$?'([^']*)'|\$?"((?:[^"\\]|\\.)*)"/gs, unquote);
}

/** Shells accept that, at most with a warning, and take all the rest for text. */
function whyUnclosed(delimiter: string, body: string, stripsTabs: boolean): string | undefined {
  if (body.trim() === "") return undefined;
  const nearMiss = body.split("\n").find((line) => line.trim() === delimiter);
  const rule = nearMiss?.endsWith(delimiter)
    ? `may ${stripsTabs ? "be indented only with tabs" : "not be indented"}`
    : "must stand alone on a line";
  return `this here-document is never closed, so all that follows is its text: \`${delimiter.slice(0, 40)}\` ${rule}`;
}

/** Reads here-documents as shells do: first up to the delimiter or the end of the file, then for expansions. */
export class HereDocumentParser extends WordParser {
  /** The last one that took the rest of the text, and with it any word that would close a command. */
  unclosedDocument: { offset: number; message: string } | undefined;

  /** A delimiter may hold a `$`. */
  protected override ensureNoNested(): void {}

  /** Only a substitution puts off the bodies of the line that it is on. */
  protected override preNested(mode: number): NestingState {
    const outer = { quote: this.quote, buriedHdocs: this.buriedHdocs };
    this.quote = mode;
    return outer;
  }

  protected override doHeredocs(): void {
    const all = toArray(this.heredocs);
    const lineEnd = this.pos.offs;
    let at = this.offset;
    this.heredocs = newRedirects(all.slice(0, this.buriedHdocs));
    for (const redirect of all.slice(this.buriedHdocs)) at = this.readBody(redirect, Math.min(at + 1, this.limit));
    this.seek(at);
    this.pos.offs = lineEnd;
    this.tok = Token.NEWLINE;
    this.spaced = true;
  }

  /** Returns the offset after the closing delimiter. */
  private readBody(redirect: Raw.Redirect, start: number): number {
    if (redirect.Word === NO_WORD) this.fail(redirect.OpPos.offs, "this here-document's delimiter is unfinished");
    const written = withoutContinuations(this.text.slice(wordStart(redirect.Word), wordEnd(redirect.Word, this.text)));
    const expands = !/['"\\]/.test(written);
    const stripsTabs = redirect.Op === Token.HERE_DOCUMENT_TABS;
    const delimiter = removeQuotes(written);
    const { end, after } = this.findDelimiter(start, delimiter, expands, stripsTabs);
    const unclosed = end === this.limit ? whyUnclosed(delimiter, this.text.slice(start, end), stripsTabs) : undefined;
    const from = stripsTabs ? Math.min(this.matchEnd(TABS, start) ?? start, end) : start;
    const parts = expands ? this.expansions(from, end) : [];
    redirect.Hdoc = { kind: "Document", start: from, end, expands, unclosed, parts };
    if (unclosed && end === this.text.length)
      this.unclosedDocument = { offset: redirect.OpPos.offs, message: unclosed };
    return after;
  }

  private findDelimiter(
    start: number,
    delimiter: string,
    joinsLines: boolean,
    stripsTabs: boolean,
  ): { end: number; after: number } {
    const { text, limit } = this;
    let continued = false;
    for (let line = start; line < limit;) {
      const lineEnd = this.find("\n", line);
      const first = stripsTabs ? (this.matchEnd(TABS, line) ?? line) : line;
      const after = first + delimiter.length;
      if (!continued && after <= lineEnd && text.startsWith(delimiter, first)) {
        if (after === lineEnd || (this.inSubstitution && text[after] === ")")) return { end: line, after };
      }
      let backslashes = 0;
      while (text[lineEnd - 1 - backslashes] === "\\") backslashes++;
      continued = joinsLines && backslashes % 2 === 1;
      line = lineEnd + 1;
    }
    return { end: limit, after: limit };
  }

  /** A broken expansion is an error only when the command runs. */
  private expansions(start: number, end: number): Raw.Part[] {
    const { limit, heredocs, suspectQuote } = this;
    this.limit = end;
    const scanned = this.attempt(start, () => this.scan(start, start, { closer: "", opener: "", quotes: "" }));
    Object.assign(this, { limit, heredocs, suspectQuote });
    return scanned?.parts ?? [{ kind: "Unknown", start, end, parts: [] }];
  }
}
