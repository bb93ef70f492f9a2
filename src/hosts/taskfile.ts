import { optionsOf, type Shell } from "./shell.js";
import { GO } from "./templates/languages.js";
import { defineYamlHost, type Use, type YamlShell } from "./yaml/host.js";
import type { YamlNode } from "./yaml/node.js";

/** Task interprets commands itself, on every system, much as bash would. `scopes` may add options to its errexit. */
function shellOf(scopes: YamlNode[]): Shell {
  const names = scopes.flatMap((scope) => [...scope.get("set").texts(), ...scope.get("shopt").texts()]);
  const options = optionsOf(names.flatMap((name) => (name.length === 1 ? [`-${name}`] : ["-o", name])));
  const reason = options.pipefail
    ? "Task sets errexit, and the file sets pipefail"
    : "Task runs each command with errexit";
  return { dialect: "bash", options: { ...options, errexit: "on", inheritErrexit: "unknown" }, reason };
}

/** Conditions and variables get none of the file's options. */
const PLAIN: Use = { shell: shellOf([]), noun: "command", tags: GO };

function readVariables(scope: YamlNode, shell: YamlShell): void {
  for (const key of ["vars", "env"]) {
    for (const variable of scope.get(key).entries().values()) shell.script(variable.get("sh"), PLAIN);
  }
}

function readTask(name: string, task: YamlNode, root: YamlNode, shell: YamlShell): void {
  readVariables(task, shell);
  for (const condition of ["if", "preconditions", "status"].flatMap((key) => task.get(key).oneOrMany())) {
    shell.script(condition.isMap ? condition.get("sh") : condition, { ...PLAIN, noun: "condition" });
  }
  for (const command of (task.isMap ? (task.get("cmds").present ?? task.get("cmd")) : task).oneOrMany()) {
    const deferred = command.get("defer").present;
    const written = deferred ?? command;
    const tolerated = deferred !== undefined || [task, command].some((scope) => scope.get("ignore_error").isTrue);
    const use = { ...PLAIN, shell: shellOf([root, task, command]), job: deferred ? undefined : name, tolerated };
    shell.script(written.isMap ? written.get("cmd") : written, use);
  }
}

export const host = defineYamlHost({
  surely: /(^|\/)taskfile(\.dist)?\.ya?ml$/i,
  read(root, shell) {
    const tasks = root.get("tasks").entries();
    readVariables(root, shell);
    for (const [name, task] of tasks) readTask(name, task, root, shell);
    return tasks.size > 0;
  },
});
