import { createVisit } from "./context.js";
import { Cause, type Outcome, type Scope, type Visit } from "../facts.js";
import { NONE } from "../lists.js";
import { createOutcome, link } from "./outcomes.js";
import { type State } from "./state.js";

/** A success and a failure that stand for statuses which are filled in later. */
type Placeholder = [Outcome, Outcome];

/** For each entry, the stages of `PIPESTATUS` that are read before any command has run. */
const stagesRead = new WeakMap<Visit, Map<number | undefined, Placeholder>>();

function createPlaceholder(entry: Visit): Placeholder {
  return [createOutcome(entry, 0), createOutcome(entry, Cause.opaque)];
}

function fill(placeholder: readonly Outcome[], statuses: readonly Outcome[]): void {
  for (const status of statuses) link(status, placeholder[status.failed ? 1 : 0] as Outcome);
}

/** Stands for the `$?` and `PIPESTATUS` that a body starts with. One that is never fed may be anything. */
export function createEntry(node: Visit["node"], state: State, scope: Scope): Visit {
  const entry = createVisit(node, state, scope, true);
  entry.previous = NONE;
  entry.results = createPlaceholder(entry);
  return entry;
}

export function startAt(entry: Visit, state: State): State {
  return state.withStatus(entry.results, [entry]);
}

/** Notes one way in which the body is entered. Call it once the body is analysed. */
export function feedEntry(entry: Visit, { status, pipelines }: State): void {
  fill(entry.results, status);
  stagesRead.get(entry)?.forEach((placeholder, index) => fill(placeholder, stageStatuses(index, pipelines)));
}

function stageAtEntry(entry: Visit, index: number | undefined): Placeholder {
  const stages = stagesRead.get(entry) ?? new Map<number | undefined, Placeholder>();
  const placeholder = stages.get(index) ?? createPlaceholder(entry);
  stagesRead.set(entry, stages.set(index, placeholder));
  return placeholder;
}

/** What `PIPESTATUS[index]` may be after these commands. */
export function stageStatuses(index: number | undefined, pipelines: readonly Visit[]): Outcome[] {
  return pipelines.flatMap((visit) => {
    if (visit.isEntry) return stageAtEntry(visit, index);
    if (visit.node.type !== "Pipeline") return visit.results;
    const stages = index === undefined ? visit.subshells : visit.subshells.slice(index, index + 1);
    return stages.flatMap(({ success, failure }) => [success, failure].filter((outcome) => outcome !== undefined));
  });
}
