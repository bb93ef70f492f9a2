import type { Flow } from "../flow/facts.js";
import { contains, findNode, nextStatement, positionOf, textOf } from "../flow/queries/tree.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Node } from "../syntax/tree.js";
import { declare, fix, freshName, insertBefore, type Repairs, replace } from "./edits.js";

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
  const name = freshName(flow);
  const reads = new Set(flow.pipeStatusReads.map(({ node }) => node).filter((node) => contains(between, node)));
  return [
    fix(
      "Copy the statuses straight after the pipeline",
      insertBefore(nextStatement(pipeline.node), declare(name, `("\${${late.node.name}[@]}")`, pipeline), flow),
      [...reads].map((node) => replace(node, textOf(node, flow).replace(node.name, name))),
    ),
  ];
}
