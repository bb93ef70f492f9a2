import { targetsOf } from "../../commands/index.js";
import type { Flow, Outcome, Visit } from "../../flow/facts.js";
import {
  factsAt,
  isSilenced,
  isTestVisit,
  onlyLooks,
  programOf,
  silencesOnlyErrors,
  visitNear,
} from "../../flow/queries/behaviour.js";
import { printsCount } from "../../flow/queries/emptiness.js";
import { failureOf } from "../../flow/queries/fate.js";
import { enclosing } from "../../flow/queries/tree.js";
import { outputOf } from "../../flow/wording.js";
import type { Command } from "../../syntax/tree.js";
import { describe } from "../describe.js";
import type { Candidate } from "../rule.js";

export type ProgramMessageId = "always" | "count" | "noOperands" | "expected" | "silenced";

/** A command that prints nothing, or whose output is thrown away, is there for its status: it is an assertion. */
function asserts(visit: Visit, flow: Flow): boolean {
  const { node } = visit;
  const stages = node.parent?.type === "Pipeline" ? node.parent.stages : [node as Command];
  const last = visitNear(visit, stages.at(-1), flow);
  if (programOf(last)?.role !== "question" || programOf(last)?.name === "read") return false;
  const isKept =
    outputOf(last?.node as Command) === "elsewhere" || enclosing(node, "CommandSubstitution") !== undefined;
  const isCaptured = visit.scope.frame.callers.some(({ scope }) => scope.subshell?.kind === "substitution");
  if (factsAt(last)?.inverts && factsAt(last)?.output !== "none" && outputOf(last?.node as Command) !== "discarded")
    return false;
  return factsAt(last)?.output === "none" || !(isKept || isCaptured);
}

function feedsCount(visit: Visit, flow: Flow): boolean {
  const stages = visit.node.parent?.type === "Pipeline" ? visit.node.parent.stages : [visit.node];
  return stages.some((stage) => {
    const later = stage.start >= visit.node.start ? visitNear(visit, stage, flow) : undefined;
    return later && printsCount(later);
  });
}

/** The command that lists what this one is to remove, where an empty list leaves it without operands. */
function listerFor(visit: Visit, flow: Flow): Visit | undefined {
  const program = programOf(visit);
  const facts = factsAt(visit);
  if (!program || facts?.purpose !== "cleanup") return undefined;
  const { node } = visit;
  const isFed = program.inner && facts.rejects === "empty" && node.parent?.type === "Pipeline";
  const [list, another] = facts.needsOperands ? targetsOf(program) : [];
  const part = list?.parts.length === 1 && !another ? list.parts[0] : undefined;
  const source = isFed ? node.parent : part?.type === "CommandSubstitution" ? part.body[0] : undefined;
  const lister = visitNear(visit, source?.type === "Pipeline" ? source.stages[0] : source, flow);
  const listed = factsAt(lister);
  // Files that are searched for are mostly the script's own; containers and processes come and go.
  return lister && onlyLooks(lister) && listed?.output !== "line" && listed?.reads.length === 0 ? lister : undefined;
}

/** A status that the catalogue calls benign, or one whose complaint the author has thrown away. */
export function expectedStatus(visit: Visit, flow: Flow): Omit<Candidate<ProgramMessageId>, "node"> | undefined {
  const remedy = { kind: "waive", visit, failure: failureOf(visit) as Outcome } as const;
  const command = describe(visit);
  const lister = visit.scope.trapped ? undefined : listerFor(visit, flow);
  if (lister) return { messageId: "noOperands", data: { command, lister: describe(lister) }, remedy };
  const known = factsAt(visit)?.benign;
  const benign = known?.rare && !isSilenced(visit) ? undefined : known;
  if ((!benign && !silencesOnlyErrors(visit)) || isTestVisit(visit) || asserts(visit, flow)) return undefined;
  // In the handler of an error or a signal, the run has failed already.
  if (visit.scope.trapped === "other") return undefined;
  // `read` meets the end of its input in a loop, where it is the condition.
  if (programOf(visit)?.name === "read" && !benign?.always && !benign?.isRoutine) return undefined;
  if (!benign) return { messageId: "silenced", data: { command }, remedy };
  const data = { command, when: benign.when, status: benign.statuses.slice(0, 2).join(" or ") };
  return { messageId: benign.always ? "always" : feedsCount(visit, flow) ? "count" : "expected", data, remedy };
}
