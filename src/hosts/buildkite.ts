import { joinLines } from "./joined-text.js";
import { type Interpreter, interpreterOf } from "./shell.js";
import { endOfBracket, endOfMatch, type Quoting } from "./strings/quoting.js";
import { defineYamlHost, inImage } from "./yaml/host.js";
import type { YamlNode } from "./yaml/node.js";

/** The agent fills in variables when it uploads the pipeline. `$$` and `\$` leave a `$` for the shell. */
const VARIABLES: Quoting = {
  special: /\\\\|[$\\]\$|\$\{|\$[A-Za-z_]\w*|\{\{ *matrix[\w. -]*\}\}/g,
  read(written, at, text) {
    if (written === "\\\\") return written;
    if (written.endsWith("$")) return "$";
    return written === "${" ? endOfBracket(text, at + 1) : endOfMatch(written, at);
  },
  escape: (text) => text.replaceAll("$", "$$$$"),
};

function stepsIn(list: YamlNode): YamlNode[] {
  return list.items().flatMap((step) => [step, ...stepsIn(step.get("steps"))]);
}

/** The settings of the plugin that runs the step's command in a container, if it has one. */
function containerOf(step: YamlNode): YamlNode | undefined {
  const plugins = step
    .get("plugins")
    .oneOrMany()
    .flatMap((plugin) => [...plugin.entries()]);
  return plugins.find(([name]) => /(^|\/)docker(-compose)?(-buildkite-plugin)?(#|$)/.test(name))?.[1];
}

function shellOf(step: YamlNode, root: YamlNode): Interpreter {
  const container = containerOf(step);
  const agents = (step.get("agents").present ?? root.get("agents")).texts();
  if (agents.some((tag) => /windows|\bwin(\b|\d)/i.test(tag))) return "foreign";
  const own = container?.get("shell").texts().join(" ") || (container ? "/bin/sh -e -c" : undefined);
  const set = step.get("env", "BUILDKITE_SHELL").text ?? root.get("env", "BUILDKITE_SHELL").text;
  const commandLine = own ?? set ?? "/bin/bash -e -c";
  return interpreterOf(commandLine, `Buildkite runs this step with \`${commandLine}\``);
}

export const host = defineYamlHost({
  surely: /(^|\/)\.?buildkite\/pipeline\.ya?ml$/,
  read(root, shell) {
    const steps = stepsIn(root.isList ? root : root.get("steps"));
    const commandsOf = (step: YamlNode): YamlNode[] =>
      (step.get("command").present ?? step.get("commands")).oneOrMany();
    for (const step of steps) {
      const scalars = commandsOf(step)
        .flatMap((command) => command.oneOrMany())
        .flatMap(({ scalar }) => scalar ?? []);
      if (scalars.length === 0) continue;
      const container = containerOf(step);
      shell.add(joinLines(scalars.map((scalar) => ({ mapped: shell.textOf(scalar), holes: [] }))).mapped, {
        shell: inImage(shellOf(step, root), container && (container.get("image").text ?? "")),
        noun: "step",
        quoting: VARIABLES,
        tolerated: step.get("soft_fail").isTrue,
        multiline: scalars.every(({ style }) => style === "BLOCK_LITERAL"),
        // Only the agent's own configuration says which system it runs on.
        maybeWindows: !container,
      });
    }
    shell.out.dropRepeats();
    return steps.some((step) => commandsOf(step).length > 0);
  },
});
