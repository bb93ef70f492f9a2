import { programOf, stageVisits } from "../../flow/queries/behaviour.js";
import { isSilenced } from "../../flow/queries/behaviour.js";
import { DIALECT_TRAITS } from "../../flow/dialects.js";
import { Cause, type Flow, type Visit } from "../../flow/facts.js";
import { hasCause } from "../../flow/queries/fate.js";
import { stopsReadingEarly } from "../../commands/invocation.js";
import { pipeStatusReadsOf } from "../../flow/queries/lookup.js";
import { memoised } from "../../flow/memoised.js";
import { scriptOf } from "../../flow/script-index.js";
import type { Node } from "../../syntax/tree.js";
import type { Edit, Repair } from "../finding.js";
import { fix, hasHereDocument, insert, insertBefore, repair, wrap } from "./edits.js";

/** Programs outside the filter role that still read all their input. */
const READS_ALL = /^(tar|sh|bash|xargs|logger|cpio|psql|mysql|gpg)$/;

/** Whether pipefail changes this pipeline's status only when work in it fails. */
function toleratesPipefail(pipeline: Visit, flow: Flow): boolean {
  return stageVisits(pipeline, flow).every((stage, at, stages) => {
    const program = programOf(stage);
    const drains =
      program && !stopsReadingEarly(program) && (program.role === "filter" || READS_ALL.test(program.name ?? ""));
    if (!stage || (at > 0 && !drains)) return false;
    if (at === stages.length - 1) return true;
    const mayFailInGoodRun = program?.role === "filter" ? Cause.answer : Cause.answer | Cause.chore | Cause.opaque;
    return !isSilenced(stage) && !hasCause(pipeline.subshells[at]?.failure, mayFailInGoodRun);
  });
}

/** Whether pipefail can be turned on for the whole file. Code that was not seen may hold any pipeline. */
export const fileToleratesPipefail = memoised((flow: Flow): boolean => {
  const tolerates = (visit: Visit): boolean => {
    if (visit.callees.some(({ local }) => !local)) return false;
    // Code that captures a value often deals with an empty one afterwards.
    return (
      visit.node.type !== "Pipeline" ||
      (visit.scope.subshell?.kind !== "substitution" && toleratesPipefail(visit, flow))
    );
  };
  return !flow.hasHiddenCode && !flow.isLibrary && flow.visits.every(tolerates);
});

/** Adds an option to the `set` that a script starts with, or a new `set` at its top. */
export function enableOption(flags: string, near: Node, flow: Flow): Edit | undefined {
  const [first] = scriptOf(near).body;
  const isPlainSet =
    first?.type === "Simple" &&
    first.redirects.length === 0 &&
    /^set( -[a-np-zA-Z]+| -[a-zA-Z]*o \w+)+$/.test(first.words.map(({ literal }) => literal ?? "?").join(" "));
  return isPlainSet ? insert(first.end, ` ${flags}`) : insertBefore(first, `set ${flags}`, flow);
}

export function pipefailRepairs(pipeline: Visit, flow: Flow): (Repair | undefined)[] {
  const { node, scope } = pipeline;
  const traits = DIALECT_TRAITS[scope.dialect];
  const description = "Turn on pipefail";
  if (!traits.hasPipefail) {
    return scriptOf(node) === flow.script ? [{ description, safe: false, edits: [], needsHostPipefail: true }] : [];
  }
  const everywhere = repair(description, fileToleratesPipefail(flow), enableOption("-o pipefail", node, flow));
  if (everywhere?.safe || !toleratesPipefail(pipeline, flow) || hasHereDocument(node)) return [everywhere];
  // The parentheses would hide the pipeline from a later PIPESTATUS.
  if (pipeStatusReadsOf(flow, pipeline).length > 0) return [everywhere];
  const opening = flow.script.text[node.start - 1] === "(" ? " (" : "(";
  return [fix("Turn on pipefail for this pipeline", wrap(node, `${opening}set -o pipefail; `, ")")), everywhere];
}
