import { describe, expect, test } from "vitest";
import { counts, extract, only, replaced, setupOf, shown, tryExtract, written } from "./support.js";

const read = async (path: string, text: string) =>
  (await extract(path, text)).snippets.map((snippet) => `${setupOf(snippet)}: ${shown(snippet)}`);

describe("Kubernetes", () => {
  const pod = (container: string) =>
    `apiVersion: v1\nkind: Pod\nspec:\n  containers:\n    - ${container.replaceAll("\n", "\n      ")}\n`;

  test.each([
    ["command: [sh, -c]\nargs: [a]", "sh: a"],
    ["image: alpine\nargs: [/bin/sh, -ec, a]", "ash errexit: a"],
    ["command: [bash, -o, pipefail, -c, --, a, name]", "bash pipefail: a"],
    ["image: alpine\ncommand: [nsenter, --, sh, -c, a]", "sh: a"],
    ["readinessProbe: {exec: {command: [sh, -c, a]}}", "sh: a"],
    ["lifecycle: {preStop: {exec: {command: [sh, -c, kill $$]}}}", "sh tolerated: kill $$"],
    ["env: [name: dir]\ncommand: [sh, -c, a $(HOME) $(dir) $(pwd) $$x]", "sh: a «$(HOME)» «$(dir)» $(pwd) $x"],
  ])("%j", async (container, expected) => {
    expect(await read("pod.yaml", pod(container))).toEqual([expected]);
  });

  test("other programs, script files and definitions of resources are left alone", async () => {
    const text = `${pod("command: [python, -c, a]")}---\n${pod("command: [sh, run.sh]")}---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
spec: {default: {command: [sh, -c, a]}}
`;
    expect(await counts("all.yaml", text)).toEqual({ read: 0, skipped: 0 });
  });

  test("init containers come first, and share a job with the pod's containers", async () => {
    const text = `${pod("command: [sh, -c, b]")}  initContainers: [command: [sh, -c, a]]\n---\n${pod("command: [sh, -c, c]")}`;
    const { snippets } = await extract("all.yaml", text);
    expect(snippets.map(({ text, job }) => [text, job === snippets[0]!.job])).toEqual([
      ["a", true],
      ["b", true],
      ["c", false],
    ]);
  });

  test("a ConfigMap's scripts are programs", async () => {
    const text =
      'apiVersion: v1\nkind: ConfigMap\ndata:\n  a.sh: "#!/bin/bash\\na"\n  b.py: "#!/bin/python\\nb"\n  c: c\n';
    expect((await only("map.yaml", text)).setup).toMatchObject({ kind: "program", dialect: "bash" });
  });

  test("a Helm template is read in each of its branches, at the places of the file", async () => {
    const text = `{{- if .Values.enabled }}
apiVersion: v1
kind: Pod
metadata:
  labels: {{- include "labels" . | nindent 4 }}
    a: {{ .Values.a | quote }}
    {{- with .Values.labels }}{{ toYaml . | nindent 4 }}{{- end }}
spec:
  containers:
    - command:
        - sh
        - -c
        - |
          first {{ .Values.x }}
          {{- if .Values.fast }}
          quick
          {{- else }}
          slow
          {{- end }}
          {{- include "more" . | nindent 10 }}
      {{- toYaml .Values.rest | nindent 6 }}
    - command: [sh, -c, other]
{{- end }}
`;
    const { snippets } = await extract("chart/templates/pod.yaml", text);
    const more = '«{{- include "more" . | nindent 10 }}»';
    expect(snippets.map((each) => shown(each).replace(/\n+/g, "; "))).toEqual([
      `first «{{ .Values.x }}»; quick; ${more}`,
      "other",
      `first «{{ .Values.x }}»; slow; ${more}`,
    ]);
    expect(written(text, snippets[2]!, "slow")).toBe("slow");
    expect(snippets[0]!.setup.shellIsUncertain).toBe(true);
  });

  test("a template that gives no YAML is a note, and other broken YAML is passed over", async () => {
    const broken = pod("command: [sh, -c, a]\nb: c: d");
    expect(await counts("pod.yaml", `{{ include "x" . }}\n${broken}`)).toEqual({ read: 0, skipped: 1 });
    expect(await tryExtract("pod.yaml", broken)).toBeUndefined();
  });
});

