import { Chalk, type ChalkInstance } from "chalk";
import stringWidth from "string-width";
import type { LineIndex } from "../files/lines.js";
import { displayPath } from "../files/paths.js";
import { type Fate, FATES, type Place, type Step, type TracedCommand } from "../linter/trace.js";
import { printable, printableJson, withoutLogCommands } from "./escape.js";
import type { ReportContext } from "./formatter.js";
import { prose, wrap } from "./pretty-details.js";

export interface TracedFile {
  path: string;
  lines: LineIndex;
  commands: readonly TracedCommand[];
}

type View = Pick<ReportContext, "cwd" | "color" | "columns">;

const COLORS = {
  stops: "blue",
  handled: "green",
  result: "cyan",
  waived: "gray",
  lost: "red",
  depends: "yellow",
} as const satisfies Record<Fate, keyof ChalkInstance>;

/** A command that starts further right is not underlined. */
const FURTHEST_UNDERLINE = 160;
/** With less room than this beside an underline, its note goes below it. */
const ROOM_FOR_NOTE = 30;

export function traceAsJson({ commands }: Pick<TracedFile, "commands">): string {
  return printableJson(
    commands.map(({ line, column, endLine, endColumn, command, fate, path }) => {
      return { line, column, endLine, endColumn, command, fate, path };
    }),
  );
}

/** The whole source, with the fates of each line's commands in a margin. */
export function traceAsMargin({ path, lines, commands }: TracedFile, view: View): string {
  const paint = new Chalk({ level: view.color ? 1 : 0 });
  const byLine = new Map<number, TracedCommand[]>();
  for (const command of commands) byLine.set(command.line, [...(byLine.get(command.line) ?? []), command]);
  const fatesOn = (line: number): Fate[] => [...new Set(byLine.get(line)?.map(({ fate }) => fate))];
  const width = [...byLine.keys()].reduce((widest, line) => Math.max(widest, fatesOn(line).join(" ").length), 0);
  const count = lines.textOf(lines.count) === "" ? lines.count - 1 : lines.count;
  const sheet = new Sheet(lines, width + 1 + String(count).length, paint, view.columns);

  const rows = [paint.bold(printable(displayPath(view.cwd, path)))];
  for (let line = 1; line <= count; line++) {
    const fates = fatesOn(line);
    const margin =
      " ".repeat(width - fates.join(" ").length) + fates.map((fate) => paint[COLORS[fate]](fate)).join(" ");
    rows.push(sheet.source(line, margin));
    const here = byLine.get(line) ?? [];
    for (const command of here.filter((each) => needsNote(each, fates))) {
      rows.push(...sheet.note(command, command.summary, paint[COLORS[command.fate]]));
    }
  }
  return withoutLogCommands(`${rows.join("\n")}\n\n${totals(commands, paint)}\n`);
}

/** Without errexit, nearly every status is overwritten by the next command, and the margin has said so. */
function needsNote({ fate, path, line }: TracedCommand, fatesOnLine: readonly Fate[]): boolean {
  if (fate !== "lost") return fate === "depends";
  const isPlain = (step: Step): boolean =>
    step.kind === "option" || step.kind === "overwritten" || (step.kind === "passed" && step.line === line);
  return fatesOnLine.length > 1 || !path.every(isPlain);
}

function totals(commands: readonly TracedCommand[], paint: ChalkInstance): string {
  const counts = FATES.flatMap((fate) => {
    const count = commands.filter((command) => command.fate === fate).length;
    return count > 0 ? paint[COLORS[fate]](`${count} ${fate}`) : [];
  });
  return counts.length > 0 ? counts.join(", ") : "No command here can fail.";
}

