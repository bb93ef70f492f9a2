import {
  isMessage,
  isSilenced,
  isTask,
  isTestVisit,
  programOf,
  restsOnUnknownPipefail,
  visitNear,
} from "../flow/queries/behaviour.js";
import { isNoOp } from "../flow/interpreter/branches.js";
import { Cause, type Flow, type Outcome, type Visit } from "../flow/facts.js";
import { fatalAt, findUse } from "../flow/queries/fate.js";
import { sketch, sketchAll } from "../commands/invocation.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { memoised } from "../flow/memoised.js";
import { isDemandName, isPredicateName } from "../flow/wording.js";
import type { AndOr, Command } from "../syntax/tree.js";
import type { Repair } from "./finding.js";
import { createRule } from "./rule.js";
import { describe, optionPlace, place } from "./support/describe.js";
import { fix, hasHereDocument, insert, plainGap, replace } from "./support/edits.js";
import { enclosing, enclosingLoop, isStatement, textOf } from "./support/tree.js";

/** Whether the list ends in something to do, and not in a further question or a plain "yes". */
function endsInAction(last: Visit | undefined): last is Visit {
  if (!last || isNoOp(last.node as Command) || isTestVisit(last)) return false;
  // A `while` loop that breaks is not expected to run out.
  if (last.invocation?.name === "break" && enclosingLoop(last.node)?.type === "While") return false;
  if (last.departure) return last.results.every(({ failed }) => failed);
  const asks = last.results.some(({ failed, cause }) => failed && cause === Cause.answer) && !isMessage(last);
  return !asks && !last.results.every(({ leaves, failed }) => leaves !== undefined && !failed);
}

/** In a build step, `test -f out && use out` is as often a demand as a choice. */
function isOptional(test: Visit, action: Visit): boolean {
  const isRepeated = test.scope.frame.kind === "function" || enclosing(test.node, "For", "While") !== undefined;
  return isRepeated || action.departure !== undefined || programOf(action)?.role === "cleanup";
}

const givesCodes = memoised(({ main }: Flow) =>
  main.visits.some(({ departure }) => departure?.keyword === "exit" && departure.code),
);

/** Many scripts are sourced, or run by something that ignores their status; these signs say that this one is not. */
function statusIsMeant(test: Visit, action: Visit, flow: Flow): boolean {
  if (isTask(flow)) return isOptional(test, action);
  // Whether a helper that may exit is the last thing to run depends on its arguments.
  if (action.departure?.keyword === "exit" && test.scope.frame.callers.length > 1) return false;

  // A look-up that prints what it finds may well fail when it finds nothing, as `which` does.
  if (programOf(action)?.role === "message" && !/[a-z]{2}/i.test(sketchAll(action.invocation?.args ?? [])))
    return false;
  const isLastStatement = test.node.parent === flow.script.body.at(-1);
  return (
    !flow.isLibrary &&
    (test.settings.errexit === "on" || action.departure !== undefined || (isLastStatement && givesCodes(flow)))
  );
}

/** `[ -d "$tmp" ] && rm -r "$tmp"` guards what the script has made itself, and `[ -x next ] && exec next` is a demand. */
function isAsGoodAsTrue(action: Visit, flow: Flow): boolean {
  const program = programOf(action);
  if (program?.name === "exec" || textOf(action.node, flow).startsWith("exec ")) return true;
  const removesVariable = program?.role === "cleanup" && program.args.some((word) => /^§/.test(sketch(word)));
  return !isTask(flow) && (removesVariable || (action.scope.trapped === "exit" && !isMessage(action)));
}

function asIf(list: AndOr, testCount: number, flow: Flow): Repair | undefined {
  const [left, right] = list.operands.slice(testCount - 1) as [Command, Command];
  const gap = plainGap(left, right, flow);
  if (!gap || !isStatement(list) || hasHereDocument(list) || testCount < list.operands.length - 1) return undefined;
  return fix("Write it as an `if`", insert(list.start, "if "), replace(gap, "; then "), insert(list.end, "; fi"));
}

function consequence(answer: Outcome, flow: Flow): { fatal: Visit | undefined } | undefined {
  // A caller that tests the status takes it as an answer.
  if (findUse([answer], "condition", "or", "waived") || findUse(answer.targets, "and")) return undefined;
  const fatal = fatalAt(answer);
  if (fatal) return { fatal };
  const isResult =
    findUse([answer], "result") && flow.setup.kind !== "tolerated-task" && answer.visit.scope.frame.kind !== "test";
  const isReplacedByTrap = flow.traps.some(
    ({ signals, handler }) => signals.includes("EXIT") && handler?.exits.some(({ leaves }) => leaves === "exit"),
  );
  return isResult && !isReplacedByTrap && answer.visit.scope.trapped === undefined ? { fatal: undefined } : undefined;
}

/** Whether the function around the list is there to say yes or no, by its name or by how it is called. */
function isAnswerOfFunction(list: AndOr, flow: Flow): boolean {
  const definition = enclosing(list, "FunctionDefinition");
  if (!definition) return false;
  const isTested = flow.frames
    .get(definition)
    ?.some(({ callers }) => callers.some(({ scope, node }) => scope.guard?.operand === node));
  return isTested === true || isPredicateName(definition.name) || isDemandName(definition.name);
}

export default createRule({
  id: "trailing-condition",
  summary: "A function or script that ends in `test && action` fails when the test is false.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    fatal: {
      message: "When this test is false, {{outer}} returns 1, and errexit ends the {{unit}}.",
      advice: "Write it as an `if`, which succeeds when it has nothing to do.",
    },
    result: {
      message: "When this test is false, the {{unit}} exits with 1 although nothing went wrong.",
      advice: "Write it as an `if`, which succeeds when it has nothing to do.",
    },
  },
  check({ flow, strict, report }) {
    for (const visit of visitsOfType(flow, "AndOr")) {
      const { node } = visit;
      if (node.type !== "AndOr" || node.operators.some(({ text }) => text === "||")) continue;
      const test = visitNear(visit, node.operands[0], flow);
      const answer = test?.results.find(({ failed }) => failed);
      if (!test || !answer || !(answer.cause === Cause.answer || isSilenced(test))) continue;
      const found = consequence(answer, flow);
      // `[[ $0 == "$BASH_SOURCE" ]] && main` is true whenever the script is run.
      if (!found || isAnswerOfFunction(node, flow) || /BASH_SOURCE|\$\{?0\b/.test(textOf(test.node, flow))) continue;
      const operands = node.operands.map((operand) => visitNear(visit, operand, flow));
      const action = operands.at(-1);
      if (!endsInAction(action) || (answer.cause !== Cause.answer && !isMessage(action))) continue;
      if (!strict && !found.fatal && !statusIsMeant(test, action, flow)) continue;
      if (restsOnUnknownPipefail(test) || (!strict && isAsGoodAsTrue(action, flow))) continue;
      const testCount = operands.findIndex(
        (operand) => operand?.results.find(({ failed }) => failed)?.cause !== Cause.answer || operand === action,
      );
      const { fatal } = found;
      const rewrite = asIf(node, Math.max(testCount, 1), flow);
      report({
        node,
        messageId: fatal ? "fatal" : "result",
        data: { outer: fatal ? describe(fatal) : "" },
        related: fatal
          ? [place(fatal.node, "the status is fatal here", flow), optionPlace("errexit", fatal, flow)]
          : [],
        repairs: [
          rewrite && { ...rewrite, safe: isTestVisit(test) && (fatal !== undefined || action.departure !== undefined) },
        ],
        about: [node],
      });
    }
  },
});
