import { countWhile } from "../../files/lines.js";
import type { Span } from "../../syntax/tree.js";
import type { Directive } from "./directive.js";

/** A directive in its file. */
export interface Placed extends Directive {
  span: Span;
  /** The line that a comment for one line means, and the last one that it covers by the host's layout. */
  line: number;
  lastLine: number;
  /** The rules of the findings that it hid. */
  used: Set<string>;
}

/** Where a finding stands, by lines of the file. */
export interface Place {
  offset: number;
  line: number;
  endLine: number;
  logicalFirst: number;
  logicalLast: number;
}

/** The directives that concern one rule, indexed so that a file may have thousands. */
export class DirectiveIndex {
  private readonly regions: Placed[];
  private readonly byLine: Placed[];
  /** `reach[i]` is the last line that any of `byLine[0..i]` covers. */
  private readonly reach: number[] = [];

  /** In the order of the file. */
  constructor(directives: readonly Placed[]) {
    this.regions = directives.filter((directive) => !isForOneLine(directive));
    this.byLine = directives.filter(isForOneLine).sort((a, b) => a.line - b.line);
    for (const { lastLine } of this.byLine) this.reach.push(Math.max(lastLine, this.reach.at(-1) ?? 0));
  }

  covering(place: Place): Placed[] {
    const from = countWhile(this.reach, (lastLine) => lastLine < place.logicalFirst);
    const to = countWhile(this.byLine, ({ line }) => line <= place.logicalLast);
    const near = this.byLine.slice(from, to).filter((directive) => covers(directive, place));
    const region = this.regions[countWhile(this.regions, ({ span }) => span.start <= place.offset) - 1];
    return region?.action === "disable" ? [...near, region] : near;
  }
}

export function isForOneLine({ action }: Directive): boolean {
  return action.endsWith("-line");
}

function covers({ action, line, lastLine }: Placed, place: Place): boolean {
  if (line <= place.line && place.line <= lastLine) return true;
  // Only the last of several continued lines can hold a trailing comment, so that one speaks for them all.
  const last = action === "disable-line" ? place.logicalLast : Math.min(place.logicalLast, place.endLine);
  return place.logicalFirst <= line && line <= last;
}
