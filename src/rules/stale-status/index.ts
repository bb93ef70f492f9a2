import { isSerious, isTask } from "../../flow/queries/behaviour.js";
import { comparisonOf } from "../../flow/comparison.js";
import { Cause, type Flow, type StatusRead } from "../../flow/facts.js";
import { hasCause, isNoticed } from "../../flow/queries/fate.js";
import { type Staleness, stalenessOf } from "../../flow/queries/staleness.js";
import type { Command } from "../../syntax/tree.js";
import type { RelatedPlace, Repair } from "../finding.js";
import { createRule, type RuleContext } from "../rule.js";
import { blame, describe, place } from "../support/describe.js";
import { declare, fix, freshName, insertBefore, replace } from "../support/edits.js";
import { saveStatusEarlier, useVariable } from "../support/saved-status.js";
import { contains, isInNextStatement } from "../support/tree.js";
import { checkHandedOn, checkShadowed } from "./too-early.js";

type MessageId = Staleness["kind"] | "checker" | "fresh" | "shadowed" | "handedOn";

function captureInsteadOfTrue({ wanted, overwriter }: Staleness, read: StatusRead, flow: Flow): Repair | undefined {
  const list = overwriter.node.parent;
  if (list?.type !== "AndOr" || list.operands.at(-1) !== overwriter.node) return undefined;
  if (!isInNextStatement(list, read.node) || !contains(list, wanted.visit.node)) return undefined;
  const name = freshName(flow);
  return fix(
    "Save the status in place of `|| true`",
    insertBefore(list, declare(name, "0", overwriter), flow),
    replace(overwriter.node, `${name}=$?`),
    useVariable(read, name, flow),
  );
}

function repairOf(stale: Staleness, read: StatusRead, flow: Flow): Repair | undefined {
  const { kind, wanted } = stale;
  if (kind === "batsRun") return fix("Use `$status`", useVariable(read, "status", flow));
  if (kind === "job" || kind === "noBranch") return undefined;
  const found = kind === "forced" ? captureInsteadOfTrue(stale, read, flow) : saveStatusEarlier(wanted, read, flow);
  // A question's "no" is part of a good run, and so is the test's own 1 in `elif [ $? -eq 1 ]`.
  const changesGoodRun =
    !hasCause(wanted, Cause.work) || (comparisonOf(read.reader.node as Command)?.constant ?? "0") !== "0";
  return found && { ...found, safe: found.safe && (wanted.visit.isEntry || !changesGoodRun) };
}

function pathOf({ wanted, overwriter }: Staleness, flow: Flow): (RelatedPlace | undefined)[] {
  const isElsewhere = !wanted.visit.isEntry && wanted.visit !== overwriter;
  return [
    isElsewhere ? place(wanted.visit.node, "its status is lost", flow) : undefined,
    place(overwriter.node, "this sets `$?`", flow),
  ];
}

function checkRead(read: StatusRead, { flow, report }: RuleContext<MessageId>): void {
  const stale = stalenessOf(read, flow);
  if (!stale) return;
  const { kind, wanted, overwriter } = stale;
  const earlier = read.reader.scope.trapped ? "the command that fired the trap" : "the command before the call";
  // A wrong number in a message leaves open what becomes of the failure itself.
  const losesFailure = !wanted.visit.isEntry && read.purpose !== "printed";
  report({
    node: read.node,
    messageId: kind,
    data: { overwriter: describe(overwriter), wanted: wanted.visit.isEntry ? earlier : blame(wanted) },
    related: pathOf(stale, flow),
    repairs: [repairOf(stale, read, flow)],
    about: [read.reader.node, losesFailure ? wanted.visit.node : read.node],
  });
}

/** A function that starts by testing `$?`, called when `$?` has already been replaced. */
function checkCallers(read: StatusRead, { flow, report }: RuleContext<MessageId>): void {
  const { frame } = read.reader.scope;
  const entry = read.outcomes[0]?.visit;
  if (frame.kind !== "function" || !entry?.isEntry || entry.node !== frame.node || read.purpose === "printed") return;
  for (const call of frame.callers) {
    const stale =
      call.scope.frame.local && stalenessOf({ reader: call, purpose: "tested", outcomes: call.previous }, flow);
    if (!stale || stale.kind !== "replaced" || !isSerious(stale.wanted) || isNoticed(stale.wanted)) continue;
    report({
      node: call.node,
      messageId: "checker",
      data: { checker: describe(call), overwriter: describe(stale.overwriter), wanted: blame(stale.wanted) },
      related: [...pathOf(stale, flow), place(read.node, "it is read here", flow)],
      about: [stale.wanted.visit.node],
    });
  }
}

export default createRule<MessageId>({
  id: "stale-status",
  summary: "`$?` holds the status of another command than the one that was meant.",
  preset: "recommended",
  level: "error",
  shellcheck: [2319, 2320],
  messages: {
    replaced: {
      message: "This `$?` is the status of {{overwriter}}, not of {{wanted}}.",
      advice: "Save `$?` in a variable straight after {{wanted}}, and use the variable here.",
    },
    checker: {
      message: "{{checker}} reads `$?`, which here is the status of {{overwriter}}, not of {{wanted}}.",
      advice: "Call it straight after {{wanted}}.",
    },
    fresh: {
      message: "This `$?` is always 0: each {{unit}} runs in a new shell, which knows nothing of the one before.",
      advice: "Check the status in the same {{unit}} as the command.",
    },
    forced: {
      message: "This `$?` is always 0: `|| true` has replaced the status of {{wanted}}.",
      advice: "Write `rc=0; command || rc=$?` to keep the status without tripping errexit.",
    },
    noBranch: {
      message: "This `$?` is 0 when {{wanted}} fails: an `if` that takes no branch succeeds.",
      advice: "Handle the failure in an `else` branch, where `$?` is still that of the condition.",
      level: "warn",
    },
    job: {
      message: "This `$?` is always 0: it only says that {{wanted}} was started in the background.",
      advice: 'Get the job\'s status with `wait "$!"`.',
    },
    batsRun: {
      message: "This `$?` is always 0: bats' `run` succeeds whatever its command does.",
      advice: "Use `$status`, where `run` puts the command's status.",
    },
    substituted: {
      message: "This `$?` is the status of {{overwriter}} in the substitution before it, not of {{wanted}}.",
      advice: "Save `$?` in a variable before this command.",
    },
    handedOn: {
      message: "This shell expands `$?` before the commands in the text have run, so it is not their status.",
      advice: "Write `\\$?`, or quote the text so that nothing in it is expanded.",
    },
    shadowed: {
      message: "{{text}} is not a status here: {{reason}}.",
      advice: "Escape the dollar sign, so that the shell expands it.",
    },
  },
  check(context) {
    for (const read of context.flow.statusReads) {
      // `${1:-$?}` serves the callers that pass nothing.
      const outer = read.node.parent.parent;
      if (outer?.type === "Parameter" && /^\d$/.test(outer.name)) continue;
      checkHandedOn(read, context);
      checkRead(read, context);
      checkCallers(read, context);
      if (
        isTask(context.flow) &&
        read.outcomes.every(({ visit }) => visit.isEntry && visit.node === context.flow.script)
      ) {
        context.report({ node: read.node, messageId: "fresh", about: [read.reader.node] });
      }
    }
    if (isTask(context.flow)) checkShadowed(context);
  },
});
