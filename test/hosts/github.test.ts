import { expect, test } from "vitest";
import {
  counts,
  extract,
  inserted,
  only,
  replaced,
  setupOf,
  shown,
  withPipefail,
  WORKFLOW,
  workflow,
} from "./support.js";

const UBUNTU = "runs-on: ubuntu-latest";
const MIXED = "runs-on: ${{ matrix.os }}\nstrategy: {matrix: {os: [ubuntu-latest, windows-latest]}}";
const BASH_DEFAULT = "defaults: {run: {shell: bash}}";

test.each([
  ["bash errexit", "", UBUNTU, ""],
  ["bash errexit pipefail", "shell: bash", "runs-on: windows-latest", ""],
  ["sh errexit", "shell: sh", UBUNTU, BASH_DEFAULT],
  ["bash", "shell: bash -l {0}", UBUNTU, ""],
  ["bash errexit? pipefail?", "shell: bash -l {0}", UBUNTU, "x: {uses: conda-incubator/setup-miniconda@v3}"],
  ["bash errexit pipefail", "shell: /usr/bin/env bash --noprofile -euo pipefail {0}", UBUNTU, ""],
  ["bash", 'shell: script -q -e -c "bash {0}"', UBUNTU, ""],
  ["zsh errexit", "shell: zsh -e {0}", UBUNTU, ""],
  ["sh errexit", "", `${UBUNTU}\ncontainer: debian:12`, ""],
  ["ash errexit", "", `${UBUNTU}\ncontainer: {image: "node:22-alpine"}`, ""],
  ["bash errexit pipefail", "", `${UBUNTU}\n${BASH_DEFAULT}`, "defaults: {run: {shell: pwsh}}"],
  ["bash errexit pipefail", "", UBUNTU, BASH_DEFAULT],
  ["bash errexit pipefail?", "", `${UBUNTU}\ndefaults: {run: {working-directory: a}}`, BASH_DEFAULT],
  ["bash errexit pipefail", "", UBUNTU, "env: {SHELLOPTS: pipefail}"],
  ["bash errexit tolerated", "continue-on-error: true", UBUNTU, ""],
  ["bash errexit", "continue-on-error: ${{ matrix.experimental }}", UBUNTU, ""],
  ["bash errexit", "continue-on-error: false", `${UBUNTU}\ncontinue-on-error: true`, ""],
  ["sh errexit pipefail?", "", 'strategy: {matrix: {s: [bash, sh]}}\ndefaults: {run: {shell: "${{ matrix.s }}"}}', ""],
  ["sh", "", `strategy: {matrix: {s: [bash, sh]}}\ndefaults: {run: {shell: 'script -c "\${{ matrix.s }} {0}"'}}`, ""],
])("%s: step %j, job %j, workflow %j", async (expected, step, job, top) => {
  expect(setupOf(await only(WORKFLOW, workflow(`run: a\n${step}`, job, top)))).toBe(expected);
});

test.each([
  [0, "shell: pwsh", UBUNTU],
  [0, "shell: python {0}", UBUNTU],
  [0, "shell: cmd", UBUNTU],
  [0, "", "runs-on: [self-hosted, Windows]"],
  [0, "", "runs-on: windows-${{ matrix.year }}\nstrategy: {matrix: {year: [2022, 2025]}}"],
  [0, "if: runner.os == 'Windows'", MIXED],
  [1, "shell: msys2 {0}", UBUNTU],
  [1, `shell: python3 -c "run(['bash', '-o', 'pipefail', argv[1]])" {0}`, UBUNTU],
  [1, "", 'defaults: {run: {shell: "${{ inputs.shell }}"}}'],
])("no snippet and %i skipped: step %j, job %j", async (skipped, step, job) => {
  expect(await counts(WORKFLOW, workflow(`run: a | b\n${step}`, job))).toEqual({ read: 0, skipped });
});

test("a script that PowerShell also gets is checked but never edited", async () => {
  const file = workflow("run: a | b", MIXED);
  const snippet = await only(WORKFLOW, file);
  expect(snippet.tentative).toBe(true);
  expect(inserted(file, snippet, 0, "set -o pipefail; ")).toBeUndefined();
});

test("a condition that rules Windows out makes the step bash's own", async () => {
  const file = workflow("run: a | b\nif: runner.os != 'Windows'", MIXED);
  expect(inserted(file, await only(WORKFLOW, file), 0, "x; ")).toContain("run: x; a | b");
});

test("on a runner of unknown system, PowerShell is skipped and counted", async () => {
  const file = workflow("run: Get-Item $env:X | Out-Null", "runs-on: self-hosted");
  expect(await counts(WORKFLOW, file)).toEqual({ read: 0, skipped: 1 });
});

test("SHELLOPTS written to GITHUB_ENV reaches later steps", async () => {
  const file = `${workflow('run: echo SHELLOPTS=pipefail >> "$GITHUB_ENV"')}      - run: a\n`;
  expect((await extract(WORKFLOW, file)).snippets.map(setupOf)).toEqual(["bash errexit", "bash errexit pipefail?"]);
});

test("a composite action's steps name their shell", async () => {
  const steps = ["bash", "sh", "${{ inputs.shell }}"].map((shell) => `    - run: a\n      shell: ${shell}\n`);
  const { snippets, skipped } = await extract("action.yaml", `runs:\n  using: composite\n  steps:\n${steps.join("")}`);
  expect(snippets.map(setupOf)).toEqual(["bash errexit pipefail", "sh errexit"]);
  expect(skipped).toHaveLength(1);
});

