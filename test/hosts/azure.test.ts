import { expect, test } from "vitest";
import { found } from "../linter/support.js";
import { extract, inserted, only, setupOf, shown } from "./support.js";

const FILE = "azure-pipelines.yml";
const pipeline = (step: string, image = "ubuntu-latest") => `pool: {vmImage: ${image}}\nsteps:\n  - ${step}\n`;

test.each([
  ["bash", "script: a"],
  ["bash", "bash: a"],
  ["bash", "{task: Bash@3, inputs: {targetType: inline, script: a}}"],
  ["bash", "{task: CmdLine@2, inputs: {script: a}}"],
  ["bash", "{task: AzureCLI@2, inputs: {scriptType: bash, inlineScript: a}}"],
  ["bash", "{task: AzureCLI@1, inputs: {inlineScript: a}}"],
  ["bash errexit? pipefail?", "{task: AWSShellScript@1, inputs: {inlineScript: a, failOnStandardError: true}}"],
  ["bash", "{bash: a, continueOnError: '${{ parameters.x }}'}"],
  ["bash", "{bash: a, continueOnError: true}\n  - condition: eq(variables['Agent.JobStatus'], 'SucceededWithIssues')"],
  ["bash tolerated", "{bash: a, continueOnError: true}"],
  ["bash errexit? pipefail?", "{bash: a, failOnStderr: true}"],
  ["bash errexit", "{bash: a, env: {SHELLOPTS: errexit}}"],
])("%s: %s", async (expected, step) => {
  expect(setupOf(await only(FILE, pipeline(step)))).toBe(expected);
});

test("on Windows only bash steps are shell", async () => {
  const { snippets } = await extract(FILE, `${pipeline("script: a", "windows-latest")}  - bash: b\n  - pwsh: c\n`);
  expect(snippets.map(shown)).toEqual(["b"]);
});

test("steps are found in stages, deployments and conditions, under the nearest pool", async () => {
  const text = `pool: {vmImage: windows-latest}
stages:
  - jobs:
      - steps: [script: a]
      - pool: {vmImage: macOS-latest}
        strategy: {runOnce: {deploy: {steps: [script: b]}}}
      - steps:
          - \${{ if parameters.x }}:
              - bash: c
          - template: t.yml
            parameters: {script: d}
`;
  expect((await extract(FILE, text)).snippets.map(shown)).toEqual(["b", "c"]);
});

test("a template's script may go to cmd, so it is never edited", async () => {
  const file = "steps:\n  - script: a | b\n    displayName: Test\n";
  const snippet = await only("eng/test.yml", file);
  expect(snippet.tentative).toBe(true);
  expect(inserted(file, snippet, 0, "set -o pipefail; ")).toBeUndefined();
});

test("a macro is a hole, and a command substitution is not", async () => {
  const step = "bash: a $(Build.BuildId) $(tag) $(pwd) $(git log) ${{ parameters.x }}";
  const snippet = await only(FILE, `variables: [{name: tag, value: x}]\n${pipeline(step)}`);
  expect(shown(snippet)).toBe("a «$(Build.BuildId)» «$(tag)» $(pwd) $(git log) «${{ parameters.x }}»");
});

test("an inline script in another language is left alone", async () => {
  const steps = `${pipeline("{task: AzureCLI@2, inputs: {scriptType: pscore, inlineScript: a}}")}  - bash: b\n`;
  expect((await extract(FILE, steps)).snippets.map(shown)).toEqual(["b"]);
});

test.each([
  ["Failed", []],
  ["Succeeded", ["failure-exits-zero@4"]],
])("a handler that sets the result to %s gives %j", async (result, expected) => {
  const step = `bash: |\n      make test || echo "##vso[task.complete result=${result};]tests failed"`;
  expect(await found(pipeline(step), FILE)).toEqual(expected);
});
