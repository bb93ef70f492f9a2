import { sketch } from "../commands/index.js";
import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { factsAt, isCleanup, isMessage, isSilenced, isTask, visitNear } from "../flow/queries/behaviour.js";
import { failureOf, hasCause } from "../flow/queries/fate.js";
import { visitsAfter } from "../flow/queries/onward.js";
import { enclosingLoop, isStatement, nextStatement, positionOf, textOf } from "../flow/queries/tree.js";
import type { Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { AndOr, Command, Node } from "../syntax/tree.js";
import { addHandler, hasHereDocument, insert, leaveKeyword, plainGap, repair, type Repairs, replace, separatorAt, suggestion, wrap } from "./edits.js";
import { canEnable } from "./options.js";
import { enableOption } from "./pipefail.js";
import { isRealFailure } from "./vouching.js";

// Repairs that let a failure stop the run.

function wholeList(node: Node): Node {
  const { parent } = node;
  return parent?.type === "AndOr" && parent.operators.every(({ text }) => text === "&&") ? parent : node;
}

/** `a; b; c` becomes `a && b && c`, when the whole body is one such line. */
function joinWithAnd({ node, scope }: Visit, flow: Flow): Repair | undefined {
  const list = scope.frame.kind === "main" || scope.frame.kind === "shell" ? positionOf(node)?.list : undefined;
  if (!list || node.parent?.type !== "Script" || list.some(({ type }) => !/^(Simple|Pipeline|Declaration)$/.test(type)))
    return;
  const gaps = list.slice(1).map((right, at) => plainGap(list[at] as Command, right, flow));
  const edits = gaps.map((gap) =>
    gap && /^ *;/.test(textOf(gap, flow))
      ? replace({ start: gap.start, end: gap.start + textOf(gap, flow).indexOf(";") + 1 }, " &&")
      : undefined,
  );
  const visits = list.map((each) => flow.visitsOf.get(each)?.[0]);
  const isSafe = visits.every(
    (visit, at) => visit && !isCleanup(visit) && (at === list.length - 1 || isRealFailure(failureOf(visit))),
  );
  return repair("Join the commands with `&&`", isSafe && flow.statusReads.length === 0, ...edits);
}

export function stopAt({ failures }: RemedyOf<"stop-at">, flow: Flow): Repairs {
  const visits = failures.map(({ visit }) => visit).filter(({ scope }) => scope.frame.local);
  const [first] = visits;
  if (!first) return [];
  const keyword = leaveKeyword(first);
  const guards = [...new Map(visits.map((visit) => [wholeList(visit.node), visit]))].map(([node, visit]) =>
    addHandler(node, leaveKeyword(visit)),
  );
  const tidiesUp = visitsAfter(first, 40).some(isCleanup);
  const isSafe =
    !tidiesUp &&
    failures.every(isRealFailure) &&
    first.scope.frame.kind === "function" &&
    failures.length === 1 &&
    first.settings.errexit === "off" &&
    !enclosingLoop(first.node) &&
    wholeList(first.node) === first.node;
  const isJob =
    first.scope.frame.kind !== "function" && first.settings.setAt.errexit === undefined && !enclosingLoop(first.node);
  const errexit =
    isJob && isTask(flow)
      ? repair(
          "Stop at the first failure",
          !tidiesUp && canEnable("-e", first, flow),
          enableOption("-e", first.node, flow),
        )
      : undefined;
  return [
    (isJob ? joinWithAnd(first, flow) : undefined) ?? errexit,
    repair(`Add \`|| ${keyword}\``, isSafe, ...guards),
  ];
}

export function stopAtCd({ cd }: RemedyOf<"stop-at-cd">, flow: Flow): Repairs {
  const node = cd.node as Command;
  const next = nextStatement(node);
  if (next && node.parent.type === "CommandSubstitution" && node.parent.body.length === 2) {
    const gap = plainGap(node, next, flow);
    return [repair("Join them with `&&`", !isSilenced(cd), gap && replace(gap, " && "))];
  }
  const keyword = flow.isLibrary && !cd.scope.subshell ? "return" : leaveKeyword(cd);
  return [repair(`Add \`|| ${keyword}\``, !isSilenced(cd), addHandler(node, keyword))];
}

export function splitList({ list }: RemedyOf<"split-list">, flow: Flow): Repairs {
  const node = list.node as AndOr;
  const operands = node.operands.map((operand) => visitNear(list, operand, flow));
  const failures = operands.slice(0, -1).flatMap((operand) => operand?.results.filter(({ failed }) => failed) ?? []);
  if (failures.some((failure) => hasCause(failure, Cause.answer)) || node.operators.some(({ text }) => text === "||"))
    return [];
  const alwaysArmed = flow.visitsOf.get(node)?.every(({ stops }) => stops === "on") ?? false;
  const splits = node.operands.slice(1).map((right, at) => {
    const gap = plainGap(node.operands[at] as Command, right, flow);
    return gap && replace(gap, separatorAt(node, flow));
  });
  // `probe && echo supported` may be a question after all.
  const mayAsk = operands.slice(1).every((operand) => operand && isMessage(operand));
  const split = alwaysArmed
    ? repair("Make each command a statement", !mayAsk && failures.every(isRealFailure), ...splits)
    : undefined;
  return [split ?? suggestion("Stop when the list fails", addHandler(node, leaveKeyword(list)))];
}

export function failNegation({ negation, inner }: RemedyOf<"fail-negation">): Repairs {
  const asserts =
    negation.scope.dialect === "bats" || (hasCause(inner, Cause.answer) && inner.visit.callees.length === 0);
  return [repair("Fail when the command succeeds", asserts, addHandler(negation.node, "false"))];
}

export function failHandler({ last }: RemedyOf<"fail-handler">, flow: Flow): Repairs {
  const { node } = last;
  const leave = `${leaveKeyword(last)} 1`;
  const edits = isStatement(node)
    ? insert(node.end, separatorAt(node, flow) + leave)
    : wrap(node, "{ ", `; ${leave}; }`);
  return [hasHereDocument(node) ? undefined : suggestion("End the handler with a failure", edits)];
}

export function failTest({ test }: RemedyOf<"fail-test">): Repairs {
  return [suggestion("Stop when the test is false", addHandler(test.node, `${leaveKeyword(test)} 1`))];
}

/** `wait "$a" "$b"` becomes `wait "$a" && wait "$b"`. */
export function waitForEach({ wait: { invocation, node } }: RemedyOf<"wait-for-each">, flow: Flow): Repairs {
  const jobs = invocation?.args.map((word) => `wait ${textOf(word, flow)}`) ?? [];
  if (jobs.length < 2) return [];
  return [
    suggestion(
      "Wait for each job in turn",
      replace(node, jobs.join(isStatement(node) ? separatorAt(node, flow) : " && ")),
    ),
  ];
}

export function revealFailure({ visit }: RemedyOf<"reveal-failure">): Repairs {
  const { invocation } = visit;
  const hides = factsAt(visit)?.hides;
  if (hides?.flag) {
    const { text, after } = hides.flag;
    // Where the answer is looked at, an error page may be part of a good run.
    const isDownload = hides.kind === "http-error" && factsAt(visit)?.purpose === "fetch" && !visit.scope.subshell;
    return [repair(`Add \`${text}\``, isDownload, insert(after.end, ` ${text}`))];
  }
  const args = invocation?.args ?? [];
  const terminator = args.at(-1);
  const takesMany = args.at(-2)?.literal === "{}" && args.filter((word) => sketch(word).includes("{}")).length === 1;
  return terminator?.literal === ";" && takesMany
    ? [suggestion("Pass the files together with `+`", replace(terminator, "+"))]
    : [];
}
