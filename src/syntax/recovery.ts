/** Words and operators that cannot start a statement, and so belong to one that began earlier. */
const CONTINUATION = /(?:fi|done|esac|then|do|else|elif)(?![^\s;&|)<>])|[})]|;;|&&|\|/y;
const HERE_DOCUMENT = /(?<!<)<<-?[ \t]*["'\\]?([A-Za-z_][\w.-]*)/;

/** Looking for the end of one that has none means reading all the rest. */
const MAX_HERE_DOCUMENTS = 20;

export function continuesStatement(text: string, offset: number): boolean {
  CONTINUATION.lastIndex = offset;
  return CONTINUATION.test(text);
}

/** Whether a broken statement opens something, and its last line closes nothing. */
export function seemsLeftOpen(statement: string): boolean {
  const lastLine = statement.slice(statement.lastIndexOf("\n") + 1);
  const opens = /(?<![^\s;&|])(?:if|while|until|for|case)\s|[{(]/.test(statement);
  return opens && !/(?<![^\s;])(?:fi|done|esac|\})(?![^\s;])|^\s*\)/.test(lastLine);
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

function indentation(line: string): number {
  return line.length - line.trimStart().length;
}

/** The end of the line that closes a here-document, if `line` opens one and it is closed at all. */
function hereDocumentEnd(text: string, line: string, from: number): number | undefined {
  const delimiter = HERE_DOCUMENT.exec(line)?.[1];
  if (delimiter === undefined) return undefined;
  const closing = new RegExp(`^\\t*${delimiter.replaceAll(".", "\\.")}$`, "gm");
  closing.lastIndex = from;
  return closing.test(text) ? closing.lastIndex : undefined;
}

/**
 * Guesses where a statement that does not parse ends. The grammar cannot tell, so this goes by the layout: the
 * statement lasts until a line, from the error on, that is indented no further than its own, and could start another.
 */
export function brokenStatementEnd(text: string, start: number, errorOffset: number): number {
  const firstLineStart = lineStart(text, start);
  const depth = indentation(text.slice(firstLineStart, start));
  const errorLineStart = lineStart(text, errorOffset);
  // An error on a later line may only be where the parser noticed that the lines before it were unfinished.
  let joined = errorLineStart === firstLineStart || text[errorLineStart - 2] === "\\";
  let end = start + text.slice(start, errorLineStart).trimEnd().length;
  let searchesLeft = MAX_HERE_DOCUMENTS;
  for (let at = errorLineStart; at < text.length; at++) {
    const line = text.slice(at, lineEnd(text, at));
    const first = at + indentation(line);
    const code = line.trim();
    at += line.length;
    if (!joined && (code === "" || code.startsWith("#"))) continue;
    if (!joined && indentation(line) <= depth && code !== "{" && !continuesStatement(text, first)) break;
    joined = line.endsWith("\\");
    if (line.includes("<<") && searchesLeft-- > 0) at = hereDocumentEnd(text, line, at) ?? at;
    end = at;
  }
  return Math.max(end, Math.min(start + 1, text.length));
}