test("an expression ends at the first }} outside its strings, whatever surrounds it", async () => {
  const snippet = await only(WORKFLOW, workflow("run: |\n  echo '${{ format('{0}}}', a) }}' # ${{ b }}"));
  expect(shown(snippet)).toBe("echo '«${{ format('{0}}}', a) }}»' # «${{ b }}»");
  expect(snippet.holes.map(({ role }) => role)).toEqual(["opaque", "opaque"]);
});

test("an edit may move an expression, but not cut or make one", async () => {
  const file = workflow("run: a ${{ x }} | b");
  const snippet = await only(WORKFLOW, file);
  const { start, end } = snippet.holes[0]!;
  expect(replaced(file, snippet, snippet.text, `b ${snippet.text.slice(start, end)}`)).toContain("run: b ${{ x }}\n");
  expect(inserted(file, snippet, start + 1, "x")).toBeUndefined();
  expect(inserted(file, snippet, 1, " ${{ y }}")).toBeUndefined();
});

test("an aliased script is extracted once, with what holds for both uses", async () => {
  const file = `${workflow("run: &script a | b")}      - {run: *script, shell: bash}\n`;
  expect(setupOf(await only(WORKFLOW, file))).toBe("bash errexit pipefail?");
});

test.each([
  ["run: a | b", "shell: bash\nrun: a | b"],
  ["name: x\nrun: a | b\nshell: 'sh' # why", "name: x\nrun: a | b\nshell: bash # why"],
  ["{run: a | b}", "{shell: bash, run: a | b}"],
])("pipefail comes from `shell: bash`: %j", async (before, after) => {
  const job = `${UBUNTU}\ncontainer: debian:12`;
  const file = workflow(before, job);
  expect(withPipefail(file, await only(WORKFLOW, file))).toBe(workflow(after, job));
});

test.each([
  ["steps.t.outcome == 'failure'", "task"],
  ["steps['t'].outcome != 'success'", "task"],
  ["contains(steps.*.outcome, 'failure')", "task"],
  ["contains(toJSON(steps), 'failure')", "task"],
  ["steps.t.conclusion == 'failure' || steps.t.outputs.x || steps.u.outcome", "tolerated-task"],
])("before `if: %s`, a step that may fail is a %s", async (condition, kind) => {
  const file = `${workflow("run: a\nid: t\ncontinue-on-error: true")}      - uses: x\n        if: ${condition}\n`;
  expect((await only(WORKFLOW, file)).setup.kind).toBe(kind);
});

test.each([
  [".forgejo", "runs-on: docker", "bash errexit pipefail"],
  [".gitea", UBUNTU, "bash errexit pipefail"],
  [".gitea", `${UBUNTU}\ncontainer: debian:12`, "sh errexit pipefail?"],
])("in %s, %j has %s", async (folder, job, expected) => {
  expect(setupOf(await only(`${folder}/workflows/ci.yml`, workflow("run: a", job)))).toBe(expected);
});

test.each([
  [UBUNTU, "sh"],
  [`${UBUNTU}\ncontainer: node:22`, "sh"],
  ["runs-on: macos-latest", "bash"],
])("with %j, `sh` is taken for %s when the script needs bash", async (job, dialect) => {
  const file = workflow("run: a | b; exit $PIPESTATUS\nshell: sh", job);
  expect((await only(WORKFLOW, file)).setup.dialect).toBe(dialect);
});

test("steps are found in parallel groups", async () => {
  const { snippets } = await extract(WORKFLOW, workflow("parallel: [run: a, run: b]"));
  expect(snippets.map(shown)).toEqual(["a", "b"]);
});

const THREE_LEGS = "runs-on: ${{ matrix.os }}\nstrategy: {matrix: {os: [ubuntu-latest, windows-2022, windows-2025]}}";

test.each([
  [true, "", "runs-on: ${{ inputs.os }}"],
  [true, "", "runs-on: ${{ inputs.os || 'ubuntu-latest' }}"],
  [true, "if: inputs.os != 'windows-2022'", "runs-on: ${{ inputs.os }}"],
  [true, "if: matrix.os != 'windows-2022'", THREE_LEGS],
  [false, "if: matrix.os != 'windows-2022' && matrix.os != 'windows-2025'", THREE_LEGS],
  [false, `if: "!startsWith(matrix.os, 'windows')"`, THREE_LEGS],
  [false, "", "runs-on: ubuntu-${{ inputs.version }}"],
  [false, "", "runs-on: ${{ github.ref == 'main' && 'ubuntu-big' || 'ubuntu-latest' }}"],
  [false, "shell: bash", "runs-on: ${{ inputs.os }}"],
])("the shell is uncertain: %s for step %j, job %j", async (expected, step, job) => {
  const { setup } = await only(WORKFLOW, workflow(`run: a\n${step}`, job));
  expect(setup.shellIsUncertain ?? false).toBe(expected);
});

test.each([
  [true, UBUNTU],
  [false, `${UBUNTU}\ncontainer: debian:12`],
  [false, `${UBUNTU}\ndefaults: {run: {shell: "bash -l {0}"}}`],
  [false, MIXED],
])("`shell: bash` adds only pipefail: %s for %j", async (expected, job) => {
  expect((await only(WORKFLOW, workflow("run: a | b", job))).setup.hostAddsPipefail ?? false).toBe(expected);
});
