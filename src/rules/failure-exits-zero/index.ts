import { Cause } from "../../flow/facts.js";
import { hasCause } from "../../flow/queries/fate.js";
import { visitsNamed } from "../../flow/queries/lookup.js";
import { createRule } from "../rule.js";
import { afterMessage, diesWithZero, resultStaysZero, wrapperSucceeds } from "./exits.js";
import type { Found, MessageId } from "./found.js";
import { handlerSucceeds } from "./handlers.js";
import { loopSucceeds } from "./loops.js";

export default createRule<MessageId>({
  id: "failure-exits-zero",
  summary: "An error path ends with status 0.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    afterMessage: {
      message: "After this error message, {{exit}} gives status 0, so the caller sees success.",
      advice: "Give it a failure status, such as 1.",
    },
    onlyAnnounced: {
      message: "If {{command}} fails, the {{outer}} reports it and then succeeds: its status is that of {{handler}}.",
      advice: "End the handler with `exit 1` or `return 1`.",
    },
    onlyCleaned: {
      message: "If {{command}} fails, the {{outer}} cleans up and then succeeds: its status is that of {{handler}}.",
      advice: "End the handler with `exit 1` or `return 1`.",
    },
    onlyLogged: {
      message: "If {{command}} fails, the {{outer}} prints the log and carries on: the status is that of {{handler}}.",
      advice: "End the handler with `exit 1` or `return 1`.",
    },
    break: {
      message: "If {{command}} fails, the loop ends with status 0, which is that of `break`.",
      advice: "Use `exit` or `return` in place of `break`, or record the failure in a variable.",
    },
    retries: {
      message: "If {{command}} fails on every try, the loop still ends with status 0, and the {{unit}} succeeds.",
      advice: "Use `exit 0` in place of `break`, and put `exit 1` after the loop.",
    },
    wrapper: {
      message: "This exits with 0 even when {{command}} has just failed.",
      advice: "Use `exit $?`, or `exec` the command.",
    },
    stillZero: {
      message: "This branch reports an error but leaves {{name}} at 0, so the caller sees success.",
      advice: "Set {{name}} to a failure status here.",
    },
  },
  check({ flow, strict, report }) {
    const note = (found: Found): void => found && report(found);
    for (const visit of flow.visits) {
      if (visit.departure) note(diesWithZero(visit, flow) ?? afterMessage(visit, flow, strict));
      if (visit.departure ?? visit.callees.length > 0) note(wrapperSucceeds(visit, flow, strict));
      if (hasCause(visit.handling, Cause.work)) note(handlerSucceeds(visit, flow));
    }
    for (const visit of visitsNamed(flow, "break")) note(loopSucceeds(visit, flow));
    for (const read of flow.variableReads) note(resultStaysZero(read, flow));
  },
});
