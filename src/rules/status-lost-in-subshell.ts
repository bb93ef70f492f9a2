import { isBash } from "../flow/dialects.js";
import { Cause, type Flow, type Subshell, type VariableRead } from "../flow/facts.js";
import { hasCause } from "../flow/fate.js";
import { possibleValues, type Value } from "../flow/values.js";
import type { Repair } from "./finding.js";
import { createRule } from "./rule.js";
import { place, quote } from "./support/describe.js";
import { insertBefore, suggestion } from "./support/edits.js";
import { contains } from "./support/tree.js";

const FAILURE_FLAG = /fail|err|status|^(rc|ret|rv|res|result|retval|retcode|exit_?code|bad|ok|success|passed)$/i;

/** The assignment in the subshell that records a failure, unless it only serves the subshell itself. */
function recordedFailure(stranded: Value, read: VariableRead): Value | undefined {
  const isOwn = ({ kind }: Value): boolean =>
    kind === "merge" || kind === "incoming" || kind === "zero" || kind === "nonzero";
  const { lost, subshell } = stranded as Value & { lost: Value; subshell: Subshell };
  const inner = possibleValues(lost, isOwn).flatMap((value) =>
    value.lost ? possibleValues(value.lost, isOwn) : value,
  );
  return inner.find((value) => {
    const { kind, visit, node, name } = value;
    const isInside =
      node && visit && (contains(subshell.node, node) || visit.scope.frame !== subshell.owner.scope.frame);
    if (!isInside || !visit.scope.frame.local || possibleValues(stranded).includes(value)) return false;
    if (!contains(subshell.node, node) && subshell.kind === "substitution" && !FAILURE_FLAG.test(name)) return false;
    if (kind === "status") return !value.used && value.mayBeNonZero;
    if (
      (kind !== "constant" && kind !== "count") ||
      (kind === "constant" && value.used && !contains(subshell.node, node))
    )
      return false;
    const isHandler =
      hasCause(visit.handling, Cause.work) &&
      visit.handling?.failures.some(
        ({ visit: failed }) => contains(subshell.node, failed.node) || failed.scope.frame === visit.scope.frame,
      );
    const signals = kind === "count" || value.text !== "0" || /ok|success|pass/i.test(name);
    return signals && (isHandler || read.purpose === "returned" || FAILURE_FLAG.test(name));
  });
}

function useLastPipe({ kind, node, owner }: Subshell, flow: Flow): Repair | undefined {
  if (kind !== "stage" || !isBash(owner.scope.dialect) || owner.subshells.at(-1)?.node !== node) return undefined;
  return suggestion("Run the last stage in the current shell", insertBefore(owner.node, "shopt -s lastpipe", flow));
}

export default createRule({
  id: "status-lost-in-subshell",
  summary: "A status or failure flag is set in a subshell and read outside it.",
  preset: "recommended",
  level: "error",
  shellcheck: [2030, 2031],
  messages: {
    lost: {
      message: "{{name}} is set in a subshell, so the code that reads it afterwards never sees this failure.",
      advice: "Run this part in the current shell (`done < <(command)`, a file), or pass the failure on with `exit`.",
    },
  },
  check({ flow, report }) {
    if (flow.subshells.length === 0) return;
    for (const read of flow.variableReads) {
      const isCommand = read.reader.invocation?.word === read.node.parent;
      if (read.purpose !== "tested" && read.purpose !== "returned" && !isCommand) continue;
      // Another call of the same function is no part of this path.
      const local = possibleValues(read.value, ({ kind }) => kind !== "incoming");
      for (const stranded of local.filter(({ kind }) => kind === "stranded")) {
        const subshell = stranded.subshell as Subshell;
        if (contains(subshell.node, read.node) || !subshell.owner.scope.frame.local) continue;
        const lost = recordedFailure(stranded, read);
        if (!lost?.node) continue;
        report({
          node: lost.node,
          messageId: "lost",
          data: { name: quote(read.name) },
          related: [
            place(subshell.node, "this runs in a subshell", flow),
            place(read.node, "the old value is read here", flow),
          ],
          repairs: [useLastPipe(subshell, flow)],
          about: [lost.node],
        });
      }
    }
  },
});
