import { defineHost, type HostRepair } from "../collector.js";
import type { Shell } from "../shell.js";
import { shebangShell } from "../strings/scripts.js";
import { addSlashComments, type Call, foundShell, type Launch, readCalls } from "./calls.js";
import type { Code } from "./code.js";
import { parseGroovy } from "./groovy-code.js";

// An administrator may choose another shell.
const DEFAULT_SHELL: Shell = {
  dialect: "sh",
  options: { errexit: "on" },
  reason: "Jenkins runs this step with `sh -xe`",
  atLeast: true,
};

function withPipefail({ content, start }: Code, text: string): HostRepair | undefined {
  if (!content || /^\s*#!/.test(text.slice(content.start, content.end)) || !/["']/.test(text[start]!)) return undefined;
  const lineEnd = content.start - start === 3 ? "\n" : "\\n";
  const header = `#!/bin/bash -xe${lineEnd}set -o pipefail${text[content.start] === "\n" ? "" : lineEnd}`;
  return {
    description: "Run the step in bash with pipefail",
    edits: [{ start: content.start, end: content.start, text: header }],
  };
}

function launchOf(call: Call): Launch | undefined {
  // A shared library reaches the steps through the pipeline's object, whatever it calls that.
  const command = /(^|\.)sh$/.test(call.name) ? (call.option("script") ?? call.args[0]) : undefined;
  return (
    command && {
      command,
      shell: (script) => shebangShell(script) ?? DEFAULT_SHELL,
      status: call.mayHave("returnStatus") ? "value" : "raised",
      noun: "step",
      job: "pipeline",
      enablePipefail: () => withPipefail(command, call.names.text),
    }
  );
}

export const host = defineHost((out) => {
  const { root, comments } = parseGroovy(out.source.text);
  addSlashComments(out, comments);
  readCalls(out, root, launchOf);
  return foundShell(out);
});
