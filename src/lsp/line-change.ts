import type { LineIndex } from "../files/lines.js";

/** How many whole lines two texts share at their start and, after those, at their end. */
export function sharedLines(before: LineIndex, after: LineIndex): { head: number; tail: number } {
  const same = (old: number, now: number): boolean =>
    before.textOf(old) === after.textOf(now) && before.lineEndOf(old) === after.lineEndOf(now);
  const most = Math.min(before.count, after.count);
  let head = 0;
  while (head < most && same(head + 1, head + 1)) head++;
  let tail = 0;
  while (head + tail < most && same(before.count - tail, after.count - tail)) tail++;
  return { head, tail };
}
