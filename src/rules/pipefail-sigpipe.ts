import type { Visit } from "../flow/facts.js";
import { factsAt, isWaived, programOf, stageVisits } from "../flow/queries/behaviour.js";
import { evidenceFor } from "../flow/queries/fate.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { visitsInside } from "../flow/queries/onward.js";
import { mentionsIn, statementOf, statementsAfter } from "../flow/queries/tree.js";
import { describe, evidencePlace, optionPlace } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "pipefail-sigpipe",
  summary: "Under pipefail, a reader that stops early makes the pipeline fail with SIGPIPE.",
  shellcheck: [],
  messages: {
    killed: {
      message:
        "If {{producer}} is still writing when {{reader}} exits, it dies of SIGPIPE, and pipefail makes this pipeline fail.",
      advice:
        "Use a reader that takes all the input (`grep ... >/dev/null`, `sed -n 1p`), or a here-string in place of the pipe.",
      harm: "dies",
    },
  },
  check({ flow, report }) {
    for (const pipeline of visitsOfType(flow, "Pipeline")) {
      const stages = pipeline.settings.pipefail === "on" ? stageVisits(pipeline, flow) : [];
      const stopsEarly = (stage: Visit | undefined, at: number): boolean =>
        at > 0 &&
        (factsAt(stage)?.stopsEarly === true ||
          (factsAt(stages[at - 1])?.output === "endless" && factsAt(stage)?.output !== "input"));
      const readerAt = stages.findIndex(stopsEarly);
      const reader = stages[readerAt];
      // A filter prints about as much as the stage before it.
      const producer = stages
        .slice(0, readerAt)
        .findLast((stage, at) => at === 0 || factsAt(stage)?.output !== "input");
      const isConstant =
        programOf(producer)?.role === "message" &&
        producer?.invocation?.args.every(({ literal }) => literal !== undefined);
      const reliance = reader && producer && !isConstant ? evidenceFor(pipeline.results, flow) : undefined;
      const isExcused =
        producer !== undefined && producer.node.type !== "Simple" && visitsInside(producer).some(isWaived);
      if (!reader || !producer || !reliance || isExcused || expectsSigpipe(pipeline)) continue;
      report({
        node: pipeline.node,
        messageId: "killed",
        data: { producer: describe(stages[readerAt - 1] ?? producer), reader: describe(reader) },
        related: [
          optionPlace("pipefail", pipeline, flow),
          reliance.kind === "tested" ? undefined : evidencePlace(reliance, flow),
        ],
        subject: producer,
        reliance,
        remedy: { kind: "read-everything", reader, producer },
        about: [pipeline.node],
      });
    }
  },
});

/** `... || [ $? -eq 141 ]` */
function expectsSigpipe({ node }: Visit): boolean {
  const statement = statementOf(node) ?? node;
  return [statement, ...statementsAfter(statement, 2)].some((each) => mentionsIn(each, "141") > 0);
}
