import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, vi } from "vitest";
import { createMessageConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { MAIN } from "../support/checkout.js";
import { project } from "../support/project.js";

const PATIENCE = { timeout: 20_000, interval: 10 };

/** Starts the real server in a new folder, and talks to it over its standard input and output. */
export async function startEditor(
  files: Record<string, string> = {},
  capabilities = {},
  initializationOptions?: object,
) {
  const folder = project(files);
  const server = spawn(process.execPath, [MAIN, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(server, "exit").then(([status]) => status);
  const connection = createMessageConnection(server.stdout, server.stdin);
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  const published: PublishDiagnosticsParams[] = [];
  connection.onNotification("textDocument/publishDiagnostics", (notice) => void published.push(notice));
  const shown: string[] = [];
  connection.onNotification("window/showMessage", ({ message }) => void shown.push(message));
  connection.listen();
  const rootUri = pathToFileURL(folder).href;
  const initialized = await connection.sendRequest("initialize", {
    processId: null,
    rootUri,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification("initialized", {});

  const uriOf = (name: string) => pathToFileURL(path.join(folder, name)).href;

  function open(name: string, text: string, languageId = "shellscript", uri = uriOf(name)) {
    let document = TextDocument.create(uri, languageId, 1, text);
    const textDocument = { uri };
    void connection.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
    const notices = () => published.filter((notice) => notice.uri === uri);
    const file = {
      uri,
      notices,
      text: () => document.getText(),
      change(...contentChanges) {
        const version = document.version + 1;
        document = TextDocument.update(document, contentChanges, version);
        void connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
      },
      replace(old: string, text: string) {
        const start = document.getText().indexOf(old);
        expect(start).not.toBe(-1);
        file.change({
          range: { start: document.positionAt(start), end: document.positionAt(start + old.length) },
          text,
        });
      },
      apply({ edit }) {
        file.change(...edit.changes[uri].map(({ range, newText }) => ({ range, text: newText })));
      },
      close: () => connection.sendNotification("textDocument/didClose", { textDocument }),
      /** The latest diagnostics, once there are some for the present version. */
      diagnostics: () =>
        vi.waitFor(() => {
          expect(notices().at(-1)?.version).toBe(document.version);
          return notices().at(-1)!.diagnostics;
        }, PATIENCE),
      /** Waits for diagnostics given as "LINE RULE", where lines count from 1. */
      shows: (...expected: string[]) =>
        vi.waitFor(async () => {
          const all = await file.diagnostics();
          expect(all.map(({ range, code }) => `${range.start.line + 1} ${code ?? "fatal"}`).sort()).toEqual(
            expected.sort(),
          );
        }, PATIENCE),
      actions(line: number, context = {}) {
        const position = { line: line - 1, character: 0 };
        const request = {
          textDocument,
          range: { start: position, end: position },
          context: { diagnostics: [], ...context },
        };
        return connection.sendRequest("textDocument/codeAction", request);
      },
      hover: (line: number, character: number) =>
        connection.sendRequest("textDocument/hover", { textDocument, position: { line: line - 1, character } }),
    };
    return file;
  }

  return { folder, server, exited, connection, initialized, shown, uriOf, open };
}
