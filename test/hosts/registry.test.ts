import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { HOST_KINDS } from "../../src/hosts/registry.js";
import { extract, only, WORKFLOW, workflow } from "./support.js";

const readOwn = (file: string) => readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");

test("the VS Code extension wakes for scripts and for the files of every host, and for no others", () => {
  const events = HOST_KINDS.flatMap(({ editor: { languages, globs = [] } }) => [
    ...languages.map((language) => `onLanguage:${language}`),
    ...globs.map((glob) => `workspaceContains:${glob}`),
  ]);
  const { activationEvents } = JSON.parse(readOwn("editors/vscode/package.json"));
  expect(new Set(activationEvents)).toEqual(new Set(["onLanguage:shellscript", "onLanguage:bats", ...events]));
});

test("the pre-commit hooks pass every file, and leave the choice to the registry", () => {
  const hooks = parse(readOwn(".pre-commit-hooks.yaml"), { merge: true });
  expect(hooks).not.toEqual([]);
  for (const hook of hooks) {
    expect(hook.entry).toMatch(/--ignore-unknown|--staged|--since/);
    expect(Object.keys(hook).filter((key) => /^(files|types|exclude)/.test(key))).toEqual([]);
  }
});

test("a YAML file that one host declines goes to the next", async () => {
  const { setup } = await only("tasks/main.yml", "- shell: a | b\n- k8s:\n    displayName: Operators\n");
  expect(setup.noun).toBe("task");
});

test("skipped shell has its place and its reason", async () => {
  const file = workflow("run: a | b\nshell: ${{ inputs.shell }}").replaceAll("\n", "\r\n");
  const { skipped } = await extract(WORKFLOW, file);
  expect(skipped.map(({ start, end, reason }) => [file.slice(start, end), reason])).toEqual([
    ["a | b", "the file does not show which shell runs it"],
  ]);
});

test.each([
  [WORKFLOW, "jobs:\n  x: { steps: [run: a, run: b] }\n  y: { steps: [run: c] }\n"],
  [".gitlab-ci.yml", "x: { script: a, after_script: b }\ny: { script: c }\n"],
  [
    ".circleci/config.yml",
    "commands: { z: { steps: [run: b] } }\njobs: { x: { steps: [run: a, z] }, y: { steps: [run: c] } }",
  ],
  ["azure-pipelines.yml", "jobs:\n- steps:\n  - bash: a\n  - ${{ if x }}:\n    - bash: b\n- steps:\n  - bash: c\n"],
  ["site.yml", "- hosts: x\n  tasks: [ shell: a, block: [ shell: b ] ]\n- hosts: y\n  tasks: [ shell: c ]\n"],
  ["Dockerfile", "FROM x\nRUN a\nRUN b\nFROM y\nRUN c\n"],
  ["Makefile", "x:\n\ta\n\tb\ny:\n\tc\n"],
])("the snippets of one job in %s share a key", async (path, text) => {
  const { snippets } = await extract(path, text);
  expect(snippets.map((snippet) => snippet.text)).toEqual(["a", "b", "c"]);
  expect(snippets.map(({ job }) => job !== undefined && job === snippets[0]!.job)).toEqual([true, true, false]);
});
