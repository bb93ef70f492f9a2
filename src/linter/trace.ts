import type { LineIndex } from "../files/lines.js";
import { Tracer } from "../trace/index.js";
import type { Source, TracedCommand } from "../trace/trace.js";
import type { LintContext } from "./context.js";
import type { Piece, ShellDocument } from "./document.js";
import { locateInScript } from "./messages.js";
import type { Report } from "./report.js";

export { commandsAt, type Fate, FATES, mayBeLost, type Place, type Step, type TracedCommand } from "../trace/trace.js";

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
