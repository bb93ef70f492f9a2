import { INVALID_SUPPRESSION, UNUSED_SUPPRESSION } from "../../config/known-rules.js";
import type { Finding, RuleInfo } from "../../rules/finding.js";
import type { Comment, Span } from "../../syntax/tree.js";
import type { Piece, ShellDocument } from "../document.js";
import type { Suggestion } from "../result.js";
import { readDirective } from "./directive.js";
import { Layout } from "./layout.js";
import { LogicalLines } from "./logical-lines.js";
import { DirectiveIndex, isForOneLine, type Place, type Placed } from "./placed.js";
import { removalOf } from "./removal.js";
import { ShellCheckSuppressions } from "./shellcheck.js";

/** What is wrong with a suppression comment. The span counts in the file. */
export interface Complaint {
  rule: RuleInfo;
  span: Span;
  message: string;
  advice: string;
  suggestions?: Suggestion[];
}

/** The suppression comments of one file. */
export class Suppressions {
  private readonly directives: Placed[] = [];
  private readonly mistakes: Complaint[] = [];
  private readonly indexByRule = new Map<string, DirectiveIndex>();
  private readonly logicalLines = new Map<Piece, LogicalLines>();
  private readonly shellCheck: ShellCheckSuppressions;
  private layout: Layout | undefined;

  constructor(private readonly document: ShellDocument) {
    this.shellCheck = new ShellCheckSuppressions(document);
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
    const byDirective = this.directives.length > 0 && this.directiveHides(finding.ruleId, this.placeOf(finding, piece));
    return byDirective || this.shellCheck.hides(finding, piece);
  }

  /** To be asked after every finding went through `hides`. */
  complaints(enabled: ReadonlySet<string>): Complaint[] {
    const shown = ({ rule, span }: Complaint): boolean => {
      const line = this.document.lines.lineAt(span.start);
      const place = { offset: span.start, line, endLine: line, logicalFirst: line, logicalLast: line };
      return enabled.has(rule.id) && !this.directiveHides(rule.id, place);
    };
    const mistakes = this.mistakes.filter(shown);
    return [...mistakes, ...this.unused(enabled).filter(shown)];
  }

  private read({ start, end, text }: Comment, ofHost: boolean): void {
    const { directive, mistakes = [] } = readDirective(text) ?? {};
    const span = { start, end };
    for (const mistake of mistakes) this.mistakes.push({ rule: INVALID_SUPPRESSION, span, ...mistake });
    if (!directive) return;
    this.layout ??= new Layout(this.document);
    const own = this.document.lines.lineAt(start);
    const line = directive.action === "disable-next-line" ? this.layout.nextCodeLine(own) : own;
    const lastLine = ofHost && isForOneLine(directive) ? this.layout.endOfHostBlock(line) : line;
    this.directives.push({ ...directive, span, line, lastLine, used: new Set() });
  }

  private placeOf(finding: Finding, piece: Piece): Place {
    const { lines } = this.document;
    let logicalLines = this.logicalLines.get(piece);
    if (!logicalLines) this.logicalLines.set(piece, (logicalLines = new LogicalLines(piece.script)));
    const span = piece.snippet.toFileSpan(finding);
    const logical = piece.snippet.toFileSpan(logicalLines.around(finding.start));
    const line = lines.lineAt(span.start);
    return {
      offset: span.start,
      line,
      endLine: lines.lineAt(span.end),
      logicalFirst: Math.min(line, lines.lineAt(logical.start)),
      logicalLast: Math.max(line, lines.lineAt(logical.end)),
    };
  }

  private directiveHides(ruleId: string, place: Place): boolean {
    let index = this.indexByRule.get(ruleId);
    if (!index) {
      // A comment without rule names would otherwise hide the complaint about itself.
      const mustBeNamed = ruleId === INVALID_SUPPRESSION.id || ruleId === UNUSED_SUPPRESSION.id;
      index = new DirectiveIndex(this.directives.filter(({ rules }) => rules?.includes(ruleId) ?? !mustBeNamed));
      this.indexByRule.set(ruleId, index);
    }
    const covering = index.covering(place);
    for (const { used } of covering) used.add(ruleId);
    return covering.length > 0;
  }

  /** Where code went unchecked, or a rule is off, a comment may be needed all the same. */
  private unused(enabled: ReadonlySet<string>): Complaint[] {
    const { skipped, problems, pieces } = this.document;
    if (skipped.length > 0 || problems.length > 0 || pieces.some(({ script }) => script.problems.length > 0)) return [];
    return this.directives.flatMap(({ action, rules, used, span }) => {
      if (action === "enable" || rules?.includes(UNUSED_SUPPRESSION.id)) return [];
      const idle = rules?.filter((id) => enabled.has(id) && !used.has(id));
      if (idle ? idle.length === 0 : used.size > 0) return [];
      const subject = idle ? `for ${idle.map((id) => `\`${id}\``).join(" or ")} ` : "";
      const message = `There is no finding ${subject}where this comment applies.`;
      const isWhollyIdle = idle?.length === rules?.length;
      const advice = isWhollyIdle ? "Remove the comment." : "Remove that name from the comment.";
      const removal = removalOf(span, this.document.lines, isWhollyIdle ? undefined : idle);
      return [{ rule: UNUSED_SUPPRESSION, span, message, advice, ...(removal && { suggestions: [removal] }) }];
    });
  }
}
