import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { OtherFiles } from "../../src/linter/other-files.js";
import { project } from "../support/project.js";
import { contextFor } from "./support.js";

afterEach(() => vi.useRealTimers());

test.each([
  ["a moment ago", 0, "two"],
  ["long ago", 60_000, "three"],
])("a change is seen in a library that was saved %s", (_, age, changed) => {
  const cwd = project({ "lib.sh": "one" });
  const read = () => new OtherFiles(contextFor("a.sh", { cwd })).read("lib.sh");
  vi.setSystemTime(Date.now() + age);
  expect([read(), read()]).toEqual(["one", "one"]);
  writeFileSync(path.join(cwd, "lib.sh"), changed);
  expect(read()).toBe(changed);
  rmSync(path.join(cwd, "lib.sh"));
  expect(read()).toBeUndefined();
});
