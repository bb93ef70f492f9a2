import { isSilenced, programOf, stageVisits, visitNear } from "../flow/queries/behaviour.js";
import type { Flow, Visit } from "../flow/facts.js";
import { commandLine, hasFlag, isGrep, sketchAll } from "../commands/invocation.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { outputOf } from "../flow/wording.js";
import type { Command } from "../syntax/tree.js";
import { createRule } from "./rule.js";
import { describe, quote } from "./support/describe.js";
import { repair, replace } from "./support/edits.js";
import { textOf } from "./support/tree.js";

/** What a command prints although it fails. */
function printedOnFailure(visit: Visit | undefined, flow: Flow): { printer: Visit; text: string } | undefined {
  if (visit?.node.type === "Pipeline") {
    const stages = stageVisits(visit, flow);
    const last = stages.findLast((stage) => !/^(tr|xargs)$/.test(programOf(stage)?.name ?? ""));
    const countsMatches = programOf(last)?.name === "wc" && stages.some((stage) => isGrep(programOf(stage)));
    return last && countsMatches && visit.settings.pipefail === "on"
      ? { printer: last, text: "0" }
      : printedOnFailure(stages.at(-1), flow);
  }
  const program = programOf(visit);
  if (!visit || !program || outputOf(visit.node as Command) !== "inherited" || hasFlag(program, "q", /^quiet/)) return;
  const line = commandLine(program);
  // There is always a processor to count, and `echo` always gives a line.
  if (
    /processor .*cpuinfo/.test(line) ||
    (/^grep -c \^?$/.test(line) && /^echo /.test(textOf(visit.node.parent ?? visit.node, flow)))
  )
    return undefined;
  if ((isGrep(program) || program.name === "pgrep") && hasFlag(program, "c", /^count/))
    return { printer: visit, text: "0" };
  if (/^curl .*%\{(http|response)_code\}/.test(line)) return { printer: visit, text: "000" };
  const state = /^systemctl .*\bis-(active|enabled)\b/.exec(line)?.[1];
  return state ? { printer: visit, text: state === "active" ? "inactive" : "disabled" } : undefined;
}

function isCaptured({ node, scope }: Visit): boolean {
  const capturesCall = scope.frame.callers.some((call) => call.node.parent?.type === "CommandSubstitution");
  return node.parent?.type === "CommandSubstitution" || (capturesCall && !scope.subshell);
}

export default createRule({
  id: "doubled-fallback",
  summary: "A command prints its answer and also fails, so a fallback value is printed as well.",
  preset: "recommended",
  level: "error",
  shellcheck: [],
  messages: {
    doubled: {
      message: "{{command}} prints {{printed}} and also fails, so the value is that followed by {{fallback}}.",
      advice: "Use `|| true`: the command has already printed the value.",
    },
  },
  check({ flow, report }) {
    for (const visit of visitsOfType(flow, "AndOr")) {
      const { node } = visit;
      if (node.type !== "AndOr" || !isCaptured(visit) || node.operators.at(-1)?.text !== "||") continue;
      const [command, fallback] = node.operands.slice(-2).map((operand) => visitNear(visit, operand, flow));
      const echo = programOf(fallback);
      const value = /^(echo|printf)$/.test(echo?.name ?? "") ? sketchAll(echo?.args ?? []).replace(/^-n ?/, "") : "";
      const printed =
        value === "" || outputOf(fallback?.node as Command) !== "inherited"
          ? undefined
          : printedOnFailure(command, flow);
      if (!printed || !fallback) continue;
      // Silenced errors say that the file may be missing; then grep prints nothing, and the fallback was the only value.
      const alwaysPrints = command?.node.type === "Pipeline" || !isSilenced(printed.printer);
      report({
        node: fallback.node,
        messageId: "doubled",
        data: {
          command: describe(printed.printer),
          printed: quote(printed.text),
          fallback: quote(value.replaceAll("§", "...")),
        },
        repairs: [
          repair(
            "Keep only the command's own output",
            value === printed.text && alwaysPrints,
            replace(fallback.node, "true"),
          ),
        ],
        about: [node],
      });
    }
  },
});
