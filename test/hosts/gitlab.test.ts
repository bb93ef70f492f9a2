import { expect, test } from "vitest";
import { extract, inserted, only, replaced, setupOf, shown, tryExtract, written } from "./support.js";

const FILE = ".gitlab-ci.yml";
const ELSEWHERE = "«a script defined elsewhere»";

async function scripts(text: string, others?: Record<string, string>, path = FILE) {
  return (await extract(path, text, others)).snippets.map(shown);
}

test.each([
  ["bash errexit pipefail", "image: debian:12", "a"],
  ["ash errexit pipefail", "image: {name: alpine}", "a"],
  ["sh errexit pipefail", "image: example/tool", "a"],
  ["bash errexit pipefail", "image: alpine", "a | b; exit $PIPESTATUS"],
  ["sh errexit pipefail tolerated", "allow_failure: true", "a"],
  ["sh errexit pipefail", "allow_failure: {exit_codes: 3}", "a"],
  ["sh errexit pipefail", "allow_failure: $[[ inputs.optional ]]", "a"],
  ["sh errexit pipefail", "allow_failure: true\n  rules: [{if: $A, allow_failure: false}, {if: $B}]", "a"],
  ["sh errexit pipefail", "allow_failure: true\n  rules: [!reference [.missing, rules]]", "a"],
  ["sh errexit pipefail tolerated", "rules: [{if: $A, when: never}, {allow_failure: true}]", "a"],
  ["sh errexit? pipefail", "variables: {FF_ENABLE_BASH_EXIT_CODE_CHECK: 'true'}", "a"],
  ["sh errexit? pipefail?", "extends: .from-another-project", "a"],
  ["sh errexit? pipefail?", "before_script: !reference [.missing, script]", "a"],
])("%s: %s", async (expected, setting, script) => {
  expect(setupOf(await only(FILE, `job:\n  ${setting}\n  script: ${script}\n`))).toBe(expected);
});

test("a job on Windows is left alone", async () => {
  expect(await scripts("job:\n  tags: [saas-windows-medium-amd64]\n  script: a | b\n")).toEqual([]);
});

test("before_script and script are one shell, and after_script is another", async () => {
  const text = "default:\n  before_script: [a]\n  after_script: [z]\njob:\n  script: [b, [c, [d]]]\n";
  const { snippets } = await extract("ci/build.gitlab-ci.yml", text);
  expect(snippets.map((each) => [each.text, each.setup.kind])).toEqual([
    ["a\nb\nc\nd", "task"],
    ["z", "tolerated-task"],
  ]);
});

test("the runner's echo stands before an item that reads a status", async () => {
  const snippet = await only(FILE, "job:\n  script: [a, b, echo $?]\n");
  expect(shown(snippet)).toBe("a\nb\n«the runner's echo»\necho $?");
  expect(snippet.holes[0]!.role).toBe("message");
});

test.each([
  ["an anchor", ".s: &s [a]\none: {script: [*s, b]}\ntwo: {script: [*s, c]}"],
  ["a reference", ".s: {x: [a]}\none: {script: [!reference [.s, x], b]}\ntwo: {script: [!reference [.s, x], c]}"],
  ["extends", ".s: {before_script: [a]}\none: {extends: .s, script: b}\ntwo: {extends: [.s], script: c}"],
  ["a merge key", ".s: &s {before_script: [a]}\none: {<<: *s, script: b}\ntwo: {<<: [*s], script: c}"],
  ["a default", "before_script: [a]\none: {script: b}\ntwo: {script: c}"],
])("a script shared through %s is extracted once", async (_, text) => {
  expect(await scripts(text)).toEqual(["a\nb", `${ELSEWHERE}\nc`]);
});

test("a shared `set +e` still counts in the second job", async () => {
  const { snippets } = await extract(FILE, "before_script: [set +e]\none: {script: b}\ntwo: {script: c}");
  expect(setupOf(snippets[1]!)).toBe("sh errexit? pipefail?");
});

