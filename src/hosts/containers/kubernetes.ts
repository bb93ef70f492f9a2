import { interpreterOf } from "../shell.js";
import { endOfMatch, type Quoting } from "../strings/quoting.js";
import { defineYamlHost, type Use, type YamlShell } from "../yaml/host.js";
import type { YamlNode } from "../yaml/node.js";

const TEKTON_VARIABLE = String.raw`\$\((?:params|inputs|outputs|results|resources|workspaces|context|credentials|steps?|tasks|tt|artifacts)[.[][^()\s]*\)`;
const ARGO_VARIABLE = String.raw`\{\{(?:=.{0,500}?| *[A-Za-z][^{}\n]*)\}\}`;
const PROBES = ["livenessProbe", "readinessProbe", "startupProbe"];
/** A pod's init containers run first, wherever they stand. */
const FIRST_KEY = "initContainers";

/** Text in which the `variables` are filled in. Where `$$` is among them, it means `$`. */
function filledIn(variables: string[]): Quoting {
  const special = new RegExp(variables.join("|") || "(?!)", "g");
  return {
    special,
    read: (written, at) => (written === "$$" ? "$" : endOfMatch(written, at)),
    escape: (text) => (text.search(special) < 0 ? text : undefined),
  };
}

/** `$(NAME)` is the container's variable if it has one of that name, and otherwise reaches the shell. */
function kubeletVariables(container: YamlNode): string[] {
  const names = container
    .get("env")
    .items()
    .flatMap((variable) => /^[\w-]+$/.exec(variable.get("name").text ?? "") ?? []);
  return [String.raw`\$\$`, String.raw`\$\((?:${["[A-Z_][A-Z\\d_]*", ...names].join("|")})\)`];
}

/** Finds containers at any depth, since every workload and many custom resources hold a pod of their own. */
class ManifestReader {
  private readonly variables: string[];
  private readonly isTekton: boolean;
  private readonly isArgo: boolean;

  constructor(private readonly shell: YamlShell) {
    const { text } = shell.out.source;
    this.isTekton = text.includes("tekton.dev/");
    this.isArgo = text.includes("argoproj.io/");
    this.variables = [...(this.isTekton ? [TEKTON_VARIABLE] : []), ...(this.isArgo ? [ARGO_VARIABLE] : [])];
  }

  /** `owner` is the nearest map around the node, and `key` is where the node, or its list, stands in that. */
  walk(node: YamlNode, key: string, owner: YamlNode): void {
    for (const item of node.items()) this.walk(item, key, owner);
    const kind = node.get("kind").text;
    if (!node.isMap || kind === "CustomResourceDefinition") return;
    if (kind === "ConfigMap") return this.readFiles(node.get("data"));
    this.readContainer(node, key, owner);
    const entries = [...node.entries()].filter(([, value]) => value.text === undefined);
    entries.sort(([a], [b]) => Number(b === FIRST_KEY) - Number(a === FIRST_KEY));
    for (const [name, value] of entries)
      if (name !== "lifecycle" && !PROBES.includes(name)) this.walk(value, name, node);
  }

  private readFiles(data: YamlNode): void {
    for (const file of data.entries().values()) {
      if (file.text?.startsWith("#!")) this.shell.file(file, { shell: "foreign", noun: "script", asFile: true });
    }
  }

  private readContainer(container: YamlNode, key: string, owner: YamlNode): void {
    if (!["command", "args", "script", "lifecycle", ...PROBES].some((name) => container.entry(name))) return;
    const { shell } = this;
    const image = (container.get("image").present ?? owner.get("stepTemplate", "image")).text ?? "";
    const quoting = filledIn([...this.variables, ...kubeletVariables(container)]);
    const own = { image, quoting: filledIn(this.variables) };
    const isStep = this.isTekton && (key === "steps" || owner.get("kind").text === "StepAction");
    const use = {
      noun: isStep ? "step" : "container",
      job: /^(steps|containers|initContainers)$/.test(key) ? jobOf(owner) : undefined,
      tolerated: container.get("onError").text === "continue" && !shell.out.source.text.includes(".exitCode"),
    };
    const words = [...container.get("command").items(), ...container.get("args").items()];
    if (isStep || (this.isTekton && key === "sidecars")) {
      const unnamed = interpreterOf("sh -e", "Tekton starts a script that has no `#!` line with `set -e`");
      shell.file(container.get("script"), { ...use, ...own, shell: unnamed });
    }
    if (this.isArgo && key === "script") this.readSource(container.get("source"), words, { ...use, ...own });
    shell.command(words, { ...use, image, quoting });
    for (const name of PROBES)
      shell.command(container.get(name, "exec", "command").items(), { noun: "probe", image, quoting });
    for (const [name, hook] of container.get("lifecycle").entries()) {
      // The container is stopped whatever `preStop` returns.
      shell.command(hook.get("exec", "command").items(), { ...own, noun: "hook", tolerated: name === "preStop" });
    }
  }

  /** Argo saves the source, and adds that file's name to the command. */
  private readSource(source: YamlNode, words: YamlNode[], use: Omit<Use, "shell">): void {
    const commandLine = words.map(({ text }) => text).join(" ");
    // With `-c`, or with no command, the file is executed.
    if (/^$| -\w*c$/.test(commandLine)) return this.shell.file(source, { ...use, shell: "hidden" });
    const shell = interpreterOf(commandLine, `Argo runs this script with \`${commandLine}\``);
    this.shell.script(source, {
      ...use,
      shell: shell === "hidden" && !/\{\{|__hole/.test(commandLine) ? "foreign" : shell,
    });
  }
}

function jobOf(pod: YamlNode): string {
  return `pod ${(pod.entry("steps") ?? pod.entry("containers") ?? pod.entry(FIRST_KEY))?.key.start}`;
}

export const host = defineYamlHost({
  oftenTemplated: true,
  read(root, shell) {
    if (!root.entry("apiVersion") || !root.entry("kind")) return false;
    new ManifestReader(shell).walk(root, "", root);
    return true;
  },
});
