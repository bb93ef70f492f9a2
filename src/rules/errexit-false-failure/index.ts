import { programOf, restsOnUnknownPipefail } from "../../flow/queries/behaviour.js";
import type { Flow, Visit } from "../../flow/facts.js";
import { failureOf, fatalAt } from "../../flow/queries/fate.js";
import { isGrep } from "../../commands/invocation.js";
import { visitsNamed, visitsOfType } from "../../flow/queries/lookup.js";
import type { Command } from "../../syntax/tree.js";
import { createRule } from "../rule.js";
import { describe, optionPlace, place } from "../support/describe.js";
import { isStatement, soleAssignment } from "../support/tree.js";
import type { MessageId, Found } from "./found.js";
import { arithmetic, expr } from "./arithmetic.js";
import { read, count } from "./programs.js";
import { benignReturn, skippingReturn } from "./returns.js";

function falseFailure(visit: Visit, flow: Flow, strict: boolean): Found {
  const { node } = visit;
  // Some releases of ksh do not apply errexit to `(( ))`.
  if (node.type === "ArithmeticCommand")
    return visit.scope.dialect === "ksh" && node.keyword === "((" ? undefined : arithmetic(node, visit, flow, strict);
  const program = programOf(visit);
  if (program?.name === "read") return read(program, node as Command, flow);
  if (program?.name === "expr") return expr(program, visit, flow);
  if (program && isGrep(program)) return count(program, visit, flow);
  return benignReturn(visit, flow) ?? skippingReturn(visit, flow);
}

/** With errexit off, only an ERR trap that always leaves ends the script. */
function trapMayGoOn({ settings }: Visit, { traps }: Flow): boolean {
  return (
    settings.errexit === "off" &&
    traps.some(({ signals, handler }) => signals.includes("ERR") && handler?.returns.length !== 0)
  );
}

export default createRule<MessageId>({
  id: "errexit-false-failure",
  summary: "A command returns a failure in normal use, and errexit ends the script.",
  preset: "recommended",
  level: "error",
  shellcheck: [],
  messages: {
    increment: {
      message: "When {{name}} is 0, this returns 1 and ends the {{unit}}: the status comes from the old value.",
      advice: "Write `n=$((n + 1))`, which always succeeds.",
    },
    arithmetic: {
      message: "When the result is 0, this returns 1 and ends the {{unit}}.",
      advice: "Use an assignment with `$(( ))`, which always succeeds.",
      level: "warn",
    },
    delimiter: {
      message: "`read` returns 1 here and ends the {{unit}}: it reaches the end of the input without finding a NUL.",
      advice: "Add `|| true`.",
    },
    timeout: {
      message: "When `read` times out it returns a failure, and that ends the {{unit}}.",
      advice: "Add `|| true`, or handle the timeout.",
      level: "warn",
    },
    count: {
      message: "When nothing matches, `grep` returns 1 and ends the {{unit}}, though 0 is a valid count.",
      advice: "Add `|| true` after `grep`.",
      level: "warn",
    },
    skip: {
      message:
        "This `return` passes on the status of the false test, so the unchecked call of {{call}} ends the {{unit}}.",
      advice: "Write `return 0` if there is just nothing to do, and `return 1` if it is a failure.",
      level: "warn",
    },
    benign: {
      message: "This `return` marks a harmless case, but the call of {{call}} is not checked, so it ends the {{unit}}.",
      advice: "Return 0, or handle the status where the function is called.",
      level: "warn",
    },
  },
  check({ flow, strict, report }) {
    const programs = visitsNamed(flow, "read", "expr", "grep", "egrep", "fgrep", "zgrep", "rg", "return");
    for (const visit of [...visitsOfType(flow, "ArithmeticCommand"), ...programs]) {
      const failure = failureOf(visit);
      const fatal = failure && fatalAt(failure);
      const found = fatal && falseFailure(visit, flow, strict);
      if (!found || restsOnUnknownPipefail(visit) || trapMayGoOn(fatal, flow)) continue;
      const isElsewhere = fatal.scope.frame !== visit.scope.frame;
      report({
        ...found,
        node: visit.node,
        data: { call: describe(fatal), ...found.data },
        related: [
          ...(found.related ?? []),
          isElsewhere ? place(fatal.node, "the failure is fatal here", flow) : undefined,
          optionPlace("errexit", fatal, flow),
        ],
        about: [visit.node, ...(isStatement(fatal.node) && soleAssignment(fatal.node) ? [fatal.node] : [])],
      });
    }
  },
});
