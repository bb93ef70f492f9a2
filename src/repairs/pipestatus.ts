import type { Flow } from "../flow/facts.js";
import { contains, findNode, positionOf, textOf } from "../flow/queries/tree.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Node } from "../syntax/tree.js";
import { repair, type Repairs, replace } from "./edits.js";
import { insertAfter } from "./layout.js";
import { declare, freshName, keepsNamesPrivate } from "./names.js";
import { isOnlyTold, isRealFailure } from "./vouching.js";

/** Copies the whole array straight after the pipeline, and points every read at the copy. */
export function copyPipeStatus({ pipeline, read: late }: RemedyOf<"copy-pipestatus">, flow: Flow): Repairs {
  const position = positionOf(pipeline.node);
  if (!position || !contains({ start: pipeline.node.end, end: position.list.at(-1)?.end ?? 0 }, late.node)) return [];
  const between = { start: pipeline.node.end, end: late.node.end };
  if (flow.statusReads.some(({ node }) => contains(between, node))) return [];
  const isAnother = (node: Node): boolean => node.type === "Pipeline" && contains(between, node);
  if (
    position.list.some(
      (statement) => statement.end > between.start && statement.start < between.end && findNode(statement, isAnother),
    )
  )
    return [];
  const name = freshName(flow, ["statuses", "pipe_statuses"]);
  const reads = new Set(flow.pipeStatusReads.map(({ node }) => node).filter((node) => contains(between, node)));
  return [
    repair(
      "Copy the statuses straight after the pipeline",
      (isOnlyTold(late) || pipeline.subshells.every(({ failure }) => isRealFailure(failure))) &&
        keepsNamesPrivate(pipeline, flow),
      insertAfter(pipeline.node, declare(name, `("\${${late.node.name}[@]}")`, pipeline, flow), flow),
      [...reads].map((node) => replace(node, textOf(node, flow).replace(node.name, name))),
    ),
  ];
}
