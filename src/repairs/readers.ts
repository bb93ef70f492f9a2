import { hasFlag, type Invocation, operandsOf } from "../commands/index.js";
import type { Flow, Visit } from "../flow/facts.js";
import { factsAt, programOf, visitNear, visitsBelow } from "../flow/queries/behaviour.js";
import { textOf } from "../flow/queries/tree.js";
import { outputOf } from "../flow/wording.js";
import { describe } from "../rules/describe.js";
import type { Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Command, Pipeline, Word } from "../syntax/tree.js";
import { insert, repair, type Repairs, replace, suggestion, wrap } from "./edits.js";
import { hasBashSyntax } from "./names.js";

// Repairs for a reader that leaves a pipe early.

/** Whether it surely ends by itself, so that a reader may wait for that. */
function ends(producer: Visit): boolean {
  const isFinite = (visit: Visit): boolean => {
    const facts = factsAt(visit);
    if (!facts) return visit.node.type !== "While" && visit.node.type !== "Background";
    return visit.invocation?.known === true && facts.output !== "endless" && !facts.serves;
  };
  return producer.node.type === "Simple" && [producer, ...producer.callees.flatMap(visitsBelow)].every(isFinite);
}

/** Whether an empty line matches no more than no line does. */
function needsText(reader: Invocation): boolean {
  const pattern = operandsOf(reader)[0]?.literal ?? "";
  return !hasFlag(reader, "vcef") && /\w/.test(pattern) && !/[*?{|]/.test(pattern);
}

/** The one quoted word that `echo` or `printf` prints. */
function printedWord(producer: Visit, reader: Invocation): Word | undefined {
  const { name, args = [], wrappers } = programOf(producer) ?? {};
  const format = name === "printf" && args.length === 2 ? args[0]?.literal : undefined;
  const endsLine = (name === "echo" && args.length === 1) || format === "%s\\n";
  const { redirects, assignments } =
    producer.node.type === "Simple" ? producer.node : { redirects: [1], assignments: [] };
  const isPlain = wrappers?.length === 0 && redirects.length === 0 && assignments.length === 0;
  const word = isPlain && (endsLine || (format === "%s" && needsText(reader))) ? args.at(-1) : undefined;
  // An array is several words, and zsh's `echo` reads escapes.
  const isOne = word?.parts.every(
    (part) => part.quoted && !(part.type === "Parameter" && (part.index ?? part.name === "@")),
  );
  return isOne && (name !== "echo" || producer.scope.dialect !== "zsh") ? word : undefined;
}

function useHereString(reader: Visit, producer: Visit, { stages }: Pipeline, flow: Flow): Repair | undefined {
  const program = programOf(reader);
  const word = program && stages[0] === producer.node && hasBashSyntax(reader, flow) && printedWord(producer, program);
  // In the pipeline, `read` sets its variables in a subshell.
  if (!word || stages[1] !== reader.node || program.name === "read") return undefined;
  const gap = { start: producer.node.end, end: reader.node.start };
  return repair(
    "Use a here-string in place of the pipe",
    true,
    /^[\s\\|]*$/.test(textOf(gap, flow)) ? replace({ start: producer.node.start, end: gap.end }, "") : undefined,
    insert(reader.node.end, ` <<<${textOf(word, flow)}`),
  );
}

function dropQuietFlag(reader: Visit, isSafe: boolean, flow: Flow): Repair | undefined {
  const program = programOf(reader);
  const flag = program?.args.find(({ literal }) =>
    /^(-[EFPiswxva]*q[EFPiswxvae]*|--quiet|--silent)$/.test(literal ?? ""),
  );
  if (program?.role !== "question" || !flag || hasFlag(program, "ml")) return undefined;
  const rest = textOf(flag, flow).startsWith("--") ? "-" : textOf(flag, flow).replace("q", "");
  const before = program.args[program.args.indexOf(flag) - 1] ?? program.word;
  return repair(
    `Let ${describe(reader)} read all its input`,
    isSafe,
    rest === "-" ? replace({ start: before.end, end: flag.end }, "") : replace(flag, rest),
    outputOf(reader.node as Command) === "discarded" ? [] : insert(reader.node.end, " >/dev/null"),
  );
}

function keepFirstLines(reader: Visit, isSafe: boolean): Repair | undefined {
  const { name, word, args = [] } = programOf(reader) ?? {};
  const written = name === "head" ? args.map(({ literal }) => literal ?? "?").join("") : "?";
  const count = /^-n?([1-9]\d*)$/.exec(written || "-10")?.[1];
  if (!word || count === undefined) return undefined;
  const span = { start: word.start, end: (args.at(-1) ?? word).end };
  return repair(
    "Use a reader that takes all its input",
    isSafe,
    replace(span, `sed -n ${count === "1" ? "" : "1,"}${count}p`),
  );
}

export function readEverything({ reader, producer }: RemedyOf<"read-everything">, flow: Flow): Repairs {
  const pipeline = reader.node.parent;
  if (pipeline?.type !== "Pipeline") return [];
  const at = pipeline.stages.indexOf(reader.node as Command);
  const stages = pipeline.stages.map((stage) => visitNear(reader, stage, flow));
  // Another early reader would go on killing the stages before it.
  const isWhole = !stages.slice(at + 1).some((stage) => factsAt(stage)?.stopsEarly);
  const allEnd = stages.slice(0, at).every((stage) => stage && ends(stage));
  const writers = { start: pipeline.start, end: (pipeline.stages[at - 1] as Command).end };
  const whole =
    (isWhole ? useHereString(reader, producer, pipeline, flow) : undefined) ??
    (factsAt(producer)?.output === "endless"
      ? undefined
      : (dropQuietFlag(reader, allEnd && isWhole, flow) ?? keepFirstLines(reader, allEnd && isWhole)));
  return [whole ?? suggestion("Accept the status of SIGPIPE", wrap(writers, "{ ", " || [ $? -eq 141 ]; }"))];
}
