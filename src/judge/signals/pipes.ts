import type { Flow, Visit } from "../../flow/facts.js";
import { sketch } from "../../commands/index.js";
import { isLogName, outputOf } from "../../flow/wording.js";
import { factsAt, isCaptured, programOf, stageVisits, visitNear } from "../../flow/queries/behaviour.js";
import { visitsInside } from "../../flow/queries/onward.js";
import { contains } from "../../flow/queries/tree.js";
import { soleParameter } from "../../flow/words.js";
import { describe } from "../../rules/describe.js";
import type { Command, Node } from "../../syntax/tree.js";
import type { Case, Signal } from "../case.js";
import { searchesLog } from "./stakes.js";

// What is the pipeline for, and is the writer still writing when the reader leaves?

/** The stages of the candidate's pipeline, and the place of the subject among them. */
function stagesOf({ candidate: { node }, subject, flow }: Case): { stages: (Visit | undefined)[]; at: number } {
  const pipeline = subject && node.type === "Pipeline" ? visitNear(subject, node, flow) : undefined;
  const stages = pipeline ? stageVisits(pipeline, flow) : [];
  return { stages, at: stages.findIndex((stage) => stage && subject && contains(stage.node, subject.node)) };
}

/** A stage that leaves the text on the terminal or in a log, perhaps indented or cut short. */
function onlyDisplays(stage: Visit | undefined): boolean {
  const facts = factsAt(stage);
  if (!stage?.invocation || outputOf(stage.node as Command) === "elsewhere") return false;
  if (!facts || !stage.invocation.known)
    return /indent|prefix|colou?r|pretty|format|log|output/i.test(stage.invocation.name ?? "");
  const keepsLog = facts.writes.length > 0 && facts.writes.every((word) => isLogName(sketch(word)) || !word.literal);
  return stage.invocation.role === "filter" && facts.output === "input" && (keepsLog || facts.writes.length === 0);
}

export const pipedToLog: Signal = (trial) => {
  const { stages, at } = stagesOf(trial);
  const { subject } = trial;
  if (!subject || at !== 0 || isCaptured(subject) || subject.scope.frame.callers.some(isCaptured)) return undefined;
  if (searchesLog(trial)) return undefined;
  const isWork = !/^(lookup|diagnostic|transform)$/.test(factsAt(subject)?.purpose ?? "");
  return isWork && factsAt(subject)?.hides?.kind !== "http-error" && stages.slice(1).every(onlyDisplays)
    ? `The rest of the pipeline only shows or logs what ${describe(subject)} prints.`
    : undefined;
};

export const pagedForReader: Signal = (trial) => {
  const last = stagesOf(trial).stages.at(-1);
  const isPager = last && factsAt(last)?.showsFile && factsAt(last)?.purpose === "diagnostic";
  return isPager ? `${describe(last)} shows the output to a person, who will see the failure.` : undefined;
};

export const lastStageDecides: Signal = (trial) => {
  const last = stagesOf(trial).stages.at(-1);
  if (!last || trial.candidate.reliance?.kind !== "tested") return undefined;
  const leavesOnPurpose = visitsInside(last).some(({ departure }) => departure?.code);
  return leavesOnPurpose || (factsAt(last)?.benign && !factsAt(last)?.inverts)
    ? `The check may be meant for ${describe(last)}, which fails on purpose.`
    : undefined;
};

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

/** `shuffle <list | head -n "$count"` is written for a list that is longer than the count. */
function takesSample(trial: Case): boolean {
  const { stages } = stagesOf(trial);
  const reader = programOf(stages.find((stage) => programOf(stage)?.role === "early-reader"));
  const count = reader?.args.map(sketch).join(" ") ?? "";
  return /§|\d{3}/.test(count) && !/-c/.test(count) && stages.length > 2 && (factsAt(stages[0])?.reads.length ?? 0) > 0;
}

export const largeOutput: Signal = (trial) => {
  const { kind, subject, flow } = trial;
  if (!subject || !kind.startsWith("pipefail-sigpipe")) return undefined;
  if (takesSample(trial)) return "The reader takes a part of a list that is expected to be longer.";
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
