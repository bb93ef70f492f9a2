import { endsLinesInCarriageReturns } from "../files/lines.js";
import { withLineFeeds } from "../hosts/line-ends.js";
import type { MappedText } from "../hosts/mapped-text.js";

/** Lone CRs as LFs, in a text that ends its lines so. No offset moves. */
export function withoutLoneReturns(text: string): string {
  return endsLinesInCarriageReturns(text) ? text.replaceAll("\r", "\n") : text;
}

/** A script file's text as the parser takes it: every line ends in LF. */
export function plainText(saved: string): MappedText {
  return withLineFeeds(withoutLoneReturns(saved));
}
