import { expect, test } from "vitest";
import { FAULTY } from "../support/sample-files.js";
import { startEditor } from "./editor.js";

test("announces what it can do, and exits with 0 after a shutdown", async () => {
  const { initialized, connection, exited } = await startEditor();
  expect(initialized).toMatchObject({
    serverInfo: { name: "exitlint" },
    capabilities: {
      hoverProvider: true,
      codeActionProvider: { codeActionKinds: ["quickfix", "source.fixAll.exitlint"] },
    },
  });
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
  expect(await exited).toBe(0);
});

test("does not outlive its editor", async () => {
  const { open, server, exited } = await startEditor();
  await open("a.sh", FAULTY).shows("3 pipe-masks-status");
  server.stdin.end();
  expect(await exited).toBe(1);
});

test("survives faulty messages", async () => {
  const { open, connection, server, uriOf } = await startEditor();
  const textDocument = { uri: uriOf("never-opened.sh"), version: 2 };
  server.stdin.write("Content-Length: 5\r\n\r\n{oops");
  await connection.sendNotification("textDocument/didOpen", {});
  await connection.sendNotification("textDocument/didOpen", { textDocument: { uri: 7, text: "" } });
  await connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text: "" }] });
  await connection.sendNotification("textDocument/didClose", { textDocument });
  expect(
    await connection.sendRequest("textDocument/hover", { textDocument, position: { line: 0, character: 0 } }),
  ).toBeNull();
  await expect(connection.sendRequest("textDocument/codeAction", {})).rejects.toThrow();
  await expect(connection.sendRequest("no/such", {})).rejects.toThrow();
  const file = open("a.sh", FAULTY);
  await file.shows("3 pipe-masks-status");
  expect(await file.hover(900, 900)).toBeNull();
});

test("checks documents with odd addresses", async () => {
  const { open, uriOf } = await startEditor();
  for (const uri of [
    uriOf("a b/é#%.sh"),
    "git:/x/a.sh?%7B%7D",
    "file:///a%2Fb.sh",
    `${uriOf("a")}%00.sh`,
    "no address",
  ]) {
    await open("", FAULTY, "sh", uri).shows("3 pipe-masks-status");
  }
});

test("refuses a text past a limit, and goes on", async () => {
  const { open } = await startEditor();
  const huge = "# padding\n".repeat(500_000);
  expect(await open("huge.sh", huge).diagnostics()).toMatchObject([{ message: expect.stringContaining("limit") }]);
  await open("huge.yml", huge, "yaml").shows();
  await open("deep.sh", `${"( ".repeat(50_000)}a${" )".repeat(50_000)}`).shows("1 fatal");
  await open("a.sh", FAULTY).shows("3 pipe-masks-status");
});
