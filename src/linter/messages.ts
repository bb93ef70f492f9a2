import { LineIndex } from "../files/lines.js";
import { compareText } from "../files/paths.js";
import type { Finding, Level, RelatedPlace } from "../rules/finding.js";
import type { Script, Span, SyntaxProblem } from "../syntax/tree.js";
import type { Piece, ShellDocument } from "./document.js";
import { judgementOf } from "./reasons.js";
import { offersFor } from "./repairs.js";
import type { LintMessage, Location, RelatedLocation } from "./result.js";

const sourcedLines = new WeakMap<Script, LineIndex>();

/** The pieces of the files that call a linted one. Those of a host file are not the file's own text. */
const callerPieces = new WeakMap<Script, { piece: Piece; document: ShellDocument }>();

export function noteCaller(document: ShellDocument): void {
  if (document.isHost) for (const piece of document.pieces) callerPieces.set(piece.script, { piece, document });
}

export function locate(lines: LineIndex, { start, end }: Span): Location {
  const { line, column } = lines.positionAt(start);
  const last = lines.positionAt(Math.max(start, end));
  return { line, column, endLine: last.line, endColumn: last.column };
}

export function severityOf(level: Level): 1 | 2 {
  return level === "error" ? 2 : 1;
}

export function findingMessage(finding: Finding, level: Level, piece: Piece, document: ShellDocument): LintMessage {
  const related = finding.related.map((place) => relatedLocation(place, piece, document));
  return {
    ruleId: finding.ruleId,
    severity: severityOf(level),
    message: finding.message,
    ...locate(document.lines, piece.snippet.toFileSpan(finding)),
    advice: finding.advice,
    ...judgementOf(finding),
    ...offersFor(finding.repairs, piece, document.lines.text),
    ...(related.length > 0 && { related }),
  };
}

/** The problem's span counts in the file. */
export function problemMessage(problem: SyntaxProblem, lines: LineIndex): LintMessage {
  return { ruleId: null, severity: 2, fatal: true, message: problem.message, ...locate(lines, problem) };
}

/** In source order, and once each: a host may run the same text in several places. */
export function inOrder(messages: readonly LintMessage[]): LintMessage[] {
  const compare = (a: LintMessage, b: LintMessage): number =>
    a.line - b.line ||
    a.column - b.column ||
    compareText(a.ruleId ?? "", b.ruleId ?? "") ||
    a.endLine - b.endLine ||
    a.endColumn - b.endColumn ||
    compareText(a.message, b.message);
  return messages.toSorted(compare).filter((message, i, all) => i === 0 || compare(message, all[i - 1]!) !== 0);
}

function relatedLocation(place: RelatedPlace, piece: Piece, document: ShellDocument): RelatedLocation {
  if (place.elsewhere) return { message: place.message, ...place.elsewhere };
  return { message: place.message, ...locateInScript(place, place.script, piece, document) };
}

/** `script` is the piece's own, or that of another file. */
export function locateInScript(
  span: Span,
  script: Script | undefined,
  piece: Piece,
  document: ShellDocument,
): Omit<RelatedLocation, "message"> {
  if (script?.path === undefined || script.path === document.path) {
    return locate(document.lines, piece.snippet.toFileSpan(span));
  }
  const caller = callerPieces.get(script);
  if (caller) return { ...locate(caller.document.lines, caller.piece.snippet.toFileSpan(span)), filePath: script.path };
  let lines = sourcedLines.get(script);
  if (!lines) sourcedLines.set(script, (lines = new LineIndex(script.text)));
  return { ...locate(lines, span), filePath: script.path };
}
