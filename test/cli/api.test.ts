import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import * as api from "../../src/index.js";
import { project } from "../support/project.js";

vi.mock("../../src/rules/index.js", () => import("../linter/stand-in-rules.js"));
vi.mock("../../src/linter/check-script.js", () => import("../linter/stand-in-rules.js"));

const { fixText, lintFiles, lintText } = api;

test("it exports little", () => {
  expect(Object.keys(api).sort()).toEqual(["fixText", "lintFiles", "lintText", "rules"]);
  expect(api.rules.map(({ id }) => id)).toContain("no-bad");
});

test("lintText takes the nearest config unless it is given one", async () => {
  const cwd = project({ ".exitlintrc.json": '{ "preset": "strict" }' });
  expect(await lintText("picky\n", { cwd })).toMatchObject({ warningCount: 1 });
  expect(await lintText("picky\n", { cwd, config: {} })).toMatchObject({ messages: [] });
  expect(await lintText("a:\n\tbad\n", { cwd, filePath: "Makefile" })).toMatchObject({
    filePath: `${cwd}/Makefile`,
    errorCount: 1,
  });
});

test("a text that is not checked does not look clean", async () => {
  expect(await lintText("#!/usr/bin/perl\n")).toMatchObject({ fatalErrorCount: 1 });
  expect(await lintText("#".repeat(2 ** 22 + 1))).toMatchObject({ fatalErrorCount: 1 });
});

test("fixText gives the text and what is left", async () => {
  expect(await fixText("bad\niffy\n")).toMatchObject({ output: "good\niffy\n", result: { warningCount: 1 } });
  expect((await fixText("iffy\n", { unsafe: true })).output).toBe("sure\n");
});

test("lintFiles writes only with `fix`", async () => {
  const cwd = project({ "a.sh": "bad\n", "b.yml": "" });
  expect(await lintFiles(".", { cwd })).toMatchObject([{ errorCount: 1 }]);
  expect(await lintFiles(["*.sh"], { cwd, fix: true })).toMatchObject([{ errorCount: 0 }]);
  expect(readFileSync(`${cwd}/a.sh`, "utf8")).toBe("good\n");
});

test("bad input rejects with its cause", async () => {
  await expect(lintFiles("gone.sh", { cwd: project() })).rejects.toThrow("gone.sh: no such file or folder");
  await expect(lintText("", { config: { preset: "strcit" } })).rejects.toThrow('the nearest is "strict"');
  await expect(lintText("", { shell: "fish" })).rejects.toThrow('unknown shell "fish"');
  await expect(lintText(Buffer.from(""))).rejects.toThrow("must be a string");
});

test("an unknown option and a config that is not read each give one warning", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const cwd = project({ ".exitlintrc": "{}", "a.sh": "" });
  await lintText("", { cwd, filepath: "a.sh", preset: "strict", rules: undefined });
  await lintFiles(".", { cwd, filePath: "a.sh", fix: false });
  expect(warn.mock.calls.map(([message]) => message)).toEqual([
    expect.stringContaining('lintText: unknown option "filepath"; the nearest is "filePath"'),
    expect.stringContaining('lintText: unknown option "preset" (valid: '),
    expect.stringContaining(".exitlintrc is not read"),
    expect.stringContaining('lintFiles: unknown option "filePath"'),
  ]);
  warn.mockRestore();
});
