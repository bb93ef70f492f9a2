import { defineHost } from "./collector.js";
import { endOfBraces, type Templates } from "./holes.js";
import { type Shell, withHiddenOptions, withShellOpts } from "./shell.js";
import { readYaml, reportYaml } from "./yaml/document.js";
import type { YamlNode } from "./yaml/node.js";
import { ScalarScripts } from "./yaml/scripts.js";

const BASH: Shell = { dialect: "bash", options: {}, reason: "Azure Pipelines runs this step with plain `bash`" };

/** This print is no mere message: the agent takes the step's result from it. So it becomes an opaque command. */
const ENDS_THE_STEP =
  /\b(?:echo|printf) (?:-\w+ )?(["'])##vso\[task\.complete [^\]\n]{0,80}result=(?!Succeeded\b).{0,500}?(?<!\\)\1/;

interface Scope {
  system: "unix" | "windows" | "unknown";
  shellOpts?: string | undefined;
  job?: string | undefined;
}

/** `$(name)` is a macro if it names a variable, and otherwise reaches bash: `$(pwd)`. */
function macros(declared: ReadonlySet<string>): Templates {
  const names = [...declared].filter((name) => /^[a-z][a-z\d-]*$/.test(name));
  const variable = ["(?=[\\w.-]*[A-Z_.])\\w[\\w.-]*", ...names].join("|");
  return {
    opener: new RegExp(`\\$\\{\\{|\\$\\((?:${variable})\\)|${ENDS_THE_STEP.source}`, "g"),
    end: (text, opened) => (text[opened.start + 1] === "{" ? endOfBraces(text, opened.end, "'") : opened.end),
  };
}

function systemOf(node: YamlNode, inherited: Scope["system"]): Scope["system"] {
  const pool = node.get("pool").texts().join(" ");
  if (pool === "") return inherited;
  if (pool.includes("$") && !/^(ubuntu|macos|windows)-/i.test(pool)) return "unknown";
  if (/windows|\bwin|\bvs20/i.test(pool)) return /ubuntu|linux|mac/i.test(pool) ? "unknown" : "windows";
  return /ubuntu|linux|mac/i.test(pool) ? "unix" : "unknown";
}

function variablesOf(node: YamlNode): Map<string, YamlNode> {
  const variables = node.get("variables");
  if (!variables.isList) return variables.entries();
  return new Map(variables.items().map((variable) => [variable.get("name").text ?? "", variable.get("value")]));
}

/** A step's inline script. A `native` one goes to cmd on Windows. */
function scriptOf(step: YamlNode): { script: YamlNode; native: boolean } | undefined {
  const inputs = step.get("inputs");
  const inline = inputs.get("inlineScript");
  switch (step.get("task").text?.toLowerCase()) {
    case undefined:
      return step.get("bash").scalar
        ? { script: step.get("bash"), native: false }
        : { script: step.get("script"), native: true };
    case "bash@3":
      return { script: inputs.get("script"), native: false };
    case "cmdline@2":
      return { script: inputs.get("script"), native: true };
    case "azurecli@1":
      return { script: inline, native: true };
    case "azurecli@2":
    case "azurecli@3":
      return inputs.get("scriptType").text?.toLowerCase() === "bash" ? { script: inline, native: false } : undefined;
    case "awsshellscript@1":
      return { script: inline, native: false };
    default:
      return undefined;
  }
}

class PipelineReader {
  readonly scripts = new ScalarScripts();
  readonly declared = new Set<string>();
  hasSteps = false;
  private jobs = 0;

  /** `readsIssues` says that the file asks whether a step failed and went on. */
  constructor(private readonly readsIssues: boolean) {}

  /** Stages, jobs, deployment strategies and `${{ if }}` keys all nest, so this goes through everything. */
  walk(node: YamlNode, outer: Scope, inSteps = false): void {
    if (inSteps) this.readStep(node, outer);
    const variables = variablesOf(node);
    for (const name of variables.keys()) this.declared.add(name);
    const shellOpts = variables.get("SHELLOPTS")?.text ?? outer.shellOpts;
    const job = node.isList && inSteps ? (outer.job ?? `job ${++this.jobs}`) : outer.job;
    const scope = { system: systemOf(node, outer.system), shellOpts, job };
    for (const item of node.items()) this.walk(item, scope, inSteps);
    for (const [key, value] of node.entries()) {
      if (value.text === undefined) this.walk(value, scope, /steps$/i.test(key) || (inSteps && key.startsWith("${{")));
    }
  }

  private readStep(step: YamlNode, scope: Scope): void {
    const found = scriptOf(step);
    if (!found?.script.scalar) return;
    this.hasSteps = true;
    const system = found.native ? scope.system : "unix";
    const shell = withShellOpts(BASH, step.get("env", "SHELLOPTS").text ?? scope.shellOpts);
    // With `failOnStderr` a failure is noticed without its status.
    const watched = [step, step.get("inputs")].some(
      (node) => node.get("failOnStderr").mayBeTrue || node.get("failOnStandardError").mayBeTrue,
    );
    this.scripts.use(found.script, {
      shell: system === "windows" ? "foreign" : watched ? withHiddenOptions(shell) : shell,
      noun: "step",
      job: scope.job,
      tolerated: step.get("continueOnError").isTrue && !this.readsIssues,
      maybeWindows: system === "unknown",
      readOnly: system === "unknown",
    });
  }
}

export const host = defineHost((out, file) => {
  const yaml = readYaml(out.source.text);
  if (yaml.problem && !/azure-?pipelines/i.test(file.path)) return false;
  if (!reportYaml(yaml, out)) return true;
  const reader = new PipelineReader(/(?<!result=)SucceededWithIssues/.test(out.source.text));
  // A pipeline that names no pool gets Ubuntu; a template gets its caller's.
  const isPipeline = ["trigger", "pr", "schedules"].some((key) => yaml.root.get(key).present);
  reader.walk(yaml.root, { system: isPipeline && !yaml.root.get("extends").present ? "unix" : "unknown" });
  reader.scripts.addTo(out, macros(reader.declared));
  return reader.hasSteps;
});
