import { lintText } from "../linter/lint-text.js";
import { traced, type TracedCommand } from "../linter/trace.js";
import type { Check } from "./check.js";

const traces = new WeakMap<Check, Promise<TracedCommand[]>>();

/** Most versions of a document are never asked about, so each is traced on the first request. */
export function fatesOf(check: Check): Promise<TracedCommand[]> {
  let commands = traces.get(check);
  if (!commands) traces.set(check, (commands = trace(check)));
  return commands;
}

async function trace({ lines, path, context, report }: Check): Promise<TracedCommand[]> {
  if (!report.checked || report.failure) return [];
  return (await traced(context, (tracing) => lintText(lines.text, path, tracing))).commands;
}
