import { RegisteredResults } from "./registered.js";
import { PipeWaivers } from "./waivers.js";
import { defineHost, type HostRepair } from "../collector.js";
import { JINJA } from "../holes.js";
import type { TextEdit } from "../host.js";
import { type MappedText, MappedTextBuilder, wholeFile } from "../mapped-text.js";
import { type Interpreter, interpreterOf, withShellOpts } from "../shell.js";
import { readYaml, reportYaml } from "../yaml/document.js";
import { VisitBudget, type YamlNode } from "../yaml/node.js";
import { scalarText } from "../yaml/scalar.js";
import { addEntry, ScalarScripts } from "../yaml/scripts.js";

const MODULE_NAMES = ["ansible.builtin.shell", "ansible.legacy.shell", "shell"];
const TASK_LISTS = ["pre_tasks", "tasks", "post_tasks", "handlers", "block", "rescue", "always"];
const WORD = /(?:\\["']|"(?:\\"|[^"])*"|'[^']*'|\{\{(?:"[^"]*"|'[^']*'|[^{}"'])*\}\}|\S)+ ?/g;
const NOT_FOR_THE_SHELL = /^(chdir|creates|removes|executable|warn|stdin|stdin_add_newline)=|^\\ $/;

/** Ansible takes `chdir=/tmp` and the like out of a free-form command, and drops a lone backslash. */
function freeFormCommand(source: MappedText): MappedText {
  const builder = new MappedTextBuilder(source);
  let copied = 0;
  for (const { 0: word, index } of source.text.matchAll(WORD)) {
    if (!NOT_FOR_THE_SHELL.test(word)) continue;
    builder.copy(copied, index).protect(index, index + word.length);
    copied = index + word.length;
  }
  return builder.copy(copied, source.text.length).build();
}

/** A task, and the blocks and the play around it, innermost first. */
type Scopes = [YamlNode, ...YamlNode[]];

function executableOf(module: YamlNode, scopes: Scopes): string | undefined {
  const inline = module.text?.match(WORD)?.find((word) => word.startsWith("executable="));
  const settings = scopes.flatMap((scope) => [
    ...MODULE_NAMES.map((name) => scope.get("module_defaults", name, "executable")),
    scope.get("vars", "ansible_shell_executable"),
  ]);
  const named = [module.get("executable"), scopes[0].get("args", "executable"), ...settings];
  return inline?.slice("executable=".length).trim() ?? named.find(({ text }) => text !== undefined)?.text;
}

function interpreterFor(executable: string | undefined): Interpreter {
  if (executable?.includes("{{")) return "hidden";
  const program = executable ?? "/bin/sh";
  const shell = interpreterOf(program, `Ansible runs this task with \`${program} -c\``);
  // Which system the play runs on is not in the file.
  return typeof shell !== "string" && shell.dialect === "sh" ? { ...shell, atLeast: true } : shell;
}

function bashExecutable(text: string, task: YamlNode, name: string): TextEdit | undefined {
  const entry = "executable: /bin/bash";
  for (const parameters of [task.get(name), task.get("args")]) {
    const [first] = parameters.entries().keys();
    if (first !== undefined) return addEntry(text, parameters.entry(first)!.key, entry);
  }
  return task.get("args").present ? undefined : addEntry(text, task.entry(name)!.key, `args: { ${entry} }`);
}

function useBash(text: string, task: YamlNode, name: string, { scalar }: YamlNode): HostRepair | undefined {
  const command = scalar?.style === "BLOCK_LITERAL" ? "set -o pipefail\n" : "set -o pipefail; ";
  const option = scalar && scalarText(wholeFile(text), scalar).toFileEdit({ start: 0, end: 0, text: command });
  const executable = bashExecutable(text, task, name);
  if (!option || !executable) return undefined;
  const edits = [executable, option].sort((a, b) => a.start - b.start);
  return { description: "Run this task in bash, with `set -o pipefail`", edits };
}

/** The tasks of a play share a machine, and so do those of a file of tasks. */
function jobOf(scopes: Scopes): string {
  return `play ${scopes.at(-1)!.entry("hosts")?.key.start ?? 0}`;
}

class TaskReader {
  readonly scripts = new ScalarScripts();
  private readonly waivers: PipeWaivers;
  private readonly results: RegisteredResults;

  constructor(
    private readonly text: string,
    private readonly budget: VisitBudget,
  ) {
    this.waivers = new PipeWaivers(text);
    this.results = new RegisteredResults(text);
  }

  readList(list: YamlNode, around: YamlNode[]): void {
    for (const task of list.items()) {
      const scopes: Scopes = [task, ...around];
      this.budget.spend(scopes.length);
      for (const key of TASK_LISTS) if (task.entry(key)) this.readList(task.get(key), scopes);
      const name = MODULE_NAMES.find((key) => task.entry(key));
      if (name !== undefined) this.readShellTask(name, scopes);
    }
  }

  private readShellTask(name: string, scopes: Scopes): void {
    const [task] = scopes;
    const module = task.get(name);
    const command = module.text ? module : (module.get("cmd").present ?? task.get("args", "cmd"));
    const executable = executableOf(module, scopes);
    const setting = (...keys: string[]): YamlNode | undefined =>
      scopes.map((scope) => scope.get(...keys)).find((node) => node.present);
    const shell = withShellOpts(interpreterFor(executable), setting("environment", "SHELLOPTS")?.text);
    // `failed_when` takes the place of the status, which then counts only by way of the registered result.
    const goesOn = setting("ignore_errors")?.isTrue === true || task.entry("failed_when") !== undefined;
    this.scripts.use(command, {
      shell: this.waivers.apply(shell, task.entry(name)!.key.start),
      noun: "task",
      job: jobOf(scopes),
      prepare: command === module ? freeFormCommand : undefined,
      tolerated: goesOn && !this.results.statusMayBeRead(task.get("register").text),
      enablePipefail: () => (executable === undefined ? useBash(this.text, task, name, command) : undefined),
    });
  }
}

export const host = defineHost((out, file) => {
  const { text } = out.source;
  const budget = new VisitBudget();
  const yaml = readYaml(text, budget);
  const surelyAnsible = /(^|[\\/])(tasks|handlers|playbooks)[\\/]/.test(file.path) || /^[- ] hosts:/m.test(text);
  if (yaml.problem ? !surelyAnsible : !yaml.root.isList) return false;
  if (!reportYaml(yaml, out)) return true;
  const reader = new TaskReader(text, budget);
  reader.readList(yaml.root, []);
  reader.scripts.addTo(out, JINJA);
  return true;
});
