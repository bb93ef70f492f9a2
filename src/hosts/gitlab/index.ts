import { type Collector, defineHost, type Run } from "../collector.js";
import { Fillers, fillTemplates, type HoleMeaning, type ShellText, type Templates } from "../holes.js";
import { bashIfPresent, familyOf } from "../images.js";
import { joinLines } from "../joined-text.js";
import { MappedTextBuilder } from "../mapped-text.js";
import type { Shell } from "../shell.js";
import { readYaml, reportYaml } from "../yaml/document.js";
import { type ScalarSource, VisitBudget, type YamlNode } from "../yaml/node.js";
import { scalarText } from "../yaml/scalar.js";
import { type Item, Pipeline } from "./pipeline.js";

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
const RUNNERS_ECHO: HoleMeaning = { display: "the runner's echo", role: "message" };
const ELSEWHERE: HoleMeaning = { display: "a script defined elsewhere", role: "opaque" };
const READS_STATUS = /\$\{?\?|PIPESTATUS/;
const CHANGES_OPTIONS = /\bset +\+/;

class JobReader {
  /** The file's scalars that no snippet holds yet. */
  private readonly unread: Set<ScalarSource>;

  constructor(
    private readonly pipeline: Pipeline,
    scalars: ScalarSource[],
    private readonly out: Collector,
  ) {
    this.unread = new Set(scalars);
  }

  read(name: string, job: YamlNode): void {
    const { pipeline } = this;
    const before = pipeline.setting(job, "before_script");
    const script = pipeline.own(job, ["script"]).node;
    if (!script && pipeline.own(job, ["trigger"]).node) return;
    const run = { ...this.runOf(job), job: name };
    const items = [...(before.hidden ? [undefined] : pipeline.items(before.node)), ...pipeline.items(script)];
    this.add(items, { ...run, tolerated: pipeline.own(job, ["allow_failure"]).node?.mayBeTrue }, !script);
    const after = pipeline.items(pipeline.setting(job, "after_script").node);
    this.add(after, { ...run, noun: "`after_script`", tolerated: true }, false);
  }

  private runOf(job: YamlNode): Run {
    const named = this.pipeline.setting(job, "image").node;
    const image = named?.text ?? named?.get("name").text;
    const tags = this.pipeline.setting(job, "tags").node?.texts().join(" ") ?? "";
    const windows = /windows|powershell|pwsh|\bwin(\b|\d)/i.test(tags) || familyOf(image ?? "") === "windows";
    // That flag makes the runner test each item's status, which errexit alone does not describe.
    const checksItems = this.pipeline.variable(job, "FF_ENABLE_BASH_EXIT_CODE_CHECK")?.text?.match(/^(true|1)$/i);
    const shell: Shell = {
      ...bashIfPresent(image ?? ""),
      options: { errexit: checksItems ? "unknown" : "on", pipefail: "on" },
      reason: "GitLab's runner sets errexit and pipefail",
    };
    return { shell: windows ? "foreign" : shell, noun: "job", maybeWindows: familyOf(image ?? "") === "unknown" };
  }

  /** Items that an earlier job has shown, or that another file holds, become one opaque command. */
  private add(items: Item[], run: Run, continues: boolean): void {
    const anchor = items.find((item) => item && this.unread.has(item));
    if (!anchor || run.shell === "foreign") return;
    const fillers = new Fillers();
    const inserted = (meaning: HoleMeaning, at: number): ShellText => {
      const word = fillers.wordFor(meaning.display);
      const mapped = new MappedTextBuilder(this.out.source).replace(at, at, word).build({ escape: () => undefined });
      return { mapped, holes: [{ start: 0, end: word.length, ...meaning }] };
    };
    const elsewhere = inserted(ELSEWHERE, anchor.start);
    const parts: ShellText[] = [];
    let hidesOptions = false;
    let multiline = true;
    for (const item of items) {
      if (!item || !this.unread.delete(item)) {
        hidesOptions ||= !item || CHANGES_OPTIONS.test(item.value);
        if (parts.at(-1) !== elsewhere) parts.push(elsewhere);
        continue;
      }
      const part = fillTemplates(scalarText(this.out.source, item), INPUTS, fillers);
      if (parts.length > 0 && READS_STATUS.test(item.value)) parts.push(inserted(RUNNERS_ECHO, item.start));
      parts.push(part);
      multiline &&= item.style === "BLOCK_LITERAL";
    }
    if (continues) parts.push(elsewhere);
    const options = { errexit: "unknown", pipefail: "unknown" } as const;
    const shell = hidesOptions && typeof run.shell !== "string" ? { ...run.shell, options } : run.shell;
    this.out.add(joinLines(parts), { ...run, shell, multiline });
  }
}

export const host = defineHost((out, file) => {
  const budget = new VisitBudget();
  const yaml = readYaml(out.source.text, budget);
  if (!reportYaml(yaml, out)) return true;
  const reader = new JobReader(new Pipeline(yaml.root, file, budget), yaml.scalars, out);
  const entries = [...yaml.root.entries()].filter(([name, job]) => job.isMap && !NOT_JOBS.has(name));
  // Real jobs first: they show a shared script in its context.
  const templates = entries.filter(([name]) => name.startsWith("."));
  for (const [name, job] of [...entries.filter(([name]) => !name.startsWith(".")), ...templates])
    reader.read(name, job);
  reader.read("default", yaml.root.get("default"));
  return yaml.root.isMap;
});
