import type { Node } from "../../syntax/tree.js";
import { createRule } from "../rule.js";
import { enclosingLoop } from "../support/tree.js";
import { type MessageId, isUnprotected } from "./dropped.js";
import { checkLoop } from "./loops.js";
import { checkTask, checkTestRuns } from "./sequences.js";
import { checkTail, bodiesOf } from "./tails.js";

export default createRule<MessageId>({
  id: "overwritten-status",
  summary: "A later command replaces the status of the work whose result is relied on.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    sequence: {
      message:
        "If {{command}} fails, this {{unit}} can still succeed: {{overwriter}} runs next and replaces the status.",
      advice: "Join the commands with `&&`, or start with `set -e`.",
    },
    loop: {
      message: "A failure of {{command}} counts only in the loop's last iteration.",
      advice: "Add `|| exit`, or record the failure in a variable and exit with it after the loop.",
    },
    tail: {
      message: "If {{command}} fails, {{outer}} still succeeds: its status is that of {{overwriter}}.",
      advice: 'Save the status (`rc=0; command || rc=$?`), and end with `return "$rc"` or `exit "$rc"`.',
    },
  },
  check(context) {
    const { flow } = context;
    const loops = new Set<Node>();
    for (const visit of flow.visits) {
      const loop = isUnprotected(visit) && enclosingLoop(visit.node) ? checkLoop(visit, context) : undefined;
      if (loop) loops.add(loop);
    }
    if (flow.setup.kind === "task") checkTask(loops, context);
    for (const body of bodiesOf(flow)) checkTail(body, context);
    if (flow.setup.kind === "program") checkTestRuns(context);
  },
});
