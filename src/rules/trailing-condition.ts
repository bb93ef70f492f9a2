import { Cause, type Flow, type Outcome, type Trap, type Visit } from "../flow/facts.js";
import {
  isMessage,
  isSilenced,
  isTestVisit,
  isTolerated,
  restsOnUnknownPipefail,
  visitNear,
} from "../flow/queries/behaviour.js";
import { fatalAt, findUse } from "../flow/queries/fate.js";
import { handledWork } from "../flow/queries/handlers.js";
import { visitsOfType } from "../flow/queries/lookup.js";
import { enclosing, enclosingLoop, mentionsIn, soleAssignment } from "../flow/queries/tree.js";
import { isNoOp } from "../flow/words.js";
import type { AndOr, Command } from "../syntax/tree.js";
import { describe, optionPlace, place } from "./describe.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "trailing-condition",
  summary: "A function or script that ends in `test && action` fails when the test is false.",
  shellcheck: [],
  messages: {
    fatal: {
      message: "When this test is false, {{outer}} returns 1, and errexit ends the {{unit}}.",
      advice: "Write it as an `if`, which succeeds when it has nothing to do.",
      harm: "dies",
    },
    result: {
      message: "When this test is false, the {{unit}} exits with 1 although nothing went wrong.",
      advice: "Write it as an `if`, which succeeds when it has nothing to do.",
      harm: "dies",
    },
  },
  check({ flow, report }) {
    for (const list of visitsOfType(flow, "AndOr")) {
      const node = list.node as AndOr;
      const test = node.operators.every(({ text }) => text === "&&")
        ? visitNear(list, node.operands[0], flow)
        : undefined;
      const answer = test?.results.find(({ failed }) => failed);
      if (
        !test ||
        !answer ||
        soleAssignment(test.node) ||
        test.invocation?.name === "set" ||
        !(answer.cause === Cause.answer || isSilenced(test)) ||
        isTakenAsAnswer(answer)
      )
        continue;
      const fatal = fatalAt(answer);
      if (
        handledWork(list) ||
        (!fatal && !isResult(answer, flow)) ||
        restsOnUnknownPipefail(test) ||
        isAskedSomewhere(node, flow)
      )
        continue;
      const operands = node.operands.map((operand) => visitNear(list, operand, flow));
      const action = operands.at(-1);
      // `[[ $0 == "$BASH_SOURCE" ]] && main` is true whenever the script is run.
      if (
        (action && !isAction(action)) ||
        (answer.cause !== Cause.answer && !(action && isMessage(action))) ||
        mentionsIn(test.node, "0") + mentionsIn(test.node, "BASH_SOURCE") > 1
      )
        continue;
      const tests = operands.findIndex(
        (each) => each === action || each?.results.find(({ failed }) => failed)?.cause !== Cause.answer,
      );
      report({
        node,
        messageId: fatal ? "fatal" : "result",
        data: { outer: fatal ? describe(fatal) : "" },
        related: fatal && [place(fatal.node, "the status is fatal here", flow), optionPlace("errexit", fatal, flow)],
        failure: answer,
        subject: test,
        reliance: { kind: fatal ? "errexit" : "result", node, visit: fatal ?? list },
        remedy: { kind: "as-if", list, tests: Math.max(tests, 1), hasElse: false },
        about: [node],
      });
    }
  },
});

/** Something to do, and not a further question or a plain "yes". */
function isAction(last: Visit): boolean {
  if (isNoOp(last.node as Command) || isTestVisit(last)) return false;
  // A `while` loop that breaks is not expected to run out.
  if (last.invocation?.name === "break" && enclosingLoop(last.node)?.type === "While") return false;
  if (last.departure) return last.results.every(({ failed }) => failed);
  const asks = last.results.some(({ failed, cause }) => failed && cause === Cause.answer) && !isMessage(last);
  return !asks && !last.results.some(({ leaves, failed }) => leaves !== undefined && !failed);
}

function isTakenAsAnswer(answer: Outcome): boolean {
  return (findUse([answer], "condition", "or", "waived") ?? findUse(answer.targets, "and")) !== undefined;
}

function isResult(answer: Outcome, flow: Flow): boolean {
  const { frame, trapped } = answer.visit.scope;
  const replacesIt = ({ signals, handler }: Trap): boolean =>
    signals.includes("EXIT") && (handler?.exits.some(({ leaves }) => leaves === "exit") ?? false);
  if (isTolerated(flow) || frame.kind === "test" || trapped || flow.traps.some(replacesIt)) return false;
  return findUse([answer], "result") !== undefined;
}

/** Whether some caller tests the function around the list, which is then there to say yes or no. */
function isAskedSomewhere(list: AndOr, flow: Flow): boolean {
  const definition = enclosing(list, "FunctionDefinition");
  const frames = (definition && flow.frames.get(definition)) ?? [];
  return frames.some(({ callers }) => callers.some(({ scope, node }) => scope.guard?.operand === node));
}
