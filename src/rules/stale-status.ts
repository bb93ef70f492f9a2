import type { Flow, StatusRead } from "../flow/facts.js";
import { isSerious, isTask } from "../flow/queries/behaviour.js";
import { isNoticed } from "../flow/queries/fate.js";
import { isHandedOn, meansStatus } from "../flow/queries/handed-on.js";
import { type Staleness, stalenessOf } from "../flow/queries/staleness.js";
import type { Hole } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { blame, describe, place, quote } from "./describe.js";
import type { RelatedPlace } from "./finding.js";
import { respell } from "./remedy.js";
import { type Candidate, createRule, type RuleContext } from "./rule.js";

type MessageId = Staleness["kind"] | "checker" | "fresh" | "shadowed" | "handedOn";

export default createRule<MessageId>({
  id: "stale-status",
  summary: "`$?` holds the status of another command than the one that was meant.",
  shellcheck: [2319, 2320],
  messages: {
    replaced: {
      message: "This `$?` is the status of {{overwriter}}, not of {{wanted}}.",
      advice: "Save `$?` in a variable straight after {{wanted}}, and use the variable here.",
      harm: "broken",
    },
    checker: {
      message: "{{checker}} reads `$?`, which here is the status of {{overwriter}}, not of {{wanted}}.",
      advice: "Call it straight after {{wanted}}.",
      harm: "broken",
    },
    fresh: {
      message: "This `$?` is always 0: each {{unit}} runs in a new shell, which knows nothing of the one before.",
      advice: "Check the status in the same {{unit}} as the command.",
      harm: "broken",
    },
    forced: {
      message: "This `$?` is always 0: `|| true` has replaced the status of {{wanted}}.",
      advice: "Write `rc=0; command || rc=$?` to keep the status without tripping errexit.",
      harm: "broken",
    },
    noBranch: {
      message: "This `$?` is 0 when {{wanted}} fails: an `if` that takes no branch succeeds.",
      advice: "Handle the failure in an `else` branch, where `$?` is still that of the condition.",
      harm: "broken",
    },
    job: {
      message: "This `$?` is always 0: it only says that {{wanted}} was started in the background.",
      advice: 'Get the job\'s status with `wait "$!"`.',
      harm: "broken",
    },
    batsRun: {
      message: "This `$?` is always 0: bats' `run` succeeds whatever its command does.",
      advice: "Use `$status`, where `run` puts the command's status.",
      harm: "broken",
    },
    substituted: {
      message: "This `$?` is the status of {{overwriter}} in the substitution before it, not of {{wanted}}.",
      advice: "Save `$?` in a variable before this command.",
      harm: "broken",
    },
    handedOn: {
      message: "This shell expands `$?` before the commands in the text have run, so it is not their status.",
      advice: "Write `\\$?`, or quote the text so that nothing in it is expanded.",
      harm: "broken",
    },
    shadowed: {
      message: "{{text}} is not a status here: {{reason}}.",
      advice: "Escape the dollar sign, so that the shell expands it.",
      harm: "broken",
    },
  },
  check(context) {
    const { flow, report } = context;
    for (const read of flow.statusReads) {
      const { node, reader, outcomes } = read;
      // `${1:-$?}` serves the callers that pass nothing.
      if (node.parent.parent?.type === "Parameter" && /^\d$/.test(node.parent.parent.name)) continue;
      if (isHandedOn(read, flow)) {
        const remedy = respell({ start: node.start, end: node.start }, "\\", "Leave the expansion to the other shell");
        report({ node, messageId: "handedOn", remedy, about: [reader.node] });
      }
      checkRead(read, context);
      checkCallers(read, context);
      const isFresh = isTask(flow) && outcomes.every(({ visit }) => visit.isEntry && visit.node === flow.script);
      if (isFresh) report({ node, messageId: "fresh", about: [reader.node] });
    }
    if (isTask(flow)) walk(flow.script, (node) => report(node.type === "Hole" ? shadowed(node) : undefined));
  },
});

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
    failure: wanted,
    check: read.reader,
    remedy: { kind: "save-earlier", stale, read },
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
      failure: stale.wanted,
      about: [stale.wanted.visit.node],
    });
  }
}

/** A status expansion that the host replaces before the shell sees it. */
function shadowed(node: Hole): Candidate<MessageId> | undefined {
  const { shadows, display } = node.hole;
  if (!shadows || !meansStatus(node)) return undefined;
  const remedy = respell(node, shadows.shellText, "Leave the expansion to the shell", true);
  return { node, messageId: "shadowed", data: { text: quote(display), reason: shadows.reason }, remedy };
}
