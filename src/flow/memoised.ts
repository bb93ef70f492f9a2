/**
 * Remembers the answer for each key, on the key itself. A WeakMap would keep every file's tree and facts alive until the
 * next full collection, and copying them about took a quarter of the time.
 */
export function memoised<Key extends object, Answer>(compute: (key: Key) => Answer): (key: Key) => Answer {
  const slot = Symbol();
  return (key) => ((key as { [slot]?: { answer: Answer } })[slot] ??= { answer: compute(key) }).answer;
}
