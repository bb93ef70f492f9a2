import { expect, test } from "vitest";
import { analyse } from "../../src/flow/interpreter/analyse.js";
import type { Surroundings } from "../../src/flow/setup.js";
import { parse } from "../../src/syntax/parse.js";
import { flowOf, SETUP, visitsOf } from "./support.js";

test("one tree is read afresh under other configured commands", () => {
  const script = parse("tool", { dialect: "bash", path: "main.sh" });
  const roleUnder = (commands: Surroundings["commands"]) =>
    analyse(script, SETUP, { commands, readSource: () => undefined }).visits[0].invocation?.role;
  expect([roleUnder({}), roleUnder({ tool: "question" })]).toEqual(["work", "question"]);
});

test("a wrapper is looked through only until a function has its name", () => {
  const flow = flowOf("f() { sudo make; }; f; sudo() { :; }; set -e; f");
  expect(visitsOf(flow, "sudo make").map(({ invocation }) => invocation?.name)).toEqual(["make", "sudo"]);
});
