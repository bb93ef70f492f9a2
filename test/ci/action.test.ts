import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MAIN } from "../support/checkout.js";
import { project } from "../support/project.js";
import { repository } from "../support/repository.js";
import { CLEAN, FAULTY } from "../support/sample-files.js";
import { action, runStep } from "./runner.js";

const check = (cwd: string, inputs = {}) => runStep("Run exitlint", cwd, inputs);
const annotated = ({ stdout }) => [...stdout.matchAll(/^::\w+ file=(.*?),line=/gm)].map(([, file]) => file);

test("no script holds an expression, and every input is passed on", () => {
  const { steps } = action.runs;
  for (const { run } of steps) expect(run).not.toContain("${{");
  const passed = steps.flatMap(({ env = {} }) => Object.values(env));
  expect(passed).toEqual(Object.keys(action.inputs).map((name) => `\${{ inputs.${name} }}`));
});

test("a clean repository passes", () => {
  expect(check(project({ "a.sh": CLEAN }))).toEqual({ status: 0, stdout: "", stderr: "", output: "exit-code=0\n" });
});

test("a finding is annotated, written as SARIF, and fails the step", () => {
  const cwd = project({ "a.sh": FAULTY });
  const result = check(cwd, { "sarif-file": "out dir/a.sarif" });
  expect(result).toMatchObject({ status: 1, output: "exit-code=1\n" });
  expect(annotated(result)).toEqual(["a.sh"]);
  const { runs } = JSON.parse(readFileSync(`${cwd}/out dir/a.sarif`, "utf8"));
  expect(runs[0].results).toMatchObject([{ ruleId: "pipe-masks-status" }]);
});

test("a faulty config leaves no SARIF file, which would pass for a clean report", () => {
  const cwd = project({ "a.sh": FAULTY, ".exitlintrc.json": "{" });
  expect(check(cwd, { "sarif-file": "a.sarif" })).toMatchObject({ status: 2, output: "exit-code=2\n" });
  expect(readdirSync(cwd)).toEqual([".exitlintrc.json", "a.sh"]);
});

test("since and staged annotate only what is new", () => {
  const { cwd, sh, write, commit } = repository({ "old.sh": FAULTY });
  commit({ "committed.sh": FAULTY });
  write({ "staged.sh": FAULTY });
  sh("git add staged.sh");
  expect(annotated(check(cwd, { since: "main" }))).toEqual(["committed.sh", "staged.sh"]);
  expect(annotated(check(cwd, { staged: "true" }))).toEqual(["staged.sh"]);
});

test("the config's failOn holds", () => {
  const config = '{ "failOn": "error", "rules": { "pipe-masks-status": "warn" } }';
  expect(check(project({ "a.sh": FAULTY, ".exitlintrc.json": config })).status).toBe(0);
});

test("paths are taken one a line", () => {
  const cwd = project({ "my dir/a.sh": FAULTY, "--fix.sh": FAULTY, "ci/b.sh": FAULTY, "other.sh": FAULTY });
  const result = check(cwd, { paths: "my dir\r\n\n  --fix.sh\nci/*.sh\n" });
  expect(annotated(result)).toEqual(["--fix.sh", "ci/b.sh", "my dir/a.sh"]);
});

test("the other inputs reach exitlint", () => {
  const cwd = project({ "a.sh": FAULTY, "my config.json": '{ "rules": { "pipe-masks-status": "warn" } }' });
  expect(check(cwd, { config: "my config.json" }).status).toBe(1);
  expect(check(cwd, { config: "my config.json", "fail-on": "error" })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^::warning /),
  });
  expect(check(cwd, { preset: "lax" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("lax"),
    output: "exit-code=2\n",
  });
  spawnSync(process.execPath, [MAIN, "--write-baseline", "known.json"], { cwd });
  expect(check(cwd, { baseline: "known.json" }).status).toBe(0);
});

test.for(Object.keys(action.inputs))("shell syntax in %s stays text", (input) => {
  const { cwd } = repository({ "a.sh": CLEAN });
  const text = "x\"'; touch ran; $(touch ran) `touch ran`";
  const { stderr } = check(cwd, { [input]: text });
  const made = input === "sarif-file" ? [text] : [];
  expect(readdirSync(cwd)).toEqual([".git", "a.sh", ...made]);
  if (made.length === 0) expect(stderr).toContain("$(touch ran)");
});
