import { expect, test } from "vitest";
import { draw, topUp } from "../../bench/accuracy/draw.js";
import { readLists } from "../../bench/accuracy/lists.js";
import { isCaught, volume } from "../../bench/accuracy/score.js";

const at = (line: number, more = {}) => ({ ruleId: "a", line, endLine: line, ...more });

test.each([
  ["a finding on the lines", [at(5)], [], true],
  ["one that spans them", [at(1, { endLine: 9 })], [], true],
  ["one beside them", [at(4), at(7)], [], false],
  ["a related place on them", [at(1, { related: [at(6)] })], [], true],
  ["a related place in another file", [at(1, { related: [at(6, { filePath: "lib.sh" })] })], [], false],
  ["a finding that outlives the fix", [at(5)], [at(8)], false],
  ["a finding that gives way to another rule's", [at(5)], [at(5, { ruleId: "b" })], true],
])("whether a bug is caught by %s", (_, before, after, expected) => {
  const bug = { before: "before", after: "after", first_line: 5, last_line: 6 };
  expect(isCaught(bug, new Map(Object.entries({ before, after })))).toBe(expected);
});

test("the volume counts a rule's identical lines once in each listed tree", () => {
  const line = at(1, { text: "make | tee" });
  const files = { "/a/x": [line], "/a/y": [line, { ...line, ruleId: "b" }], "/b/x": [line], "/bb/x": [at(2)] };
  expect(volume([{ root: "/a" }, { root: "/a" }, { root: "/b" }], new Map(Object.entries(files)))).toHaveLength(3);
});

const some = (repo: string, count: number, rule = "common") =>
  Array.from({ length: count }, (_, line) => ({ repo, path: "x.sh", line, rule }));
const FINDINGS = [...some("noisy", 200), ...some("quiet", 2), ...some("odd", 1, "rare"), ...some("noisy", 9, "rare")];

test("a sample depends on the seed alone, and takes at most four from a repository", () => {
  const sample = draw(FINDINGS, "1", 100);
  expect(sample.map(({ repo }) => repo).sort()).toEqual([...Array(4).fill("noisy"), "odd", "quiet", "quiet"]);
  expect(draw(FINDINGS.toReversed(), "1", 5)).toEqual(sample.slice(0, 5));
  expect(draw(FINDINGS, "2", 100)).not.toEqual(sample);
});

test("topping up adds to the rules that are short, from each repository in turn", () => {
  const extra = topUp(FINDINGS, FINDINGS.slice(0, 3), "1", 2);
  expect(extra.map(({ repo, rule }) => `${repo} ${rule}`).sort()).toEqual(["noisy rare", "odd rare"]);
});

test("the project's lists are well formed", () => {
  const { bugs, verdicts } = readLists("bench");
  expect(Math.min(bugs.length, verdicts.length)).toBeGreaterThan(0);
  expect(bugs.filter((bug) => bug.first_line > bug.last_line)).toEqual([]);
});
