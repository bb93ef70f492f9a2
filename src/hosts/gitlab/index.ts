import { type Collector, defineHost, type Run } from "../collector.js";
import { EXPRESSIONS, type Templates } from "../holes.js";
import type { HostFile } from "../host.js";
import { bashIfPresent, familyOf } from "../images.js";
import type { Shell } from "../shell.js";
import { readYaml, reportYaml } from "../yaml/document.js";
import { ItemScripts } from "../yaml/item-scripts.js";
import { VisitBudget, type YamlNode } from "../yaml/node.js";
import { ScalarScripts } from "../yaml/scripts.js";
import { LocalFiles, type Place, usualPlaceOf } from "./local-files.js";
import { Pipeline } from "./pipeline.js";

const INPUTS: Templates = {
  opener: /\$\[\[/g,
  end: (text, opened) => (text.includes("]]", opened.end) ? text.indexOf("]]", opened.end) + 2 : -1),
};
const NOT_JOBS = new Set([
  "default",
  "include",
  "stages",
  "variables",
  "workflow",
  "spec",
  "image",
  "services",
  "cache",
]);
const WINDOWS_TAG = /windows|powershell|pwsh|\bwin(\b|\d)/i;

class JobReader {
  readonly steps = new ScalarScripts();

  constructor(
    private readonly pipeline: Pipeline,
    private readonly scripts: ItemScripts,
  ) {}

  read(name: string, job: YamlNode): void {
    const { pipeline, scripts } = this;
    const script = pipeline.own(job, ["script"]).node;
    if (!script && pipeline.own(job, ["trigger"]).node) return;
    const run = { ...this.runOf(job), job: name };
    const tolerated = this.mayFail(job);
    const hook = pipeline.setting(job, "hooks").node?.get("pre_get_sources_script");
    // The hook runs in the runner's helper image.
    const helper = typeof run.shell === "string" ? run.shell : { ...run.shell, ...bashIfPresent("") };
    scripts.add(pipeline.items(hook), { ...run, shell: helper, noun: "hook", tolerated });
    const steps = pipeline.own(job, ["run"]).node;
    if (steps) return this.readSteps(steps, { ...run, noun: "step", tolerated });

    const before = pipeline.setting(job, "before_script");
    const items = [...(before.hidden ? [undefined] : pipeline.items(before.node)), ...pipeline.items(script)];
    scripts.add(items, { ...run, tolerated }, script ? undefined : "more");
    const after = pipeline.items(pipeline.setting(job, "after_script").node);
    scripts.add(after, { ...run, noun: "`after_script`", tolerated: true });
  }

  /** Each step of `run` has a shell of its own, whose options GitLab does not document. */
  private readSteps(steps: YamlNode, run: Run): void {
    const options = { errexit: "unknown", pipefail: "unknown" } as const;
    const reason = "GitLab does not say which options a `run` step has";
    const shell = typeof run.shell === "string" ? run.shell : { ...run.shell, options, reason };
    for (const step of steps.items()) this.steps.use(step.get("script"), { ...run, shell });
  }

  /** A rule's `allow_failure` overrides the job's. */
  private mayFail(job: YamlNode): boolean {
    const ofJob = this.pipeline.own(job, ["allow_failure"]).node?.isTrue === true;
    const { node: rules, hidden } = this.pipeline.own(job, ["rules"]);
    if (!rules) return ofJob && !hidden;
    return this.pipeline
      .resolve(rules)
      .every(
        (rule) => rule && (rule.get("when").text === "never" || (rule.get("allow_failure").present?.isTrue ?? ofJob)),
      );
  }

  private runOf(job: YamlNode): Run {
    const named = this.pipeline.setting(job, "image").node;
    const image = named?.text ?? named?.get("name").text ?? "";
    const tags = this.pipeline.setting(job, "tags").node?.texts() ?? [];
    const windows = tags.some((tag) => WINDOWS_TAG.test(tag)) || familyOf(image) === "windows";
    // That flag makes the runner test each item's status, which errexit alone does not describe.
    const checksItems = this.pipeline.variable(job, "FF_ENABLE_BASH_EXIT_CODE_CHECK")?.text?.match(/^(true|1)$/i);
    const shell: Shell = {
      ...bashIfPresent(image),
      options: { errexit: checksItems ? "unknown" : "on", pipefail: "on" },
      reason: "GitLab's runner sets errexit and pipefail",
    };
    // A variable may pick a runner that takes no image at all.
    const maybeWindows = familyOf(image) === "unknown" || tags.some((tag) => tag.includes("$"));
    return { shell: windows ? "foreign" : shell, noun: "job", maybeWindows };
  }
}

export function readPipeline(out: Collector, file: HostFile, place: Place): boolean {
  const budget = new VisitBudget();
  const yaml = readYaml(out.source.text, budget);
  if (!reportYaml(yaml, out)) return true;
  const pipeline = new Pipeline(yaml.root, new LocalFiles(yaml.root, file, place, budget), budget);
  const reader = new JobReader(pipeline, new ItemScripts(out, yaml.scalars, INPUTS, "the runner's echo"));
  const entries = [...yaml.root.entries()].filter(([name, job]) => job.isMap && !NOT_JOBS.has(name));
  // Real jobs first: they show a shared script in its context.
  const templates = entries.filter(([name]) => name.startsWith("."));
  for (const [name, job] of [...entries.filter(([name]) => !name.startsWith(".")), ...templates])
    reader.read(name, job);
  reader.read("default", yaml.root.get("default"));
  reader.steps.addTo(out, EXPRESSIONS);
  return yaml.root.isMap;
}

export const host = defineHost((out, file) => readPipeline(out, file, usualPlaceOf(file.path)));
