import type { LineIndex } from "../files/lines.js";
import { Tracer } from "../trace/index.js";
import type { Source, TracedCommand } from "../trace/trace.js";
import type { LintContext } from "./context.js";
import type { Piece, ShellDocument } from "./document.js";
import { locateInScript } from "./messages.js";
import type { Report } from "./report.js";

export { type Fate, FATES, type Place, type Step, type TracedCommand } from "../trace/trace.js";

export interface Trace {
  report: Report;
  /** Undefined when no shell of the file was analysed. */
  lines: LineIndex | undefined;
  commands: TracedCommand[];
}

/** Runs `lint` on one file, and gives the fate of its commands by the very analyses that the findings rest on. */
export async function traced(context: LintContext, lint: (context: LintContext) => Promise<Report>): Promise<Trace> {
  const tracer = new Tracer();
  let lines: LineIndex | undefined;
  const report = await lint({
    ...context,
    onFlow(flow, piece, document) {
      lines = document.lines;
      tracer.add(flow, sourceOf(piece, document));
    },
  });
  return { report, lines, commands: report.failure ? [] : tracer.commands };
}

function sourceOf(piece: Piece, document: ShellDocument): Source {
  return {
    placeOf: (span, script) => locateInScript(span, script, piece, document),
    textOf(span, script) {
      if (script.path !== undefined && script.path !== document.path) return script.text.slice(span.start, span.end);
      const { start, end } = piece.snippet.toFileSpan(span);
      return document.lines.text.slice(start, end);
    },
  };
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
