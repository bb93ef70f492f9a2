import { defineHost, type HostRepair, type Run } from "./collector.js";
import { endOfBraces, type Templates } from "./holes.js";
import { asSystemShell, familyOf } from "./images.js";
import { either, type Interpreter, interpreterOf, withHiddenOptions, withShellOpts } from "./shell.js";
import { readYaml, reportYaml } from "./yaml/document.js";
import type { YamlNode } from "./yaml/node.js";
import { addEntry, ScalarScripts } from "./yaml/scripts.js";

const EXPRESSIONS: Templates = { opener: /\$\{\{/g, end: (text, opened) => endOfBraces(text, opened.end, "'") };
const NAMED_SHELLS = new Map([
  ["bash", "bash -eo pipefail"],
  ["sh", "sh -e"],
]);
const MAX_MATRIX = 256;
const WINDOWS = /windows|\bwin(\b|\d)/i;
const UNIX = /ubuntu|linux|macos|darwin|debian/i;

/** `either` is a matrix with both; `unknown` is a runner whose labels do not say. */
type System = "unix" | "windows" | "either" | "unknown";

/** The texts that a setting may become, with each `${{ matrix.x }}` looked up in the job. */
function valuesOf(setting: string, job: YamlNode): string[] {
  const matrix = job.get("strategy", "matrix");
  let texts = [setting];
  for (const [written, name] of setting.matchAll(/\$\{\{\s*matrix\.([\w.-]+)\s*\}\}/g)) {
    const [axis = "", ...keys] = name!.split(".");
    const included = matrix.get("include").items();
    const nodes = [...matrix.get(axis).items(), ...included.map((row) => row.get(axis))];
    const values = new Set(nodes.map((node) => node.get(...keys).texts()).flatMap((words) => words.join(" ") || []));
    if (values.size === 0 || texts.length * values.size > MAX_MATRIX) continue;
    texts = texts.flatMap((text) => [...values].map((value) => text.replace(written, () => value)));
  }
  return texts;
}

function systemOf(job: YamlNode): System {
  if (job.get("container").present) return "unix";
  const runners = valuesOf(job.get("runs-on").texts().join(" "), job);
  const windows = runners.some((runner) => WINDOWS.test(runner));
  if (windows) return runners.every((runner) => WINDOWS.test(runner) && !UNIX.test(runner)) ? "windows" : "either";
  return runners.every((runner) => UNIX.test(runner)) ? "unix" : "unknown";
}

/** A step's `if` often picks one side of a mixed matrix. */
function narrowed(system: System, condition = ""): System {
  if (system === "unix" || system === "windows" || condition.includes("||")) return system;
  for (const clause of condition.split("&&")) {
    const negated = clause.includes("!") || /==\s*false/.test(clause);
    if (WINDOWS.test(clause)) return negated ? "unix" : "windows";
    if (UNIX.test(clause) && !negated) return "unix";
  }
  return system;
}

function namedShell(name: string): Interpreter {
  const commandLine = NAMED_SHELLS.get(name) ?? name;
  if (commandLine.includes("${{")) return "hidden";
  return interpreterOf(commandLine, `GitHub runs this step with \`${commandLine}\``);
}

function interpreterFor(step: YamlNode, job: YamlNode, workflow: YamlNode, system: System): Interpreter {
  const inherited = workflow.get("defaults", "run", "shell").text;
  const name = step.get("shell").text ?? job.get("defaults", "run", "shell").text;
  const container = job.get("container");
  const image = container.text ?? container.get("image").text;
  const onImage = (shell: Interpreter): Interpreter =>
    typeof shell === "string" ? shell : asSystemShell(shell, familyOf(image ?? ""));
  if (name !== undefined) return valuesOf(name, job).map(namedShell).map(onImage).reduce(either);

  const unset = system === "windows" ? "foreign" : onImage(namedShell(image === undefined ? "bash -e" : "sh"));
  if (inherited === undefined) return unset;
  // Sources differ on whether the workflow's shell survives a job's own `defaults.run`.
  return job.get("defaults", "run").present ? either(namedShell(inherited), unset) : onImage(namedShell(inherited));
}

function useBash(text: string, step: YamlNode): HostRepair | undefined {
  const shell = step.get("shell").scalar;
  const run = step.entry("run")?.key;
  if (!run || (shell && shell.value !== "sh")) return undefined;
  const edit = shell ? { start: shell.start, end: shell.end, text: "bash" } : addEntry(text, run, "shell: bash");
  return { description: "Run this step with `shell: bash`, which turns on pipefail", edits: [edit] };
}

function readJob(name: string, job: YamlNode, workflow: YamlNode, text: string, scripts: ScalarScripts): void {
  const jobSystem = systemOf(job);
  let exported = false;
  for (const step of job.get("steps").items()) {
    const script = step.get("run");
    if (script.text === undefined) continue;
    const system = narrowed(jobSystem, step.get("if").text);
    const scopes = [step, job, job.get("container"), workflow];
    const shellOpts = scopes.map((scope) => scope.get("env", "SHELLOPTS").text).find(Boolean);
    const shell = withShellOpts(interpreterFor(step, job, workflow, system), shellOpts);
    const named = [step, job.get("defaults", "run"), workflow.get("defaults", "run")].some((s) => s.get("shell").text);
    const run: Run = {
      shell: exported && typeof shell !== "string" ? withHiddenOptions(shell) : shell,
      noun: "step",
      job: name,
      tolerated: step.get("continue-on-error").mayBeTrue,
      maybeWindows: !named && system !== "unix",
      readOnly: !named && system === "either",
      enablePipefail: () => useBash(text, step),
    };
    scripts.use(script, run);
    exported ||= script.text.includes("SHELLOPTS=") && script.text.includes("GITHUB_ENV");
  }
}

export const host = defineHost((out) => {
  const { text } = out.source;
  const yaml = readYaml(text);
  if (!reportYaml(yaml, out)) return true;
  const { root } = yaml;
  const jobs = root.get("jobs").entries();
  if (root.get("runs", "using").text === "composite") jobs.set("runs", root.get("runs"));
  const scripts = new ScalarScripts();
  for (const [name, job] of jobs) readJob(name, job, root, text, scripts);
  scripts.addTo(out, EXPRESSIONS);
  return jobs.size > 0;
});
