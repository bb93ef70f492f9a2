import type { Node } from "../syntax/tree.js";
import type { StatusRead, Subshell, Visit } from "./facts.js";

export type ValueKind =
  | "constant"
  /** A copy of `$?` or `PIPESTATUS`. */
  | "status"
  /** The result of `n++` or `n=$((n + 1))`. */
  | "count"
  | "unset"
  | "unknown"
  /** Whatever the environment holds. */
  | "outside"
  /** One of its inputs. */
  | "merge"
  /** What a function or loop starts with. Its inputs are complete only after the analysis. */
  | "incoming"
  /** Its input, known by a test to be zero or not. */
  | "zero"
  | "nonzero"
  /** Its input, left as it was by a subshell that assigned `lost` to its own copy. */
  | "stranded";

/** What a variable may hold, as a node in a graph of assignments. */
export interface Value {
  kind: ValueKind;
  name: string;
  inputs: Value[];
  /** What is known while the analysis is still running. */
  mayBeZero: boolean;
  mayBeNonZero: boolean;
  /** The causes of the failures that it may hold. */
  cause: number;
  /** Whether anything reads it. Complete only after the analysis. */
  used: boolean;
  node?: Node;
  visit?: Visit;
  text?: string;
  read?: StatusRead;
  lost?: Value;
  subshell?: Subshell;
  /** For a value known to be zero: an error message that was printed while it stayed so. */
  despite?: Visit;
}

export function createValue(kind: ValueKind, name: string, details?: Partial<Value>): Value {
  return {
    kind,
    name,
    inputs: details?.inputs ?? [],
    mayBeZero: details?.mayBeZero ?? true,
    mayBeNonZero: details?.mayBeNonZero ?? true,
    cause: details?.cause ?? 0,
    used: false,
    node: details?.node,
    visit: details?.visit,
    text: details?.text,
    read: details?.read,
    lost: details?.lost,
    subshell: details?.subshell,
    despite: details?.despite,
  };
}

export function mergeValues(a: Value, b: Value): Value {
  if (a === b || (a.kind === "merge" && a.inputs.includes(b))) return a;
  if (b.kind === "merge" && b.inputs.includes(a)) return b;
  return createValue("merge", a.name, {
    inputs: [a, b],
    mayBeZero: a.mayBeZero || b.mayBeZero,
    mayBeNonZero: a.mayBeNonZero || b.mayBeNonZero,
    cause: a.cause | b.cause,
  });
}

/** Enough for any real variable; it keeps queries cheap on generated scripts. */
const MAX_SEARCHED = 400;

/** The value and all that it may have come from. `descend` can stop the search at a value. */
export function possibleValues(value: Value, descend: (value: Value) => boolean = () => true): Value[] {
  const found = new Set([value]);
  for (const each of found) {
    if (found.size > MAX_SEARCHED) break;
    if (descend(each)) for (const input of each.inputs) found.add(input);
  }
  return [...found];
}

export function markUsed(value: Value): void {
  const pending = [value];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.used) continue;
    next.used = true;
    for (const input of next.inputs) pending.push(input);
  }
}