test("a job's own before_script, or inherit, shuts the default out", async () => {
  const text = "before_script: [a]\none: {before_script: [], script: b}\ntwo: {inherit: {default: false}, script: c}";
  expect(await scripts(text)).toEqual(["b", "c", `a\n${ELSEWHERE}`]);
});

test("templates are found in the project's other files", async () => {
  const others = {
    ".gitlab-ci.yml": "include:\n  - local: /.gitlab/ci/base.yml\n  - .gitlab/ci/test.yml\n",
    ".gitlab/ci/base.yml": "include: .gitlab-ci.yml\n.base:\n  image: alpine\n  before_script: [a]\n",
  };
  const snippet = await only(".gitlab/ci/test.yml", "job: {extends: .base, script: b}", others);
  expect([shown(snippet), setupOf(snippet)]).toEqual([`${ELSEWHERE}\nb`, "ash errexit pipefail"]);
});

test("inputs are holes, below a spec header", async () => {
  const text = "spec:\n  inputs: {x: }\n---\njob:\n  script: a $[[ inputs.x | expand_vars ]] | b\n";
  expect(await scripts(text)).toEqual(["a «$[[ inputs.x | expand_vars ]]» | b"]);
});

test("each item is edited in its own style, and no edit spans two", async () => {
  const file = "job:\n  script:\n    - one\n    - 'two'\n    - echo $?\n";
  const snippet = await only(FILE, file);
  expect(written(file, snippet, "one\ntwo")).toBe("one\n    - 'two");
  expect(replaced(file, snippet, "two", "two 'x'")).toContain("- 'two ''x'''\n");
  expect(inserted(file, snippet, 3, " || exit")).toContain("- one || exit\n");
  expect(replaced(file, snippet, "one\ntwo", "one && two")).toBeUndefined();
  expect(inserted(file, snippet, snippet.holes[0]!.start, "rc=$?; ")).toBeUndefined();
});

test("a hook and each step of `run` have shells of their own", async () => {
  const text =
    "job:\n  hooks: {pre_get_sources_script: [a, b]}\n  run: [{script: 'c ${{ job.X }}'}, {step: x}, {script: d}]";
  const { snippets } = await extract(FILE, text);
  expect(snippets.map((each) => [shown(each), setupOf(each)])).toEqual([
    ["a\nb", "sh errexit pipefail"],
    ["c «${{ job.X }}»", "sh errexit? pipefail?"],
    ["d", "sh errexit? pipefail?"],
  ]);
});

test.each([
  ["include: ci/jobs/test.yml", "ash"],
  ["include: [{local: /ci/all.yml}]", "ash"],
  ["include: ['ci/*/*.yml']", "ash"],
  ["include: ['ci/**.yml']", "ash"],
  ["child: {trigger: {include: ci/all.yml}}", "sh"],
  ["include: ['ci/*.yaml', 'ci/t*.yml', {project: a/b, file: ci/jobs/test.yml}]", undefined],
])("under %j, a file of any name is read with %s", async (main, dialect) => {
  const others = { [FILE]: `image: alpine\n${main}\n`, "ci/all.yml": "include: ci/jobs/test.yml\n" };
  const extraction = await tryExtract("ci/jobs/test.yml", "job:\n  script: a\n", others);
  expect(extraction?.snippets[0]!.setup.dialect).toBe(dialect);
});

test("a component is read", async () => {
  expect(await scripts("spec:\n  inputs: {x: }\n---\njob:\n  script: a\n", {}, "templates/lint.yml")).toEqual(["a"]);
});

test.each([
  ["[linux]", undefined],
  ["[$OS]", true],
])("with tags %s, the shell is uncertain: %s", async (tags, expected) => {
  const { setup } = await only(FILE, `job: {image: debian, tags: ${tags}, script: a}`);
  expect(setup.shellIsUncertain).toBe(expected);
});
