import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse, parseDocument, Scalar, stringify } from "yaml";
import { wholeFile, applyEdit } from "../../src/hosts/mapped-text.js";
import { readYaml } from "../../src/hosts/yaml/document.js";
import { scalarText } from "../../src/hosts/yaml/scalar.js";
import { inserted, only, replaced, WORKFLOW, workflow, written } from "./support.js";

const saved = (step: string, lineEnd: string) => workflow(`name: é😀\n${step}\nid: x`).replaceAll("\n", lineEnd);

describe.each(["\n", "\r\n"])("with %j", (lineEnd) => {
  test.each([
    ["plain", "run: echo é😀 && make\n  all # note", "echo é😀 && make all"],
    ["single-quoted", "run: 'echo ''é😀''\n\n  make  \n  all'", "echo 'é😀'\nmake all"],
    ["double-quoted", 'run: "echo \\"\\u00e9\\U0001F600\\"\\n\\\n  make\n  all"', 'echo "é😀"\nmake all'],
    ["literal", "run: |+ # note\n\n  echo é😀\n\n    make all\n", "\necho é😀\n\n  make all"],
    ["literal with an indent", "run: |2-\n    echo é😀\n  make all", "  echo é😀\nmake all"],
    ["folded", "run: >\n  echo\n  é😀\n\n  a\n    b\n  make\n  all", "echo é😀\na\n  b\nmake all"],
  ])("a %s scalar maps back", async (_, step, expected) => {
    const file = saved(step, lineEnd);
    const snippet = await only(WORKFLOW, file);
    expect(snippet.text).toBe(expected);
    expect(snippet.toFileSpan({ start: expected.indexOf("make"), end: expected.length })).toEqual({
      start: file.indexOf("make"),
      end: file.lastIndexOf("all") + 3,
    });
    expect(written(file, snippet, "é😀")).toMatch(/^(é😀|\\u00e9\\U0001F600)$/);
  });

  test.each([
    ["run: a", "a", "a || exit", "run: a || exit"],
    ["run: 'a'", "a", "a 'b'", "run: 'a ''b'''"],
    ['run: "a"', "a", 'a "$b"\nc', 'run: "a \\"$b\\"\\nc"'],
    ["run: >\n  a\n  b", "a b", "(a b)", "run: >\n  (a\n  b)"],
    ["run: |\n  a\n  b", "a", "set -e\n\na", "run: |\n  set -e\n\n  a\n  b"],
    ["run: |\n  a\n  b", "b", "b\n  c", "run: |\n  a\n  b\n    c"],
    ["run: |\n  a\n  b\n  c", "b\n", "", "run: |\n  a\n  c"],
    ["run: |\n  a\n\n  b", "a\n", "a\nx\n", "run: |\n  a\n  x\n\n  b"],
  ])("in %j, %j becomes %j", async (before, part, text, after) => {
    const file = saved(before, lineEnd);
    expect(replaced(file, await only(WORKFLOW, file), part, text)).toBe(saved(after, lineEnd));
  });
});

test.each([
  ["run: a", 1, " # b"],
  ["run: a", 1, " || echo failed: a"],
  ["run: a", 0, "{ b; } && "],
  ["run: a", 0, "! "],
  ["run: a", 0, "set -e\n"],
  ["{run: a}", 1, " || { b; }"],
  ["run: >\n  a", 0, "set -e\n"],
  ["run: |\n  a\n  b", 0, "  "],
])("%j cannot take, at %i, %j", async (step, at, text) => {
  const file = workflow(step);
  expect(inserted(file, await only(WORKFLOW, file), at, text)).toBeUndefined();
});

test.each([
  ['run: "a |\nb"', "a | b"],
  ["run: 'a\n\nb'", "a\nb"],
  ["run: 'a | b'# note", "a | b"],
  ["with: [\nx, # note\n# note\ny\n]\nrun: a | b", "a | b"],
])("what libyaml takes, against the YAML specification, is read: %j", async (step, expected) => {
  const file = workflow(step);
  const snippet = await only(WORKFLOW, file);
  expect([snippet.text, written(file, snippet, "b")]).toEqual([expected, "b"]);
});

test("in every style, the text is YAML's value and an edit gives the edited value", () => {
  const pieces = ["a", "b c", " ", "  ", "\n", "\n\n", "\t", "'", '"', "\\", "#", ": ", "é", "😀", "{", "- "];
  const text = (maxLength: number) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
  const style = fc.constantFrom("PLAIN", "QUOTE_SINGLE", "QUOTE_DOUBLE", "BLOCK_LITERAL", "BLOCK_FOLDED" as const);
  const trimmed = (value: string) => value.replace(/\n+$/, "");
  let applied = 0;
  fc.assert(
    fc.property(text(25), style, text(3), fc.nat(), fc.nat(6), (value, type, insertion, at, length) => {
      const scalar = Object.assign(new Scalar(`${value}x`), { type });
      const file = stringify({ a: [{ b: scalar, c: "after" }] }, { lineWidth: 24, minContentWidth: 4 });
      fc.pre(parseDocument(file).errors.length === 0);
      const mapped = scalarText(wholeFile(file), readYaml(file).root.get("a").items()[0]!.get("b").scalar!);
      expect(mapped.text).toBe(parse(file).a[0].b);

      const start = at % (mapped.text.length + 1);
      const edit = { start, end: Math.min(start + length, mapped.text.length), text: insertion };
      const fileEdit = mapped.toFileEdit(edit);
      if (!fileEdit) return;
      applied++;
      const [{ b, c }] = parse(applyEdit(file, fileEdit), { schema: "failsafe" }).a;
      expect([trimmed(b), c]).toEqual([trimmed(applyEdit(mapped.text, edit)), "after"]);
    }),
    { seed: 4, numRuns: 1500 },
  );
  expect(applied).toBeGreaterThan(750);
});
