import type { Text } from "@codemirror/state";
import type { Fate, Place, Step, TracedCommand } from "../../src/trace/trace.js";

export function rangeOf(doc: Text, { line, column, endLine, endColumn }: Place): { from: number; to: number } {
  const offset = (number: number, at: number): number => {
    const { from, to } = doc.line(Math.min(number, doc.lines));
    return Math.min(from + at - 1, to);
  };
  return { from: offset(line, column), to: offset(endLine, endColumn) };
}

/** A place on a path, under the number that both the code and the list show. */
export interface Stop {
  number: number;
  step: Pick<Step, "message"> & Place;
  /** The class that gives it its colour. */
  tone: Fate | "option";
  /** The stop that the status comes from. An option has none: it only explains. */
  from: Stop | undefined;
  /** Set on the first stop of one of several ways. */
  branch: Step | undefined;
}

export function stopsOf(command: TracedCommand): Stop[] {
  let { fate } = command;
  let from: Stop = {
    number: 1,
    step: { ...command, message: "the command fails" },
    tone: fate,
    from: undefined,
    branch: undefined,
  };
  const stops = [from];
  let fork: Stop | undefined;
  let branch: Step | undefined;
  for (const step of command.path) {
    if (step.kind === "branch") {
      from = fork ??= from;
      branch = step;
      fate = step.fate ?? fate;
      continue;
    }
    const explains = step.kind === "option" || step.kind === "ignored";
    const tone = explains ? "option" : fate;
    const stop: Stop = { number: stops.length + 1, step, tone, from: explains ? undefined : from, branch };
    stops.push(stop);
    branch = undefined;
    if (stop.from) from = stop;
  }
  return stops;
}
