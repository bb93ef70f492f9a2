// Runs in a worker, so that typing never waits for the analysis.
import { ConfigResolver } from "../../src/config/resolver.js";
import { lintText } from "../../src/linter/lint-text.js";
import { traced } from "../../src/linter/trace.js";
import type { Analysis, Input } from "./protocol.js";

const cwd = "/project";

async function analyse({ name, preset, text }: Input): Promise<Analysis> {
  const config = new ConfigResolver({ cwd, config: { preset } }).forFile(name);
  const { report, lines, commands } = await traced({ cwd, config, assumeShell: true }, (context) =>
    lintText(text, name, context),
  );
  const { messages } = report.result;
  const notes = report.skipped.map(({ line, reason }) => `Line ${line} is not checked: ${reason}.`);
  if (report.partlyCheckedFrom) notes.push(`The zsh syntax on line ${report.partlyCheckedFrom} is not checked.`);
  if (!lines && messages.length + notes.length === 0)
    notes.push("exitlint finds no shell in a file of this name and text.");
  return { messages, commands, notes };
}

addEventListener("message", ({ data }: MessageEvent<Input>) => {
  analyse(data).then(
    (analysis) => postMessage(analysis),
    (error: unknown) => reportError(error),
  );
});
