/** What a terminal acts on, what reorders or breaks a line, and what is no character at all. */
const CONTROL = /[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}\ufffe\uffff]/gu;

/** CI runners obey `##[error]`, `##vso[` and `##teamcity[` anywhere in a line of the log. `${x##[a-z]}` is none. */
const INLINE_COMMAND = /#(?=#(?:vso\[|teamcity\[|\[[a-z]{3}))/gi;

/** GitHub's runner obeys a line that starts with `::`, also after blanks. */
const LEADING_COMMAND = /^([^\S\n]*):(?=:)/gm;

function hex(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, "0");
}

function unicodeEscape(character: string): string {
  return `\\u${hex(character, 4)}`;
}

function visibleEscape(character: string): string {
  if (character === "\n") return "\\n";
  return character > "\xff" ? unicodeEscape(character) : `\\x${hex(character, 2)}`;
}

/** One line of plain text, with control characters spelt out. */
export function printable(text: string): string {
  return text.replaceAll("\t", " ").replace(CONTROL, visibleEscape);
}

/** A finished text report that a CI log will show and not obey. */
export function withoutLogCommands(report: string): string {
  return report.replace(INLINE_COMMAND, visibleEscape).replace(LEADING_COMMAND, `$1${visibleEscape(":")}`);
}

/** JSON that parses to exactly `value`, and is also safe to print. */
export function printableJson(value: unknown): string {
  return `${JSON.stringify(value).replace(CONTROL, unicodeEscape).replace(INLINE_COMMAND, unicodeEscape)}\n`;
}

/** XML 1.0 cannot hold most control characters even as references, so they are spelt out. */
export function xmlAttribute(text: string): string {
  const reference = (character: string): string => `&#${character.charCodeAt(0)};`;
  return printable(text)
    .replace(/[&<>"]/g, reference)
    .replace(INLINE_COMMAND, reference);
}
