import { mkdirSync, writeFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { fingerprints } from "../../src/linter/fingerprint.js";
import { project } from "../support/project.js";
import { found, lint, WORKFLOW, workflow } from "./support.js";

vi.mock("../../src/rules/index.js", () => import("./stand-in-rules.js"));
vi.mock("../../src/linter/check-script.js", () => import("./stand-in-rules.js"));

const firstMessage = async (...args) => (await lint(...args)).result.messages[0];

describe("kinds of file", () => {
  test.each([
    ["a.sh", "#!/bin/sh\n", "sh", "program"],
    ["a.sh", "", "bash", "library"],
    ["a.zsh", "", "zsh", "library"],
    ["a.bats", "", "bats", "program"],
    ["tool", "\n# licence\n#!/usr/bin/env dash\n", "dash", "program"],
    ["functions", "# shellcheck shell=ksh\n", "ksh", "library"],
    ["Dockerfile.sh", "RUN x\n", "bash", "library"],
  ])("%s starting with %j is a %s %s", async (file, head, dialect, kind) => {
    const { message } = await firstMessage(`${head}describe\n`, file);
    expect(JSON.parse(message)).toMatchObject({ dialect, kind, noun: "script" });
  });

  test.each([
    ["notes", "bad\n"],
    ["a.sh", "#!/usr/bin/python3\nbad\n"],
    ["data.yml", "bad: 1\n"],
  ])("%s is passed over", async (file, text) => {
    expect(await lint(text, file)).toMatchObject({ checked: false, result: { messages: [] } });
  });

  test("a file is shell on the caller's or the config's word, unless it is plainly something else", async () => {
    expect(await found("bad\n", "notes", { assumeShell: true })).toEqual(["no-bad@1"]);
    expect(await found("bad\n", "data.yml", { assumeShell: true })).toEqual([]);
    const config = { overrides: [{ files: ["lib"], shell: "dash" }] };
    expect(await found("bad\n", "lib/util", { config })).toEqual(["no-bad@1"]);
    expect(await found("bad\n", "lib/README.md", { config })).toEqual([]);
  });
});

describe("levels", () => {
  const text = "bad\niffy\npicky\n";
  const severities = async (config) => (await lint(text, "a.sh", { config })).result.messages.map((m) => m.severity);

  test("come from the rules, the preset and the config", async () => {
    expect(await severities({})).toEqual([2, 1]);
    expect(await severities({ preset: "strict" })).toEqual([2, 1, 1]);
    expect(await severities({ rules: { "no-bad": "warn", "no-iffy": "off", "no-picky": "error" } })).toEqual([1, 2]);
  });

  test("are counted", async () => {
    expect((await lint(text)).result).toMatchObject({
      filePath: "/project/a.sh",
      errorCount: 1,
      warningCount: 1,
      fixableErrorCount: 1,
      fixableWarningCount: 0,
      source: text,
    });
  });
});

describe("positions", () => {
  test.each(["\n", "\r\n", "\r"])("are the same with lines that end in %j", async (end) => {
    const text = `\ufeff#!/bin/sh\necho \\\n  a\necho 😀; bad \\\n  x\n`.replaceAll("\n", end);
    const message = await firstMessage(text);
    expect(message).toMatchObject({ line: 4, column: 10, endLine: 5, endColumn: 4 });
    expect(text.slice(1).slice(...message.fix.range)).toBe("bad");
  });
});

describe("repairs", () => {
  test("several edits become one range", async () => {
    expect((await firstMessage("wide a b\n")).fix).toEqual({ range: [0, 8], text: "{ narrow a b; }" });
  });

  test("the first safe one is the fix and the rest are suggestions", async () => {
    expect(await firstMessage("split\n")).toMatchObject({
      fix: { text: "one\ntwo" },
      suggestions: [{ desc: "Write one; two", fix: { text: "one; two" } }],
    });
  });

  test("one that the host cannot express gives way to the next", async () => {
    const message = await firstMessage("all:\n\tsplit\n", "Makefile");
    expect(message).toMatchObject({ fix: { text: "one; two" } });
    expect(message.suggestions).toBeUndefined();
  });

  test("the host's way to pipefail is a suggestion, and a script has none", async () => {
    const message = await firstMessage("FROM debian\nRUN piped | tee log\n", "Dockerfile");
    expect(message.fix).toBeUndefined();
    expect(message.suggestions[0].fix.text).toMatch(/SHELL .*pipefail/);
    expect((await firstMessage("piped\n")).suggestions).toBeUndefined();
  });

  test("nothing counts as safe beside text that does not parse", async () => {
    const message = await firstMessage("bad\nif (\n");
    expect(message.fix).toBeUndefined();
    expect(message.suggestions).toHaveLength(1);
  });
});

describe("text that cannot be checked", () => {
  test("a syntax error is fatal, and the rest is still checked", async () => {
    expect(await found("bad\nfi\nbad\n")).toEqual(["no-bad@1", "null@2", "no-bad@3"]);
  });

  test("in zsh it makes the file partly checked", async () => {
    const report = await lint("bad\nfi\n", "a.zsh");
    expect(report).toMatchObject({ partlyCheckedFrom: 2, result: { errorCount: 1, fatalErrorCount: 0 } });
  });

  test("a snippet with holes is skipped and counted, and one without is an error", async () => {
    const report = await lint(workflow("      - run: ${{ a }} bad; fi\n      - run: fi\n"), WORKFLOW);
    expect(report).toMatchObject({
      skipped: [{ reason: expect.stringContaining("templates") }],
      result: { messages: [{ fatal: true, line: 7 }] },
    });
  });

  test.each([
    ["throws", "not checked: internal error: a rule fell over"],
    ["a;".repeat(250_001), "not checked: it has more than the limit of 250,000 lines and commands"],
    ["$a".repeat(500_001), "not checked: it has more than the limit of 1,000,000 words and expansions"],
    ["exceeds", "not checked: too much of something"],
    [`${"( ".repeat(50_000)}a${" )".repeat(50_000)}`, expect.stringContaining("nested too deeply")],
  ])("a failure is reported (%#)", async (text, failure) => {
    expect(await lint(text)).toMatchObject({ failure, result: { fatalErrorCount: 1 } });
  });
});

describe("sourced files", () => {
  const ANCHORS = { script: '"${0%/*}"/', unknown: '"$X"/', none: "" };
  const sourcing = (request) => `. ${request.replace(/^(\w+):/, (_, anchor) => ANCHORS[anchor])}\n`;

  async function sourceOf(request, files, options = {}) {
    const root = project({ "above.sh": "a", "repo/.git/HEAD": "", ...files });
    const text = sourcing(request.replace("ROOT", root));
    const { related } = await firstMessage(text, `${root}/repo/a/b/main.sh`, { cwd: `${root}/repo/work`, ...options });
    return related?.[0].filePath?.slice(root.length + 1);
  }

  test("a path from the script's folder is looked for there only", async () => {
    expect(await sourceOf("script:/../x.sh", { "repo/a/x.sh": "a" })).toBe("repo/a/x.sh");
    expect(await sourceOf("script:x.sh", { "repo/x.sh": "a", "repo/work/x.sh": "a" })).toBeUndefined();
  });

  test.each(["none", "unknown"])("with anchor %s the places are tried in order", async (anchor) => {
    const places = ["repo/a/b/x.sh", "repo/work/x.sh", "repo/work/lib/x.sh", "repo/a/x.sh", "repo/x.sh"];
    for (const [index, first] of places.entries()) {
      const files = Object.fromEntries(places.slice(index).map((place) => [place, "a"]));
      expect(await sourceOf(`${anchor}:x.sh`, files, { config: { sourcePaths: ["lib"] } })).toBe(first);
    }
    expect(await sourceOf(`${anchor}:above.sh`, {})).toBeUndefined();
  });

  test("an absolute path is read only inside the project", async () => {
    expect(await sourceOf("none:ROOT/repo/x.sh", { "repo/x.sh": "a" })).toBe("repo/x.sh");
    expect(await sourceOf("none:ROOT/above.sh", {})).toBeUndefined();
  });

  test("folders, binaries and oversized files are not read", async () => {
    for (const files of [{ "repo/x/y": "a" }, { "repo/x": "a\0" }, { "repo/x": "a\n".repeat(2 ** 21 + 1) }]) {
      expect(await sourceOf("none:x", files)).toBeUndefined();
    }
  });

  test("changes on disk and unsaved text are seen, and the paths are reported", async () => {
    const cwd = project();
    const run = (options = {}) => lint(sourcing("script:lib/x.sh"), "a.sh", { cwd, ...options });
    const lineOf = async (options?) => (await run(options)).result.messages[0].related?.[0].line;
    expect(await lineOf()).toBeUndefined();
    expect((await run()).filesRead).toEqual([`${cwd}/lib/x.sh`]);
    mkdirSync(`${cwd}/lib`);
    writeFileSync(`${cwd}/lib/x.sh`, "a\n");
    expect(await lineOf()).toBe(1);
    writeFileSync(`${cwd}/lib/x.sh`, Buffer.from("\ufeff\r\na\r\n", "utf16le"));
    expect(await lineOf()).toBe(2);
    expect(await lineOf({ readUnsaved: () => "\n\na\n" })).toBe(3);
  });

  test("a file is parsed once for all that source it", async () => {
    const cwd = project({ "x.sh": "a\n" });
    const onPhase = vi.fn();
    for (const file of ["a.sh", "b.sh"])
      await lint(sourcing("none:x.sh") + sourcing("script:x.sh"), file, { cwd, onPhase });
    expect(onPhase.mock.calls.filter(([phase]) => phase === "parse")).toHaveLength(3);
  });
});

test("fingerprints differ, and survive moved lines and indentation", async () => {
  const of = async (text) => fingerprints((await lint(text)).result, "a.sh");
  const before = await of("bad a\nbad a\nbad b\n");
  expect(new Set(before).size).toBe(3);
  expect(await of("\r\n{\r\n  bad  a\r\n  x\r\n  bad a\r\n\tbad b\r\n}\r\n")).toEqual(before);
});
