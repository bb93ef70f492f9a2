import type { Flow, Visit } from "../../flow/facts.js";
import { factsAt, programOf } from "../../flow/queries/behaviour.js";
import { visitsInside } from "../../flow/queries/onward.js";
import { soleParameter } from "../../flow/words.js";
import { describe } from "../../rules/describe.js";
import type { Node } from "../../syntax/tree.js";
import type { Signal } from "../case.js";

// Is the writer still writing when the reader leaves?

/** The command whose output a variable holds, where the stage only prints that variable. */
function originOf(producer: Visit, flow: Flow): Visit {
  const parameter =
    programOf(producer)?.role === "message" ? soleParameter(producer.invocation?.args.at(-1)) : undefined;
  // Without quotes it is one line, which the reader has to take whole.
  const assignment = parameter?.quoted
    ? flow.index.assignments.get(parameter.name)?.findLast(({ value }) => value)
    : undefined;
  const visit = assignment && flow.visitsOf.get(assignment.parent)?.[0];
  const printers = visit
    ? visitsInside(visit).filter(({ invocation }) => invocation && invocation.role !== "harmless")
    : [];
  return printers.findLast((each, at) => at === 0 || factsAt(each)?.output !== "input") ?? producer;
}

function printsInLoop({ callees, node }: Visit): boolean {
  const isLoop = (each: Node): boolean => each.type === "For" || each.type === "While";
  return isLoop(node) || callees.some(({ visits }) => visits.some((visit) => isLoop(visit.node)));
}

export const largeOutput: Signal = ({ kind, subject, flow }) => {
  if (!subject || !kind.startsWith("pipefail-sigpipe")) return undefined;
  const origin = originOf(subject, flow);
  const output = factsAt(origin)?.output;
  if (output === "endless") return `${describe(origin)} never stops writing by itself.`;
  const isLarge =
    (output === "unbounded" && factsAt(origin)?.printsMuch) ||
    (origin === subject && printsInLoop(origin) && !origin.callees.some(({ doesWork }) => doesWork));
  return isLarge ? `${describe(origin)} usually prints more than a pipe holds, or line by line.` : undefined;
};

export const tinyOutput: Signal = ({ kind, subject, flow }) => {
  const origin = subject && kind.startsWith("pipefail-sigpipe") ? originOf(subject, flow) : undefined;
  const output = origin?.invocation?.known ? factsAt(origin)?.output : undefined;
  const isTiny = output === "none" || output === "line" || output === "bounded";
  return origin && isTiny ? `${describe(origin)} has written its few lines before the reader can leave.` : undefined;
};
