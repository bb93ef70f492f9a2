import { sketch } from "../../commands/index.js";
import type { Flow, Visit } from "../../flow/facts.js";
import { capturesErrors, factsAt, isMessage, isWork, visitNear } from "../../flow/queries/behaviour.js";
import { culpritOf } from "../../flow/queries/fate.js";
import { isStatement, nextStatement, soleAssignment, textOf } from "../../flow/queries/tree.js";
import { isLogName, outputOf } from "../../flow/wording.js";
import { soleParameter } from "../../flow/words.js";
import type { Command, Word } from "../../syntax/tree.js";
import { blame, describe, optionPlace, place } from "../describe.js";
import type { Candidate } from "../rule.js";
import { fatalFailureOf } from "./fatal.js";

/** The file that a command prints as it is, as `cat` and `tail` do. */
function fileShownBy(visit: Visit): Word | undefined {
  const facts = factsAt(visit);
  const [file] = facts?.reads ?? [];
  const shows = facts?.showsFile && facts.output !== "endless" && outputOf(visit.node as Command) !== "elsewhere";
  return shows ? file : undefined;
}

/** Whether the next command shows what this one has to say about a failure, which nothing else has shown. */
function showsOutputOf(work: Visit, culprit: Visit, next: Visit, flow: Flow): boolean {
  const name = soleAssignment(work.node)?.name;
  const isCheck = factsAt(culprit)?.purpose === "verdict";
  if (name !== undefined) {
    const showsAll = next.invocation?.args.some(
      (word) => soleParameter(word)?.name === name && !soleParameter(word)?.operator,
    );
    return capturesErrors(culprit) && culprit.scope.subshell?.kind !== "stage" && isMessage(next) && showsAll === true;
  }
  const shown = fileShownBy(next);
  if (!shown) return false;
  const node = work.node as Command;
  const isOwnOutput = node.redirects.some(({ target }) => textOf(target, flow) === textOf(shown, flow));
  if (isOwnOutput) return capturesErrors(work) || isCheck;
  return outputOf(node) === "inherited" && isLogName(sketch(shown).replace(/.*\//, "")) && /log$/.test(sketch(shown));
}

/** `work >log 2>&1`, and then `cat log`. */
export function deadReport(visit: Visit, flow: Flow): Candidate<"report"> | undefined {
  const { node } = visit;
  const next = visit.stops === "on" && node.type === "Simple" && isStatement(node) && nextStatement(node);
  const failure = next ? fatalFailureOf(visit, flow) : undefined;
  const report = next ? visitNear(visit, next, flow) : undefined;
  if (!isWork(failure) || !report || !showsOutputOf(visit, culpritOf(failure), report, flow)) return undefined;
  return {
    node,
    messageId: "report",
    data: { command: blame(failure), report: describe(report) },
    related: [place(report.node, "this runs only after a success", flow), optionPlace("errexit", visit, flow)],
    failure,
    remedy: { kind: "report-first", command: visit, report },
    about: [node],
  };
}
