import { expect, test } from "vitest";
import { extract, inserted, only, replaced, setupOf, written } from "./support.js";

const FILE = "app/package.json";

test("escapes are read and written", async () => {
  const file = String.raw`{ "é": "😀", "scripts": { "a": "echo \"\u00e9\"\t; b\\ c" } }`;
  const snippet = await only(FILE, file);
  expect([snippet.text, setupOf(snippet)]).toEqual(['echo "é"\t; b\\ c', "sh"]);
  expect(written(file, snippet, '"é"')).toBe(String.raw`\"\u00e9\"`);
  expect(replaced(file, snippet, '"é"', '"é" "$x"')).toBe(file.replace("\\t", String.raw` \"$x\"\t`));
});

test("comments, other values and cmd scripts are not checked", async () => {
  const scripts = { "//": "it's a note", a: 1, b: "", c: "if exist x del %X%", d: "shell" };
  const { snippets, skipped } = await extract(FILE, JSON.stringify({ scripts, config: { scripts: { e: "no" } } }));
  expect([snippets.map(({ text }) => text), skipped.length]).toEqual([["shell"], 1]);
});

test("script-shell names the shell", async () => {
  const text = '{"scripts": {"a": "b"}}';
  expect(setupOf(await only(FILE, text, { "app/.npmrc": "x=1\r\nscript-shell = /bin/bash\r\n" }))).toBe("bash");
  expect((await extract(FILE, text, { "app/.npmrc": "script-shell=pwsh.exe" })).snippets).toEqual([]);
});

test("Yarn's own shell gets no edits", async () => {
  const file = '{"packageManager": "yarn@4.1.0", "scripts": {"a": "b; c"}}';
  expect(inserted(file, await only(FILE, file), 0, "set -e; ")).toBeUndefined();
});

test.each([
  ['{"workspaces": ["packages/*"]}', "bash"],
  ['{"workspaces": {"packages": ["./packages/**"]}}', "bash"],
  ['{"workspaces": ["apps/*"]}', "zsh"],
  ["null", "zsh"],
])("below a root of %s, scripts run in %s", async (root, dialect) => {
  const others = { "package.json": root, ".npmrc": "script-shell=bash", "packages/a/.npmrc": "script-shell=zsh" };
  expect(setupOf(await only("packages/a/package.json", '{"scripts": {"a": "b"}}', others))).toBe(dialect);
});
