import { Cause, type Flow, type Outcome, type Subshell, type Visit } from "../flow/facts.js";
import { optionChanges } from "../flow/option-words.js";
import {
  dies,
  factsAt,
  isCleanup,
  isTestVisit,
  isTolerated,
  isWaived,
  isWork,
  programOf,
  visitNear,
} from "../flow/queries/behaviour.js";
import {
  culpritOf,
  type Evidence,
  evidenceFor,
  failureOf,
  hasCause,
  isHandled,
  isNoticed,
} from "../flow/queries/fate.js";
import { pipeStatusReadsOf, visitsNamed, visitsOfType } from "../flow/queries/lookup.js";
import { mentionsIn, operatorBefore } from "../flow/queries/tree.js";
import { isFatalName } from "../flow/wording.js";
import type { Pipeline, Span } from "../syntax/tree.js";
import { blame, describe, evidencePlace } from "./describe.js";
import { respell } from "./remedy.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "masked" | "unchecked" | "mistyped" | "unread";

const MAX_STAGES = 32;
const ADVICE = "Turn on pipefail, or send the output to a file and check {{command}} by itself.";

export default createRule<MessageId>({
  id: "pipe-masks-status",
  summary: "A pipeline hides the failure of a command that is not its last.",
  shellcheck: [2312],
  messages: {
    masked: {
      message: "If {{command}} fails, this pipeline still succeeds: its status is that of {{last}}.",
      advice: ADVICE,
      harm: "lost",
    },
    unchecked: {
      message:
        "The status of {{command}} is lost: this pipeline fails only if {{last}} happens to reject what it gets.",
      advice: ADVICE,
      harm: "lost",
    },
    mistyped: {
      message:
        "A single `|` makes a pipeline: {{last}} runs whether or not the command before it fails, and does not handle that.",
      advice: "Write `||`.",
      harm: "broken",
    },
    unread: {
      message: "{{last}} does not read this pipe, and the answer of {{command}} is lost: only the last one counts.",
      advice: "Join the two with `&&` or `||`.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    const declinedAt = visitsNamed(flow, "set", "unsetopt").find(turnsPipefailOff)?.node.start ?? Infinity;
    for (const pipeline of visitsOfType(flow, "Pipeline")) {
      const node = pipeline.node as Pipeline;
      const last = visitNear(pipeline, node.stages.at(-1), flow);
      const first = visitNear(pipeline, node.stages[0], flow);
      if (last && isHandler(last, pipeline)) {
        const remedy = { kind: "double-bar", pipeline: node } as const;
        report({ node, messageId: "mistyped", data: { last: describe(last) }, remedy, about: [node] });
      } else if (first && last && asksAlone(first) && asksAlone(last) && node.stages.length === 2) {
        const data = { command: describe(first), last: describe(last) };
        const remedy = respell(node.operators[0] as Span, "&&", "Ask for both");
        if (pipeline.settings.pipefail !== "on") report({ node, messageId: "unread", data, remedy, about: [node] });
      } else if (last && pipeline.settings.pipefail !== "on" && node.start < declinedAt && !isWaived(pipeline)) {
        maskedIn(pipeline, last, flow).forEach(report);
      }
    }
  },
});

/** A question that prints nothing and reads no input, so that a pipe on either side of it carries nothing. */
function asksAlone(visit: Visit): boolean {
  const facts = factsAt(visit);
  return isTestVisit(visit) || (programOf(visit)?.role === "question" && facts?.output === "none" && !facts.readsStdin);
}

function turnsPipefailOff({ invocation, scope }: Visit): boolean {
  const words = invocation?.args.map(({ literal }) => literal) ?? [];
  return optionChanges(invocation?.name ?? "", words, scope.dialect).pipefail === "off";
}

/** `command | die "failed"` and `command | true` lack a bar. `| exit 0` does what its author wanted. */
function isHandler(last: Visit, { settings, stops }: Visit): boolean {
  const name = last.invocation?.name ?? "";
  const isDie = dies(last) && isFatalName(name) && !/_or_/.test(name) && last.invocation?.args.length !== 0;
  const failsAnyway = settings.pipefail === "on" && stops === "on" && programOf(last)?.name === "true";
  return (
    isDie ||
    failsAnyway ||
    programOf(last)?.role === "fatal" ||
    (last.departure !== undefined && last.departure.code !== 0)
  );
}

/** `{ work; echo $? >&3; } | tee log`, or a function that starts by reading PIPESTATUS. */
function isRelayed({ subshells, results }: Visit): boolean {
  const relays = ({ node }: Subshell): boolean => node.type !== "Simple" && mentionsIn(node, "?") > 0;
  const readsStages = ({ visit, uses }: Outcome): boolean =>
    visit.isEntry && uses.some(({ node }) => node.type === "Parameter" && node.name !== "?");
  return subshells.slice(0, -1).some(relays) || results.some(({ targets }) => targets.some(readsStages));
}

/** Also `(make | tee log; echo "${PIPESTATUS[0]}") || exit`, which prints the status where it had to return it. */
function relianceOn(pipeline: Visit, flow: Flow): Evidence | undefined {
  const print = pipeStatusReadsOf(flow, pipeline).find(({ purpose }) => purpose === "printed");
  const behindPrint = print && evidenceFor(print.reader.results, flow);
  return behindPrint?.kind === "tested" ? behindPrint : evidenceFor(pipeline.results, flow);
}

/** `pipeline || echo ""` is one more way to write `|| true`. */
function fallsBackToNothing(pipeline: Visit, flow: Flow): boolean {
  const { parent } = pipeline.node;
  const fallback =
    parent?.type === "AndOr" && parent.operands.at(-2) === pipeline.node ? parent.operands.at(-1) : undefined;
  const echo =
    fallback && operatorBefore(fallback) === "||" ? programOf(visitNear(pipeline, fallback, flow)) : undefined;
  return echo?.role === "message" && echo.args.every(({ literal }) => literal === "");
}

function maskedIn(pipeline: Visit, last: Visit, flow: Flow): Candidate<MessageId>[] {
  const { node, subshells, settings } = pipeline;
  const stages = subshells.slice(-MAX_STAGES, -1);
  const facts = factsAt(last);
  // A question at the end says "no" to a failure, unless it is a filter that only drops some lines.
  if (last.callees.length > 0 && failureOf(last)?.cause === Cause.answer) return [];
  if (programOf(last)?.role === "question" && !(facts?.inverts && facts.output !== "none" && !pipeline.scope.guard))
    return [];
  if (stages.some(({ failure }) => failure && isNoticed(failure, "unknown")) || fallsBackToNothing(pipeline, flow))
    return [];
  const reliance = relianceOn(pipeline, flow);
  const isTested = isHandled(reliance);
  if (isTolerated(flow) && reliance?.kind !== "tested") return [];
  const isAtStake = (failure: Outcome | undefined): failure is Outcome => {
    if (!failure || isWork(failure)) return failure !== undefined;
    if (isTestVisit(culpritOf(failure)) || programOf(last)?.role === "question") return false;
    if (hasCause(failure, Cause.answer) || isCleanup(culpritOf(failure))) return isTested;
    return (
      reliance !== undefined && facts?.executesInput === true && (factsAt(culpritOf(failure))?.reads.length ?? 0) > 0
    );
  };
  const failures = stages.map(({ failure }) => failure).filter(isAtStake);
  if (failures.length === 0 || settings.pipefail === "unknown" || isRelayed(pipeline)) return [];
  const takesAnything = facts
    ? (/^(filter|early-reader|message)$/.test(last.invocation?.role ?? "") || facts.executesInput) && !facts.rejects
    : !isWork(subshells.at(-1)?.failure);
  return failures.map((failure) => ({
    node,
    messageId: takesAnything ? "masked" : "unchecked",
    data: { command: blame(failure), last: describe(last) },
    related: [evidencePlace(reliance, flow)],
    failure,
    reliance,
    remedy: evidenceFor(pipeline.results, flow) && { kind: "pipefail", pipeline },
    about: [node],
  }));
}
