import { soleParameter } from "../flow/assignments.js";
import {
  isMessage,
  isReached,
  isTestFile,
  isTestVisit,
  programOf,
  restsOnUnknownPipefail,
  stageVisits,
  visitNear,
} from "../flow/behaviour.js";
import { comparisonOf } from "../flow/comparison.js";
import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { failureOf, fatalAt, findUse } from "../flow/fate.js";
import { hasFlag, type Invocation, isGrep, sketchAll } from "../flow/invocation.js";
import { variableReadsBy, visitsNamed, visitsOfType } from "../flow/lookup.js";
import { possibleValues, type Value } from "../flow/values.js";
import { isDemandName, isPredicateName, messageText } from "../flow/wording.js";
import type { ArithmeticCommand, Command, Node, Word } from "../syntax/tree.js";
import type { Repair } from "./finding.js";
import { createRule, type Report } from "./rule.js";
import { describe, optionPlace, place, quote } from "./support/describe.js";
import { addHandler, fix, insert, repair, replace, suggestion } from "./support/edits.js";
import {
  enclosing,
  enclosingLoop,
  isStatement,
  nextStatement,
  operatorBefore,
  previousStatement,
  soleAssignment,
  statementOf,
  textOf,
} from "./support/tree.js";

type MessageId = "increment" | "arithmetic" | "delimiter" | "timeout" | "count" | "benign" | "skip";
type Found = Omit<Report<MessageId>, "node"> | undefined;

const BENIGN = /\b(already|nothing to|no changes?|up.to.date|skipping|not needed)\b/i;

const OPERATIONS = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => Math.trunc(a / b)],
  ["%", (a, b) => a % b],
]);

function isZeroStart(value: Value, flow: Flow): boolean {
  if (value.kind === "constant") return value.text === "0";
  const isNeverSet = value.kind === "outside" && !flow.index.assignments.has(value.name) && !flow.hasHiddenCode;
  return value.kind === "unset" || (isNeverSet && /^[a-z]/.test(value.name));
}

function arithmetic(node: ArithmeticCommand, visit: Visit, flow: Flow, strict: boolean): Found {
  const expression = node.expressions.at(-1);
  const ignore = [fix("Ignore the status", addHandler(node, "true"))];
  // A countdown that runs while its variable is above 0 gets there.
  const countsDown =
    expression?.type !== "Word" &&
    /^(--|-=)$/.test(expression?.operator ?? "") &&
    !(expression?.type === "Unary" && expression.postfix);
  const loop = enclosingLoop(node);
  const bound = loop?.type === "While" && loop.condition[0] ? comparisonOf(loop.condition[0]) : undefined;
  if (countsDown && bound?.constant === "0" && textOf(node, flow).includes(bound.name))
    return { messageId: "arithmetic", repairs: ignore };
  if (expression?.type === "Unary" && expression.postfix && expression.operator === "++") {
    const element = expression.operand.type === "Word" ? soleParameter(expression.operand) : undefined;
    const isFilledHereOnly =
      element?.index &&
      flow.index.assignments.get(element.name)?.every(({ bare, elements }) => bare || elements?.length === 0);
    if (isFilledHereOnly)
      return { messageId: "increment", data: { name: quote(textOf(expression.operand, flow)) }, repairs: ignore };
    const read = variableReadsBy(flow, visit).find(({ node: operand }) => operand === expression.operand);
    const zero =
      read && possibleValues(read.value, ({ kind }) => kind !== "nonzero").find((value) => isZeroStart(value, flow));
    if (!read || !zero) return undefined;
    const { name } = read;
    const isWhole = node.expressions.length === 1 && node.redirects.length === 0;
    return {
      messageId: "increment",
      data: { name: quote(name) },
      related: [place(zero.node, "it starts at 0", flow)],
      repairs: [
        fix("Count with an assignment", isWhole ? replace(node, `${name}=$((${name} + 1))`) : addHandler(node, "true")),
      ],
    };
  }
  if (expression?.type !== "Binary" || !/^[-*/%&]?=$/.test(expression.operator)) return undefined;
  const { right } = expression;
  const isZero = expression.operator === "=" && right.type === "Word" && right.literal === "0";
  const mayBeZero = right.type === "Binary" ? /^[%&]$/.test(right.operator) : /^[%&]/.test(expression.operator);
  if (!isZero && !mayBeZero && !(strict && (right.type !== "Word" || !/^\d+$/.test(right.literal ?? ""))))
    return undefined;
  return { messageId: "arithmetic", repairs: ignore };
}

