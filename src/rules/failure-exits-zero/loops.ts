import { isEstablished, isSerious, isTask, visitNear } from "../../flow/queries/behaviour.js";
import type { Flow, Outcome, Visit } from "../../flow/facts.js";
import { evidenceFor, findUse } from "../../flow/queries/fate.js";
import type { For, Node } from "../../syntax/tree.js";
import { blame, headOf, place } from "../support/describe.js";
import { leaveKeyword, replace, suggestion } from "../support/edits.js";
import { contains, enclosingLoop, findNode, nextStatement, operatorBefore, textOf } from "../support/tree.js";
import type { Found } from "./found.js";

/** `work || break` */
function breaksOnFailure(visit: Visit, loop: For, flow: Flow): Found {
  const { node, handling, announced, results, stops } = visit;
  const failure = handling?.failures.find((each) => isSerious(each) && contains(loop, each.visit.node));
  if (!failure || (operatorBefore(node) !== "||" && !announced)) return undefined;
  const handler = { start: failure.visit.node.end, end: node.start };
  const records = (inner: Node): boolean =>
    contains(handler, inner) &&
    (inner.type === "Assignment" || (inner.type === "Redirect" && !textOf(inner, flow).includes("&2")));
  if (findNode(loop, records) || !(evidenceFor(results, flow) ?? (stops === "on" && !nextStatement(loop)))) return;
  return {
    node,
    messageId: "break",
    data: { command: blame(failure) },
    repairs: [suggestion("Pass the failure on", replace(node, `${leaveKeyword(visit)} 1`))],
    about: [failure.visit.node],
  };
}

/** `for try in 1 2 3; do work && break; sleep 5; done`, as the last thing that a build step does. */
function runsOutOfTries({ previous }: Visit, loop: For, loopVisit: Visit, flow: Flow): Found {
  const attempt = previous[0]?.visit.results.find(
    (outcome): outcome is Outcome => isSerious(outcome) && isEstablished(outcome),
  );
  const countsTries = /^(\d+ )*\d+$|^\{\d+\.\.\d+\}$|^\$\(seq /.test(
    (loop.items ?? []).map((item) => textOf(item, flow)).join(" "),
  );
  if (!attempt || previous.some(({ failed }) => failed) || !countsTries || !isTask(flow)) return undefined;
  const givesUp = (inner: Node): boolean =>
    inner.type === "Assignment"
      ? inner.parent.type === "Simple" && inner.parent.words.length === 0
      : inner.type === "Simple" && /^(exit|return|false)$/.test(inner.words[0]?.literal ?? "");
  const isResult =
    flow.setup.kind === "task" &&
    findUse(
      loopVisit.results.filter(({ failed }) => !failed),
      "result",
    );
  if (!isResult || loopVisit.results.some(({ failed }) => failed) || findNode(loop, givesUp)) return undefined;
  return {
    node: loop,
    span: headOf(loop),
    messageId: "retries",
    data: { command: blame(attempt) },
    related: [place(attempt.visit.node, "the attempt", flow)],
    about: [attempt.visit.node],
  };
}

/** A `break` in a `for` loop whose status then hides a failure. */
export function loopSucceeds(visit: Visit, flow: Flow): Found {
  const loop = enclosingLoop(visit.node);
  const loopVisit = visitNear(visit, loop, flow);
  if (loop?.type !== "For" || !loopVisit) return undefined;
  return breaksOnFailure(visit, loop, flow) ?? runsOutOfTries(visit, loop, loopVisit, flow);
}
