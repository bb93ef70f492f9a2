import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Extraction } from "../../src/hosts/host.js";
import { applyEdit } from "../../src/hosts/mapped-text.js";
import { LimitError } from "../../src/syntax/limits.js";
import { CODE_FIXTURES } from "./code-fixtures.js";
import { extract, only, setupOf, shown, tryExtract, WORKFLOW, workflow } from "./support.js";
import { fixture, PIPED_FIXTURES } from "./workspace.js";

const FIXTURES = [
  ...CODE_FIXTURES.map(({ name }) => name),
  ...["Makefile", "one-shell/Makefile", "Dockerfile", "package.json", "playbook.yml", "azure-pipelines.yml"],
  ...[WORKFLOW, ".gitlab-ci.yml", ".circleci/config.yml"],
  ...PIPED_FIXTURES.map(([name]) => name),
];

const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("");

/** Each snippet, with the line and column of each of its characters. */
function placed(file: string, { snippets }: Extraction) {
  const place = (offset: number) => {
    const lines = file.slice(0, offset).split("\n");
    return `${lines.length}:${lines.at(-1)!.length}`;
  };
  return snippets.map((snippet) => ({
    text: shown(snippet),
    setup: snippet.setup,
    places: snippet.text.split("").map((_, start) => place(snippet.toFileSpan({ start, end: start + 1 }).start)),
  }));
}

describe.each(FIXTURES)("%s", (name) => {
  const clean = fixture(name);

  test.each([
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["mixed line ends", clean.replace(/(.*\n.*)\n/g, "$1\r\n")],
    ["no final newline", clean.trimEnd()],
  ])("with %s gives the same snippets at the same places", async (_, saved) => {
    const expected = placed(clean, await extract(name, clean));
    expect(expected).not.toEqual([]);
    expect(placed(saved, await extract(name, saved))).toEqual(expected);
  });

  test("an edit that is accepted gives the edited snippet and changes no other", async () => {
    const file = clean.replaceAll("\n", "\r\n");
    const { snippets } = await extract(name, file);
    let accepted = 0;
    for (const [index, snippet] of snippets.entries()) {
      for (const { index: at } of snippet.text.matchAll(/(?<=\w) (?!\s)/g)) {
        const edit = { start: at, end: at, text: ` "$é" '\\'` };
        const fileEdit = snippet.toFileEdit(edit);
        if (!fileEdit) continue;
        accepted++;
        const after = (await extract(name, applyEdit(file, fileEdit))).snippets.map(({ text }) => text);
        expect(after).toEqual(snippets.map(({ text }, other) => (other === index ? applyEdit(text, edit) : text)));
      }
    }
    expect(accepted).toBeGreaterThan(0);
  });

  test("survives mutation, with every position inside the file", async () => {
    const tokens = [
      ..."\n\t \\$(){}[]#:;=@-\"'|>&*`%\r",
      "\\\n",
      "$$",
      "${{",
      "}}",
      "{% else %}",
      "<%",
      "<<A",
      "😀",
      "\nendif\n",
      "\ndefine x\n",
    ];
    const mutation = fc.tuple(fc.nat(clean.length), fc.nat(4), fc.constantFrom("", ...tokens));
    const property = fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 5 }), async (mutations) => {
      const file = mutations.reduce(
        (text, [start, length, token]) => applyEdit(text, { start, end: start + length, text: token }),
        clean,
      );
      const { snippets = [], problems = [], comments = [] } = (await tryExtract(name, file)) ?? {};
      const spans = [...problems, ...comments].map(({ start, end }) => ({ start, end }));
      for (const snippet of snippets) {
        for (const hole of snippet.holes) expect(snippet.text.slice(hole.start, hole.end)).toMatch(/^__hole\d+__$/);
        for (const [at, length, text] of mutations) {
          const start = at % (snippet.text.length + 1);
          const span = { start, end: Math.min(start + length, snippet.text.length) };
          spans.push(snippet.toFileSpan(span), snippet.toFileEdit({ ...span, text }) ?? { start: 0, end: 0 });
        }
        spans.push(...(snippet.enablePipefail?.()?.edits ?? []));
      }
      expect(spans.filter(({ start, end }) => !(0 <= start && start <= end && end <= file.length))).toEqual([]);
    });
    await fc.assert(property, { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
  });
});

