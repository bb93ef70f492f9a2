import type { Flow, Outcome, Visit } from "../flow/facts.js";
import { factsAt, isHelperOutOfSight, isWaived, isWork, visitNear, visitsBelow } from "../flow/queries/behaviour.js";
import { evidenceFor, failureOf, rootsOf } from "../flow/queries/fate.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { visitsBefore } from "../flow/queries/onward.js";
import { enclosingLoop, findNode, previousStatement, soleAssignment, textOf } from "../flow/queries/tree.js";
import { isNoOp, soleParameter } from "../flow/words.js";
import type { Background, Node, Word, WordPart } from "../syntax/tree.js";
import { blame, describe, evidencePlace, place } from "./describe.js";
import { respell } from "./remedy.js";
import { type Candidate, createRule } from "./rule.js";

const STARTS_JOB = /spawn|start|launch|job|background/i;

export default createRule({
  id: "background-status-lost",
  summary: "Nothing takes the status of a background job.",
  shellcheck: [],
  messages: {
    bare: {
      message: "If {{command}} fails in the background, this still succeeds: `wait` without arguments returns 0.",
      advice: 'Save each `$!`, and `wait "$pid"` for each job in turn.',
      harm: "lost",
    },
    several: {
      message:
        "If {{command}} fails in the background, this may still succeed: `wait` returns the status of its last argument only.",
      advice: '`wait "$pid"` for each job in turn.',
      harm: "lost",
    },
    foreground: {
      message: "This `$!` is not {{command}}, which ran in the foreground: waiting for it cannot give that status.",
      advice: "Take `$?` in its place, or start the command with `&`.",
      harm: "broken",
    },
    unawaited: {
      message: "If {{command}} fails, the {{unit}} can still succeed: nothing waits for this background job.",
      advice: 'Run it in the foreground, or save `$!` and `wait "$pid"`.',
      harm: "lost",
    },
  },
  check({ flow, report }) {
    for (const { visit, jobs } of flow.waits) {
      const args = visit.invocation?.args ?? [];
      const startsMany = jobs.length > 1 || jobs.some(({ node }) => enclosingLoop(node));
      if (isWaived(visit) || (args.length > 0 && !(startsMany && namesSeveral(args)))) continue;
      const reliance = evidenceFor(visit.results, flow);
      // `wait "$a" "$b"` is not about a server that was started long before.
      const namesEach = args.length > 1 && args.every((word) => soleParameter(word) && !soleParameter(word)?.index);
      const awaited = namesEach ? jobs.toSorted((a, b) => a.node.start - b.node.start).slice(-args.length) : jobs;
      for (const failure of awaited.map((job) => job.failure).filter(isFiniteWork)) {
        report({
          node: visit.node,
          messageId: args.length === 0 ? "bare" : "several",
          data: { command: blame(failure) },
          related: [place(failure.visit.node, "the job starts here", flow), evidencePlace(reliance, flow)],
          failure,
          reliance,
          remedy: { kind: "wait-for-each", wait: visit },
          about: [visit.node],
        });
      }
    }
    for (const visit of visitsOfType(flow, "Simple", "Declaration")) report(idOfNoJob(visit, flow));
    if (flow.setup.kind !== "task" || flow.waits.length > 0) return;
    for (const { node, subshells, scope } of visitsOfType(flow, "Background")) {
      const failure = subshells[0]?.failure;
      if (!isFiniteWork(failure) || scope.frame !== flow.main || findNode(flow.script, isJobId)) continue;
      const reliance = { kind: "result", node: flow.script, visit: failure.visit } as const;
      const remedy = { kind: "run-in-foreground", job: node as Background } as const;
      report({
        node,
        messageId: "unawaited",
        data: { command: blame(failure) },
        failure,
        reliance,
        remedy,
        about: [node],
      });
    }
  },
});

/** `work; pid=$!`, in a body that has started no job. */
function idOfNoJob(visit: Visit, flow: Flow): Candidate<"foreground"> | undefined {
  const [id] = soleAssignment(visit.node)?.value?.parts ?? [];
  const work = id && isJobId(id) ? visitNear(visit, previousStatement(visit.node), flow) : undefined;
  const failure = work && /^(Simple|Pipeline)$/.test(work.node.type) && work.callees.length === 0 && failureOf(work);
  if (!id || !work || !failure) return undefined;
  // An unknown helper, or text for `eval`, may start one.
  const isJob = ({ node }: Visit): boolean => node.type === "Background";
  const mayStartOne = (each: Visit): boolean =>
    isJob(each) ||
    (isHelperOutOfSight(each) && STARTS_JOB.test(textOf(each.node, flow))) ||
    each.callees.flatMap(visitsBelow).some(isJob);
  if (/(?<![>&|])&(?![>&])|[<>]\(/.test(textOf(work.node, flow))) return undefined;
  if (isHelperOutOfSight(work) || visitsBefore(visit, 12).some(mayStartOne)) return undefined;
  const semicolon = /^[ \t]*;/.exec(textOf({ start: work.node.end, end: visit.node.start }, flow))?.[0] ?? "";
  const job = { start: work.node.end, end: work.node.end + semicolon.length };
  return {
    node: id,
    messageId: "foreground",
    data: { command: describe(work) },
    related: [place(work.node, "this has no `&`", flow)],
    subject: work,
    remedy: respell(job, " &", "Start it in the background"),
    about: [visit.node],
  };
}

/** A server has no result to wait for. */
function isFiniteWork(failure: Outcome | undefined): failure is Outcome {
  if (!isWork(failure) || failure.visit.callees.some(({ visits }) => visits.some(isEndlessLoop))) return false;
  return !rootsOf(failure).some((root) => factsAt(root)?.serves);
}

function isEndlessLoop({ node }: Visit): boolean {
  return node.type === "While" && !node.until && node.condition.every(isNoOp);
}

function isJobId(node: Node): boolean {
  return node.type === "Parameter" && node.name === "!";
}

function namesSeveral(args: readonly Word[]): boolean {
  const isList = (part: WordPart): boolean =>
    part.type === "Parameter"
      ? part.index
        ? part.index.type === "Word" && /^[@*]$/.test(part.index.literal ?? "")
        : /pids$/i.test(part.name)
      : part.type === "CommandSubstitution";
  const hasFlags = args.some(({ literal }) => literal?.startsWith("-"));
  return !hasFlags && (args.length > 1 || args.some(({ parts }) => parts.some(isList)));
}
