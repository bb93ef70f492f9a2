import { describe, expect, test, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { writeFiles } from "../support/project.js";
import { CLEAN, FAULTY, FAULTY_WORKFLOW } from "../support/sample-files.js";
import { startEditor } from "./editor.js";

test("reports on opening, follows edits, and clears on closing", async () => {
  const file = (await startEditor()).open("a.sh", FAULTY);
  expect(await file.diagnostics()).toMatchObject([
    {
      code: "pipe-masks-status",
      source: "exitlint",
      message: expect.stringContaining("make"),
      range: { start: { line: 2 } },
    },
  ]);
  file.replace(" | tee log", "");
  await file.shows();
  file.replace("make", "\nmake || echo failed; exit 1");
  await file.shows("4 unconditional-exit");
  await file.close();
  await vi.waitFor(() => expect(file.notices().at(-1)).toEqual({ uri: file.uri, diagnostics: [] }), 20_000);
});

test("checks a burst of edits once", async () => {
  const file = (await startEditor()).open("a.sh", CLEAN);
  await file.shows();
  for (let edit = 0; edit < 20; edit++) file.change({ text: edit % 2 ? FAULTY : CLEAN });
  await file.shows("3 pipe-masks-status");
  expect(file.notices().map(({ version }) => version)).toEqual([1, 21]);
});

test("says nothing more about a document that was closed before its check", async () => {
  const editor = await startEditor();
  const closed = editor.open("a.sh", CLEAN);
  await closed.shows();
  closed.change({ text: FAULTY });
  await closed.close();
  const later = editor.open("b.sh", CLEAN);
  later.change({ text: FAULTY });
  await later.shows("3 pipe-masks-status");
  expect(closed.notices().flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
});

test("checks host files and new buffers, and passes over other files", async () => {
  const { open } = await startEditor();
  await open(".github/workflows/ci.yml", FAULTY_WORKFLOW, "yaml").shows("7 pipe-masks-status");
  await open("Makefile", "all:\n\tmake -C src | tee log\n", "makefile").shows("2 pipe-masks-status");
  await open("Dockerfile", "FROM debian\nRUN make | tee log\n", "dockerfile").shows("2 pipe-masks-status");
  await open("package.json", '{ "scripts": { "ci": "make | tee log" } }', "json").shows("1 pipe-masks-status");
  await open("", "set -e\nmake || echo failed; exit 1\n", "shellscript", "untitled:Untitled-1").shows(
    "2 unconditional-exit",
  );
  await open("data.yml", "a: [", "yaml").shows();
  await open("notes", "it's (not shell", "plaintext").shows();
});

test("takes the dialect from the editor when the file names none", async () => {
  const { open } = await startEditor();
  const zsh = "print ${(f)lines}\nfor a (1 2) { print $a }\n";
  const severities = async (language: string) =>
    (await open(language, zsh, language).diagnostics()).map((d) => d.severity);
  expect(await severities("ksh")).toContain(1);
  expect(await severities("zsh")).not.toContain(1);
});

test("ranges hold the same text whatever the line ends and characters", async () => {
  const { open } = await startEditor();
  const marked = async (name: string, text: string) => {
    const found = (await open(name, text).diagnostics()).find(({ code }) => code === "pipe-masks-status");
    return TextDocument.create("", "", 1, text).getText(found!.range);
  };
  const expected = await marked("plain.sh", FAULTY);
  expect(expected).not.toBe("");
  expect(await marked("crlf.sh", FAULTY.replaceAll("\n", "\r\n"))).toBe(expected);
  expect(await marked("wide.sh", FAULTY.replace("make", "echo '😀é'; make"))).toBe(expected);
  expect(await marked("return.sh", FAULTY.replace("make", "echo 'a\rb'; make"))).toBe(expected);
  expect(await marked("bom.sh", `\ufeff${FAULTY}`)).toBe(expected);
});

test("gives related information", async () => {
  const file = (await startEditor()).open("a.sh", "#!/bin/bash\nmake\necho built\nexit $?\n");
  const [{ code, relatedInformation }] = await file.diagnostics();
  expect(code).toBe("stale-status");
  expect(relatedInformation).not.toHaveLength(0);
  for (const { location } of relatedInformation!) {
    expect(location.uri).toBe(file.uri);
    expect([1, 2]).toContain(location.range.start.line);
  }
});

describe("a half-typed statement", () => {
  const IN_FUNCTION = "#!/bin/bash\nset -e\nbuild() {\n  # here\n  make | tee log\n}\nbuild\n";
  const rulesOf = async (file) =>
    (await file.diagnostics()).map(({ range, code }) => `${range.start.line + 1} ${code}`);

  test("leaves the findings elsewhere in a file that is opened so", async () => {
    const file = (await startEditor()).open("a.sh", `${FAULTY}if [ -f x ]; then\n`);
    await file.shows("3 pipe-masks-status", "4 fatal");
  });

  test("leaves those in its own function, moved along, until it is whole", async () => {
    const file = (await startEditor()).open("a.sh", IN_FUNCTION);
    await file.shows("5 pipe-masks-status");
    file.replace("# here", "if true; then");
    expect(await rulesOf(file)).toContain("5 pipe-masks-status");
    file.replace("then", 'then\n    echo "half');
    expect(await rulesOf(file)).toContain("6 pipe-masks-status");
    expect(await file.actions(6, { only: ["quickfix"] })).toEqual([]);
    file.replace('"half', '"half"\n  fi\n  set -o pipefail');
    await file.shows();
  });

  test("does not keep a finding whose line is edited", async () => {
    const file = (await startEditor()).open("a.sh", IN_FUNCTION);
    await file.shows("5 pipe-masks-status");
    file.replace("| tee log", "| (");
    expect((await rulesOf(file)).join()).not.toContain("pipe-masks-status");
  });

  test("does not keep a finding that is repaired meanwhile", async () => {
    const file = (await startEditor()).open("a.sh", FAULTY);
    await file.shows("3 pipe-masks-status");
    file.replace("log\n", "log\nif\n");
    await file.shows("3 pipe-masks-status", "4 fatal");
    file.replace("set -e", "set -eo pipefail");
    await file.shows("4 fatal");
  });

  test("does not keep a finding whose rule is turned off meanwhile", async () => {
    const { folder, open } = await startEditor();
    const file = open("a.sh", IN_FUNCTION);
    await file.shows("5 pipe-masks-status");
    file.replace("# here", "a | | b");
    await file.shows("4 fatal", "5 pipe-masks-status");
    writeFiles(folder, { ".exitlintrc.json": '{ "rules": { "pipe-masks-status": "off" } }' });
    await file.shows("4 fatal");
  });

  test("of YAML leaves the findings of the workflow", async () => {
    const file = (await startEditor()).open(".github/workflows/ci.yml", FAULTY_WORKFLOW, "yaml");
    await file.shows("7 pipe-masks-status");
    file.replace("jobs:", 'name: "half\njobs:');
    expect(await rulesOf(file)).toContain("8 pipe-masks-status");
  });
});

test("a buffer whose name says nothing is read in its language", async () => {
  const { open } = await startEditor();
  const untitled = (text: string, language: string) => open("", text, language, `untitled:Untitled-${language}`);
  await untitled("FROM debian\nRUN make test | tee log\n", "dockerfile").shows("2 pipe-masks-status");
  for (const language of ["makefile", "make", "makefile-gmake"]) {
    await untitled("test:\n\tpytest | tee log\n", language).shows("2 pipe-masks-status");
  }
  await untitled(FAULTY_WORKFLOW, "github-actions-workflow").shows("7 pipe-masks-status");
  await open("other.json", '{ "scripts": { "ci": "make test | tee log" } }', "json").shows();
});

test("a here-document that is never closed shows, and so does a config that is not read, once", async () => {
  const { open, shown } = await startEditor({ ".exitlintrc.yml": "preset: strict\n" });
  for (const name of ["a.sh", "b.sh"]) await open(name, "#!/bin/sh\ncat <<E\n  E\nmake\n").shows("2 fatal");
  expect(shown).toEqual([expect.stringContaining(".exitlintrc.yml is not read")]);
});
