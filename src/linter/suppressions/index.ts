import { INVALID_SUPPRESSION, knownRules, UNUSED_SUPPRESSION } from "../../config/known-rules.js";
import type { Finding, RuleInfo } from "../../rules/finding.js";
import type { Comment, Span } from "../../syntax/tree.js";
import type { Piece, ShellDocument } from "../document.js";
import { type Directive, disablesShellCheckCode, readDirective } from "./directive.js";
import { LogicalLines } from "./logical-lines.js";
import { endOfHostBlock, nextCodeLine } from "./reach.js";
import { isShellCheckDisable, type ShellCheckScope, shellCheckScopes } from "./shellcheck.js";

/** What is wrong with a suppression comment. The span counts in the file. */
export interface Complaint {
  rule: RuleInfo;
  span: Span;
  message: string;
  advice: string;
}

interface Placed extends Directive {
  span: Span;
  /** The line that a comment for one line means, and the last one that it covers by the host's layout. */
  line: number;
  lastLine: number;
  /** The rules of the findings that it hid. */
  used: Set<string>;
}

/** Where a finding stands, by lines of the file. */
interface Place {
  offset: number;
  line: number;
  endLine: number;
  logicalFirst: number;
  logicalLast: number;
}

/** The suppression comments of one file. */
export class Suppressions {
  private readonly lineDirectives: Placed[] = [];
  private readonly regionDirectives: Placed[] = [];
  private readonly mistakes: Complaint[] = [];
  private readonly logicalLines = new Map<Piece, LogicalLines>();
  private readonly scopes = new Map<Piece, ShellCheckScope[]>();

  constructor(private readonly document: ShellDocument) {
    if (!/exit-?lint/i.test(document.lines.text)) return;
    const byStart = new Map<number, { comment: Comment; ofHost: boolean }>();
    for (const comment of document.comments) byStart.set(comment.start, { comment, ofHost: true });
    for (const { snippet, script } of document.pieces) {
      for (const inSnippet of script.comments) {
        const comment = { ...snippet.toFileSpan(inSnippet), text: inSnippet.text };
        byStart.set(comment.start, { comment, ofHost: false });
      }
    }
    for (const [, { comment, ofHost }] of [...byStart].sort(([a], [b]) => a - b)) this.read(comment, ofHost);
  }

  hides(finding: Finding, piece: Piece): boolean {
    if (this.lineDirectives.length + this.regionDirectives.length === 0) return this.shellCheckHides(finding, piece);
    const place = this.placeOf(finding, piece);
    return this.directiveHides(finding.ruleId, place) || this.shellCheckHides(finding, piece);
  }

  /** To be asked after every finding went through `hides`. */
  complaints(enabled: ReadonlySet<string>): Complaint[] {
    const shown = ({ rule, span }: Complaint): boolean =>
      enabled.has(rule.id) && !this.directiveHides(rule.id, this.placeOfComment(span), span);
    const mistakes = this.mistakes.filter(shown);
    return [...mistakes, ...this.unused(enabled).filter(shown)];
  }

  private read({ start, end, text }: Comment, ofHost: boolean): void {
    const { directive, mistakes = [] } = readDirective(text) ?? {};
    const span = { start, end };
    for (const mistake of mistakes) this.mistakes.push({ rule: INVALID_SUPPRESSION, span, ...mistake });
    if (!directive) return;
    const own = this.document.lines.lineAt(start);
    const line = directive.action === "disable-next-line" ? nextCodeLine(this.document.lines, own) : own;
    const forOneLine = directive.action.endsWith("-line");
    const lastLine = forOneLine && ofHost ? endOfHostBlock(this.document, line) : line;
    (forOneLine ? this.lineDirectives : this.regionDirectives).push({
      ...directive,
      span,
      line,
      lastLine,
      used: new Set(),
    });
  }

  private placeOf(finding: Finding, piece: Piece): Place {
    const { lines } = this.document;
    let logicalLines = this.logicalLines.get(piece);
    if (!logicalLines) this.logicalLines.set(piece, (logicalLines = new LogicalLines(piece.script)));
    const span = piece.snippet.toFileSpan(finding);
    const logical = piece.snippet.toFileSpan(logicalLines.around(finding.start));
    return {
      offset: span.start,
      line: lines.lineAt(span.start),
      endLine: lines.lineAt(span.end),
      logicalFirst: lines.lineAt(logical.start),
      logicalLast: lines.lineAt(logical.end),
    };
  }

  private placeOfComment({ start }: Span): Place {
    const line = this.document.lines.lineAt(start);
    return { offset: start, line, endLine: line, logicalFirst: line, logicalLast: line };
  }

  /** A complaint about a comment is hidden only by a directive that names its rule. */
  private directiveHides(ruleId: string, place: Place, complaintAbout?: Span): boolean {
    const applies = ({ rules }: Placed): boolean => rules?.includes(ruleId) ?? !complaintAbout;
    const region = this.regionDirectives.findLast((entry) => entry.span.start <= place.offset && applies(entry));
    const hiding = this.lineDirectives.filter(
      (entry) => (covers(entry, place) || entry.span === complaintAbout) && applies(entry),
    );
    if (region?.action === "disable") hiding.push(region);
    for (const { used } of hiding) used.add(ruleId);
    return hiding.length > 0;
  }

  private shellCheckHides(finding: Finding, piece: Piece): boolean {
    const { document } = this;
    const codes = knownRules.find((rule) => rule.id === finding.ruleId)?.shellcheck ?? [];
    if (codes.length === 0) return false;
    let scopes = this.scopes.get(piece);
    if (!scopes) this.scopes.set(piece, (scopes = shellCheckScopes(piece.script)));
    const inScope = ({ start, end, comment }: ShellCheckScope): boolean =>
      start <= finding.start && finding.start < end && disablesShellCheckCode(comment, codes);
    if (scopes.some(inScope)) return true;
    return document.comments.filter(isShellCheckDisable).some(({ start, text }) => {
      const first = nextCodeLine(document.lines, document.lines.lineAt(start));
      const { line } = this.placeOf(finding, piece);
      return disablesShellCheckCode(text, codes) && first <= line && line <= endOfHostBlock(document, first);
    });
  }

  /** Where code went unchecked, or a rule is off, a comment may be needed all the same. */
  private unused(enabled: ReadonlySet<string>): Complaint[] {
    const { skipped, problems, pieces } = this.document;
    if (skipped > 0 || problems.length > 0 || pieces.some(({ script }) => script.problems.length > 0)) return [];
    return [...this.lineDirectives, ...this.regionDirectives].flatMap(({ action, rules, used, span }) => {
      const idle = rules?.filter((id) => enabled.has(id) && !used.has(id) && id !== UNUSED_SUPPRESSION.id);
      if (action === "enable" || (idle ? idle.length === 0 : used.size > 0)) return [];
      const subject = idle ? `for ${idle.map((id) => `\`${id}\``).join(" or ")} ` : "";
      const message = `There is no finding ${subject}where this comment applies.`;
      const advice = idle?.length === rules?.length ? "Remove the comment." : "Remove that name from the comment.";
      return [{ rule: UNUSED_SUPPRESSION, span, message, advice }];
    });
  }
}

function covers({ action, line, lastLine }: Placed, place: Place): boolean {
  if (line <= place.line && place.line <= lastLine) return true;
  // Only the last of several continued lines can hold a trailing comment, so that one speaks for them all.
  const last = action === "disable-line" ? place.logicalLast : Math.min(place.logicalLast, place.endLine);
  return place.logicalFirst <= line && line <= last;
}
