import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node.js";
import { ENV, EXITLINT } from "./measure.js";

const WARM_UP_EDITS = 20;

/** Milliseconds from each edit to the answer to a hover, for which the server checks the new text without its debounce. */
export async function timeEdits(file, edits) {
  const server = spawn(EXITLINT[0], [EXITLINT[1], "lsp", "--stdio"], { env: ENV, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.listen();
  const uri = pathToFileURL(file).href;
  const position = { line: 1, character: 0 };
  await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "shellscript", version: 0, text: readFileSync(file, "utf8") },
  });
  const times = [];
  for (let version = 1; version <= WARM_UP_EDITS + edits; version++) {
    // Every other edit puts a finding under the cursor, which shows that the answer is about the new text.
    const faulty = version % 2 === 0;
    const text = faulty ? "# exitlint-disable-line no-such-rule\n" : `echo ${version}\n`;
    const start = performance.now();
    await connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges: [{ range: { start: position, end: position }, text }],
    });
    const hover = await connection.sendRequest("textDocument/hover", { textDocument: { uri }, position });
    times.push(performance.now() - start);
    if (Boolean(hover) !== faulty) {
      server.kill();
      throw new Error("the server answered for an older text");
    }
  }
  connection.dispose();
  server.kill();
  return times.slice(WARM_UP_EDITS);
}