function read(program: Invocation, node: Command, flow: Flow): Found {
  const input = node.redirects.find(({ operator }) => operator.startsWith("<"));
  const ignore = (safe: boolean): (Repair | undefined)[] => [
    repair("Ignore the status", safe, addHandler(node, "true")),
  ];
  if (!input) {
    const waitsForUser =
      hasFlag(program, "t") &&
      !hasFlag(program, "ud") &&
      (hasFlag(program, "pnNs") || !enclosing(node, "FunctionDefinition"));
    return waitsForUser ? { messageId: "timeout", repairs: ignore(false) } : undefined;
  }
  const readsToNul = /\s-[a-z]*d\s+(''|""|\$'\\0')(\s|$)/.test(textOf(node, flow));
  const isText = input.operator.startsWith("<<");

  const mayHoldNul = /\\0|print0|-\w*[z0Z]\b|null|\/proc\//.test(textOf(input, flow).replaceAll("/dev/null", ""));
  return readsToNul && (isText || (input.operator === "<" && !mayHoldNul))
    ? { messageId: "delimiter", repairs: ignore(isText) }
    : undefined;
}

/** `grep -c`, or `grep | wc -l` under pipefail, whose count is wanted as a value. */
function count(program: Invocation, visit: Visit, flow: Flow): Found {
  const { node, scope } = visit;
  const pipeline = node.parent?.type === "Pipeline" ? visitNear(visit, node.parent, flow) : undefined;
  const counts =
    hasFlag(program, "c", /^count/) || (pipeline && programOf(stageVisits(pipeline, flow).at(-1))?.name === "wc");
  const substitution = scope.subshell && enclosing(node, "CommandSubstitution");
  const name = substitution && enclosing(substitution, "Assignment")?.name;
  // A test that counts matches expects some.
  if (isTestFile(flow)) return undefined;
  // `grep -c ''` and `grep -c ^processor /proc/cpuinfo` always find something.
  if (!counts || name === undefined || /^-c( [.^]?| \^?processor .*)( |$)/.test(sketchAll(program.args)))
    return undefined;
  const next = nextStatement(statementOf(substitution as Node) ?? node);
  const demandsSome = next !== undefined && (comparisonOf(next)?.constant ?? "0") !== "0";
  if (demandsSome || node.parent?.type === "AndOr") return undefined;
  return { messageId: "count", repairs: [fix("Accept a count of 0", addHandler(node, "true"))] };
}

/** The numbers that an operand of `expr` is known to take. */
function knownNumbers(word: Word | undefined, visit: Visit, flow: Flow): number[] {
  const read = variableReadsBy(flow, visit).find(({ node }) => node.parent === word);
  const texts = read ? possibleValues(read.value).map(({ text }) => text) : [word?.literal];
  return texts.map((text) => Number(text ?? Number.NaN)).filter((number) => !Number.isNaN(number));
}

function expr({ args }: Invocation, visit: Visit, flow: Flow): Found {
  const assignment = enclosing(visit.node, "Assignment");
  const operator = args[1]?.literal ?? "";
  const operation = args.length === 3 ? OPERATIONS.get(operator) : undefined;
  if (!assignment || !operation) return undefined;
  const [left, right] = [args[0], args[2]].map((word) => knownNumbers(word, visit, flow)) as [number[], number[]];
  const givesZero = left.some((a) => right.some((b) => operation(a, b) === 0));
  const countsDown = operator === "-" && soleParameter(args[0])?.name === assignment.name && enclosingLoop(assignment);
  if (!givesZero && !countsDown && operator !== "%") return undefined;
  const substitution = enclosing(visit.node, "CommandSubstitution");
  const sum = args.map((word) => word.literal ?? textOf(soleParameter(word) ?? word, flow)).join(" ");
  const isWhole = substitution?.body.length === 1 && substitution.body[0] === visit.node;
  return {
    messageId: "arithmetic",
    repairs: [isWhole ? suggestion("Use `$(( ))`", replace(substitution, `$((${sum}))`)) : undefined],
  };
}

function isHandledSomewhere({ node }: Visit, flow: Flow): boolean {
  const visits = flow.visitsOf.get(node) ?? [];
  return visits.some(({ results }) => findUse(results, "condition", "or", "and", "waived", "read"));
}

