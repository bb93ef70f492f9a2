import { describe, expect, test } from "vitest";
import { extract, only, replaced, setupOf, shown } from "./support.js";

const read = async (path: string, text: string) =>
  (await extract(path, text)).snippets.map((snippet) => `${setupOf(snippet)}: ${shown(snippet)}`);

describe("Travis", () => {
  test("each item is tested by itself, in the order of the phases", async () => {
    const text = "after_success: d\nscript: [b, c]\ninstall: skip\nbefore_install: a\n";
    expect(await read(".travis.yml", text)).toEqual(["bash: a", "bash: b", "bash: c", "bash tolerated: d"]);
  });

  test("an item's options hold for later items, so no repair is a fix", async () => {
    const text = "install: [set -eo pipefail]\nscript: [a, set +e, b]\n";
    const { snippets } = await extract(".travis.yml", text);
    expect(snippets.map(setupOf)).toEqual(["bash", "bash errexit pipefail", "bash errexit pipefail", "bash pipefail"]);
    expect(snippets[0]!.setup.shellIsUncertain).toBe(true);
  });

  test("a job takes the phases that it lacks from the top", async () => {
    const text = "install: set -e\nscript: a\njobs:\n  include:\n    - script: b\n    - install: c\n";
    expect(await read(".travis.yml", text)).toEqual(["bash: set -e", "bash errexit?: a", "bash errexit: b", "bash: c"]);
  });
});

describe("Bitbucket", () => {
  const FILE = "bitbucket-pipelines.yml";
  const PRINT = "«the runner's print»";

  test.each([
    ["script: [a, b]", [`bash errexit: a\nb\n${PRINT}`]],
    ["script: [a, echo $?], image: alpine", [`ash errexit: a\n${PRINT}\necho $?\n${PRINT}`]],
    ["script: [a], on-fail: {strategy: ignore}", [`bash errexit tolerated: a\n${PRINT}`]],
    ["script: [pipe: x], after-script: [b]", ["bash errexit tolerated: b"]],
    ["script: [a], runs-on: [self.hosted, windows]", []],
  ])("%s", async (step, expected) => {
    expect(await read(FILE, `pipelines:\n  default:\n    - parallel:\n        - step: {${step}}\n`)).toEqual(expected);
  });

  test("a step that several pipelines use is read once", async () => {
    const text =
      "definitions:\n  steps:\n    - step: &s {script: [a]}\npipelines:\n  default: [step: *s]\n  tags: {v: [step: *s]}\n";
    expect(await read(FILE, text)).toHaveLength(1);
  });
});

describe("Buildkite", () => {
  const FILE = ".buildkite/pipeline.yml";

  test.each([
    ["commands: [a, b]", ["bash errexit: a\nb"]],
    [String.raw`command: a $$b \$c $D $? {{matrix.os}}`, ["bash errexit: a $b $c «$D» $? «{{matrix.os}}»"]],
    ["{group: g, steps: [{command: a, soft_fail: true}]}", ["bash errexit tolerated: a"]],
    ["{command: a, soft_fail: [exit_status: 3]}", ["bash errexit: a"]],
    ["{command: a, plugins: ['docker#v5': {image: alpine}]}", ["ash errexit: a"]],
    ["{command: a, plugins: ['docker#v5': {shell: [bash, -c]}]}", ["bash: a"]],
    ["{command: a, agents: {queue: windows}}", []],
  ])("%s", async (step, expected) => {
    expect(await read(FILE, `steps:\n  - wait\n  - ${step}\n`)).toEqual(expected);
  });

  test("an edit keeps its dollars from the agent", async () => {
    const file = "steps:\n  - command: a; b\n";
    expect(replaced(file, await only(FILE, file), "b", "exit $rc")).toContain("a; exit $$rc\n");
  });
});

test.each([
  ["t: a", ["bash errexit: a"]],
  ["t: [a, task: u, b]", ["bash errexit: a", "bash errexit: b"]],
  ["t: {set: [pipefail], cmds: [a], status: [b]}", ["bash errexit: b", "bash errexit pipefail: a"]],
  ["t: {cmds: [{cmd: a, ignore_error: true}, defer: b]}", ["bash errexit tolerated: a", "bash errexit tolerated: b"]],
  ["t: {vars: {X: {sh: a}}, preconditions: [{sh: b, msg: c}]}", ["bash errexit: a", "bash errexit: b"]],
  ["t: 'a {{.X}} {{if .Y}}b{{else}}c{{end}}'", ["bash errexit: a «{{.X}}» b", "bash errexit: a «{{.X}}» c"]],
])("Task: %s", async (task, expected) => {
  expect(await read("Taskfile.yml", `version: '3'\ntasks:\n  ${task}\n`)).toEqual(expected);
});
