import { isSerious, isSilenced, programOf, stageVisits } from "../flow/behaviour.js";
import { Cause, type Flow, type Outcome, type Visit } from "../flow/facts.js";
import { culpritOf, type Evidence, evidenceFor, hasCause, isNoticed } from "../flow/fate.js";
import { isGrep, stopsReadingEarly } from "../flow/invocation.js";
import { outputOf } from "../flow/wording.js";
import type { Command } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { blame, describe, evidencePlace } from "./support/describe.js";
import { pipefailRepairs } from "./support/pipefail.js";

/** Stages that take whatever comes and succeed, though they are more than text filters. */
const SINKS = /^(sh|bash|dash|zsh|tar|bsdtar|xargs|dd|cpio|logger|perl|python3?|psql|mysql|ssh)$/;
/** Stages that keep the data or run it. */
const KEEPS_DATA = /^(tee|sh|bash|dash|zsh|tar|gzip|pigz|bzip2|xz|zstd|dd)$/;

function passesAnything(stage: Visit, hasLaterStage: boolean): boolean {
  const program = programOf(stage);
  if (stage.callees.length > 0) return stage.callees.every((frame) => !frame.doesWork && frame.exits.length === 0);
  if (!program) return false;
  if (isGrep(program)) return hasLaterStage;
  return /^(filter|early-reader|message)$/.test(program.role) || SINKS.test(program.name ?? "");
}

/** `if a | b`, `a | b || die` and `$?`, as opposed to one more link in an `&&` chain. */
function isPlainlyTested(pipeline: Visit, evidence: Evidence | undefined): boolean {
  if (evidence?.kind !== "tested") return false;
  const own = evidence.visit === pipeline || (evidence.visit.node.type === "Simple" && !evidence.visit.invocation);
  const isLink =
    evidence.node.parent?.type === "AndOr" && evidence.node.parent.operators.every(({ text }) => text === "&&");
  return (own || evidence.visit.node.type === "Not") && !isLink;
}

function isCaptured(pipeline: Visit, last: Visit): boolean {
  return pipeline.scope.subshell?.kind === "substitution" && outputOf(last.node as Command) === "inherited";
}

function matters(failure: Outcome, pipeline: Visit, later: Visit[], evidence: Evidence | undefined): boolean {
  const last = later.at(-1) as Visit;
  const programs = later.map(programOf);
  if (!evidence || !later.every((stage) => passesAnything(stage, stage !== last))) return false;
  if (isPlainlyTested(pipeline, evidence)) {
    const canAnswer = programs.some(
      (program) => !program || /^(awk|gawk|jq|yq|perl|python3?|xargs)$/.test(program.name ?? ""),
    );
    const asks = hasCause(failure, Cause.answer) && !canAnswer;
    if (asks || (hasCause(failure, Cause.work) && !canAnswer)) return true;
  }
  if (!isSerious(failure) || programs.some((program) => program && stopsReadingEarly(program))) return false;
  if (programs.some((program) => KEEPS_DATA.test(program?.name ?? ""))) return true;
  // What is left is text processing: it counts when its output is the product, not a value to look at.
  const feedsValue = isCaptured(pipeline, last) || pipeline.scope.frame.callers.some(({ scope }) => scope.subshell);
  return !feedsValue && !programs.some(isGrep) && pipeline.scope.subshell?.kind !== "process";
}

function maskedFailure(
  pipeline: Visit,
  evidence: Evidence | undefined,
  strict: boolean,
  flow: Flow,
): Outcome | undefined {
  const stages = stageVisits(pipeline, flow);
  if (!stages.every((stage) => stage !== undefined)) return undefined;
  if (pipeline.subshells.slice(0, -1).some(({ failure }) => failure && isNoticed(failure))) return undefined;
  return pipeline.subshells.slice(0, -1).find(({ failure }, at) => {
    if (!failure) return false;
    if (matters(failure, pipeline, stages.slice(at + 1), evidence)) return true;
    const waived = pipeline.results.some(({ uses }) => uses.some(({ kind }) => kind === "waived"));
    const asks = programOf(stages.at(-1))?.role === "question";
    return strict && !waived && !asks && hasCause(failure, Cause.work) && !isSilenced(culpritOf(failure));
  })?.failure;
}

export default createRule({
  id: "pipe-masks-status",
  summary: "A pipeline hides the failure of a command that is not its last.",
  preset: "recommended",
  level: "warn",
  shellcheck: [2312],
  messages: {
    masked: {
      message: "If {{command}} fails, this pipeline still succeeds: its status is that of {{last}}.",
      advice: "Turn on pipefail, or send the output to a file and check {{command}} by itself.",
    },
  },
  check({ flow, strict, report }) {
    for (const visit of flow.visits) {
      const { node, settings } = visit;
      // After `set +o pipefail` the author has chosen this.
      if (node.type !== "Pipeline" || settings.pipefail !== "off" || settings.setAt.pipefail) continue;
      const evidence = evidenceFor(visit.results, flow);
      const failure = evidence || strict ? maskedFailure(visit, evidence, strict, flow) : undefined;
      if (!failure) continue;
      report({
        node,
        messageId: "masked",
        data: { command: blame(failure), last: describe(stageVisits(visit, flow).at(-1) as Visit) },
        related: [evidencePlace(evidence, flow)],
        repairs: pipefailRepairs(visit, flow),
        about: [node],
      });
    }
  },
});
