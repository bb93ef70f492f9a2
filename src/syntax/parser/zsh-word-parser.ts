import type * as Raw from "./raw.js";
import { ShellParser } from "./shell-parser.js";
import { TO_PAREN } from "./scanner.js";
import * as Token from "./tokens.js";

/** zsh's own operators, each as the bash operator that treats statuses alike. */
const OPERATORS: [RegExp, string][] = [
  [/&[|!]/y, "&"],
  [/;\|/y, ";;&"],
  [/(?:>>&|&>>)[|!]?/y, "&>>"],
  [/(?:>&|&>)[|!]/y, "&>"],
  [/>>[|!]/y, ">>"],
  [/>!/y, ">|"],
];
const NUMBER_RANGE = /<\d*-\d*>/y;
const ASSIGNMENT = /\w+(?:\[[^\]\s]*\])?\+?=/y;
const NAME = /\w+/y;
const FLAGS = /[=~^]*(?:[#+](?=[\w@]))?/y;
const PARAMETER = /[A-Za-z_]\w*|\d+|[@*]/y;
const SUBSCRIPT = /\[[^\n\]]{1,200}\]/y;
const APOSTROPHE_OR_BRACE = /\$\{[^}]{0,200}?(?:'|(?<![$\\])\{)/y;

/** Reads zsh's operators, patterns and parameters. */
export class ZshWordParser extends ShellParser {
  private wordStart = 0;

  protected override readToken(from: number): void {
    const start = this.offset;
    const character = this.text.charAt(start);
    const startsWord = this.startsWord(from);
    if (startsWord) this.wordStart = start;
    for (const [pattern, meaning] of "&;>".includes(character) ? OPERATORS : []) {
      const end = this.matchEnd(pattern, start);
      if (end !== undefined) return this.takeToken(Token.tokenOf(meaning), end);
    }
    const rangeEnd = character === "<" ? this.matchEnd(NUMBER_RANGE, start) : undefined;
    if (rangeEnd !== undefined) return this.takeToken(Token.LITERAL, rangeEnd);
    if (startsWord && this.text.startsWith("=(", start)) return this.takeToken(Token.PROCESS_IN, start + 2);
    super.readToken(from);
    if (this.tok === Token.LITERAL_WORD && this.val.endsWith("}")) this.splitClosingBrace();
  }

  /** The `}` of `{ echo a}` closes the group, and that of `{a,b}` does not. */
  private splitClosingBrace(): void {
    if (this.quote === Token.IN_TEST || this.matchEnd(ASSIGNMENT, this.wordStart) !== undefined) return;
    const word = this.text.slice(Math.max(this.wordStart, this.offset - 1000), this.offset).replaceAll(/\\./gs, "");
    if (!word.endsWith("}") || word.split("{").length >= word.split("}").length) return;
    if (this.val === "}") this.spaced = true;
    else this.takeToken(Token.LITERAL_WORD, this.offset - 1);
  }

  /** Where a command starts, `{` needs no blank after it. */
  protected splitOpeningBrace(): void {
    if ((this.tok === Token.LITERAL || this.tok === Token.LITERAL_WORD) && this.text[this.pos.offs] === "{") {
      this.wordStart = this.pos.offs + 1;
      this.takeToken(Token.LITERAL_WORD, this.wordStart);
    }
  }

  protected override substitution(start: number, from: number, closer: ")" | "}"): Raw.Substitution {
    const { wordStart } = this;
    const substitution = super.substitution(start, from, closer);
    this.wordStart = wordStart;
    return substitution;
  }

  protected get atParenthesis(): boolean {
    return this.tok === Token.LEFT_PAREN || this.tok === Token.DOUBLE_LEFT_PAREN;
  }

  protected override wordPart(): Raw.Part {
    const start = this.pos.offs;
    if (this.atParenthesis && this.quote & Token.COMMAND_MODES && !this.atEmptyParens) {
      return this.resumeAfter(this.pattern(start, start + 1, TO_PAREN));
    }
    return super.wordPart();
  }

  /** `$a[1]`, `$#a`, `$=a`, and `$+a`, whose value is not that of `a`. */
  protected override dollar(start: number): Raw.Part {
    const nameStart = this.matchEnd(FLAGS, start + 1) ?? start + 1;
    const nameEnd = this.matchEnd(PARAMETER, nameStart);
    if (nameEnd === undefined) return super.dollar(start);
    const hasSubscript = this.matchEnd(SUBSCRIPT, nameEnd) !== undefined;
    const index = hasSubscript ? this.attempt(nameEnd, () => this.bracketed(nameEnd, nameEnd + 1)) : undefined;
    const end = index?.end ?? nameEnd;
    const flag = this.text[nameStart - 1];
    const name = { start: nameStart, end: nameEnd };
    const length = flag === "#";
    const reference: Raw.Reference = { kind: "Reference", start, end, name, length, index: index?.expression };
    return this.resumeAfter<Raw.Reference | Raw.Sequence>(
      flag === "+" ? { kind: "Unknown", start, end, parts: [reference] } : reference,
    );
  }

  protected override mayReadStrictly(start: number): boolean {
    return this.matchEnd(APOSTROPHE_OR_BRACE, start) === undefined;
  }

  protected override nameEnd(start: number): number | undefined {
    return this.matchEnd(NAME, start);
  }
}
