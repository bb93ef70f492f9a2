import { defineHost } from "./collector.js";
import type { Templates } from "./holes.js";
import { bashIfPresent } from "./images.js";
import type { MappedText } from "./mapped-text.js";
import { decodeSpan } from "./quoted-text.js";
import { type Interpreter, interpreterOf } from "./shell.js";
import { readYaml, reportYaml } from "./yaml/document.js";
import type { YamlNode } from "./yaml/node.js";
import { ScalarScripts } from "./yaml/scripts.js";

const PARAMETERS: Templates = {
  opener: /<<[#^/]? *(?:(?:parameters|pipeline|matrix)\.[\w.-]+|include\([^()\n]*\)) *>>/g,
  // `<<# x >>` opens a section that may or may not be there.
  end: (text, opened) => ("#^/".includes(text[opened.start + 2]!) ? -1 : opened.end),
};

function withoutTagEscapes(source: MappedText): MappedText {
  const builder = decodeSpan(source, { start: 0, end: source.text.length }, /\\<</g, () => "<<");
  return builder.build({ escape: (text) => (/<<(?![^<>]*>>)/.test(text) ? undefined : text) });
}

function customShell(commandLine: string): Interpreter {
  if (commandLine.includes("<<")) return "hidden";
  return interpreterOf(commandLine, `CircleCI runs this step with \`${commandLine}\``);
}

function defaultShell(image: string | undefined): Interpreter {
  return {
    ...(image === undefined || /^(cimg|circleci)\//.test(image) ? { dialect: "bash" } : bashIfPresent(image)),
    options: { errexit: "on", pipefail: "on" },
    reason: "CircleCI runs this step with `-eo pipefail`",
  };
}

/** Reads a config, or an orb written inside one. */
class ConfigReader {
  /** For each command, the shells that it has been read under. */
  private readonly called = new Map<YamlNode, Set<string>>();
  /** The job, or the command that no job calls, whose steps are being read. */
  private job = "";

  constructor(
    private readonly config: YamlNode,
    private readonly scripts: ScalarScripts,
    private readonly prefix = "",
  ) {}

  read(): void {
    for (const [name, job] of this.config.get("jobs").entries()) {
      this.job = this.prefix + name;
      this.readSteps(job.get("steps"), this.shellOf(job));
    }
    for (const workflow of this.config.get("workflows").entries().values()) {
      for (const use of workflow.get("jobs").items()) {
        for (const [name, settings] of use.entries()) {
          const shell = this.shellOf(this.config.get("jobs", name));
          for (const key of ["pre-steps", "post-steps"]) {
            this.job = `${this.prefix}${name} ${key}`;
            this.readSteps(settings.get(key), shell);
          }
        }
      }
    }
    for (const [name, command] of this.config.get("commands").entries()) {
      this.job = `${this.prefix}command ${name}`;
      if (!this.called.has(command)) this.call(command, defaultShell(""));
    }
    for (const [name, orb] of this.config.get("orbs").entries()) new ConfigReader(orb, this.scripts, `${name}/`).read();
  }

  private shellOf(job: YamlNode): Interpreter {
    const use = job.get("executor");
    const name = use.text ?? use.get("name").text ?? "";
    const executor = this.config.get("executors", name);
    const setting = (key: string): YamlNode => job.get(key).present ?? executor.get(key);
    const commandLine = setting("shell").text ?? use.get("shell").text ?? setting("machine").get("shell").text;
    if (commandLine !== undefined) return customShell(commandLine);
    const machine = [name, ...setting("machine").texts(), ...setting("resource_class").texts()];
    if (machine.some((word) => /windows|^win\b/i.test(word))) return "foreign";
    if (name.includes("<<")) return "hidden";
    const image = setting("docker").items()[0]?.get("image").text;
    return defaultShell(image ?? ((setting("machine").present ?? setting("macos").present) ? undefined : ""));
  }

  private readSteps(steps: YamlNode, shell: Interpreter): void {
    for (const step of steps.items()) {
      if (step.text !== undefined) this.call(this.config.get("commands", step.text), shell);
      for (const [name, settings] of step.entries()) {
        if (name === "run" || name === "deploy") this.readRun(settings, shell);
        else this.call(this.config.get("commands", name), shell);
        this.readSteps(settings.get("steps"), shell);
      }
    }
  }

  private readRun(run: YamlNode, inherited: Interpreter): void {
    const commandLine = run.get("shell").text;
    this.scripts.use(run.isMap ? run.get("command") : run, {
      shell: commandLine === undefined ? inherited : customShell(commandLine),
      noun: "step",
      job: this.job,
      prepare: withoutTagEscapes,
      tolerated: run.get("background").isTrue,
    });
  }

  private call(command: YamlNode, shell: Interpreter): void {
    const shells = this.called.get(command) ?? new Set();
    const key = JSON.stringify(shell);
    if (!command.isMap || shells.has(key)) return;
    this.called.set(command, shells.add(key));
    this.readSteps(command.get("steps"), shell);
  }
}

export const host = defineHost((out) => {
  const yaml = readYaml(out.source.text);
  if (!reportYaml(yaml, out)) return true;
  const scripts = new ScalarScripts();
  new ConfigReader(yaml.root, scripts).read();
  scripts.addTo(out, PARAMETERS);
  return yaml.root.isMap;
});
