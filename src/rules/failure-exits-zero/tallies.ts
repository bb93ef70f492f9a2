import type { Flow, VariableRead, Visit } from "../../flow/facts.js";
import { isMessage, isTestVisit, isWrite, leavesWithFailure, visitNear } from "../../flow/queries/behaviour.js";
import { findUse } from "../../flow/queries/fate.js";
import { variableReadsNamed } from "../../flow/queries/lookup.js";
import { visitsAfter, visitsOfBranches } from "../../flow/queries/onward.js";
import { possibleValues, type Value } from "../../flow/values.js";
import { place, quote } from "../describe.js";
import type { Remedy } from "../remedy.js";
import type { Candidate } from "../rule.js";

// Failures are counted, and the count decides nothing.

const TALLY_NAME = /fail|errors?(_?count|_?found)?$/i;
const MAX_VISITS = 40;

function recordsFailure({ kind, mayBeZero, visit }: Value): boolean {
  const isRaised = kind === "count" || (kind === "constant" && !mayBeZero);
  return isRaised && (visit?.handling ?? visit?.announced) !== undefined;
}

function isShown(visit: Visit): boolean {
  return isMessage(visit) && !isWrite(visit) && !visit.scope.subshell;
}

/** A message, or a test that only chooses between messages. */
function onlyInforms({ reader }: VariableRead): boolean {
  if (!isTestVisit(reader)) return isShown(reader);
  const branches = visitsOfBranches(reader, [true, false], MAX_VISITS);
  const failures = reader.results.filter(({ failed }) => failed);
  return branches.length > 0 && branches.every(isShown) && !findUse(failures, "result", "errexit", "unknown", "read");
}

/** Another variable may carry the same news to the end. */
function mayFailAfter(summary: Visit): boolean {
  return [summary, ...summary.scope.frame.callers]
    .flatMap((visit) => visitsAfter(visit, MAX_VISITS))
    .some((visit) => leavesWithFailure(visit) || (isTestVisit(visit) && !visit.scope.guard));
}

function verdictAtEnd(name: string, summary: Visit, flow: Flow): Remedy | undefined {
  const last = visitNear(summary, flow.script.body.at(-1), flow);
  const command = `[ "\${${name}:-0}" -eq 0 ]`;
  return last && !last.departure
    ? { kind: "add-after", visit: last, command, description: "End with the count's verdict" }
    : undefined;
}

export function unusedTally(name: string, flow: Flow): Candidate<"onlyCounted"> | undefined {
  if (!TALLY_NAME.test(name) || flow.hasHiddenCode || flow.isLibrary) return undefined;
  const reads = variableReadsNamed(flow, name);
  const values = reads.flatMap(({ value }) => possibleValues(value));
  const record = values.find(recordsFailure);
  const increments = new Set(values.filter(({ kind }) => kind === "count").map(({ visit }) => visit));
  const uses = reads.filter(({ reader }) => !increments.has(reader));
  const summary = uses.at(-1)?.reader;
  if (!record || !summary || !uses.every(onlyInforms) || mayFailAfter(summary)) return undefined;
  return {
    node: summary.node,
    messageId: "onlyCounted",
    data: { name: quote(name) },
    related: [place(record.node, "a failure is recorded here", flow)],
    failure: record.visit?.handling?.failures[0],
    remedy: verdictAtEnd(name, summary, flow),
    about: [summary.node],
  };
}
