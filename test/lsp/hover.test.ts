import { expect, test, vi } from "vitest";
import { startEditor } from "./editor.js";

const SCRIPT = `#!/bin/bash
set -e
make test | tee log
f() { make; make install; }
f
f || true
x=$(curl -f "$(cat url)") || exit 1
`;

test("hovering over a command gives its fate and its path", async () => {
  const file = (await startEditor()).open("a.sh", SCRIPT);
  const { contents, range } = await file.hover(4, 7);
  expect(range).toEqual({ start: { line: 3, character: 6 }, end: { line: 3, character: 10 } });
  expect(contents.value).toMatch(/^If this fails: \*\*depends\*\*/);
  expect(contents.value).toContain(
    "- line 2: errexit is turned on here\n- **stops** if called from line 5\n  - line 5",
  );
  expect((await file.hover(7, 5)).contents.value).toContain("**handled**");
  expect((await file.hover(7, 17)).contents.value).toContain("**lost**");
  expect(await file.hover(1, 0)).toBeNull();

  file.replace("set -e", "set +e");
  expect((await file.hover(4, 7)).contents.value).toMatch(/^If this fails: \*\*lost\*\*/);
});

test("a library's hover goes by the script that sources it", async () => {
  const library = "helper() { make; make install; }\n";
  const files = { ".git/HEAD": "", "lib.sh": library, "a.sh": "#!/bin/bash\nset -e\n. ./lib.sh\nhelper\n" };
  const { value } = (await (await startEditor(files)).open("lib.sh", library).hover(1, 12)).contents;
  expect(value).toMatch(/\*\*stops\*\*[^]*a\.sh, line 2: errexit is turned on/);
});

test("a finding's hover is a few lines", async () => {
  const file = (await startEditor()).open("a.sh", SCRIPT);
  const [fate, finding] = (await file.hover(3, 0)).contents.value.split("\n---\n");
  expect(fate).toContain("**lost**");
  expect(finding).toMatch(
    /\*\*pipe-masks-status\*\* \((certain|likely)\)[^]*\n- [^]*exitlint explain pipe-masks-status/,
  );
  expect(finding.split("\n").filter(Boolean).length).toBeLessThanOrEqual(5);
});

test("the document's text is no markup in a hover", async () => {
  const text = "#!/bin/sh\nmake | tee '![a](b)<i>' `x` '<b>'\n";
  const { value } = (await (await startEditor()).open("a.sh", text).hover(2, 0)).contents;
  expect(value).toContain("![a](b)<i>");
  expect(value.replace(/`[^`]+`/g, "")).not.toMatch(/[`<[]/);
});

test("an editor without Markdown gets plain text", async () => {
  const { open } = await startEditor({}, { textDocument: { hover: { contentFormat: ["plaintext"] } } });
  const { contents } = await open("a.sh", SCRIPT).hover(5, 0);
  expect(contents).toEqual({ kind: "plaintext", value: expect.stringMatching(/^If this fails: stops\./) });
});

async function hintsOf({ connection }, { uri }, from = 0, to = 99) {
  const range = { start: { line: from, character: 0 }, end: { line: to, character: 0 } };
  const hints = await connection.sendRequest("textDocument/inlayHint", { textDocument: { uri }, range });
  return hints.map(({ position, label }) => `${position.line + 1}:${position.character} ${label}`);
}

test("inlay hints mark lost statuses in the range that is asked for", async () => {
  const editor = await startEditor({}, {}, { inlayHints: true });
  const file = editor.open("a.sh", SCRIPT);
  expect(await hintsOf(editor, file)).toEqual(["3:9 lost", "4:10 may be lost", "7:22 lost"]);
  expect(await hintsOf(editor, file, 3, 4)).toEqual(["4:10 may be lost"]);
});

test("inlay hints are off until the settings turn them on", async () => {
  const editor = await startEditor({}, { workspace: { inlayHint: { refreshSupport: true } } });
  const refresh = vi.fn(() => null);
  editor.connection.onRequest("workspace/inlayHint/refresh", refresh);
  const file = editor.open("a.sh", SCRIPT);
  expect(await hintsOf(editor, file)).toEqual([]);
  const settings = { exitlint: { inlayHints: true } };
  await editor.connection.sendNotification("workspace/didChangeConfiguration", { settings });
  expect(await hintsOf(editor, file)).toHaveLength(3);
  expect(refresh).toHaveBeenCalledOnce();
});