describe("Tekton", () => {
  const task = (step: string) => `apiVersion: tekton.dev/v1\nkind: Task\nspec:\n  steps:\n    - ${step}\n`;

  test.each([
    ["script: a $(params.x) $(results.y.path) $(date)", "sh errexit: a «$(params.x)» «$(results.y.path)» $(date)"],
    ['script: "#!/usr/bin/env bash\\na"', "bash: #!/usr/bin/env bash\na"],
    ['script: "#!/bin/sh -e\\nkill $$"', "sh errexit: #!/bin/sh -e\nkill $$"],
    ["{script: a, onError: continue}", "sh errexit tolerated: a"],
    ["{script: a, onError: continue}\n    - args: [$(steps.x.exitCode.path)]", "sh errexit: a"],
    ["script: a\n  stepTemplate: {image: alpine}", "ash errexit: a"],
  ])("%j", async (step, expected) => {
    expect(await read("task.yaml", task(step))).toEqual([expected]);
  });

  test("scripts are found in pipelines and step actions, and other languages are left alone", async () => {
    const text = `apiVersion: tekton.dev/v1
kind: Pipeline
spec: {tasks: [taskSpec: {steps: [script: a, script: "#!/usr/bin/python\\nb"]}], params: [script: no]}
---
apiVersion: tekton.dev/v1beta1
kind: StepAction
spec: {script: c}
`;
    expect(await read("all.yaml", text)).toEqual(["sh errexit: a", "sh errexit: c"]);
  });
});

test.each([
  ["script: {command: [bash], source: 'a {{inputs.parameters.x}}'}", ["bash: a «{{inputs.parameters.x}}»"]],
  ['script: {command: [sh, -e], source: "#!/bin/bash\\na"}', ["sh errexit: #!/bin/bash\na"]],
  ["container: {command: [sh, -c], args: ['a {{=b[\"c\"]}}']}", ['sh: a «{{=b["c"]}}»']],
  ["script: {name: sh, command: [python], source: a}", []],
])("Argo: %j", async (template, expected) => {
  const text = `apiVersion: argoproj.io/v1alpha1\nkind: Workflow\nspec:\n  templates:\n    - ${template}\n`;
  expect(await read("flow.yaml", text)).toEqual(expected);
});

describe("Compose", () => {
  const compose = (settings: string) =>
    `services:\n  app:\n    image: debian:12\n    ${settings.replaceAll("\n", "\n    ")}\n`;

  test.each([
    [String.raw`command: sh -c "a \"b\" | c"`, ['sh: a "b" | c']],
    ["command: >\n  bash -ec 'a\n  && b'", ["bash errexit: a && b"]],
    ["entrypoint: /bin/sh -c\ncommand: ['a $$x ${Y:-${Z}} $W $(b)']", ["sh: a $x «${Y:-${Z}}» «$W» $(b)"]],
    ["healthcheck:\n  test: a | b", ["sh: a | b"]],
    ["healthcheck:\n  test: [CMD-SHELL, a]", ["sh: a"]],
    ["healthcheck:\n  test: [CMD, bash, -c, a]", ["bash: a"]],
    ["command: a | b", []],
  ])("%j", async (settings, expected) => {
    expect(await read("compose.yaml", compose(settings))).toEqual(expected);
  });

  test("an edit is escaped for the word and for Compose", async () => {
    const file = compose('command: sh -c "a; b"');
    expect(replaced(file, await only("stack.yml", file), "b", 'exit "$?"')).toBe(
      compose(String.raw`command: sh -c "a; exit \"$$?\""`),
    );
  });
});

test.each([
  ["{name: ubuntu, script: a $$ $B}", "sh: a $$ $B"],
  ['{name: ubuntu, script: "#!/bin/bash -e\\na"}', "bash errexit: #!/bin/bash -e\na"],
  ["{name: x, entrypoint: bash, args: [-c, 'a $_B ${C} $$D $e']}", "bash: a «$_B» «${C}» $D $e"],
  ["{name: bash, args: [-ec, a], allowFailure: true}", "bash errexit tolerated: a"],
  ["{name: alpine, args: [sh, -c, a]}", "ash: a"],
])("Cloud Build: %j", async (step, expected) => {
  expect(await read("cloudbuild.yaml", `steps:\n  - ${step}\n`)).toEqual([expected]);
});

test("pups runs each command by itself", async () => {
  const text =
    "run:\n  - exec: a $$ENV_B\n  - exec: {cmd: [b, c]}\nhooks:\n  after_code:\n    - exec: {cmd: d, raise_on_fail: false}\n";
  expect(await read("web.template.yml", text)).toEqual(["sh: a «$$ENV_B»", "sh: b", "sh: c", "sh tolerated: d"]);
});
