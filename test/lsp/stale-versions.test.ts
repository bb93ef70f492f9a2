import { setImmediate, setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { OpenFiles } from "../../src/lsp/open-files.js";
import { Project } from "../../src/lsp/project.js";
import { project } from "../support/project.js";
import { CLEAN, FAULTY } from "../support/sample-files.js";

// These run in this process, where the order of events does not depend on speed.
function openFaultyFile() {
  const uri = pathToFileURL(`${project()}/a.sh`).href;
  const published: (number | undefined)[] = [];
  const files = new OpenFiles(new Project(), ({ version }) => published.push(version));
  files.update(TextDocument.create(uri, "sh", 1, FAULTY));
  return { uri, files, published, edit: () => files.update(TextDocument.create(uri, "sh", 2, CLEAN)) };
}

test("an edit that waited in the pipe during a check keeps its result back", async () => {
  const { published, edit } = openFaultyFile();
  await setTimeout(0);
  await setImmediate();
  await setImmediate();
  edit();
  await vi.waitFor(() => expect(published).toContain(2), 20_000);
  expect(published).toEqual([2]);
});

test("an answer that an edit overtakes is withheld", async () => {
  const { uri, files, edit } = openFaultyFile();
  const overtaken = files.answer(uri, ({ document }) => document.version);
  edit();
  expect(await overtaken).toBeNull();
  expect(await files.answer(uri, ({ document }) => document.version)).toBe(2);
});
