import { visitsOfType } from "../../flow/queries/lookup.js";
import { createRule } from "../rule.js";
import { deadReport } from "./reports.js";
import { deadReads } from "./statuses.js";
import { deadCheck } from "./values.js";

export default createRule<"status" | "empty" | "failed" | "report">({
  id: "errexit-preempts-check",
  summary: "errexit stops the script before the check that was written for the failure.",
  shellcheck: [],
  messages: {
    status: {
      message: "This {{status}} is always 0: if {{command}} fails, errexit ends the {{unit}} before it gets here.",
      advice: "Write `if ! command`, or `rc=0; command || rc=$?`.",
      harm: "dies",
    },
    empty: {
      message: "When {{when}}, {{command}} fails, and errexit ends the {{unit}} here, before the check of {{name}}.",
      advice: "Add `|| true` to the assignment.",
      harm: "dies",
    },
    failed: {
      message: "If {{command}} fails, errexit ends the {{unit}} here, before the check of {{name}}.",
      advice: "Add `|| true` to the assignment, or handle the failure there with `||`.",
      harm: "dies",
    },
    report: {
      message: "If {{command}} fails, errexit ends the {{unit}} here, before {{report}} shows what went wrong.",
      advice: "Save the status with `|| rc=$?`, show the output, and then fail with that status.",
      harm: "dies",
    },
  },
  check({ flow, report }) {
    deadReads(flow).forEach(report);
    for (const { owner, kind } of flow.subshells) if (kind === "substitution") report(deadCheck(owner, flow));
    // A trap may show the output on the way out.
    if (flow.traps.some(({ signals }) => signals.includes("ERR"))) return;
    for (const visit of visitsOfType(flow, "Simple")) report(deadReport(visit, flow));
  },
});