/** A function that says "already done" and returns a failure, called where that ends the script. */
function benignReturn(visit: Visit, flow: Flow): Found {
  const before = visitNear(visit, previousStatement(visit.node), flow);
  if (visit.departure?.keyword !== "return" || !visit.departure.code || visit.announced || !before?.invocation)
    return undefined;
  const text = messageText(before.invocation);

  if (
    !isMessage(before) ||
    !BENIGN.test(text) ||
    /exists?|running|in use|taken|already have|too many/i.test(text.replace(/existing/i, "")) ||
    isHandledSomewhere(visit, flow)
  )
    return undefined;
  return { messageId: "benign" };
}

/** `[ -f optional ] || return` means "nothing to do", but hands on the test's 1. */
function skippingReturn(visit: Visit, flow: Flow): Found {
  const { node, departure, previous, scope } = visit;
  const definition = scope.frame.node;
  if (departure?.form !== "bare" || operatorBefore(node) !== "||" || definition.type !== "FunctionDefinition") return;
  const isAnswer = previous.every(
    ({ cause, visit: asked }) => cause === Cause.answer && (isTestVisit(asked) || programOf(asked)?.name === "command"),
  );
  const isDemand = isPredicateName(definition.name) || isDemandName(definition.name) || isTestFile(flow);
  if (!isAnswer || isDemand || isHandledSomewhere(visit, flow) || !isReached(scope.frame)) return undefined;
  return { messageId: "skip", repairs: [suggestion("Return 0", insert(node.end, " 0"))] };
}

function falseFailure(visit: Visit, flow: Flow, strict: boolean): Found {
  const { node } = visit;
  // Some releases of ksh do not apply errexit to `(( ))`.
  if (node.type === "ArithmeticCommand")
    return visit.scope.dialect === "ksh" && node.keyword === "((" ? undefined : arithmetic(node, visit, flow, strict);
  const program = programOf(visit);
  if (program?.name === "read") return read(program, node as Command, flow);
  if (program?.name === "expr") return expr(program, visit, flow);
  if (program && isGrep(program)) return count(program, visit, flow);
  return benignReturn(visit, flow) ?? skippingReturn(visit, flow);
}

export default createRule<MessageId>({
  id: "errexit-false-failure",
  summary: "A command returns a failure in normal use, and errexit ends the script.",
  preset: "recommended",
  level: "error",
  shellcheck: [],
  messages: {
    increment: {
      message: "When {{name}} is 0, this returns 1 and ends the {{unit}}: the status comes from the old value.",
      advice: "Write `n=$((n + 1))`, which always succeeds.",
    },
    arithmetic: {
      message: "When the result is 0, this returns 1 and ends the {{unit}}.",
      advice: "Use an assignment with `$(( ))`, which always succeeds.",
      level: "warn",
    },
    delimiter: {
      message: "`read` returns 1 here and ends the {{unit}}: it reaches the end of the input without finding a NUL.",
      advice: "Add `|| true`.",
    },
    timeout: {
      message: "When `read` times out it returns a failure, and that ends the {{unit}}.",
      advice: "Add `|| true`, or handle the timeout.",
      level: "warn",
    },
    count: {
      message: "When nothing matches, `grep` returns 1 and ends the {{unit}}, though 0 is a valid count.",
      advice: "Add `|| true` after `grep`.",
      level: "warn",
    },
    skip: {
      message:
        "This `return` passes on the status of the false test, so the unchecked call of {{call}} ends the {{unit}}.",
      advice: "Write `return 0` if there is just nothing to do, and `return 1` if it is a failure.",
      level: "warn",
    },
    benign: {
      message: "This `return` marks a harmless case, but the call of {{call}} is not checked, so it ends the {{unit}}.",
      advice: "Return 0, or handle the status where the function is called.",
      level: "warn",
    },
  },
  check({ flow, strict, report }) {
    const programs = visitsNamed(flow, "read", "expr", "grep", "egrep", "fgrep", "zgrep", "rg", "return");
    for (const visit of [...visitsOfType(flow, "ArithmeticCommand"), ...programs]) {
      const failure = failureOf(visit);
      const fatal = failure && fatalAt(failure);
      const found = fatal && falseFailure(visit, flow, strict);
      if (!found || restsOnUnknownPipefail(visit)) continue;
      const isElsewhere = fatal.scope.frame !== visit.scope.frame;
      report({
        ...found,
        node: visit.node,
        data: { call: describe(fatal), ...found.data },
        related: [
          ...(found.related ?? []),
          isElsewhere ? place(fatal.node, "the failure is fatal here", flow) : undefined,
          optionPlace("errexit", fatal, flow),
        ],
        about: [visit.node, ...(isStatement(fatal.node) && soleAssignment(fatal.node) ? [fatal.node] : [])],
      });
    }
  },
});
