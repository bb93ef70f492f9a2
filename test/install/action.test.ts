import { expect, test } from "vitest";
import { runStep } from "../ci/runner.js";
import { project } from "../support/project.js";
import { FAULTY } from "../support/sample-files.js";
import { ENV, freshClone } from "./support.js";

test("the action builds itself from a bare copy, and annotates a finding", () => {
  const env = { ...ENV, GITHUB_ACTION_PATH: freshClone().folder, NODE_ENV: "production" };
  const workspace = project({ "a.sh": FAULTY });
  const build = runStep("Build exitlint", workspace, {}, env);
  expect(build.status, build.stderr).toBe(0);
  expect(runStep("Run exitlint", workspace, {}, env)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("file=a.sh,line=3"),
  });
});
