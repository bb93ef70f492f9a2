import type { Script, Span } from "../syntax/tree.js";

export const FATES = ["stops", "handled", "result", "waived", "lost", "depends"] as const;

/** What a command's failure does. */
export type Fate = (typeof FATES)[number];

/** Lines and columns are 1-based, and the end is exclusive. */
export interface Place {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** Set when the place is in another file. */
  filePath?: string;
}

/** What happens to a status on its way. */
export type HopKind = "option" | "ignored" | "errexit" | "skips" | "negated" | "printed" | "passed";

/** Where its way ends. */
export type EndKind = "tested" | "read" | "trapped" | "waived" | "overwritten" | "dropped" | "result" | "unseen";

export interface Step extends Place {
  /** A `branch` opens one of the ways that a status may go, which lasts until the next `branch`. */
  kind: HopKind | EndKind | "branch";
  message: string;
  /** Set on a `branch`. */
  fate?: Fate;
}

export interface TracedCommand extends Place {
  command: string;
  fate: Fate;
  /** The answer in one clause. */
  summary: string;
  path: Step[];
}

/** The way back from the shell's text to the file that the user wrote. */
export interface Source {
  placeOf(span: Span, script: Script): Place;
  textOf(span: Span, script: Script): string;
}

/** The commands that stand at a place, or anywhere on a line. A command comes before those inside it. */
export function commandsAt(commands: readonly TracedCommand[], line: number, column?: number): TracedCommand[] {
  return commands.filter((command) => {
    if (line < command.line || line > command.endLine) return false;
    if (column === undefined) return true;
    return (line > command.line || column >= command.column) && (line < command.endLine || column <= command.endColumn);
  });
}

/** Whether the failure is lost on any of the ways that it may go. */
export function mayBeLost({ fate, path }: TracedCommand): boolean {
  return fate === "lost" || path.some((step) => step.fate === "lost");
}
