import type { ChalkInstance } from "chalk";
import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";
import type { LineIndex } from "../files/lines.js";
import { strongestReason } from "../linter/reasons.js";
import type { Fix, LintMessage, RelatedLocation } from "../linter/result.js";
import { type ChangedLine, changedLines } from "./changed-lines.js";
import { printable } from "./escape.js";
import { relatedPlace } from "./formatter.js";

export interface Page {
  /** Columns left for text; Infinity when there is no terminal. */
  width: number;
  paint: ChalkInstance;
  cwd: string;
}

/** Longer lines of code are cut down to the part that matters. */
const LONGEST_CODE = 240;
/** How much of a long line is kept on each side of a change. */
const CONTEXT = 20;
const MOST_CHANGED_LINES = 12;
const TAB = "    ";

export function wrap(text: string, width: number): string[] {
  return stringWidth(text) <= width ? [text] : wrapAnsi(text, width, { hard: true }).split("\n");
}

/** Backticks stay, so that code stands out without colour too. */
export function prose(text: string, paint: ChalkInstance): string {
  return printable(text).replace(/`([^`]+)`/g, (_, code: string) => `\`${paint.bold(code)}\``);
}

/** What stands under a message: the code, the path that leads there, the advice and the repairs. */
export function details(message: LintMessage, source: LineIndex | undefined, page: Page): string[] {
  const repair = (label: string, description: string | undefined, fix: Fix): string[] => [
    ...hanging("", page.paint.green(label) + (description ? ` ${prose(description, page.paint)}` : ""), page),
    ...(source ? changes(changedLines(source, fix), page) : []),
  ];
  const reason = strongestReason(message);
  return [
    ...(source ? excerpt(message, source.textOf(message.line), page) : []),
    ...(message.related ?? []).flatMap((place) => related(place, page)),
    ...(reason ? hanging("", prose(reason, page.paint), page) : []),
    ...(message.advice ? hanging("", prose(message.advice, page.paint), page) : []),
    ...(message.fix ? repair("Fix:", message.fixDescription, message.fix) : []),
    ...(message.suggestions ?? []).flatMap(({ desc, fix }) => repair("Suggestion:", desc, fix)),
  ];
}

function hanging(bullet: string, text: string, { width }: Page): string[] {
  const indent = " ".repeat(stringWidth(bullet));
  return wrap(text, width - indent.length).map((line, index) => (index === 0 ? bullet : indent) + line);
}

function related(place: RelatedLocation, page: Page): string[] {
  const { paint, cwd } = page;
  return hanging(
    paint.dim("↳ "),
    `${paint.cyan(printable(relatedPlace(place, cwd)))} ${prose(place.message, paint)}`,
    page,
  );
}

function code(text: string): string {
  return printable(text.replaceAll("\t", TAB));
}

/** As much of the start of `text` as fits. */
function clipEnd(text: string, width: number): string {
  if (stringWidth(text.slice(0, 2 * width + 1)) <= width && text.length <= 2 * width) return text;
  let kept = "";
  let used = 1;
  for (const character of text) {
    used += stringWidth(character);
    if (used > width) break;
    kept += character;
  }
  return `${kept}…`;
}

function clipStart(text: string, width: number): string {
  if (width > 0 && /^[ -~]*$/.test(text))
    return text.length <= width ? text : `…${text.slice(text.length - width + 1)}`;
  const reverse = (forward: string): string => [...forward].reverse().join("");
  return reverse(clipEnd(reverse(text), width));
}

function excerpt(message: LintMessage, line: string, { width, paint }: Page): string[] {
  if (line.trim() === "") return [];
  const number = String(message.line);
  const room = Math.min(width - number.length - 3, LONGEST_CODE);
  const start = message.column - 1;
  const end = message.endLine === message.line ? message.endColumn - 1 : line.length;
  const marked = code(line.slice(start, Math.min(end, start + 2 * room)));
  const roomAfter = Math.min(line.length - end, CONTEXT) + 1;
  const roomBefore = Math.max(room - stringWidth(marked) - roomAfter, Math.floor(room / 4));
  const before = clipStart(code(line.slice(Math.max(0, start - 2 * room), start).trimStart()), roomBefore);
  const offset = stringWidth(before);
  const rest = clipEnd(code(line.slice(start, start + 2 * room).trimEnd()), room - offset);
  const underline = "~".repeat(Math.max(1, Math.min(stringWidth(marked), stringWidth(rest))));
  const color = message.severity === 2 ? paint.red : paint.yellow;
  return [
    `${paint.dim(`${number} │`)} ${before}${rest}`,
    `${paint.dim(`${" ".repeat(number.length)} │`)} ${" ".repeat(offset)}${color(underline)}`,
  ];
}

function changes(all: ChangedLine[], { width, paint }: Page): string[] {
  const shown = all.slice(0, MOST_CHANGED_LINES);
  const digits = String(Math.max(...shown.map(({ line }) => line))).length;
  const room = width - digits - 3;
  const texts = focusOnChange(
    shown.map(({ text }) => text),
    Math.min(room, LONGEST_CODE),
  );
  const lines = shown.flatMap(({ sign, line }, index) => {
    const color = sign === "+" ? paint.green : paint.red;
    const pieces = wrapAnsi(texts[index] ?? "", room, { hard: true, trim: false }).split("\n");
    return pieces.map((piece, row) =>
      row === 0
        ? `${paint.dim(String(line).padStart(digits))} ${color(`${sign} ${piece}`.trimEnd())}`
        : `${" ".repeat(digits + 3)}${color(piece.trimEnd())}`,
    );
  });
  if (all.length > shown.length) lines.push(paint.dim(`… and ${all.length - shown.length} more`));
  return lines;
}

/** Drops the indentation that the lines share and, if they do not fit, most of the start and end that they share. */
function focusOnChange(lines: string[], room: number): string[] {
  const filled = lines.filter((line) => line.trim() !== "");
  const first = filled[0] ?? "";
  const head = runLength((at) => at < first.length && filled.every((line) => line[at] === first[at]));
  const tail = runLength(
    (back) =>
      filled.every((line) => head + back < line.length && line.at(-1 - back) === first.at(-1 - back)) &&
      back < first.length,
  );
  const indent = Math.min(head, first.length - first.trimStart().length);
  const abridge = filled.length > 1 && filled.some((line) => line.length - indent > room);
  const from = abridge && head - indent > CONTEXT ? head - CONTEXT : indent;
  const cut = abridge ? Math.max(0, tail - CONTEXT) : 0;
  return lines.map((line) => {
    const kept = code(line.slice(from, Math.min(line.length - cut, from + 2 * LONGEST_CODE)));
    return clipEnd(`${from > indent ? "…" : ""}${kept}${cut > 0 ? "…" : ""}`, LONGEST_CODE);
  });
}

function runLength(holdsAt: (index: number) => boolean): number {
  let length = 0;
  while (holdsAt(length)) length++;
  return length;
}
