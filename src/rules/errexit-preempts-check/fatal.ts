import type { Flow, Outcome, Visit } from "../../flow/facts.js";
import { failureOf, fatalAt } from "../../flow/queries/fate.js";

/** The command's failure, where that ends the script on the spot however the command is reached. */
export function fatalFailureOf(visit: Visit, flow: Flow): Outcome | undefined {
  const failure = visit.stops === "on" ? failureOf(visit) : undefined;
  const isAlways = failure && fatalAt(failure) && flow.visitsOf.get(visit.node)?.every(({ stops }) => stops === "on");
  return isAlways ? failure : undefined;
}
