// Counts the calls of external programs in one project.
import path from "node:path";
import { type Invocation, resolveInvocation } from "../src/commands/index.js";
import { BUILTINS } from "../src/commands/programs/builtins.js";
import type { Script } from "../src/syntax/tree.js";
import { walk } from "../src/syntax/walk.js";
import { documentsIn } from "./documents.js";

export interface Count {
  name: string;
  calls: number;
  known: boolean;
}

/** Those that the flow interprets need no entry. */
const BUILTIN_NAMES = new Set(
  `${Object.keys(BUILTINS).join(" ")} exit return break continue logout local export declare typeset readonly fg bg`.split(
    /\s+/,
  ),
);
/** Test frameworks that bring their own words, and how their files are named. */
const FRAMEWORKS: [file: RegExp, words: RegExp][] = [
  [/\.(bats|bash)$/, /^(run|load|skip|bats_\w+)$/],
  [/_spec\.sh$/, /^[A-Z][a-z]+([A-Z][a-z]+)*$/],
];
const NO_COMMANDS = {};

async function* scriptsIn(cwd: string): AsyncGenerator<Script> {
  for await (const { document } of documentsIn(cwd)) for (const { script } of document.pieces) yield script;
}

/** A program counts by its literal name, also behind a wrapper. The wrapper itself does not count. */
function externalName(invocation: Invocation | undefined): string | undefined {
  const name = invocation?.word.literal === undefined ? undefined : invocation.name;
  return name && /^\d*[a-z_][\w.+:-]*$/i.test(name) && !BUILTIN_NAMES.has(name) ? name : undefined;
}

/** `files` are all those of the repository. A program is its own when a script or a source file has its name. */
export async function countCalls(root: string, files: string[]): Promise<{ counts: Count[]; keywords: number }> {
  let keywords = 0;
  const counts = new Map<string, Count>();
  const functions = new Set<string>();
  for await (const script of scriptsIn(root)) {
    walk(script, (node) => {
      if (node.type === "FunctionDefinition") functions.add(node.name);
      const invocation = node.type === "Simple" ? resolveInvocation(node, NO_COMMANDS, () => false) : undefined;
      const name = externalName(invocation);
      if (name === undefined) return;
      if (FRAMEWORKS.some(([file, words]) => file.test(script.path ?? "") && words.test(name))) return void keywords++;
      const count = counts.get(name) ?? { name, calls: 0, known: invocation?.known === true };
      count.calls++;
      counts.set(name, count);
    });
  }
  const names = files.map((file) => path.basename(file));
  const own = new Set([...names, ...names.map((name) => name.replace(/\.(c|cc|cpp|go|rs)$/, ""))]);
  const isOwn = ({ name, known }: Count): boolean => functions.has(name) || (!known && own.has(name));
  return { counts: [...counts.values()].filter((count) => !isOwn(count)), keywords };
}
