import { defineHost, type HostRepair } from "../collector.js";
import type { Shell } from "../shell.js";
import { type Call, foundShell, type Launch, readCalls } from "./calls.js";
import { parsePython } from "./python-code.js";
import type { Delivery } from "./status.js";

const PROCESS = { member: /^(returncode|check_returncode|wait|poll)\b/ };

const ALWAYS_SHELL = new Map<string, Delivery>([
  ["os.system", "value"],
  ["os.popen", { member: /^close\b/ }],
  ["subprocess.getoutput", "ignored"],
  ["subprocess.getstatusoutput", { index: 0 }],
  ["commands.getoutput", "ignored"],
  ["commands.getstatusoutput", { index: 0 }],
  ["asyncio.create_subprocess_shell", PROCESS],
]);
const SHELL_IF_ASKED = new Map<string, Delivery>([
  ["subprocess.run", PROCESS],
  ["subprocess.Popen", PROCESS],
  ["subprocess.call", "value"],
  ["subprocess.check_call", "raised"],
  ["subprocess.check_output", "raised"],
]);

const UNSEEN_SHELL: Shell = {
  dialect: "bash",
  options: { errexit: "unknown", pipefail: "unknown" },
  reason: "a function of another file runs this",
};

/** The shell, and the options before the command, can only be changed together. */
function withPipefail(call: Call): HostRepair | undefined {
  const [command] = call.args;
  const shell = call.option("shell")!;
  if (call.option("executable") || !command?.content) return undefined;
  const insert = (at: number, text: string): HostRepair["edits"][number] => ({ start: at, end: at, text });
  const edits = [insert(command.content.start, "set -o pipefail; "), insert(shell.end, ', executable="bash"')];
  return { description: "Run the command in bash with pipefail", edits };
}

/** `starred` are the modules that the file imports with `*`. */
function launchOf(call: Call, starred: string[]): Launch | undefined {
  const names = starred.map((module) => `${module}.${call.name}`);
  const name = names.find((each) => ALWAYS_SHELL.has(each) || SHELL_IF_ASKED.has(each)) ?? call.name;
  const usual = ALWAYS_SHELL.get(name) ?? SHELL_IF_ASKED.get(name);
  const command = usual && (call.args[0] ?? call.option("args") ?? call.option("cmd"));
  if (!usual || !command) return undefined;
  const status = call.mayHave("check") ? "raised" : usual;
  const shell = call.shellFrom("executable");
  if (ALWAYS_SHELL.has(name)) return { command, shell, status };
  const list = call.names.resolve(command);
  if (!call.mayHave("shell")) return list.kind === "list" ? { argv: list.children, status } : undefined;
  // The other items of a list are the shell's `$0`, `$1` and so on.
  return {
    command: list.kind === "list" ? list.children[0] : command,
    shell,
    status,
    enablePipefail: () => withPipefail(call),
  };
}

/** Invoke, Fabric and many a project's own module call it `run`, and raise an exception when the command fails. */
function guess(call: Call): Launch | undefined {
  const [command] = call.args;
  if (!command || !/(^|\.)run(_(cmd|command|shell))?$/.test(call.name) || call.name === "subprocess.run")
    return undefined;
  const isShell = /^\s*[\w./-]+ [^\n]{0,500}(?: \| | && )/.test(call.texts.of(command).text);
  const isWaived = call.mayHave("warn") || (call.option("check") && !call.mayHave("check"));
  return isShell ? { command, shell: UNSEEN_SHELL, status: isWaived ? "ignored" : "raised" } : undefined;
}

export const host = defineHost((out) => {
  const { root, comments } = parsePython(out.source.text);
  for (const comment of comments) out.comment(comment);
  const starred = ["os", "subprocess"].filter((module) => out.source.text.includes(`from ${module} import *`));
  readCalls(out, root, (call) => launchOf(call, starred), guess);
  return foundShell(out);
});