describe("files built to explode", () => {
  const BOMB = `.a0: &a0 [x]\n${times(30, (n) => `.a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]\n`)}`;

  test("an alias bomb that no script uses costs nothing", async () => {
    expect((await only(WORKFLOW, BOMB + workflow("run: a"))).text).toBe("a");
  });

  test.each([
    [".gitlab-ci.yml", `${BOMB}job: {script: *a20}`],
    [".gitlab-ci.yml", `.a: {script: [${times(9, () => "!reference [.a, script], ")}]}`],
    [".gitlab-ci.yml", `.a: {extends: [${times(9, () => ".a, ")}], script: a}`],
    [WORKFLOW, BOMB + workflow("run: a", "runs-on: *a30")],
    ["azure-pipelines.yml", `${BOMB}steps: [bash: a]`],
    ["site.yml", `- &a0 {shell: a}\n${times(40, (n) => `- &a${n + 1} {block: [*a${n}, *a${n}]}\n`)}`],
    [
      ".circleci/config.yml",
      `a0: &a0 [run: a]\n${times(40, (n) => `a${n + 1}: &a${n + 1} [when: {steps: *a${n}}, when: {steps: *a${n}}]\n`)}jobs: {j: {steps: *a40}}`,
    ],
    [
      WORKFLOW,
      `a0: &a0 {run: a}\n${times(40, (n) => `a${n + 1}: &a${n + 1} {<<: [*a${n}, *a${n}]}\n`)}jobs: {j: *a40}`,
    ],
    [WORKFLOW, `run: ${"[".repeat(20_000)}${"]".repeat(20_000)}`],
  ])("%s is refused (%#)", async (name, text) => {
    await expect(tryExtract(name, text)).rejects.toThrow(LimitError);
  });

  test("includes may form a cycle", async () => {
    const others = { "a.mk": "include b.mk\nSHELL = bash\n", "b.mk": "include Makefile a.mk\n" };
    expect(setupOf(await only("Makefile", "include a.mk\nall:\n\ta\n", others))).toBe("bash");
  });

  test.each(["=", ":=", "+="])("variables that double each other with %s stay a hole", async (operator) => {
    const variables = `A0 = x\n${times(80, (n) => `A${n + 1} ${operator} $(A${n}) $(A${n})\n`)}`;
    const { snippets, skipped } = await extract("Makefile", `${variables}SHELL = sh $(A80)\nall:\n\t$(A80)\n`);
    expect(snippets.length + skipped.length).toBe(1);
    expect(snippets[0]?.text.length ?? 0).toBeLessThan(5000);
  });

  test("build arguments that double each other", async () => {
    const text = `ARG A0=x\n${times(80, (n) => `ARG A${n + 1}=$A${n}$A${n}\n`)}FROM $A80\nRUN a\n`;
    expect((await only("Dockerfile", text)).text).toBe("a");
  });

  test.each([
    ["Makefile", (line: string) => `all:\n\t${line}\n`],
    ["Dockerfile", (line: string) => `FROM a\nRUN ${line}\n`],
    ["package.json", (line: string) => `{"scripts": {"a": "${line}"}}`],
    [WORKFLOW, (line: string) => workflow(`run: ${line}`)],
    ["site.yml", (line: string) => `- shell: ${line}\n`],
  ])("a line of 1 MB in %s maps back", async (name, wrap) => {
    const file = wrap(`${"a ".repeat(250_000)}${" ".repeat(500_000)}last`);
    const snippet = await only(name, file);
    const end = snippet.text.length;
    expect(snippet.toFileSpan({ start: end - 4, end }).start).toBe(file.indexOf("last"));
  });
});
