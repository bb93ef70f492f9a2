import { isTolerated } from "../../flow/queries/behaviour.js";
import { createRule } from "../rule.js";
import { droppable } from "./dropped.js";
import { lostInLoop } from "./loops.js";
import { lostInSequence } from "./sequences.js";
import { bodiesOf, lostAtEnd } from "./tails.js";

export default createRule<"sequence" | "paused" | "loop" | "tail">({
  id: "overwritten-status",
  summary: "A later command replaces the status of the work whose result is relied on.",
  shellcheck: [],
  messages: {
    sequence: {
      message:
        "If {{command}} fails, this {{unit}} can still succeed: {{overwriter}} runs next and replaces the status.",
      advice: "Join the commands with `&&`, or start with `set -e`.",
      harm: "lost",
    },
    paused: {
      message: "If {{command}} fails, nothing notices: errexit is turned off for it, and its status is never read.",
      advice: "Save the status (`rc=$?`) and act on it, or say with `|| true` that the failure does not matter.",
      harm: "lost",
    },
    loop: {
      message: "A failure of {{command}} counts only in the loop's last iteration.",
      advice: "Add `|| exit`, or record the failure in a variable and exit with it after the loop.",
      harm: "lost",
    },
    tail: {
      message: "If {{command}} fails, {{outer}} still succeeds: its status is that of {{overwriter}}.",
      advice: 'Save the status (`rc=0; command || rc=$?`), and end with `return "$rc"` or `exit "$rc"`.',
      harm: "lost",
    },
  },
  check({ flow, report }) {
    if (isTolerated(flow)) return;
    const dropped = flow.visits.flatMap((visit) => droppable(visit) ?? []);
    const others = dropped.filter((failure) => {
      const found = lostInLoop(failure, flow);
      report(found);
      return !found;
    });
    for (const body of bodiesOf(flow)) lostAtEnd(body, flow).forEach(report);
    lostInSequence(others, flow).forEach(report);
  },
});
