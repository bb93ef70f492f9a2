import { Cause } from "../../flow/facts.js";
import { isTolerated } from "../../flow/queries/behaviour.js";
import { hasCause } from "../../flow/queries/fate.js";
import { visitsNamed } from "../../flow/queries/lookup.js";
import { createRule } from "../rule.js";
import { type EndingMessageId, failsAtEnd } from "./endings.js";
import { afterFailure, afterMessage, type ExitMessageId, resultStaysZero, wrapperSucceeds } from "./exits.js";
import { type HandlerMessageId, handlerSucceeds, onlyAnnounces } from "./handlers.js";
import { type LoopMessageId, loopSucceeds } from "./loops.js";
import { unusedTally } from "./tallies.js";
import { undefinedExit } from "./undefined.js";
import { endsAfterUsage, exitsAfterUsage } from "./usage.js";

type MessageId =
  EndingMessageId | ExitMessageId | HandlerMessageId | LoopMessageId | "onlyCounted" | "undefinedExit" | "wrongUsage";

const END_WITH_FAILURE = "End the handler with `exit 1` or `return 1`.";

export default createRule<MessageId>({
  id: "failure-exits-zero",
  summary: "An error path ends with status 0.",
  shellcheck: [],
  messages: {
    afterMessage: {
      message: "After this error message, {{exit}} gives status 0, so the caller sees success.",
      advice: "Give it a failure status, such as 1.",
      harm: "lost",
    },
    bareExit: {
      message:
        "After this error message, {{exit}} gives the status of the command before it, so the caller sees success.",
      advice: "Give it a failure status, such as 1.",
      harm: "lost",
    },
    bareReturn: {
      message: "After this error message, {{exit}} passes on the status of the command before it, which is success.",
      advice: "Give it a failure status, such as 1.",
      harm: "lost",
    },
    afterFailure: {
      message: "If {{command}} fails, this {{exit}} gives status 0: it passes on the status of {{previous}}.",
      advice: "Give it a failure status, such as 1.",
      harm: "lost",
    },
    wrongUsage: {
      message: "For wrong arguments, {{command}} ends the {{unit}} with status 0, so the caller sees success.",
      advice: "Exit with a failure status here, such as 2, and with 0 only when help was asked for.",
      harm: "lost",
    },
    undefinedExit: {
      message: "This file has not defined {{command}} at this point, and a command that is not found does not end it.",
      advice: "Define it above, or print the message and `exit 1`.",
      harm: "broken",
    },
    onlyCounted: {
      message: "The failures that {{name}} records are only shown: they do not change the {{unit}}'s status.",
      advice: "End with a failure status when {{name}} is not 0.",
      harm: "lost",
    },
    endsInError: {
      message: "The {{outer}} ends with this error message, whose status is 0, so the caller sees success.",
      advice: END_WITH_FAILURE,
      harm: "lost",
    },
    fallsOff: {
      message: "{{name}} also succeeds when it does not reach its `return 0`: {{statement}} then gives status 0.",
      advice: "End the function with `return 1`.",
      harm: "broken",
    },
    onlyAnnounced: {
      message: "If {{command}} fails, the {{outer}} reports it and then succeeds: its status is that of {{handler}}.",
      advice: END_WITH_FAILURE,
      harm: "lost",
    },
    fallsThrough: {
      message: "After this error message the {{outer}} goes on, and nothing records the failure.",
      advice: "End the branch with `exit 1` or `return 1`, or record the failure in a variable.",
      harm: "lost",
    },
    onlyCleaned: {
      message: "If {{command}} fails, the {{outer}} cleans up and then succeeds: its status is that of {{handler}}.",
      advice: END_WITH_FAILURE,
      harm: "lost",
    },
    onlyLogged: {
      message: "If {{command}} fails, the {{outer}} prints the log and carries on: the status is that of {{handler}}.",
      advice: END_WITH_FAILURE,
      harm: "lost",
    },
    eitherWay: {
      message: "{{handler}} runs whether {{command}} fails or not, and its status replaces the failure.",
      advice: "Save the status, run the last command, and exit with the saved status.",
      harm: "lost",
    },
    exitUnreached: {
      message: "If {{command}} fails, this `exit` runs only when {{handler}} fails too, so the {{outer}} goes on.",
      advice: "Put `;` before the `exit`.",
      harm: "broken",
    },
    recordsZero: {
      message: "If {{command}} fails, this sets {{name}} to 0, which the {{outer}} gives as success.",
      advice: "Record a failure status, such as 1.",
      harm: "broken",
    },
    break: {
      message: "If {{command}} fails, the loop ends with status 0, which is that of `break`.",
      advice: "Use `exit` or `return` in place of `break`, or record the failure in a variable.",
      harm: "lost",
    },
    retries: {
      message: "If {{command}} fails on every try, the loop still ends with status 0, and the {{unit}} goes on.",
      advice: "Fail after the last try: record success in a variable and test it after the loop.",
      harm: "lost",
    },
    wrapper: {
      message: "This exits with 0 even when {{command}} has just failed.",
      advice: "Use `exit $?`, or `exec` the command.",
      harm: "lost",
    },
    stillZero: {
      message: "This branch reports an error but leaves {{name}} at 0, so the caller sees success.",
      advice: "Set {{name}} to a failure status here.",
      harm: "lost",
    },
  },
  check({ flow, report }) {
    if (isTolerated(flow)) return;
    for (const read of flow.variableReads) if (read.purpose === "returned") report(resultStaysZero(read, flow));
    for (const visit of flow.visits) {
      if (visit.departure) report(afterMessage(visit, flow) ?? afterFailure(visit, flow));
      if (visit.departure ?? visit.callees.length > 0)
        report(wrapperSucceeds(visit, flow) ?? exitsAfterUsage(visit, flow));
      report(undefinedExit(visit, flow));
      if (visit.announces) report(onlyAnnounces(visit, flow));
      else if (hasCause(visit.handling, Cause.work)) report(handlerSucceeds(visit, flow));
    }
    for (const { visit, failed } of flow.isLibrary ? [] : flow.main.returns)
      if (!failed) report(endsAfterUsage(visit, flow));
    for (const name of flow.index.tracked) report(unusedTally(name, flow));
    for (const frame of [flow.main, ...[...flow.frames.values()].flat()]) report(failsAtEnd(frame, flow));
    for (const visit of visitsNamed(flow, "break", "return")) report(loopSucceeds(visit, flow));
  },
});
