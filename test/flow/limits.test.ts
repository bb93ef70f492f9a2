import { describe, expect, test } from "vitest";
import { checkFlow } from "../../src/linter/check-script.js";
import { rules } from "../../src/rules/index.js";
import { FAN_OUT, LARGE_SCRIPTS, nestedCalls, NESTINGS } from "./large-scripts.js";
import { atHere, flowOf, sourcesOf, usesOf } from "./support.js";

/** The size of the graph, which stands in for time and memory. */
function weightOf(text: string) {
  const { visits, statusReads } = flowOf(`set -e\n${text}`);
  const links = visits.flatMap(({ results }) => results.map(({ sources, uses }) => sources.length + uses.length));
  const candidates = statusReads.map(({ outcomes, pipelines }) => outcomes.length + pipelines.length);
  return [...links, ...candidates].reduce((sum, count) => sum + count, visits.length);
}

function check(text: string) {
  const setting = { projectPath: "main.sh", laterSteps: () => [], whereIs: () => "further on" };
  return checkFlow(flowOf(text), { enabled: new Set(rules.map(({ id }) => id)), setting });
}

const reachesHere = (text: string) => atHere(flowOf(text), () => true).length > 0;

describe("long scripts", () => {
  test.for(Object.keys(LARGE_SCRIPTS))("%s: the graph grows in step with the text", (name) => {
    expect(weightOf(LARGE_SCRIPTS[name](1800))).toBeLessThan(3.6 * weightOf(LARGE_SCRIPTS[name](600)));
  });

  test.for(["|| chain", "&& chain", "elif", "pipeline"])("%s: a mistake after 20,000 parts is found", (name) => {
    const text = `${LARGE_SCRIPTS[name](20_000)}\nif ! make; then exit $?; fi`;
    expect(check(text).at(-1)?.ruleId).toBe("negated-status");
  });

  test("the first of 20,000 stages can fail a pipeline", () => {
    const flow = flowOf(`set -o pipefail\n${LARGE_SCRIPTS.pipeline(20_000)}`);
    expect(usesOf(flow, "step0")).toEqual(["result"]);
  });

  test("a failure reaches the caller of a function with hundreds of ways out", () => {
    expect(usesOf(flowOf(`f() {\nmake || return\n${"a || return\n".repeat(300)}}\nf || :`), "make")).toContain(
      "waived",
    );
  });
});

describe("deep scripts", () => {
  test.for(Object.keys(NESTINGS))("%s are followed to just under the parser's limit", (name) => {
    expect(reachesHere(NESTINGS[name](190, "here"))).toBe(true);
  });

  test.for(Object.keys(NESTINGS))("%s inside calls do not exhaust the stack", (name) => {
    expect(reachesHere(nestedCalls(NESTINGS[name], 190))).toBe(true);
  });

  test("60 functions that each call the next three times are analysed in a few contexts each", () => {
    const flow = flowOf(`set -e\n${FAN_OUT}`);
    expect(flow.frames.size).toBe(61);
    expect(Math.max(...[...flow.frames.values()].map(({ length }) => length))).toBeLessThan(10);
  });

  test("every function in a chain of 5,000 is analysed", () => {
    expect(flowOf(LARGE_SCRIPTS["chain of functions"](20_000)).frames.size).toBe(5000);
  });

  test("files that each source the next two are read once each", () => {
    const levels = Array.from({ length: 25 }, (_, at) =>
      ["a", "b"].map((side) => [`${side}${at}`, `. a${at + 1}; . b${at + 1}`]),
    );
    const read = sourcesOf({ ...Object.fromEntries(levels.flat()), a25: ":", b25: ":" });
    let requests = 0;
    flowOf(". a0; . b0", { readSource: (request) => (requests++, read(request)) });
    expect(requests).toBe(2 + 4 * 25);
  });
});
