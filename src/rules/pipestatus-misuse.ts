import { DIALECT_TRAITS } from "../flow/dialects.js";
import type { Flow, StatusRead, Visit } from "../flow/facts.js";
import { isCleanup, isInert, isTestVisit } from "../flow/queries/behaviour.js";
import { mentionsOf } from "../flow/queries/lookup.js";
import { operatorBefore, textOf } from "../flow/queries/tree.js";
import { isNoOp, stageIndex } from "../flow/words.js";
import type { Command, Pipeline } from "../syntax/tree.js";
import { describe, place, quote } from "./describe.js";
import { respell } from "./remedy.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "missing" | "zsh" | "late" | "outside" | "pastEnd";
type Misuse = Omit<Candidate<MessageId>, "node">;

const MAX_LOOKBACK = 6;

export default createRule<MessageId>({
  id: "pipestatus-misuse",
  summary: "`PIPESTATUS` does not describe the pipeline that was meant.",
  shellcheck: [3028, 3054],
  messages: {
    missing: {
      message: "{{text}} does not work in {{shell}}: only bash has `PIPESTATUS`.",
      advice: "Run this with bash, or send the output to a file and check the command by itself.",
      harm: "broken",
    },
    zsh: {
      message: "{{text}} is empty in zsh, whose array is called `pipestatus` and starts at 1.",
      advice: "Use `${pipestatus[1]}` for the first stage.",
      harm: "broken",
    },
    late: {
      message: "{{text}} describes {{overwriter}}, not the pipeline: every command resets it.",
      advice: 'Copy the array in the command straight after the pipeline: `codes=("${PIPESTATUS[@]}")`.',
      harm: "broken",
    },
    outside: {
      message: "{{text}} cannot see the pipeline inside the subshell before it.",
      advice: 'End the subshell with `exit "${PIPESTATUS[0]}"`, and check its status.',
      harm: "broken",
    },
    pastEnd: {
      message: "{{text}} is empty: the command before it has {{stages}}.",
      advice: "Count the stages from 0 in bash, and from 1 in zsh.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    for (const read of flow.pipeStatusReads) {
      const misuse =
        inWrongShell(read, flow) ?? readOutside(read, flow) ?? readLate(read, flow) ?? readPastEnd(read, flow);
      if (misuse)
        report({
          ...misuse,
          node: read.node,
          check: read.reader,
          data: { text: quote(textOf(read.node, flow)), ...misuse.data },
        });
    }
  },
});

/** The pipeline that ran shortly before, with only small commands since. */
function earlierPipeline(start: Visit): Visit | undefined {
  let visit: Visit | undefined = start;
  for (
    let step = 0;
    visit && step < MAX_LOOKBACK && (isInert(visit) || isTestVisit(visit) || isCleanup(visit));
    step++
  ) {
    visit = visit.previous[0]?.visit;
    if (visit?.node.type === "Pipeline") return visit;
  }
  return undefined;
}

function inWrongShell({ node, reader, pipelines }: StatusRead, flow: Flow): Misuse | undefined {
  const { dialect } = reader.scope;
  if (DIALECT_TRAITS[dialect].pipeStatus?.name === node.name) return undefined;
  const asksForShell = ["BASH_VERSION", "ZSH_VERSION", "pipestatus"].some((name) => mentionsOf(name, flow) > 0);
  const adapts = asksForShell || flow.index.assignments.has(node.name);
  // A host that turns pipefail on, or may, runs bash where it can.
  if (adapts || (dialect === "sh" && (flow.setup.options.pipefail ?? "off") !== "off")) return undefined;
  const about = pipelines.map((visit) => visit.node);
  if (dialect !== "zsh") return { messageId: "missing", data: { shell: dialect }, about };
  const index = stageIndex(node);
  const text = `\${pipestatus[${index === undefined ? "@" : index + 1}]}`;
  const isPlain =
    !node.operator &&
    !node.length &&
    (index !== undefined || (node.index?.type === "Word" && node.index.literal !== undefined));
  return {
    messageId: "zsh",
    remedy: isPlain ? respell(node, text, "Use zsh's `pipestatus`", true) : undefined,
    about,
  };
}

function readLate(read: StatusRead, flow: Flow): Misuse | undefined {
  const waiver = read.pipelines.find(({ node }) => isNoOp(node as Command) && operatorBefore(node) === "||");
  const overwriter = waiver ?? read.pipelines[0];
  if (!overwriter || (!waiver && read.pipelines.some(({ node }) => node.type === "Pipeline"))) return undefined;
  const pipeline = earlierPipeline(overwriter);
  // Without pipefail, `|| true` runs only when the last stage fails.
  if (!pipeline || (waiver && pipeline.settings.pipefail !== "on")) return undefined;
  return {
    messageId: "late",
    data: { overwriter: describe(overwriter) },
    related: [
      place(pipeline.node, "the pipeline that was meant", flow),
      place(overwriter.node, "this resets it", flow),
    ],
    remedy: { kind: "copy-pipestatus", pipeline, read },
    about: [pipeline.node],
  };
}

function readOutside({ node, pipelines }: StatusRead, flow: Flow): Misuse | undefined {
  const [visit, another] = pipelines;
  const inner = visit?.invocation ? undefined : visit?.subshells.at(-1)?.node;
  const last = inner && "body" in inner && Array.isArray(inner.body) ? inner.body.at(-1) : undefined;
  if (!visit || another || visit.node.type === "Pipeline" || last?.type !== "Pipeline") return undefined;
  if (stageIndex(node) === 0 && visit.settings.pipefail !== "off") return undefined;
  return { messageId: "outside", related: [place(last, "this pipeline runs in a subshell", flow)], about: [last] };
}

function readPastEnd({ node, pipelines }: StatusRead, flow: Flow): Misuse | undefined {
  const index = stageIndex(node);
  if (index === undefined || node.operator || pipelines.length === 0 || pipelines.some(({ isEntry }) => isEntry))
    return;
  const lengths = pipelines.map((visit) => (visit.node.type === "Pipeline" ? visit.node.stages.length : 1));
  if (index >= 0 && lengths.some((length) => index < length)) return undefined;
  const [{ node: pipeline }] = pipelines as [Visit & { node: Pipeline }];
  const count = Math.max(...lengths);
  const data = { stages: count === 1 ? "1 stage" : `${count} stages` };
  return {
    messageId: "pastEnd",
    data,
    related: [place(pipeline, "the last command before it", flow)],
    about: [pipeline],
  };
}
