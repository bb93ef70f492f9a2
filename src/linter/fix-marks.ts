import { countWhile } from "../files/lines.js";
import type { Fix } from "./result.js";

// Tells which findings of a repaired text were there before. Fixes are sorted and disjoint.

/** A finding, by what it says and where it starts. */
export interface Mark {
  label: string;
  start: number;
}

/** Where an offset stands once the fixes are applied. One within a replaced range stays as far from its start. */
export function movedBy(fixes: readonly Fix[], offset: number): number {
  return fixes.reduce(
    (moved, { range: [start, end], text }) => moved + (end <= offset ? text.length - (end - start) : 0),
    offset,
  );
}

interface Surplus {
  /** Those of the new text that were not expected. */
  marks: Mark[];
  /** Whether one of them is like this finding of the old text, and in its place. */
  stillHas: (old: Mark) => boolean;
}

/**
 * Findings are matched by place, since a repair may uncover a like one elsewhere. A replaced range is one place, which
 * may hold several alike, so those are counted.
 */
export function surplusOf(fixes: readonly Fix[], expected: readonly Mark[], after: readonly Mark[]): Surplus {
  let growth = 0;
  const oldRanges = fixes.map(({ range }) => range);
  const newRanges = fixes.map(({ range: [start, end], text }): Fix["range"] => {
    const moved = start + growth;
    growth += text.length - (end - start);
    return [moved, moved + text.length];
  });
  const keyOf = ({ label, start }: Mark, ranges: readonly Fix["range"][]): string => {
    const passed = countWhile(ranges, ([from]) => from <= start);
    const distance = Math.max(0, start - (ranges[passed - 1]?.[1] ?? 0));
    return `${passed} ${distance} ${label}`;
  };
  const spare = new Map<string, number>();
  const add = (key: string, step: number): number => spare.set(key, (spare.get(key) ?? 0) + step).get(key)!;
  for (const mark of expected) add(keyOf(mark, oldRanges), 1);
  const marks = after.filter((mark) => add(keyOf(mark, newRanges), -1) < 0);
  return { marks, stillHas: (old) => (spare.get(keyOf(old, oldRanges)) ?? 0) < 0 };
}
