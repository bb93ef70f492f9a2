import picomatch from "picomatch";

/** Tests a relative path with forward slashes. False when a `!glob` takes it back, undefined when no glob matches. */
export type PathMatcher = (path: string) => boolean | undefined;

/**
 * Globs as in .gitignore, plus braces: one without a slash matches at any depth, one that matches a folder matches
 * all inside it, `!` takes a match back, and the last match wins. An accent matches however it is composed.
 */
export function matcherFor(globs: readonly string[]): PathMatcher {
  const tests = globs.map((glob) => {
    const negated = glob.startsWith("!");
    const body = glob
      .normalize()
      .slice(negated ? 1 : 0)
      .replace(/\/$/, "")
      .replace(/(?<!\\)[()|]/g, "\\$&");
    const anchored = body.includes("/") ? body.replace(/^\.?\//, "") : `**/${body}`;
    const patterns = body === "." || anchored === "" ? ["**"] : [anchored, `${anchored}/**`];
    return { verdict: !negated, matches: picomatch(patterns, { dot: true, nonegate: true }) };
  });
  return (path) => tests.findLast(({ matches }) => matches(path.normalize()))?.verdict;
}
