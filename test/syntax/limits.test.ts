import { expect, test, vi } from "vitest";
import { LimitError, MAX_NESTING } from "../../src/syntax/limits.js";
import { nodesOf, parseAs } from "./support.js";

const NESTINGS = [
  ["( ", " )"],
  ["{ ", "; }"],
  ["if a; then ", "; fi"],
  ['a "$(', ')"'],
  ["${a:-", "}"],
  ["! ", ""],
];

test.for(NESTINGS)("%s nests up to the limit and no further", ([open, close]) => {
  const nested = (depth: number) => `${open.repeat(depth)}a${close.repeat(depth)}`;
  expect(parseAs(nested(MAX_NESTING)).problems).toEqual([]);
  expect(() => parseAs(nested(MAX_NESTING + 1))).toThrow(LimitError);
  expect(() => parseAs(nested(50_000))).toThrow(/nested too deeply \(the limit is 200 levels\)/);
  expect(parseAs("a").problems).toEqual([]);
});

test("a chain of operators may be long, but not endless", () => {
  expect(nodesOf(parseAs(`((${"a + ".repeat(1500)}a))`), "Binary")).toHaveLength(1500);
  expect(nodesOf(parseAs(`[[ ${"a || ".repeat(1500)}a ]]`), "Binary")).toHaveLength(1500);
  expect(() => parseAs(`((${"a + ".repeat(20_000)}a))`)).toThrow(LimitError);
});

test("lists, pipelines and branches are flat at any length", () => {
  const [list, pipeline, branches] = parseAs(
    `${"a && ".repeat(20_000)}a; ${"a | ".repeat(20_000)}a; if a; then b; ${"elif a; then b; ".repeat(5000)}fi`,
  ).body;
  expect(list).toMatchObject({ operands: { length: 20_001 }, operators: { length: 20_000 } });
  expect(pipeline).toMatchObject({ stages: { length: 20_001 } });
  expect(branches).toMatchObject({ branches: { length: 5001 } });
});

test("constructs that can be read in two ways do not take exponential time", () => {
  const nested = (depth: number) => parseAs(`a ${"$((".repeat(depth)}b${") )".repeat(depth)}`);
  expect(nodesOf(nested(4), "Subshell")).toHaveLength(4);
  expect(nested(60).problems).toHaveLength(1);
  expect(parseAs("${a:-".repeat(100)).problems).toHaveLength(1);
});

test("loading the parser leaves the globals alone", () => {
  expect(Error.stackTraceLimit).not.toBe(Infinity);
  expect(Object.getOwnPropertyNames(globalThis)).not.toContain("require");
  expect(Object.getOwnPropertyNames(globalThis)).not.toContain("fs");
});

test("dialects, limits and walking do without the parser", async () => {
  vi.resetModules();
  vi.doMock("../../src/syntax/mvdan.js", () => ({}));
  await expect(import("../../src/syntax/parse.js")).rejects.toThrow();
  await import("../../src/syntax/dialect.js");
  await import("../../src/syntax/limits.js");
  await import("../../src/syntax/walk.js");
});
