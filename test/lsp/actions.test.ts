import { expect, test } from "vitest";
import { CLEAN, FAULTY, FAULTY_WORKFLOW } from "../support/sample-files.js";
import { startEditor } from "./editor.js";

const preferred = (actions) => actions.find((action) => action.isPreferred);
const titled = (actions, start: string) => actions.find(({ title }) => title.startsWith(start));

test.for([
  ["a.sh", FAULTY, 3],
  ["crlf.sh", `\ufeff${FAULTY.replaceAll("\n", "\r\n")}`, 3],
  [".github/workflows/ci.yml", FAULTY_WORKFLOW, 7],
] as const)("the quick fix and the disable comment each clear %s", async ([name, text, line]) => {
  const file = (await startEditor()).open(name, text, "");
  const actions = await file.actions(line);
  expect(preferred(actions)).toMatchObject({ kind: "quickfix", diagnostics: await file.diagnostics() });
  file.apply(preferred(actions));
  await file.shows();
  expect(file.text()).toContain("make | tee log");

  file.change({ text });
  await file.shows(`${line} pipe-masks-status`);
  file.apply(titled(actions, "Disable pipe-masks-status for this line"));
  await file.shows();
  expect(file.text().split(/\r?\n/)[line - 1]!.trim()).toBe("# exitlint-disable-next-line pipe-masks-status");
});

test("a repair that needs judgement is a suggestion, which fixing all leaves out", async () => {
  const file = (await startEditor()).open("a.sh", "#!/bin/bash\nset -e\nmake | grep -v x | tee log\n");
  const actions = await file.actions(3);
  expect(titled(actions, "Suggestion: ")).toMatchObject({ kind: "quickfix" });
  expect(await file.actions(3, { only: ["source.fixAll"] })).toEqual([]);
  expect(preferred(actions)).toBeUndefined();
});

test("fixing all repairs every finding in one edit of the lines that change", async () => {
  const text = `${FAULTY}make check || echo failed; exit 1\n# the end\n`;
  const file = (await startEditor()).open("a.sh", text);
  for (const kind of ["source", "source.fixAll"]) expect(await file.actions(1, { only: [kind] })).toHaveLength(1);
  expect(await file.actions(1, { only: ["source.fixAll.eslint"] })).toEqual([]);
  const [action, ...others] = await file.actions(3, { only: ["source.fixAll.exitlint"] });
  expect([action.kind, others]).toEqual(["source.fixAll.exitlint", []]);
  expect(action.edit.changes[file.uri]).toMatchObject([{ range: { end: { line: 4, character: 0 } } }]);
  file.apply(action);
  await file.shows();
  expect(await file.actions(1, { only: ["source.fixAll"] })).toEqual([]);
});

test("offers nothing away from a finding, and no comment in JSON", async () => {
  const { open } = await startEditor();
  expect(await open("a.sh", FAULTY).actions(1, { triggerKind: 2 })).toEqual([]);
  const json = open("package.json", '{ "scripts": { "ci": "make | tee log" } }', "json");
  await json.shows("1 pipe-masks-status");
  expect(titled(await json.actions(1), "Disable")).toBeUndefined();
});

test("answers from the latest text, and names its version to an editor that can check it", async () => {
  const editor = await startEditor({}, { workspace: { workspaceEdit: { documentChanges: true } } });
  const file = editor.open("a.sh", CLEAN);
  await file.shows();
  file.change({ text: FAULTY });
  const { edit } = preferred(await file.actions(3));
  expect(edit).toEqual({
    documentChanges: [{ textDocument: { uri: file.uri, version: 2 }, edits: [expect.anything()] }],
  });
});

test.for([
  ["a.sh", `${CLEAN}  # exitlint-disable-next-line stale-status -- old\nmake\n`, `${CLEAN}make\n`],
  ["a.sh", `${CLEAN}make  # exitlint-disable-line\r\n`, `${CLEAN}make\r\n`],
  ["a.sh", `${CLEAN}make # builds # exitlint-disable-line`, `${CLEAN}make # builds`],
  [
    "a.sh",
    `${CLEAN}make test | tee log # exitlint-disable-line stale-status, pipe-masks-status -- why\n`,
    `${CLEAN}make test | tee log # exitlint-disable-line pipe-masks-status -- why\n`,
  ],
  ["Makefile", "a:\n\tmake\n\n# exitlint-disable-next-line\nb:\n\tmake\n", "a:\n\tmake\n\nb:\n\tmake\n"],
])("the quick fix removes an unused suppression from %s: %j", async ([name, text, expected]) => {
  const file = (await startEditor()).open(name, text, "");
  await file.shows("4 unused-suppression");
  const [action, ...others] = await file.actions(4, { only: ["quickfix"] });
  expect(others).toEqual([]);
  file.apply(action);
  expect(file.text()).toBe(expected);
  await file.shows();
});
