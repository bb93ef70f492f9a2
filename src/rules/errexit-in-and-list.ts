import {
  isEstablished,
  isLikely,
  isMessage,
  isSerious,
  isSilenced,
  isTestFile,
  programOf,
  visitNear,
} from "../flow/queries/behaviour.js";
import { Cause, type Flow, type Outcome, type Visit } from "../flow/facts.js";
import { culpritOf, hasCause, isNoticed, repeatingLoop } from "../flow/queries/fate.js";
import { commandLine, type Invocation } from "../commands/invocation.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { outputOf } from "../flow/wording.js";
import type { AndOr, Command } from "../syntax/tree.js";
import type { Repair } from "./finding.js";
import { createRule } from "./rule.js";
import { blame, optionPlace } from "./support/describe.js";
import { addHandler, leaveKeyword, plainGap, repair, replace, separatorAt, suggestion } from "./support/edits.js";
import { isNeededLater, preparesLaterWork } from "./support/needed-later.js";
import { enclosingLoop, findNode, nextStatement } from "./support/tree.js";

/** `work && break`, `work && ok=1` and `work && die` ask whether it worked; they do not demand it. */
function actsOnAnswer(node: Command, visit: Visit | undefined): boolean {
  const reacts = findNode(node, (inner) => {
    if (inner.type === "Word") return false;
    if (inner.type === "Declaration" || inner.type === "ArithmeticCommand")
      return inner.parent === node || inner === node;
    if (inner.type !== "Simple") return false;
    return (
      inner.words.length === 0 ||
      /^(break|continue|return|exit|true|:|false|sleep)$/.test(inner.words[0]?.literal ?? "")
    );
  });
  return reacts !== undefined || !visit || visit.results.every(({ leaves }) => leaves) || visit.announces;
}

function escapes(failure: Outcome): boolean {
  return !isNoticed(failure, "and") || repeatingLoop(failure, "and") !== undefined;
}

/** Whether something in the list is likely to fail, or is too important to be skipped in silence. */
function hasWeight(list: AndOr, visit: Visit, flow: Flow): boolean {
  const operands = list.operands.map((operand) => visitNear(visit, operand, flow));
  const isVariable = (program: Invocation | undefined): boolean =>
    program?.role === "work" && program.name === undefined && program.args.length > 0;
  return operands.some((operand) => operand?.results.some(isLikely) === true || isVariable(programOf(operand)));
}

/** A helper whose code is not seen is as likely to be a question as work. */
function isProgram(failure: Outcome): boolean {
  const program = programOf(culpritOf(failure));
  return isEstablished(failure) || (program !== undefined && program.name === undefined && program.args.length > 0);
}

/** `git add . && git commit`, and `wget -O tool && chmod +x tool`, whose first use fails. */
function isLowStakes(failure: Outcome, last: Visit, flow: Flow): boolean {
  const program = programOf(culpritOf(failure));
  // A test goes on to assert what it has started.
  if (isTestFile(flow) && program && /^\S+ (init|start|run|up)\b/.test(commandLine(program))) return true;
  if (/^(git|go)$/.test(program?.name ?? "")) return !isLikely(failure);
  return /^(curl|wget|docker)$/.test(program?.name ?? "") && programOf(last)?.name === "chmod";
}

function isProbe(failure: Outcome, last: Visit): boolean {
  const culprit = culpritOf(failure);
  const isQuiet = outputOf(culprit.node as Command) === "discarded" || isSilenced(culprit);
  return (isQuiet && isMessage(last)) || (culprit.callees.length > 0 && hasCause(failure, Cause.answer));
}

function repairOf(list: AndOr, visit: Visit, flow: Flow): Repair | undefined {
  const operands = list.operands.map((operand) => visitNear(visit, operand, flow));
  const asks = operands
    .slice(0, -1)
    .some((operand) => operand?.results.some((outcome) => hasCause(outcome, Cause.answer)));
  if (asks || list.operators.some(({ text }) => text === "||")) return undefined;
  const alwaysArmed = flow.visitsOf.get(list)?.every(({ stops }) => stops === "on") ?? false;
  const splits = list.operands.slice(1).map((right, at) => {
    const gap = plainGap(list.operands[at] as Command, right, flow);
    return gap && replace(gap, separatorAt(list, flow));
  });
  // `probe && echo supported` may be a question after all.
  const mayAsk = operands.slice(1).every((operand) => operand && isMessage(operand));
  const split = alwaysArmed ? repair("Make each command a statement", !mayAsk, ...splits) : undefined;
  return split ?? suggestion("Stop when the list fails", addHandler(list, leaveKeyword(visit)));
}

export default createRule({
  id: "errexit-in-and-list",
  summary: "errexit does not stop the script when a command before `&&` fails.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    ignored: {
      message: "If {{command}} fails, the {{unit}} goes on: errexit ignores a command that is followed by `&&`.",
      advice: "Write each command as a statement of its own, or end the list with `|| exit`.",
    },
  },
  check({ flow, strict, report }) {
    if (flow.setup.kind === "tolerated-task") return;
    for (const visit of visitsOfType(flow, "AndOr")) {
      const { node } = visit;
      if (node.type !== "AndOr" || visit.stops !== "on" || node.operators.at(-1)?.text !== "&&") continue;
      const lastNode = node.operands.at(-1) as Command;
      const last = visitNear(visit, lastNode, flow);
      const failure = visit.results.find((outcome) => {
        if (!outcome.uses.some(({ kind }) => kind === "and") || !escapes(outcome)) return false;
        if (strict && hasCause(outcome, Cause.work | Cause.preparation)) return true;
        return (strict && programOf(outcome.visit)?.name === "cd") || (isSerious(outcome) && isProgram(outcome));
      });
      if (!failure || !last || actsOnAnswer(lastNode, last) || isProbe(failure, last)) continue;
      // A list that starts with a question is optional as a whole, and one that ends in silence is a best effort.
      const isGuarded = visitNear(visit, node.operands[0], flow)?.results.some(({ cause }) => cause === Cause.answer);
      if (!strict && (isGuarded || isSilenced(last) || !hasWeight(node, visit, flow))) continue;
      if (
        !strict &&
        (isLowStakes(failure, last, flow) || isNeededLater(visit, flow) || preparesLaterWork(failure, flow))
      )
        continue;
      // In a polling loop, a failure is the reason to go round again.
      if (enclosingLoop(node)?.type === "While" && nextStatement(node)?.type === "Simple" && isMessage(last)) continue;
      report({
        node,
        messageId: "ignored",
        data: { command: blame(failure) },
        related: [optionPlace("errexit", visit, flow)],
        repairs: [repairOf(node, visit, flow)],
        about: [node, failure.visit.node],
      });
    }
  },
});
