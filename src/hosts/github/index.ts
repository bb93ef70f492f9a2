import { defineHost, type HostRepair } from "../collector.js";
import { EXPRESSIONS } from "../holes.js";
import { asSystemShell } from "../images.js";
import { either, type Interpreter, interpreterOf, withHiddenOptions, withShellOpts } from "../shell.js";
import { readYaml, reportYaml } from "../yaml/document.js";
import type { YamlNode } from "../yaml/node.js";
import { addEntry, ScalarScripts } from "../yaml/scripts.js";
import { Runners, type System, valuesOf } from "./runners.js";

const NAMED_SHELLS = new Map([
  ["bash", "bash -eo pipefail"],
  ["sh", "sh -e"],
]);
const LOGIN_FLAG = / (--login|-[a-z]*l[a-z]*) /;
// `toJSON(steps)` and `steps.*.outcome` read them all.
const READS_OUTCOME = /\bsteps(?:(?:\.|\[')([\w*-]+)(?:'\])?(?:\.outcome\b|\['outcome'\]|\s*\))|\s*\))/g;

function useBash(text: string, step: YamlNode): HostRepair | undefined {
  const shell = step.get("shell").scalar;
  const run = step.entry("run")?.key;
  if (!run || (shell && shell.value !== "sh")) return undefined;
  const edit = shell ? { start: shell.start, end: shell.end, text: "bash" } : addEntry(text, run, "shell: bash");
  return { description: "Run this step with `shell: bash`, which turns on pipefail", edits: [edit] };
}

function stepsOf(list: YamlNode): YamlNode[] {
  return list.items().flatMap((step) => (step.entry("parallel") ? stepsOf(step.get("parallel")) : [step]));
}

class WorkflowReader {
  readonly scripts = new ScalarScripts();
  /** The ids of the steps whose outcome an expression reads; `*` is all. */
  private readonly watched: Set<string>;

  constructor(
    private readonly workflow: YamlNode,
    private readonly text: string,
    private readonly service: "GitHub" | "Forgejo" | "Gitea",
  ) {
    this.watched = new Set(Array.from(text.matchAll(READS_OUTCOME), ([, id = "*"]) => id));
  }

  readJob(name: string, job: YamlNode): void {
    const { workflow } = this;
    const runners = new Runners(job);
    let exported = false;
    for (const step of stepsOf(job.get("steps"))) {
      const script = step.get("run");
      if (script.text === undefined) continue;
      const system = runners.systemFor(step.get("if").text);
      const scopes = [step, job, job.get("container"), workflow];
      const shellOpts = scopes.map((scope) => scope.get("env", "SHELLOPTS").text).find(Boolean);
      const shell = withShellOpts(this.interpreterFor(step, job, runners, system), shellOpts);
      const named = [step, job.get("defaults", "run"), workflow.get("defaults", "run")].some(
        (s) => s.get("shell").text,
      );
      this.scripts.use(script, {
        shell: exported && typeof shell !== "string" ? withHiddenOptions(shell) : shell,
        noun: "step",
        job: name,
        tolerated: step.get("continue-on-error").isTrue && !this.isWatched(step.get("id").text),
        maybeWindows: !named && system !== "unix",
        readOnly: !named && system === "either",
        enablePipefail: () => useBash(this.text, step),
        hostAddsPipefail: !named && system === "unix" && runners.image === undefined,
      });
      exported ||= script.text.includes("SHELLOPTS=") && script.text.includes("GITHUB_ENV");
    }
  }

  private isWatched(id: string | undefined): boolean {
    return id !== undefined && (this.watched.has(id) || this.watched.has("*"));
  }

  private interpreterFor(step: YamlNode, job: YamlNode, runners: Runners, system: System): Interpreter {
    const named = (name: string): Interpreter => {
      const commandLine = NAMED_SHELLS.get(name) ?? name;
      if (commandLine.includes("${{")) return "hidden";
      const shell = interpreterOf(commandLine, `${this.service} runs this step with \`${commandLine}\``);
      if (typeof shell === "string") return shell;
      // That action writes `set -eo pipefail` into the profile, which a login shell reads.
      const readsCondaProfile = LOGIN_FLAG.test(commandLine) && this.text.includes("/setup-miniconda@");
      return asSystemShell(readsCondaProfile ? withHiddenOptions(shell) : shell, runners.family);
    };
    const own = step.get("shell").text ?? job.get("defaults", "run", "shell").text;
    if (own !== undefined) return valuesOf(own, job).map(named).reduce(either);

    const isGitHub = this.service === "GitHub";
    const inContainer = runners.image !== undefined;
    const onUnix = isGitHub ? [inContainer ? "sh" : "bash -e"] : inContainer ? ["sh", "bash"] : ["bash"];
    const unset = system === "windows" ? "foreign" : onUnix.map(named).reduce(either);
    const inherited = this.workflow.get("defaults", "run", "shell").text;
    if (inherited === undefined) return unset;
    // Sources differ on whether the workflow's shell survives a job's own `defaults.run`.
    return isGitHub && job.get("defaults", "run").present ? either(named(inherited), unset) : named(inherited);
  }
}

export const host = defineHost((out, file) => {
  const { text } = out.source;
  const yaml = readYaml(text);
  if (!reportYaml(yaml, out)) return true;
  const { root } = yaml;
  const jobs = root.get("jobs").entries();
  if (root.get("runs", "using").text === "composite") jobs.set("runs", root.get("runs"));
  const folder = /\.(forgejo|gitea)[\\/]workflows[\\/][^\\/]+$/.exec(file.path)?.[1];
  const reader = new WorkflowReader(root, text, folder ? (folder === "gitea" ? "Gitea" : "Forgejo") : "GitHub");
  for (const [name, job] of jobs) reader.readJob(name, job);
  reader.scripts.addTo(out, EXPRESSIONS);
  return jobs.size > 0;
});
