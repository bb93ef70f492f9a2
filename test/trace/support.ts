import { LineIndex } from "../../src/files/lines.js";
import { locate } from "../../src/linter/messages.js";
import { Tracer } from "../../src/trace/index.js";
import { flowOf, type Options } from "../flow/support.js";

export function traceOf(text: string, options?: Options) {
  const lines = new LineIndex(text);
  const tracer = new Tracer();
  tracer.add(flowOf(text, options), {
    placeOf: (span) => locate(lines, span),
    textOf: ({ start, end }) => text.slice(start, end),
  });
  return tracer.commands;
}
