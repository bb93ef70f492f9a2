import { isSilenced, programOf, stageVisits } from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Outcome, type Visit } from "../../flow/facts.js";
import { culpritOf, type Evidence, evidenceFor, hasCause, isNoticed } from "../../flow/queries/fate.js";
import { pipeStatusReadsOf, visitsNamed, visitsOfType } from "../../flow/queries/lookup.js";
import type { Node } from "../../syntax/tree.js";
import { createRule } from "../rule.js";
import { blame, describe, evidencePlace } from "../support/describe.js";
import { pipefailRepairs } from "../support/pipefail.js";
import { findNode, textOf } from "../support/tree.js";
import { unpacks, matters } from "./stakes.js";
import { mistypedHandler, doubleTheBar } from "./mistyped.js";

const MAX_LATER_STAGES = 32;

/** `{ work; echo $? >&3; } | tee log` */
function relaysStatus({ subshells }: Visit): boolean {
  const readsStatus = (node: Node): boolean => node.type === "Parameter" && node.name === "?";
  return subshells.slice(0, -1).some(({ node }) => node.type !== "Simple" && findNode(node, readsStatus));
}

/** A function that starts by reading PIPESTATUS gets the statuses of the pipeline before its call. */
function isReadByCallee(pipeline: Visit): boolean {
  const entries = pipeline.results.flatMap(({ targets }) => targets.filter(({ visit }) => visit.isEntry));
  return entries.some(({ uses }) => uses.some(({ node }) => node.type === "Parameter" && node.name !== "?"));
}

/** `(make | tee log; echo "${PIPESTATUS[0]}") || exit`: the status is printed where it had to be returned. */
function evidenceBehindPrint(pipeline: Visit, flow: Flow): Evidence | undefined {
  const print = pipeStatusReadsOf(flow, pipeline).find(({ purpose }) => purpose === "printed");
  const evidence = print && evidenceFor(print.reader.results, flow);
  return evidence?.kind === "tested" ? evidence : undefined;
}

/** `(work || fallback) | next` */
function handlesFailure(stage: Node): boolean {
  const last = stage.type === "Group" || stage.type === "Subshell" ? stage.body.at(-1) : undefined;
  return last?.type === "AndOr" && last.operators.at(-1)?.text === "||";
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
  return pipeline.subshells.slice(0, -1).find(({ node, failure }, at) => {
    if (!failure) return false;
    const isNearEnd = stages.length - at <= MAX_LATER_STAGES;
    if (
      evidence &&
      isNearEnd &&
      !handlesFailure(node) &&
      matters(failure, pipeline, stages.slice(at + 1), evidence, flow)
    )
      return true;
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
    mistyped: {
      message:
        "A single `|` makes a pipeline: {{last}} runs whether or not the command before it fails, and does not handle that.",
      advice: "Write `||`.",
      level: "error",
    },
    unpacked: {
      message:
        "The status of {{command}} is lost: this pipeline fails only if {{last}} happens to reject what it gets.",
      advice: "Turn on pipefail, or send the output to a file and check {{command}} by itself.",
    },
    masked: {
      message: "If {{command}} fails, this pipeline still succeeds: its status is that of {{last}}.",
      advice: "Turn on pipefail, or send the output to a file and check {{command}} by itself.",
    },
  },
  check({ flow, strict, report }) {
    // After `set +o pipefail` the author has chosen this.
    const declinedAt =
      visitsNamed(flow, "set", "unsetopt").find(({ node }) => /(\+\w*o|unsetopt) pipe_?fail/i.test(textOf(node, flow)))
        ?.node.start ?? Infinity;
    for (const visit of visitsOfType(flow, "Pipeline")) {
      const { node, settings } = visit;
      if (node.type !== "Pipeline") continue;
      const handler = mistypedHandler(visit, flow);
      if (handler) {
        const data = { last: describe(handler) };
        report({ node, messageId: "mistyped", data, repairs: [doubleTheBar(node, flow)], about: [node] });
      }
      if (settings.pipefail !== "off" || declinedAt < node.start) continue;
      const direct = evidenceFor(visit.results, flow);
      const evidence = direct ?? evidenceBehindPrint(visit, flow);
      const failure = evidence || strict ? maskedFailure(visit, evidence, strict, flow) : undefined;
      if (!failure || isReadByCallee(visit) || relaysStatus(visit)) continue;
      const last = stageVisits(visit, flow).at(-1) as Visit;
      report({
        node,
        messageId: unpacks(last) ? "unpacked" : "masked",
        data: { command: blame(failure), last: describe(last) },
        related: [evidencePlace(evidence, flow)],
        repairs: direct ? pipefailRepairs(visit, flow) : [],
        about: [node],
      });
    }
  },
});
