import { MAX_NESTING, nestedTooDeeply } from "../limits.js";
import type { Command, Comment, Dialect, Node, SyntaxProblem } from "../tree.js";
import type { Source } from "./source.js";

/** What the lowering of one source needs. */
export interface Context {
  source: Source;
  dialect: Dialect;
  depth: number;
  /** Collected for the script, in its offsets. */
  comments: Comment[];
  problems: SyntaxProblem[];
  /** Parses and lowers the commands between backticks. */
  readNested(context: Context, parent: Node): Command[];
}

/** Stands for the lists that are mostly empty, which keeps the tree small. */
export const NO_NODES: readonly never[] = [];

export function descend(context: Context, levels = 1): void {
  context.depth += levels;
  if (context.depth > MAX_NESTING) throw nestedTooDeeply();
}
