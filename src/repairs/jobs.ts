import type { Flow, Visit } from "../flow/facts.js";
import {
  contains,
  enclosingLoop,
  isStatement,
  nextStatement,
  positionOf,
  statementOf,
  textOf,
} from "../flow/queries/tree.js";
import { findUse } from "../flow/queries/fate.js";
import { soleParameter } from "../flow/words.js";
import type { Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Node, Word } from "../syntax/tree.js";
import { type Repairs, replace, suggestion } from "./edits.js";
import { insertAfter, insertBefore, separatorAt } from "./layout.js";
import { declare, freshName, hasBashSyntax, leaveKeyword } from "./names.js";

// Repairs for background jobs. They leave at the first failure while other jobs run, so none is a fix.

const DESCRIPTION = "Wait for each job in turn";

function waitInLoop(wait: Visit, list: string, flow: Flow): string {
  const job = freshName(flow, ["pid", "job_pid"]);
  const loop = (handler: string): string => `for ${job} in ${list}; do wait "$${job}"${handler}; done`;
  if (!wait.scope.guard && !findUse(wait.results, "read"))
    return loop(wait.stops === "on" ? "" : ` || ${leaveKeyword(wait, flow)}`);
  // The author's own check is to get the failure.
  const status = freshName(flow);
  return `{ ${status}=0; ${loop(` || ${status}=$?`)}; [ "$${status}" -eq 0 ]; }`;
}

function recordJobs(wait: Visit, flow: Flow): Repair | undefined {
  const jobs = flow.waits.find(({ visit }) => visit === wait)?.jobs ?? [];
  const starts = [...new Set(jobs.map(({ owner }): Node => owner.node))].sort((a, b) => a.start - b.start);
  const [first] = starts;
  const opening = first && positionOf(statementOf(wait.node) ?? wait.node)?.list.find((each) => contains(each, first));
  if (!opening || jobs.some(({ owner }) => owner.scope.frame !== wait.scope.frame)) return undefined;
  const name = freshName(flow, ["pids", "job_pids"]);
  const isArray = hasBashSyntax(wait, flow);
  return suggestion(
    DESCRIPTION,
    insertBefore(opening, declare(name, isArray ? "()" : "", wait, flow), flow),
    starts.map((start) => insertAfter(start, isArray ? `${name}+=("$!")` : `${name}="$${name} $!"`, flow)),
    replace(wait.node, waitInLoop(wait, isArray ? `"\${${name}[@]}"` : `$${name}`, flow)),
  );
}

export function waitForEach({ wait }: RemedyOf<"wait-for-each">, flow: Flow): Repairs {
  const { node, invocation, stops } = wait;
  const args = invocation?.args ?? [];
  if (args.length === 0) return [recordJobs(wait, flow)];
  const isOneJob = (word: Word): boolean => soleParameter(word) !== undefined && !soleParameter(word)?.index;
  const jobs = args.map((word) => textOf(word, flow));
  if (args.length === 1 || !args.every(isOneJob) || enclosingLoop(node))
    return [suggestion(DESCRIPTION, replace(node, waitInLoop(wait, jobs.join(" "), flow)))];
  const separator = isStatement(node) && stops === "on" ? separatorAt(node, flow) : " && ";
  return [suggestion(DESCRIPTION, replace(node, jobs.map((job) => `wait ${job}`).join(separator)))];
}

/** `a & b` becomes `a && b`. */
export function runInForeground({ job }: RemedyOf<"run-in-foreground">, flow: Flow): Repairs {
  const next = nextStatement(job);
  const isJoined = next && textOf({ start: job.end, end: next.start }, flow).replace("\\\n", "").search("\n") < 0;
  if (!textOf(job, flow).endsWith("&")) return [];
  return [
    suggestion("Run it in the foreground", replace({ start: job.command.end, end: job.end }, isJoined ? " &&" : "")),
  ];
}
