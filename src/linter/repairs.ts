import { endsLinesInCarriageReturns } from "../files/lines.js";
import type { Snippet, TextEdit } from "../hosts/host.js";
import type { Repair } from "../rules/finding.js";
import type { Piece } from "./document.js";
import type { Fix, LintMessage, Suggestion } from "./result.js";

type Offers = Pick<LintMessage, "fix" | "fixDescription" | "suggestions">;

/** The first safe repair that the file can express is the fix; the others that it can express are suggestions. */
export function offersFor(repairs: readonly Repair[], { snippet, script }: Piece, fileText: string): Offers {
  const offers: Offers = {};
  // Whether a repair is safe may depend on the part that did not parse.
  const mayFix = script.problems.length === 0 && !snippet.setup.shellIsUncertain;
  for (const repair of repairs) {
    const offer = express(repair, snippet, fileText);
    if (!offer) continue;
    if (!offers.fix && repair.safe && (!repair.needsHostPipefail || snippet.setup.hostAddsPipefail) && mayFix) {
      offers.fix = offer.fix;
      offers.fixDescription = offer.desc;
    } else {
      (offers.suggestions ??= []).push(offer);
    }
  }
  return offers;
}

function express(repair: Repair, snippet: Snippet, fileText: string): Suggestion | undefined {
  const inFile = repair.needsHostPipefail
    ? snippet.enablePipefail?.()
    : { description: repair.description, edits: repair.edits.map((edit) => snippet.toFileEdit(edit)) };
  if (!inFile?.edits.every((edit) => edit !== undefined)) return undefined;
  const fix = merge(inFile.edits, fileText);
  return fix && { desc: inFile.description, fix };
}

/** One replacement for several; undefined when they overlap or change nothing. */
function merge(edits: readonly TextEdit[], fileText: string): Fix | undefined {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const start = sorted[0]?.start ?? 0;
  let end = start;
  let text = "";
  for (const edit of sorted) {
    if (edit.start < end) return undefined;
    text += fileText.slice(end, edit.start) + edit.text;
    end = edit.end;
  }
  if (endsLinesInCarriageReturns(fileText)) text = text.replaceAll("\n", "\r");
  return text === fileText.slice(start, end) ? undefined : { range: [start, end], text };
}
