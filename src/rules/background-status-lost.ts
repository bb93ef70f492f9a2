import { isLikely, isSerious, isTask, isTestFile, visitsBelow } from "../flow/queries/behaviour.js";
import type { Flow, Outcome, Wait } from "../flow/facts.js";
import { culpritOf, evidenceFor } from "../flow/queries/fate.js";
import { commandLine } from "../commands/invocation.js";
import { memoised } from "../flow/memoised.js";
import type { Word } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { blame, evidencePlace, place } from "./support/describe.js";
import { enclosingLoop, textOf } from "./support/tree.js";

const DAEMON =
  /serve|daemon|\bstart\b|watch|listen|forward|proxy|tunnel|agent|xvfb|\bdev\b|^\S*[a-z]{3}d( |$)|nginx|foreground/i;

function isFiniteWork(failure: Outcome | undefined): failure is Outcome {
  const invocation = isSerious(failure) && isLikely(failure) ? culpritOf(failure).invocation : undefined;
  return invocation !== undefined && !DAEMON.test(commandLine(invocation).replace(/build|load|upload|download/g, ""));
}

function namesSeveral(args: readonly Word[], flow: Flow): boolean {
  if (args.some(({ literal }) => literal?.startsWith("-"))) return false;
  return args.length > 1 || args.some((word) => /\[[@*]\]|jobs -\w*p|^\$\{?\w*(pids|PIDS)\b/.test(textOf(word, flow)));
}

/** A script that kills its jobs from a trap is supervising them, not waiting for results. */
const supervises = memoised((flow: Flow): boolean => {
  return flow.traps.some(({ handler, signals }) => {
    const visits = handler ? visitsBelow(handler) : [];
    return (
      signals.some((signal) => signal !== "EXIT" && signal !== "ERR") &&
      visits.some(({ invocation }) => invocation?.name === "kill")
    );
  });
});

function lostJob({ visit, jobs }: Wait, flow: Flow): Outcome | undefined {
  const args = visit.invocation?.args ?? [];
  if (args.length === 0) return jobs.map(({ failure }) => failure).find(isFiniteWork);
  const startsMany = jobs.length > 1 || jobs.some(({ node }) => enclosingLoop(node));
  return startsMany && namesSeveral(args, flow) ? jobs.map(({ failure }) => failure).find(isFiniteWork) : undefined;
}

export default createRule({
  id: "background-status-lost",
  summary: "`wait` does not report the failure of a background job.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    bare: {
      message: "If {{command}} fails in the background, this still succeeds: `wait` without arguments returns 0.",
      advice: 'Save each `$!`, and `wait "$pid"` for each job in turn.',
    },
    several: {
      message:
        "If {{command}} fails in the background, this may still succeed: `wait` returns the status of its last argument only.",
      advice: '`wait "$pid"` for each job in turn.',
    },
  },
  check({ flow, strict, report }) {
    for (const wait of flow.waits) {
      const { visit } = wait;
      const failure = lostJob(wait, flow);
      // A test looks at what its jobs did, not at how they ended.
      if (!failure || supervises(flow) || (!strict && isTestFile(flow))) continue;
      const evidence = evidenceFor(visit.results, flow);
      if (!strict && (!evidence || (evidence.kind === "result" && !isTask(flow)))) continue;
      report({
        node: visit.node,
        messageId: visit.invocation?.args.length === 0 ? "bare" : "several",
        data: { command: blame(failure) },
        related: [place(failure.visit.node, "the job starts here", flow), evidencePlace(evidence, flow)],
        about: [visit.node],
      });
    }
  },
});
