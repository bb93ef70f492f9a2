import { describe, expect, test } from "vitest";
import { disableEdit } from "../../src/linter/disable-edit.js";
import { applyFixes } from "../../src/linter/fix-text.js";
import { lintBytes } from "../../src/linter/lint-file.js";
import type { LintResult } from "../../src/linter/result.js";
import { contextFor, found, lint } from "../linter/support.js";
import { startEditor } from "../lsp/editor.js";
import { WORKFLOW, workflow } from "./support.js";
import { fixture, PIPED_FIXTURES } from "./workspace.js";

const RULE = "pipe-masks-status";
const OPTIONS = { config: { preset: "strict" } };

const masked = ({ messages }: LintResult) => messages.filter(({ ruleId }) => ruleId === RULE || ruleId === null);
const maskedIn = async (text: string, name: string) => masked((await lint(text, name, OPTIONS)).result);
const lineOfPipe = (text: string) => text.split("\n").findIndex((line) => line.includes("| tee")) + 1;

describe.each(PIPED_FIXTURES)("%s", (name) => {
  const text = fixture(name);

  test("has its finding on the command, in UTF-8 and in UTF-16 with CRLF", async () => {
    const line = lineOfPipe(text);
    const column = text.split("\n")[line - 1]!.search(/npm|make|go test|pg_dump/) + 1;
    for (const bytes of [Buffer.from(text), Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")]) {
      const { result } = await lintBytes({ bytes, size: bytes.length }, `/project/${name}`, contextFor(name, OPTIONS));
      expect(masked(result)).toMatchObject([{ ruleId: RULE, line, column }]);
    }
  });

  test("takes a comment that hides it", async () => {
    const [message] = await maskedIn(text, name);
    const edit = await disableEdit(text, name, message!, contextFor(name, OPTIONS));
    expect(await maskedIn(applyFixes(text, [edit!]), name)).toEqual([]);
  });

  test("is mended, and still read in full, after any repair that is offered", async () => {
    const [{ fix, suggestions = [], advice } = expect.unreachable()] = await maskedIn(text, name);
    expect(advice).toBeDefined();
    for (const edit of [...(fix ? [fix] : []), ...suggestions.map((each) => each.fix)]) {
      const { result, skipped } = await lint(applyFixes(text, [edit]), name, OPTIONS);
      expect([...masked(result), ...skipped]).toEqual([]);
    }
  });
});

test("an editor gets the finding of each", async () => {
  const editor = await startEditor({ ".exitlintrc.json": JSON.stringify(OPTIONS.config) });
  for (const [name, language] of PIPED_FIXTURES) {
    const diagnostics = await editor.open(name, fixture(name), language).diagnostics();
    const lines = diagnostics.filter(({ code }) => code === RULE).map(({ range }) => range.start.line + 1);
    expect(lines, name).toEqual([lineOfPipe(fixture(name))]);
  }
});

test.each([
  ["a.sh.j2", "{# exitlint-disable-next-line pipe-masks-status #}"],
  ["a.sh.erb", "<%# exitlint-disable-next-line pipe-masks-status -%>"],
  ["a.sh.tmpl", "{{- /* exitlint-disable-next-line pipe-masks-status */ -}}"],
])("in %s, %s hides a finding", async (name, comment) => {
  const text = `#!/bin/bash\nset -e\n${comment}\nmake test | tee a.log\nmake check | tee b.log\n`;
  expect(await found(text, name)).toEqual([`${RULE}@5`]);
});

test("what a template hides is a note, and a plain script's error stays an error", async () => {
  const { result, skipped } = await lint("#!/bin/bash\n{{ opening }}\n  make\nfi\n", "a.sh.j2");
  expect([result.messages, skipped.map(({ line }) => line)]).toEqual([[], [4]]);
  expect(await found("#!/bin/bash\ndocker ps --format '{{ .ID }}'\nfi\n")).toEqual(["null@3"]);
});

test.each([
  ["ubuntu-latest", true],
  ["${{ inputs.os }}", false],
])("on %s, the repair of a step is a fix: %s", async (runner, isFix) => {
  const text = workflow("run: make test | tee test.log", `runs-on: ${runner}`);
  const [{ fix, suggestions } = expect.unreachable()] = await maskedIn(text, WORKFLOW);
  expect(fix !== undefined).toBe(isFix);
  expect(fix ?? suggestions?.[0]).toBeDefined();
});
