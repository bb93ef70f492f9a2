import { isMap, isScalar, parseDocument } from "yaml";
import type { TextEdit } from "../host.js";
import { applyEdit, type Encoding, type MappedText, MappedTextBuilder } from "../mapped-text.js";
import { decodeSpan, escapeForDoubleQuotes } from "../quoted-text.js";
import type { ScalarSource } from "./node.js";

const LINE_BREAKS = /(?<![ \t])[ \t]*\n[ \t\n]*/g;
const SINGLE_QUOTED = /''|(?<![ \t])[ \t]*\n[ \t\n]*/g;
const DOUBLE_QUOTED = /\\(\n[ \t]*|x..|u.{4}|U.{8}|[^])|(?<![^\\][ \t])[ \t]*\n[ \t\n]*/g;

/** A scalar's value with its way back to the file. A block's final line ends, which no shell minds, are left out. */
export function scalarText(source: MappedText, scalar: ScalarSource): MappedText {
  if (scalar.style.startsWith("BLOCK")) return blockText(source, scalar);
  const quote = scalar.style === "PLAIN" ? 0 : 1;
  const inside = { start: scalar.start + quote, end: scalar.end - quote };
  const decode = (special: RegExp, escape: Encoding["escape"]): MappedText => {
    const builder = decodeSpan(source, inside, special, meaningOf);
    return builder.build({ escape, review: keepsMeaning(source, scalar, scalar.value, 0) });
  };
  if (scalar.style === "QUOTE_DOUBLE") return decode(DOUBLE_QUOTED, escapeForDoubleQuotes);
  if (scalar.style === "QUOTE_SINGLE") return decode(SINGLE_QUOTED, (text) => text.replaceAll("'", "''"));
  return decode(LINE_BREAKS, (text) => text);
}

function meaningOf(written: string): string {
  if (written === "''") return "'";
  if (written.startsWith("\\")) return escapedCharacter(written);
  return written.replace(/[^\n]/g, "").slice(1) || " ";
}

const COMMON_ESCAPES = new Map([
  ["\\n", "\n"],
  ["\\t", "\t"],
  ['\\"', '"'],
  ["\\\\", "\\"],
]);

function escapedCharacter(written: string): string {
  if (written.startsWith("\\\n")) return "";
  return COMMON_ESCAPES.get(written) ?? valueIn(`k: "${written}"`) ?? written;
}

function blockText(source: MappedText, scalar: ScalarSource): MappedText {
  const value = withoutFinalLineEnds(scalar.value);
  const [header = "", ...lines] = source.text.slice(scalar.start, scalar.end).split("\n");
  const indent = firstIndent(lines) - firstIndent(value.split("\n"));
  const builder = new MappedTextBuilder(source);
  let lineStart = scalar.start + header.length + 1;
  let copied: number | undefined;
  for (const line of value.trim() === "" ? [] : lines) {
    const start = lineStart + Math.min(indent, line.length);
    const end = lineStart + line.length;
    lineStart = end + 1;
    if (start === end && scalar.style === "BLOCK_FOLDED") continue;
    // Whatever the value has between two lines is what the line break between them means.
    const at = value.indexOf(line.slice(indent), builder.length + (copied === undefined ? 0 : 1));
    if (at < 0 || builder.length === value.length) break;
    builder.replace(copied ?? start, start, value.slice(builder.length, at)).copy(start, end);
    copied = end;
  }
  const parentIndent = Math.max(indent - Number(/^[|>][-+]?(\d)/.exec(header)?.[1] ?? indent), 0);
  return builder.build({
    escape: (text, at) => indented(text, " ".repeat(indent), source.text, at),
    review: keepsMeaning(source, scalar, value, parentIndent),
  });
}

function withoutFinalLineEnds(value: string): string {
  let end = value.length;
  while (value[end - 1] === "\n") end--;
  return value.slice(0, end);
}

function firstIndent(lines: string[]): number {
  return lines.find((line) => /[^ ]/.test(line))?.search(/[^ ]/) ?? 0;
}

function indented(text: string, indent: string, source: string, at: number): string {
  const onBlankLine = source[at - 1] === "\n" && /^[^\n]/.test(text);
  const endsLine = (source[at] ?? "\n") === "\n";
  return (onBlankLine ? indent : "") + text.replace(endsLine ? /\n(?=[^\n])/g : /\n(?!\n)/g, `\n${indent}`);
}

/** Lets an edit through only if YAML reads the edited scalar as the edited value. */
function keepsMeaning(source: MappedText, scalar: ScalarSource, value: string, indent: number): Encoding["review"] {
  return (sourceEdit: TextEdit, edit: TextEdit) => {
    const shifted = { ...sourceEdit, start: sourceEdit.start - scalar.start, end: sourceEdit.end - scalar.start };
    const written = applyEdit(source.text.slice(scalar.start, scalar.end), shifted);
    const read = valueIn(scalar.inFlow ? `{k: ${written}}` : `${" ".repeat(indent)}k: ${written}`);
    const same = read !== undefined && withoutFinalLineEnds(read) === withoutFinalLineEnds(applyEdit(value, edit));
    return same ? sourceEdit : undefined;
  };
}

function valueIn(mapping: string): string | undefined {
  const { contents, errors } = parseDocument(mapping, { schema: "failsafe", prettyErrors: false });
  const value = errors.length === 0 && isMap(contents) && contents.items.length === 1 && contents.items[0]?.value;
  return isScalar(value) ? value.source : undefined;
}
