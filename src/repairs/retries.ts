import type { Flow, Visit } from "../flow/facts.js";
import { factsAt } from "../flow/queries/behaviour.js";
import { rootsOf } from "../flow/queries/fate.js";
import { contains, findNode, isStatement, nextStatement, textOf } from "../flow/queries/tree.js";
import type { Edit, Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { For, Node, While } from "../syntax/tree.js";
import { repair, type Repairs, replace, wrap } from "./edits.js";
import { insertAfter, insertBefore } from "./layout.js";
import { declare, freshName, keepsNamesPrivate, leaveKeyword } from "./names.js";
import { areRealFailures } from "./vouching.js";

const DESCRIPTION = "Fail after the last try";

/** The value of the loop's variable in its last round: that of `1 2 3`, `{1..3}` or `$(seq 3)`. */
function lastCount(loop: For | While, flow: Flow): string | undefined {
  const items = loop.type === "For" && loop.variable !== "_" ? (loop.items ?? []) : [];
  const text = items.map((item) => textOf(item, flow)).join(" ");
  const counts = /^(\d+ )+\d+$/.test(text) ? text.split(" ") : [];
  if (counts.length > 0)
    return counts.every((count, at) => at === 0 || Number(count) > Number(counts[at - 1])) ? counts.at(-1) : undefined;
  return /^\{[01]\.\.(\d+)\}$|^\$\(seq (?:[01] )?(\d+)\)$/.exec(text)?.slice(1).find(Boolean);
}

/** A loop that waits for something may be followed by a last look, but what was to be fetched or sent is missing. */
function mustSucceed({ node }: Visit, flow: Flow): boolean {
  const failures = (flow.visitsOf.get(node) ?? []).flatMap(({ results }) => results.filter(({ failed }) => failed));
  const delivers = (root: Visit): boolean => {
    const facts = factsAt(root);
    return /^(install|publish|build)$/.test(facts?.purpose ?? "") || (facts?.writes.length ?? 0) > 0;
  };
  return areRealFailures(failures) && failures.flatMap((failure) => rootsOf(failure)).every(delivers);
}

function withFlag(loop: Visit, leave: Visit, isSafe: boolean, flow: Flow): Repair | undefined {
  const name = freshName(flow, ["succeeded", "has_succeeded"]);
  const setting: (Edit | undefined)[] = isStatement(leave.node)
    ? [insertBefore(leave.node, `${name}=true`, flow)]
    : wrap(leave.node, `{ ${name}=true; `, "; }");
  return repair(
    DESCRIPTION,
    isSafe && keepsNamesPrivate(loop, flow),
    insertBefore(loop.node, declare(name, "false", loop, flow), flow),
    setting,
    insertAfter(loop.node, `[ "$${name}" = true ] || ${leaveKeyword(loop, flow)} 1`, flow),
  );
}

export function failAfterTries({ loop, leave, attempt }: RemedyOf<"fail-after-tries">, flow: Flow): Repairs {
  const node = loop.node as For | While;
  const { frame } = loop.scope;
  const keyword = leaveKeyword(loop, flow);
  const otherWayOut = findNode(
    node,
    (inner: Node) =>
      inner !== leave.node && inner.type === "Simple" && /^(break|continue)$/.test(inner.words[0]?.literal ?? ""),
  );
  const endsFunction = frame.kind === "function" && node.parent.parent === frame.node && !nextStatement(node);
  // Without errexit, a script may be meant to go on after any failure.
  const isSafe =
    !otherWayOut && mustSucceed(attempt.visit, flow) && (loop.stops === "on" || (endsFunction && !flow.isLibrary));
  if (leave.departure ?? endsFunction) {
    const success = leave.departure ? [] : replace(leave.node, "return 0");
    return [repair(DESCRIPTION, isSafe, success, insertAfter(node, `${keyword} 1`, flow))];
  }
  const last = lastCount(node, flow);
  const trial = node.body.find((statement) => contains(statement, leave.node));
  if (last === undefined || node.type !== "For") return [withFlag(loop, leave, isSafe, flow)];
  return [repair(DESCRIPTION, isSafe, insertAfter(trial, `[ "$${node.variable}" -lt ${last} ] || ${keyword} 1`, flow))];
}
