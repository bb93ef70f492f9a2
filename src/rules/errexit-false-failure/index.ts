import type { Flow, Trap, Visit } from "../../flow/facts.js";
import { programOf, restsOnUnknownPipefail } from "../../flow/queries/behaviour.js";
import { failureOf, fatalAt } from "../../flow/queries/fate.js";
import { isStatement, soleAssignment, statementOf } from "../../flow/queries/tree.js";
import { describe, optionPlace, place } from "../describe.js";
import { type Candidate, createRule } from "../rule.js";
import { type ArithmeticMessageId, zeroResult } from "./arithmetic.js";
import { waitAfterKill } from "./jobs.js";
import { expectedStatus, type ProgramMessageId } from "./programs.js";
import { idleReturn, type ReturnMessageId } from "./returns.js";

type MessageId = ArithmeticMessageId | ReturnMessageId | ProgramMessageId | "killed";
type Finder = (visit: Visit, flow: Flow) => Omit<Candidate<MessageId>, "node"> | undefined;

export default createRule<MessageId>({
  id: "errexit-false-failure",
  summary: "A command returns a failure in normal use, and errexit ends the script.",
  shellcheck: [],
  messages: {
    increment: {
      message: "When {{name}} is 0, this returns 1 and ends the {{unit}}: the status comes from the old value.",
      advice: "Write `n=$((n + 1))`, which always succeeds.",
      harm: "broken",
    },
    zero: {
      message: "The result here can be 0, and then this returns 1 and ends the {{unit}}.",
      advice: "Use an assignment with `$(( ))`, which always succeeds.",
      harm: "dies",
    },
    arithmetic: {
      message: "When the result is 0, this returns 1 and ends the {{unit}}.",
      advice: "Use an assignment with `$(( ))`, which always succeeds.",
      harm: "dies",
    },
    always: {
      message: "{{command}} returns {{status}} when {{when}}, as it does here, and that ends the {{unit}}.",
      advice: "Add `|| true`.",
      harm: "broken",
    },
    count: {
      message: "When {{when}}, {{command}} returns {{status}} and ends the {{unit}}, though 0 is a valid count.",
      advice: "Add `|| true` after {{command}}.",
      harm: "dies",
    },
    noOperands: {
      message: "When {{lister}} finds nothing, {{command}} fails for want of an operand, and that ends the {{unit}}.",
      advice: "Pass the list with `| xargs -r`, or test that it is not empty.",
      harm: "dies",
    },
    expected: {
      message: "When {{when}}, {{command}} returns {{status}}, and that ends the {{unit}}.",
      advice: "If that is no failure here, add `|| true` or test for it.",
      harm: "dies",
    },
    killed: {
      message: "A job that dies of the signal makes `wait` return 128 or more, and that ends the {{unit}}.",
      advice: "Add `|| true`.",
      harm: "dies",
    },
    silenced: {
      message: "The errors of {{command}} are thrown away, but its failure still ends the {{unit}}, without a word.",
      advice: "Add `|| true` if it may fail, or let its errors through.",
      harm: "dies",
    },
    skip: {
      message:
        "This `return` passes on the status of the false test, so the unchecked call of {{call}} ends the {{unit}}.",
      advice: "Write `return 0` if there is just nothing to do, and `return 1` if it is a failure.",
      harm: "dies",
    },
    benign: {
      message: "This `return` marks a harmless case, but the call of {{call}} is not checked, so it ends the {{unit}}.",
      advice: "Return 0, or handle the status where the function is called.",
      harm: "dies",
    },
  },
  check({ flow, report }) {
    for (const visit of flow.visits) {
      const { node } = visit;
      const failure = node.type === "ArithmeticCommand" || programOf(visit) ? failureOf(visit) : undefined;
      const found = failure && finderFor(visit)(visit, flow);
      const fatal = found && fatalAt(failure);
      if (!fatal || restsOnUnknownPipefail(visit) || trapMayGoOn(fatal, flow)) continue;
      const isElsewhere = fatal.scope.frame !== visit.scope.frame;
      report({
        ...found,
        node,
        data: { call: describe(fatal), ...found.data },
        related: [
          ...(found.related ?? []),
          isElsewhere ? place(fatal.node, "the failure is fatal here", flow) : undefined,
          optionPlace("errexit", fatal, flow),
        ],
        failure,
        subject: visit,
        group: statementOf(soleAssignment(fatal.node) && !isElsewhere ? fatal.node : node),
        about: [node, ...(isStatement(fatal.node) && soleAssignment(fatal.node) ? [fatal.node] : [])],
      });
    }
  },
});

function finderFor({ node, departure, invocation }: Visit): Finder {
  if (node.type === "ArithmeticCommand") return zeroResult;
  return departure ? idleReturn : invocation?.name === "wait" ? waitAfterKill : expectedStatus;
}

/** With errexit off, only an ERR trap that always leaves ends the script. */
function trapMayGoOn({ settings }: Visit, { traps }: Flow): boolean {
  const goesOn = ({ signals, handler }: Trap): boolean => signals.includes("ERR") && handler?.returns.length !== 0;
  return settings.errexit === "off" && traps.some(goesOn);
}
