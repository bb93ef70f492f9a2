import { printsOnFailure, sketchAll } from "../commands/index.js";
import type { Flow, Visit } from "../flow/facts.js";
import { factsAt, programOf, stageVisits, visitNear } from "../flow/queries/behaviour.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { outputOf } from "../flow/wording.js";
import type { AndOr, Command } from "../syntax/tree.js";
import { describe, quote } from "./describe.js";
import { respell } from "./remedy.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "doubled-fallback",
  summary: "A command prints its answer and also fails, so a fallback value is printed as well.",
  shellcheck: [],
  messages: {
    doubled: {
      message: "{{command}} prints {{printed}} and also fails, so the value is that followed by {{fallback}}.",
      advice: "Use `|| true`: the command has already printed the value.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    for (const visit of visitsOfType(flow, "AndOr")) {
      const node = visit.node as AndOr;
      if (!isValue(visit) || node.operators.at(-1)?.text !== "||") continue;
      const [command, fallback] = node.operands.slice(-2).map((operand) => visitNear(visit, operand, flow));
      const echo = programOf(fallback);
      if (!command || !fallback || echo?.role !== "message" || outputOf(fallback.node as Command) !== "inherited")
        continue;
      const value = sketchAll(echo.args.filter(({ literal }) => literal !== "-n"));
      const printed = value === "" ? undefined : printedOnFailure(command, flow);
      if (!printed) continue;
      // A command that cannot open its file prints nothing, and then the fallback is the only value.
      const alwaysPrints = factsAt(printed.printer)?.reads.length === 0;
      report({
        node: fallback.node,
        messageId: "doubled",
        data: {
          command: describe(printed.printer),
          printed: quote(printed.text),
          fallback: quote(value.replaceAll("§", "...")),
        },
        subject: printed.printer,
        remedy: respell(
          fallback.node,
          "true",
          "Keep only the command's own output",
          value === printed.text && alwaysPrints,
        ),
        about: [node],
      });
    }
  },
});

/** What a command prints although it fails. Under pipefail, that is a count of what an earlier stage did not find. */
function printedOnFailure(visit: Visit, flow: Flow): { printer: Visit; text: string } | undefined {
  const stages = visit.node.type === "Pipeline" ? stageVisits(visit, flow) : [visit];
  const counter = stages.findLast((stage) => factsAt(stage)?.counts);
  const findsNothing = visit.settings.pipefail === "on" && stages.some((stage) => factsAt(stage)?.benign);
  if (counter && findsNothing) return { printer: counter, text: "0" };
  const printer = stages.at(-1);
  const program = programOf(printer);
  const text = program && outputOf(printer?.node as Command) === "inherited" ? printsOnFailure(program) : undefined;
  return printer && text !== undefined ? { printer, text } : undefined;
}

function isValue({ node, scope }: Visit): boolean {
  const capturesCall = scope.frame.callers.some((call) => call.node.parent?.type === "CommandSubstitution");
  return node.parent?.type === "CommandSubstitution" || (capturesCall && !scope.subshell);
}
