import { describe, expect, test } from "vitest";
import { lintText } from "../../src/linter/lint-text.js";
import { contextFor } from "../linter/support.js";
import { messagesOf, type Setting, wide } from "../rules/support.js";

const CERTAIN = 'make test; echo "status"; [ $? -eq 0 ] || exit 1';
const LIKELY = "set -e; make test | tee log";
const POSSIBLE = "set -e; knit; frob | tee log; knit";

const lint = (text: string, setting?: Setting) => messagesOf(`#!/bin/bash\n${text}\n`, setting);
const confidenceOf = async (text: string, file?: string) =>
  (await messagesOf(text, { ...wide(), file })).map(({ confidence }) => confidence);

test.for([
  [CERTAIN, { confidence: "certain", severity: 2 }],
  [LIKELY, { confidence: "likely", severity: 1 }],
] as const)("the level follows the confidence: %s", async ([text, expected]) => {
  expect(await lint(text)).toMatchObject([expected]);
});

test("a level in the config holds at every confidence, and brings in no possible finding", async () => {
  const rules = { "pipe-masks-status": "error" } as const;
  expect(await lint(LIKELY, { rules })).toMatchObject([{ confidence: "likely", severity: 2 }]);
  expect(await lint(POSSIBLE, { rules })).toEqual([]);
  expect(await lint(POSSIBLE, { ...wide(), rules: { ...wide().rules, ...rules } })).toMatchObject([
    { confidence: "possible", severity: 2 },
  ]);
});

test("a comment on a possible finding is not unused, and one on nothing is", async () => {
  const comment = "# exitlint-disable-line pipe-masks-status";
  expect(await lint(`${POSSIBLE} ${comment}`)).toEqual([]);
  expect(await lint(`make ${comment}`)).toMatchObject([{ ruleId: "unused-suppression" }]);
});

test("strict folds a rule's remote findings into the first, and leaves the others apart", async () => {
  const found = await lint(`set -e\n${'curl -f "$url" | tar xz\n'.repeat(3)}make test | tee log`, wide());
  expect(found.map(({ line }) => line)).toEqual([3, 6]);
  expect(found[0]!.related!.map(({ line }) => line)).toEqual(expect.arrayContaining([4, 5]));
});

test("the remote findings of a file's steps are folded together", async () => {
  const found = await messagesOf(`all:\n${'\tcurl -f "$$url" | tar xz\n'.repeat(2)}`, { ...wide(), file: "Makefile" });
  expect(found).toMatchObject([{ line: 2, related: expect.arrayContaining([expect.objectContaining({ line: 3 })]) }]);
});

test("a baseline entry for a folded finding is not obsolete", async () => {
  const lines = ["a", "b"].map((name) => `knit; frob ${name} | tee log; knit`);
  const context = contextFor("a.sh", { config: { preset: "strict", rules: wide().rules } });
  context.config.baseline = lines.map((code) => ({ rule: "pipe-masks-status", code, count: 1 }));
  const report = await lintText(`#!/bin/bash\n${lines.join("\n")}\n`, "a.sh", context);
  expect(report).toMatchObject({ baselined: 1, obsoleteInBaseline: [] });
});

test("strict leaves out what the evidence refutes, and a comment on that is not unused", async () => {
  const refuted = "set -e; if ! make; then ./diagnose | tee report; exit 1; fi";
  const strict = { ...wide(), withRefuted: false };
  expect(await lint(refuted, wide())).toMatchObject([{ ruleId: "pipe-masks-status" }]);
  expect(await lint(refuted, strict)).toEqual([]);
  expect(await lint(POSSIBLE, strict)).toMatchObject([{ confidence: "possible" }]);
  expect(await lint(`${refuted} # exitlint-disable-line pipe-masks-status`, { preset: "strict" })).toEqual([]);
});

describe("the consequence is followed", () => {
  const heard = async (text: string, file?: string) =>
    (await messagesOf(text, { ...wide(), file }))[0]!.reasons!.map(({ signal }) => signal);

  test.for([
    ["through a file", 'curl -f "$url" | tee a.tgz\ntar xf a.tgz'],
    ["through a variable", 'export dir=$(frob)\nmkdir "$dir"'],
    ["through a second variable", 'export a=$(frob)\nb=$a\nmkdir "$b"'],
    ["into a function", 'unpack() { tar xf a.tgz; }\ncurl -f "$url" | tee a.tgz\nunpack'],
    ["to the program that was installed", "curl -f https://example.com/uv/install.sh | sh\nuv sync"],
  ])("%s", async ([, text]) => {
    expect(await heard(`#!/bin/bash\nset -e\n${text}\n`)).toContain("next-step-notices");
  });

  test("into a later step of the job, and not into another job", async () => {
    const first = `on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: curl -f "$URL" | tee a.tgz\n`;
    const later = "      - run: tar xf a.tgz\n";
    const file = ".github/workflows/ci.yml";
    expect(await heard(first + later, file)).toContain("next-step-notices");
    expect(await heard(`${first}  b:\n    runs-on: ubuntu-latest\n    steps:\n${later}`, file)).not.toContain(
      "next-step-notices",
    );
  });

  test("but not past a failed build, whose last product may still be there", async () => {
    expect(await confidenceOf("#!/bin/bash\nset -e\nmake dist | tee log\nscp dist.tgz host:\n")).toEqual(["likely"]);
  });
});

test.for([
  ["an unresolved source", `. "$lib"; ${LIKELY}`],
  ["a program in a variable", 'set -e; "$MAKE" test | tee log'],
  ["an unknown program", "set -e; frob test | tee log"],
])("%s does not silence a plain mistake", async ([, text]) => {
  expect(await lint(text!)).toMatchObject([{ ruleId: "pipe-masks-status" }]);
});

test.for([
  ["a test after || that accepts one status", "set -e; git fetch || [ $? -eq 1 ]; make"],
  ["the last command of an inner shell", 'out=$(sh -c "curl -f $url"); echo "$out"'],
])("nothing is said of %s", async ([, text]) => {
  expect(await lint(text!, wide())).toEqual([]);
});

test("a flag that a sourced file reads is not unread", async () => {
  const text = ". ./lib.sh; make || bad=1; finish";
  const lintWith = (body: string) => lint(text, { ...wide(), files: { "lib.sh": `finish() { ${body}; }\n` } });
  expect(await lintWith('exit "${bad:-0}"')).toEqual([]);
  expect(await lintWith("echo done")).toMatchObject([{ ruleId: "unused-status" }]);
});

test.for([
  ["failure-exits-zero", 'case $1 in a) make ;; *) echo "unknown option $1"; exit ;; esac'],
  ["failure-exits-zero", 'if [ ! -f conf ]; then echo; echo "conf is missing"; echo; exit; fi; make'],
  ["command-hides-failure", "if find list -mtime +28 >/dev/null; then make; fi"],
])("%s finds %s", async ([ruleId, text]) => {
  expect(await lint(text!, wide())).toMatchObject([{ ruleId }]);
});
