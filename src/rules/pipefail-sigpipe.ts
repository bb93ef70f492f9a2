import { programOf, stageVisits } from "../flow/queries/behaviour.js";
import { soleParameter } from "../flow/interpreter/assignments.js";
import type { Flow, Visit } from "../flow/facts.js";
import { evidenceFor } from "../flow/queries/fate.js";
import { type Invocation, isGrep, stopsReadingEarly } from "../commands/invocation.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { mayNeverEnd, mayPrintMuch, passesAllLines } from "../commands/output-size.js";
import type { Repair } from "./finding.js";
import { createRule } from "./rule.js";
import { describe, evidencePlace, optionPlace } from "./support/describe.js";
import { insert, repair, replace } from "./support/edits.js";
import { statementOf, statementsAfter, textOf } from "./support/tree.js";

/** `echo "$output"`, where the variable holds all that some wordy command printed. */
function echoesCapture({ role, args }: Invocation, flow: Flow): boolean {
  const parameter = role === "message" ? soleParameter(args.at(-1)) : undefined;
  // Without quotes it is one line, which the reader has to take whole.
  return (flow.index.assignments.get(parameter?.quoted ? parameter.name : "") ?? []).some(({ value }) => {
    const part = value?.parts.length === 1 ? value.parts[0] : undefined;
    const command = part?.type === "CommandSubstitution" ? part.body.at(-1) : undefined;
    const program = programOf(
      command && flow.visitsOf.get(command.type === "AndOr" ? (command.operands[0] ?? command) : command)?.[0],
    );
    // Most answers of a server fit in a pipe.
    return program !== undefined && mayPrintMuch(program) && !/^(curl|wget)$/.test(program.name ?? "");
  });
}

function producerBefore(
  stages: (Visit | undefined)[],
  readerAt: number,
  flow: Flow,
  strict: boolean,
): Visit | undefined {
  for (let at = readerAt - 1; at >= 0; at--) {
    const program = programOf(stages[at]);
    if (!program) return strict ? stages[at] : undefined;
    if (at > 0 && passesAllLines(program)) continue;
    const isLiteral = program.role === "message" && program.args.every(({ literal }) => literal !== undefined);
    return mayPrintMuch(program) || echoesCapture(program, flow) || (strict && !isLiteral) ? stages[at] : undefined;
  }
  return undefined;
}

/** grep reads all its input when its output is merely thrown away. */
function readEverything(reader: Visit, producer: Invocation, flow: Flow): Repair | undefined {
  const program = programOf(reader);
  const flag = program?.args.find(({ literal }) =>
    /^(-[EFPiswxva]*q[EFPiswxvae]*|--quiet|--silent)$/.test(literal ?? ""),
  );
  if (!program || !isGrep(program) || !flag || program.args.some(({ literal }) => /^-\w*[ml]/.test(literal ?? "")))
    return undefined;
  const rest = textOf(flag, flow).startsWith("--") ? "-" : textOf(flag, flow).replace("q", "");
  const before = program.args[program.args.indexOf(flag) - 1] ?? program.word;
  const edit = rest === "-" ? replace({ start: before.end, end: flag.end }, "") : replace(flag, rest);
  return repair("Let grep read all its input", !mayNeverEnd(producer), edit, insert(reader.node.end, " >/dev/null"));
}

/** `... || [ $? -eq 141 ]` */
function expectsSigpipe({ node }: Visit, flow: Flow): boolean {
  const statement = statementOf(node) ?? node;
  const end = statementsAfter(statement, 2).at(-1)?.end ?? statement.end;
  return /\b141\b|sigpipe/i.test(textOf({ start: node.end, end }, flow));
}

export default createRule({
  id: "pipefail-sigpipe",
  summary: "Under pipefail, a reader that stops early makes the pipeline fail with SIGPIPE.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    killed: {
      message:
        "If {{producer}} is still writing when {{reader}} exits, it dies of SIGPIPE, and pipefail makes this pipeline fail.",
      advice:
        "Use a reader that takes all the input (`grep ... >/dev/null`, `sed -n 1p`), or a here-string in place of the pipe.",
    },
  },
  check({ flow, strict, report }) {
    for (const visit of visitsOfType(flow, "Pipeline")) {
      if (visit.node.type !== "Pipeline" || visit.settings.pipefail !== "on") continue;
      const stages = stageVisits(visit, flow);
      const readerAt = stages.findIndex(
        (stage, at) => at > 0 && programOf(stage) && stopsReadingEarly(programOf(stage) as Invocation),
      );
      // `yes` never stops by itself, so any reader is an early one.
      const reader = stages[programOf(stages[0])?.name === "yes" ? 1 : readerAt];
      const producer = reader && producerBefore(stages, stages.indexOf(reader), flow, strict);
      const evidence = producer && evidenceFor(visit.results, flow);
      if (!producer || !evidence || expectsSigpipe(visit, flow)) continue;
      report({
        node: visit.node,
        messageId: "killed",
        data: { producer: describe(stages[stages.indexOf(reader) - 1] ?? producer), reader: describe(reader) },
        related: [
          optionPlace("pipefail", visit, flow),
          evidence.kind === "tested" ? undefined : evidencePlace(evidence, flow),
        ],
        repairs: [producer.invocation && readEverything(reader, producer.invocation, flow)],
        about: [visit.node],
      });
    }
  },
});