/** The whole path of each command's failure. */
export function traceAsPaths({ path, lines, commands }: TracedFile, view: View): string {
  const paint = new Chalk({ level: view.color ? 1 : 0 });
  const sheet = new Sheet(lines, String(lines.count).length + 2, paint, view.columns);
  const nameOf = ({ filePath = path, line, column }: Place): string =>
    `${printable(displayPath(view.cwd, filePath))}:${line}:${column}`;

  const blocks = commands.map((command) => {
    const color = paint[COLORS[command.fate]];
    const heading = `${paint.bold(nameOf(command))}  ${color(command.fate)}: ${prose(command.summary, paint)}`;
    const rows = [...wrap(heading, view.columns ?? Infinity), sheet.source(command.line)];
    rows.push(...sheet.note(command, "if this fails", color));
    let previous: Place | undefined = command;
    for (const step of command.path) {
      if (step.kind === "branch") rows.push(...sheet.heading(branchTitle(step, paint)));
      else if (step.filePath !== undefined) rows.push(...sheet.aside(nameOf(step), step.message));
      else {
        if (step.line !== previous?.line) rows.push(sheet.source(step.line));
        rows.push(...sheet.note(step, step.message, paint.magenta));
      }
      previous = step.kind === "branch" || step.filePath !== undefined ? undefined : step;
    }
    return `${rows.join("\n")}\n`;
  });
  return withoutLogCommands(blocks.join("\n"));
}

function branchTitle({ fate = "depends", message }: Step, paint: ChalkInstance): string {
  return `${paint[COLORS[fate]](fate)} ${prose(message, paint)}:`;
}

const shown = (code: string): string => printable(code.replaceAll("\t", "    "));

/** Numbered lines of a file, and notes under them. */
class Sheet {
  private readonly blank: string;
  private readonly room: number;

  constructor(
    private readonly lines: LineIndex,
    private readonly marginWidth: number,
    private readonly paint: ChalkInstance,
    columns: number | undefined,
  ) {
    this.blank = `${" ".repeat(marginWidth)} ${paint.dim("│")} `;
    this.room = Math.max((columns ?? Infinity) - marginWidth - 3, ROOM_FOR_NOTE);
  }

  source(line: number, margin = ""): string {
    const number = String(line).padStart(this.marginWidth - stringWidth(margin));
    return `${margin}${this.paint.dim(`${number} │`)} ${shown(this.lines.textOf(line))}`.trimEnd();
  }

  note(place: Place, message: string, color: ChalkInstance): string[] {
    const text = this.lines.textOf(place.line);
    const end = place.endLine === place.line ? place.endColumn - 1 : text.length;
    if (place.column > FURTHEST_UNDERLINE) return this.aside(`column ${place.column}`, message);
    const offset = stringWidth(shown(text.slice(0, place.column - 1)));
    if (offset >= this.room) return this.aside(`column ${place.column}`, message);
    const length = stringWidth(shown(text.slice(place.column - 1, Math.min(end, 2 * FURTHEST_UNDERLINE))));
    const underline = color("~".repeat(Math.max(1, Math.min(length, this.room - offset))));
    const lead = " ".repeat(offset) + underline;
    const note = color(prose(message, this.paint));
    if (this.room - stringWidth(lead) > ROOM_FOR_NOTE) return this.hanging(`${lead} `, note);
    return [this.blank + lead, ...this.hanging(" ".repeat(Math.min(offset, this.room - ROOM_FOR_NOTE)), note)];
  }

  /** A note on a place that cannot be underlined. */
  aside(place: string, message: string): string[] {
    return this.hanging(this.paint.dim("↳ "), `${place} ${prose(message, this.paint)}`);
  }

  heading(title: string): string[] {
    return wrap(title, this.room).map((row) => `${" ".repeat(this.marginWidth)} ${this.paint.dim("├")} ${row}`);
  }

  private hanging(lead: string, text: string): string[] {
    const indent = stringWidth(lead);
    const rows = wrap(text, this.room - indent);
    return rows.map((row, at) => this.blank + (at === 0 ? lead : " ".repeat(indent)) + row);
  }
}
