import { isLightHelper, isSerious, isSilenced, isTask, isVerifier, programOf, stageVisits } from "../flow/behaviour.js";
import { Cause, type Flow, type Outcome, type Visit } from "../flow/facts.js";
import { culpritOf, type Evidence, evidenceFor, hasCause, isNoticed } from "../flow/fate.js";
import { commandLine, isGrep, stopsReadingEarly } from "../flow/invocation.js";
import { pipeStatusReadsOf, visitsNamed, visitsOfType } from "../flow/lookup.js";
import { outputOf } from "../flow/wording.js";
import type { Command, Node } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { blame, describe, evidencePlace } from "./support/describe.js";
import { pipefailRepairs } from "./support/pipefail.js";
import { findNode, textOf } from "./support/tree.js";

const MAX_LATER_STAGES = 32;

/** Stages that take whatever comes and succeed, though they are more than text filters. */
const SINKS = /^(sh|bash|dash|zsh|tar|bsdtar|xargs|dd|cpio|logger|perl|python3?|psql|mysql|ssh)$/;
/** Helpers that are not seen, but whose names say that they only dress up the output. */
const DECORATES = /indent|prefix|colou?r|pretty|(^|[_-])log([_-]|$)/;
/** Stages that keep the data or run it. */
const KEEPS_DATA = /^(tee|sh|bash|dash|zsh|tar|gzip|pigz|bzip2|xz|zstd|dd)$/;

/** Stages that reject most broken input by themselves. */
const UNPACKS =
  /^((bsd)?tar (\S+ )*(-?[a-zA-Z§]*[xt]|--extract)|gunzip|zcat|unxz|xzcat|bunzip2|bzcat|(gzip|xz|bzip2|zstd) -\w*d|cpio)/;

function passesAnything(stage: Visit, hasLaterStage: boolean): boolean {
  const program = programOf(stage);
  if (stage.callees.length > 0) return stage.callees.every(isLightHelper);
  if (!program) return stage.node.type !== "Simple" && stage.results.every(({ cause }) => (cause & ~Cause.chore) === 0);
  if (isGrep(program)) return hasLaterStage;
  return (
    /^(filter|early-reader|message)$/.test(program.role) ||
    SINKS.test(program.name ?? "") ||
    (!program.known && DECORATES.test(program.name ?? ""))
  );
}

/** `if a | b`, `a | b || die` and `$?`, as opposed to one more link in an `&&` chain. */
function isPlainlyTested(pipeline: Visit, evidence: Evidence | undefined): boolean {
  if (evidence?.kind !== "tested") return false;
  const own = evidence.visit.scope.frame === pipeline.scope.frame && !evidence.visit.invocation;
  const isLink =
    evidence.node.parent?.type === "AndOr" && evidence.node.parent.operators.every(({ text }) => text === "&&");
  return own && !isLink;
}

function isCaptured(pipeline: Visit, last: Visit): boolean {
  return pipeline.scope.subshell?.kind === "substitution" && outputOf(last.node as Command) === "inherited";
}

function matters(
  failure: Outcome,
  pipeline: Visit,
  later: Visit[],
  evidence: Evidence | undefined,
  flow: Flow,
): boolean {
  const last = later.at(-1) as Visit;
  const programs = later.map(programOf);
  if (!evidence || !later.every((stage) => passesAnything(stage, stage !== last))) return false;
  if (isPlainlyTested(pipeline, evidence)) {
    const canAnswer = programs.some(
      (program) => !program || /^(awk|gawk|jq|yq|perl|python3?|xargs|wc)$/.test(program.name ?? ""),
    );
    const asks = hasCause(failure, Cause.answer) && !canAnswer && !evidence.isLink;
    if (asks || (hasCause(failure, Cause.work) && !canAnswer)) return true;
  }
  if (!isSerious(failure) || programs.some((program) => program && stopsReadingEarly(program))) return false;
  if (programs.some((program) => KEEPS_DATA.test(program?.name ?? ""))) return true;
  // What is left is text processing: it counts when its output is the product, not a value to look at.
  const feedsValue = isCaptured(pipeline, last) || pipeline.scope.frame.callers.some(({ scope }) => scope.subshell);
  const isDisplay = evidence.kind === "result" && !isTask(flow) && outputOf(last.node as Command) === "inherited";
  if (feedsValue || programs.some(isGrep) || pipeline.scope.subshell?.kind === "process") return false;
  return !isDisplay || isVerifier(culpritOf(failure));
}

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
    const isNearEnd = stages.length - at <= MAX_LATER_STAGES;
    if (isNearEnd && matters(failure, pipeline, stages.slice(at + 1), evidence, flow)) return true;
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
      if (node.type !== "Pipeline" || settings.pipefail !== "off" || declinedAt < node.start) continue;
      const direct = evidenceFor(visit.results, flow);
      const evidence = direct ?? evidenceBehindPrint(visit, flow);
      const failure = evidence || strict ? maskedFailure(visit, evidence, strict, flow) : undefined;
      if (!failure || isReadByCallee(visit) || relaysStatus(visit)) continue;
      const last = stageVisits(visit, flow).at(-1) as Visit;
      const program = programOf(last);
      report({
        node,
        messageId: program && UNPACKS.test(commandLine(program)) ? "unpacked" : "masked",
        data: { command: blame(failure), last: describe(last) },
        related: [evidencePlace(evidence, flow)],
        repairs: direct ? pipefailRepairs(visit, flow) : [],
        about: [node],
      });
    }
  },
});
