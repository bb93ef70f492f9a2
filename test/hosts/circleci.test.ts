import { expect, test } from "vitest";
import { extract, only, setupOf, shown } from "./support.js";

const FILE = ".circleci/config.yml";
const EXECUTORS = "executors:\n  plain: {shell: /bin/bash}\n  small: {docker: [{image: alpine}]}\n";

test.each([
  ["bash errexit pipefail", "docker: [{image: 'cimg/base:current'}]", "a"],
  ["bash errexit pipefail", "machine: true", "{command: a}"],
  ["ash errexit pipefail", "executor: small", "a"],
  ["sh errexit pipefail", "executor: node/default", "a"],
  ["bash", "executor: {name: plain}", "a"],
  ["sh errexit", "executor: plain, shell: /bin/sh -e", "a"],
  ["bash pipefail", "shell: /bin/sh -e", "{command: a, shell: bash -o pipefail}"],
  ["bash errexit pipefail tolerated", "machine: true", "{command: a, background: true}"],
])("%s: %s, %s", async (expected, job, run) => {
  expect(setupOf(await only(FILE, `${EXECUTORS}jobs:\n  j: {${job}, steps: [run: ${run}]}\n`))).toBe(expected);
});

test("Windows jobs, and the commands that only they call, are left alone", async () => {
  const text = "commands:\n  c: {steps: [run: a]}\njobs:\n  j: {executor: win/default, steps: [c, run: b]}\n";
  expect((await extract(FILE, text)).snippets).toEqual([]);
});

test("a command runs in the shells of all its callers", async () => {
  const jobs = "jobs:\n  j: {machine: true, steps: [c]}\n  k: {shell: bash -e, steps: [c: {x: 1}]}\n";
  expect(setupOf(await only(FILE, `commands:\n  c: {steps: [run: a, c]}\n${jobs}`))).toBe("bash errexit pipefail?");
});

test("steps are found under conditions, in workflows and in inline orbs", async () => {
  const text = `jobs:\n  j: {steps: [when: {condition: x, steps: [run: a]}]}
workflows:\n  w: {jobs: [j: {post-steps: [run: b]}]}
orbs:\n  o: {commands: {c: {steps: [run: c]}}}\n`;
  expect((await extract(FILE, text)).snippets.map(shown)).toEqual(["a", "b", "c"]);
});

test("parameters are holes, an escaped << is the shell's, and a section hides the shape", async () => {
  const step = (script: string) => `jobs:\n  j:\n    steps:\n      - run: ${JSON.stringify(script)}\n`;
  const snippet = await only(FILE, step("cat \\<<EOF\n<< parameters.x >>\nEOF"));
  expect(shown(snippet)).toBe("cat <<EOF\n«<< parameters.x >>»\nEOF");
  const sectioned = await extract(FILE, step("a <<# parameters.x >>|| true<</ parameters.x >>"));
  expect(sectioned).toMatchObject({ snippets: [], skipped: [{ reason: "a template hides its shape" }] });
});
