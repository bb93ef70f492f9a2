import path from "node:path";
import { type Hover, MarkupKind, type Position } from "vscode-languageserver/node.js";
import { rules } from "../linter/catalog.js";
import type { LintMessage, Location } from "../linter/result.js";
import type { Step, TracedCommand } from "../linter/trace.js";
import type { Check } from "./check.js";
import { fatesOf } from "./fates.js";

const MOST_STEPS = 12;
const MOST_REASONS = 3;

/** Messages quote the document, whose text must not become markup. */
interface Style {
  text(prose: string): string;
  strong(name: string): string;
}

const PLAIN: Style = { text: (prose) => prose, strong: (name) => name };
const MARKDOWN: Style = {
  text: (prose) =>
    prose
      .replace(/[\r\n]+/g, " ")
      .replace(/(?<!`)(`[^`]+`)(?!`)|[`\\*_[\]<>&~|!]|:(?=\/)/g, (found, code?: string) => code ?? `\\${found}`),
  strong: (name) => `**${name}**`,
};

/** What the failure of the command at a place does, and a few lines on each finding there. */
export async function hover(
  check: Check,
  position: Position,
  formats: MarkupKind[] = [MarkupKind.Markdown],
): Promise<Hover | null> {
  const { document } = check;
  const offset = document.offsetAt(position);
  const isHere = (place: Location): boolean => {
    const { start, end } = check.rangeOf(place);
    return document.offsetAt(start) <= offset && offset <= document.offsetAt(end);
  };
  const command = (await fatesOf(check)).findLast(isHere);
  const findings = check.messages.filter((message) => message.ruleId !== null && isHere(message));
  const subject = command ?? findings[0];
  if (!subject) return null;

  const kind = formats.includes(MarkupKind.Markdown) ? MarkupKind.Markdown : MarkupKind.PlainText;
  const style = kind === MarkupKind.Markdown ? MARKDOWN : PLAIN;
  const parts = new Set([
    ...(command ? [aboutFate(command, style)] : []),
    ...findings.map((finding) => aboutFinding(finding, style)),
  ]);
  return { contents: { kind, value: [...parts].join("\n\n---\n\n") }, range: check.rangeOf(subject) };
}

function aboutFate({ fate, summary, path: steps }: TracedCommand, style: Style): string {
  const heading = `If this fails: ${style.strong(fate)}. ${style.text(sentence(summary))}`;
  if (steps.length < 2) return heading;
  const firstBranch = steps.findIndex(({ kind }) => kind === "branch");
  const items = steps.slice(0, MOST_STEPS).map((step, at) => {
    if (step.fate) return `- ${style.strong(step.fate)} ${style.text(step.message)}`;
    return `${firstBranch >= 0 && at > firstBranch ? "  " : ""}- ${style.text(`${placeOf(step)}: ${step.message}`)}`;
  });
  if (steps.length > MOST_STEPS) items.push("- … `exitlint trace FILE:LINE` prints the rest");
  return `${heading}\n\n${items.join("\n")}`;
}

/** The editor shows the finding's own message beside this. */
function aboutFinding({ ruleId, confidence, reasons = [] }: LintMessage, style: Style): string {
  const summary = rules.find(({ id }) => id === ruleId)?.summary ?? "";
  return [
    `${style.strong(ruleId!)}${confidence ? ` (${confidence})` : ""}: ${style.text(summary)}`,
    reasons
      .slice(0, MOST_REASONS)
      .map(({ message, against }) => `- ${against ? "Against it: " : ""}${style.text(message)}`)
      .join("\n"),
    `\`exitlint explain ${ruleId}\` has examples.`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

function placeOf({ filePath, line }: Step): string {
  return filePath === undefined ? `line ${line}` : `${path.basename(filePath)}, line ${line}`;
}

/** The names of options keep their small letter. */
function sentence(clause: string): string {
  return `${clause.replace(/^(?!errexit|pipefail)[a-z]/, (letter) => letter.toUpperCase())}.`;
}
