import { type ParseError, parseTree } from "jsonc-parser";
import type { Span } from "../../syntax/tree.js";
import { type Collector, defineHost, type HostRepair, type Run } from "../collector.js";
import { fillTemplates, JINJA, type ShellText } from "../holes.js";
import { joinLines } from "../joined-text.js";
import { type MappedText, MappedTextBuilder } from "../mapped-text.js";
import { jsonString } from "../quoted-text.js";
import { fedScripts } from "./fed-scripts.js";
import { type HereDocument, type Instruction, readInstructions } from "./instructions.js";
import { Stages } from "./stages.js";
import { seemsForWindows } from "./windows.js";

const KEYWORDS = new Set(
  "ADD ARG CMD COPY ENTRYPOINT ENV EXPOSE FROM HEALTHCHECK LABEL MAINTAINER RUN SHELL STOPSIGNAL USER VOLUME WORKDIR".split(
    " ",
  ),
);
const TEMPLATE = /^[ \t]*(\{[{%#]|<%|#include\b)|^FROM .*(\{\{|<%|%%)/m;
const TEMPLATE_NAME = /\.(j2|jinja2?|te?mpl(ate)?|tpl|in|erb|m4)$/i;

/** The strings of an exec-form array; undefined for anything else. */
function execForm(source: MappedText): MappedText[] | undefined {
  if (!/^\[\s*"/.test(source.text)) return undefined;
  const errors: ParseError[] = [];
  const items = parseTree(source.text, errors, { disallowComments: true })?.children ?? [];
  if (errors.length > 0 || items.some(({ type }) => type !== "string")) return undefined;
  return items.map(({ offset, length }) => jsonString(source, { start: offset, end: offset + length }));
}

/** `flags` are those of the `SHELL` in force, which the new one keeps. */
function addShellLine({ start }: Instruction, flags: string[]): HostRepair | undefined {
  if (!flags[0]?.startsWith("-")) return undefined;
  const words = ["/bin/bash", "-o", "pipefail", ...flags].map((word) => JSON.stringify(word));
  const edit = { start, end: start, text: `SHELL [${words.join(", ")}]\n` };
  return { description: "Add a `SHELL` line that runs bash with pipefail", edits: [edit] };
}

class DockerfileReader {
  private readonly stages: Stages;

  constructor(
    private readonly out: Collector,
    private readonly isTemplate: boolean,
    private readonly forWindows: boolean,
  ) {
    this.stages = new Stages(forWindows);
  }

  read(instruction: Instruction): void {
    const { keyword } = instruction;
    if (keyword === "RUN") this.readRun(instruction);
    if (keyword === "SHELL") {
      this.stages.current.shell = execForm(instruction.arguments)?.map(({ text }) => text) ?? [];
      if (this.stages.current.shell.length === 0) this.problem(instruction, "`SHELL` needs a JSON array of strings.");
    }
    // A `# syntax=` line may name a front end with instructions of its own.
    if (!KEYWORDS.has(keyword) && !/^#\s*syntax\s*=\s*(?!\s|(docker\.io\/)?docker\/)/i.test(this.out.source.text)) {
      this.problem(instruction, "This is not a Dockerfile instruction. Does the line above lack its continuation?");
    }
    this.stages.follow(keyword, instruction.arguments.text);
  }

  private problem(span: Span, message: string): void {
    if (!this.isTemplate && this.out.extraction.problems.length === 0) this.out.problem(span, message);
  }

  private readRun(instruction: Instruction): void {
    const { arguments: line, hereDocuments } = instruction;
    const words = execForm(line);
    if (words) {
      const flag = words.findIndex(({ text }) => /^-[a-zA-Z]*c[a-zA-Z]*$/.test(text));
      const script = words[flag + 1];
      const shell = this.stages.interpreter(words.slice(0, flag + 1).map(({ text }) => text));
      if (flag > 0 && script && shell !== "hidden") this.add(this.join([script]), { shell });
      return;
    }
    const flags = this.stages.current.shell?.slice(1) ?? ["-c"];
    const run = { shell: this.stages.interpreter(), enablePipefail: () => addShellLine(instruction, flags) };
    const [first] = hereDocuments;
    if (!first) return this.add(this.join([line]), run);

    const command = (line.text.slice(0, first.opener.start) + line.text.slice(first.opener.end)).trim();
    if (command === "") {
      const body = this.linesText(first.body, first);
      const shebang = /^#!(.*)/.exec(body.text)?.[1]?.trim();
      const own = shebang === undefined ? run : { shell: this.stages.interpreter([shebang]) };
      return this.add(this.join([body]), { ...own, multiline: true });
    }
    const whole = this.join([
      line,
      ...hereDocuments.map((each) => this.linesText([...each.body, each.delimiter], each)),
    ]);
    this.add(whole, run);
    for (const { commandLine, script, tolerated } of whole.shapeIsHidden ? [] : fedScripts(whole)) {
      this.add(script, { shell: this.stages.interpreter([commandLine]), tolerated, multiline: true });
    }
  }

  private linesText(lines: Span[], { stripsTabs }: HereDocument): MappedText {
    const { source } = this.out;
    const tabsOf = ({ start, end }: Span): string => (stripsTabs ? /^\t*/.exec(source.text.slice(start, end))![0] : "");
    const builder = new MappedTextBuilder(source);
    lines.forEach((line, index) => {
      const start = line.start + tabsOf(line).length;
      if (index > 0) builder.replace(line.start - 1, start, "\n");
      builder.copy(start, line.end);
    });
    return builder.build({ escape: (text) => text.replaceAll("\n", `\n${lines[0] ? tabsOf(lines[0]) : ""}`) });
  }

  private join(texts: MappedText[]): ShellText {
    return joinLines(texts.map((mapped) => (this.isTemplate ? fillTemplates(mapped, JINJA) : { mapped, holes: [] })));
  }

  private add(script: ShellText, run: Omit<Run, "noun">): void {
    const { shell, hiddenBase, namedForWindows } = this.stages.current;
    const maybeWindows =
      this.isTemplate || (!shell && (hiddenBase === true || namedForWindows === true || this.forWindows));
    this.out.add(script, { ...run, noun: "`RUN`", job: `stage ${this.stages.count}`, maybeWindows });
  }
}

export const host = defineHost((out, file) => {
  const isTemplate = TEMPLATE_NAME.test(file.path) || TEMPLATE.test(out.source.text);
  const instructions = readInstructions(out);
  const [first] = instructions;
  const isPython = first?.keyword === "FROM" && / import /.test(first.arguments.text);
  if (isPython || (!isTemplate && !KEYWORDS.has(first?.keyword ?? ""))) return false;
  const reader = new DockerfileReader(out, isTemplate, seemsForWindows(file.path, out.source.text, instructions));
  for (const instruction of instructions) reader.read(instruction);
  return true;
});
