import { programOf, stageVisits } from "../../flow/queries/behaviour.js";
import type { Flow, Visit } from "../../flow/facts.js";
import { isFatalName } from "../../flow/wording.js";
import type { Command, Pipeline } from "../../syntax/tree.js";
import type { Repair } from "../finding.js";
import { insert, suggestion } from "../support/edits.js";
import { textOf } from "../support/tree.js";

/** `command | die "failed"` and `command | true` lack a bar. */
export function mistypedHandler(pipeline: Visit, flow: Flow): Visit | undefined {
  const last = stageVisits(pipeline, flow).at(-1);
  if (!last?.invocation) return undefined;
  const dies =
    last.callees.length > 0 &&
    last.callees.every(({ returns }) => returns.length === 0) &&
    isFatalName(last.invocation.name ?? "") &&
    last.invocation.args.length > 0;
  const failsAnyway =
    pipeline.settings.pipefail === "on" && pipeline.stops === "on" && programOf(last)?.name === "true";
  // `| exit 0` does what its author wanted: it hides the failure.
  const leaves = last.departure !== undefined && last.departure.code !== 0;
  return dies || failsAnyway || leaves || programOf(last)?.role === "fatal" ? last : undefined;
}

export function doubleTheBar({ stages }: Pipeline, flow: Flow): Repair | undefined {
  const [left, right] = stages.slice(-2) as [Command, Command];
  const gap = textOf({ start: left.end, end: right.start }, flow);
  return /^[\s\\]*\|[\s\\]*$/.test(gap)
    ? suggestion("Write `||`", insert(left.end + gap.indexOf("|"), "|"))
    : undefined;
}
