import type { Span } from "../../syntax/tree.js";
import { type Collector, defineHost, type Run } from "../collector.js";
import type { Host, HostFile } from "../host.js";
import { asSystemShell, familyOf } from "../images.js";
import type { MappedText } from "../mapped-text.js";
import type { Interpreter } from "../shell.js";
import type { Quoting } from "../strings/quoting.js";
import { StringReader } from "../strings/reader.js";
import { addScript, shebangShell, shellOfArguments } from "../strings/scripts.js";
import { BRACES, GO } from "../templates/languages.js";
import { render } from "../templates/render.js";
import type { TagSyntax } from "../templates/tags.js";
import { readYaml, reportYaml, type YamlFile } from "./document.js";
import type { ScalarSource, YamlNode } from "./node.js";
import { scalarText } from "./scalar.js";
import { ScalarScripts } from "./scripts.js";

export interface Use extends Run {
  /** What the host replaces in the text before the shell gets it. */
  quoting?: Quoting;
  /** The template language of the text, if it has conditionals. */
  tags?: TagSyntax;
  /** The image that it runs in, which tells what `sh` is. */
  image?: string | undefined;
}

/** What a host's declaration does with the values that hold shell. */
export class YamlShell {
  private readonly scripts = new ScalarScripts<Use>();

  constructor(
    readonly out: Collector,
    readonly yaml: YamlFile,
    readonly strings: StringReader,
    /** The file is one rendering of a template with conditionals. */
    private readonly partial: boolean,
  ) {}

  /** A value that is a script. */
  script(node: YamlNode, use: Use): void {
    this.scripts.use(node, { ...use, shell: inImage(use.shell, use.image) });
  }

  /** A value that is saved and executed as a file. `use.shell` runs one without a `#!` line. */
  file(node: YamlNode, use: Use): void {
    this.script(node, { ...use, shell: shebangShell({ text: node.text?.trimStart() ?? "" }) ?? use.shell });
  }

  /** A program with its arguments, which counts if it is a shell with `-c`. */
  command(words: YamlNode[], use: Omit<Use, "shell">): void {
    const found = shellIn(
      words.map(({ text }) => text ?? ""),
      use.image,
    );
    if (found) this.scripts.use(words[found.script]!, { ...use, shell: found.shell });
  }

  textOf(scalar: ScalarSource): MappedText {
    const text = scalarText(this.out.source, scalar);
    return text.text.includes("#__hole") ? this.strings.decode(text, WHOLE_LINES) : text;
  }

  add(text: MappedText, { quoting, tags, ...run }: Use): void {
    const decoded = quoting ? this.strings.decode(text, quoting) : text;
    const rendered = tags && render(decoded, tags, this.strings);
    const partial = this.partial || run.partial === true || rendered?.hasLogic;
    for (const script of rendered?.renderings ?? [decoded])
      addScript(this.out, this.strings, script, { ...run, partial });
    for (const place of rendered?.unread ?? []) this.out.over(decoded).skip(place, place.reason);
  }

  finish(): void {
    for (const [scalar, use] of this.scripts) {
      this.add(this.textOf(scalar), { ...use, multiline: scalar.style === "BLOCK_LITERAL" });
    }
  }
}

export function inImage(shell: Interpreter, image: string | undefined): Interpreter {
  return typeof shell === "string" || image === undefined ? shell : asSystemShell(shell, familyOf(image));
}

/** The shell that a container's command starts with `-c`, and the index of its script. */
export function shellIn(words: string[], image: string | undefined): ReturnType<typeof shellOfArguments> {
  const found = shellOfArguments(words);
  // Behind `nsenter`, `chroot` or `kubectl exec`, the shell is not the image's.
  const isOwn = /^(\S*\/)?\w*sh$/.test(words[0] ?? "");
  return found && { ...found, shell: inImage(found.shell, isOwn ? (image ?? "") : "") };
}

/**
 * A tag that gives whole lines becomes a comment at their indentation: YAML drops it among keys, and keeps it in a
 * script, where it loses its `#` again.
 */
function asWholeLines(text: string, word: string, { start, end }: Span): string {
  const indent = /\bn?indent +(\d{1,3})\b/.exec(text.slice(start, end))?.[1];
  const opensLine = /(^|\n)[ \t]*$/.test(text.slice(Math.max(0, start - 200), start));
  const endsLine = /^[ \t]*(\{\{-? *end *-?\}\}[ \t]*)*(\n|$)/.test(text.slice(end, end + 200));
  if (indent !== undefined && endsLine) return `\n${" ".repeat(Number(indent))}#${word}`;
  return opensLine && endsLine ? `#${word}` : word;
}

const WHOLE_LINES: Quoting = { special: /#(?=__hole\d+__$)/gm, read: () => "", escape: (text) => text };
const TEMPLATED = /^[ \t]*(\{\{|\{%)|[:-] +\{\{/m;

export interface YamlHost {
  /** The names that say that a file is of this kind, so that broken YAML in it is an error. */
  surely?: RegExp;
  /** Files of this kind are often Helm or Jinja templates. */
  oftenTemplated?: boolean;
  /** Hands over the shell of one document. False when the document is not of this kind. */
  read(root: YamlNode, shell: YamlShell, file: HostFile): boolean;
}

export function defineYamlHost(host: YamlHost): Host {
  return defineHost((out, file) => {
    const { text } = out.source;
    const strings = new StringReader();
    const isTemplate = host.oftenTemplated === true && TEMPLATED.test(text) && !isPlainYaml(text);
    const syntax = text.includes("{%") ? BRACES : GO;
    const rendered = isTemplate
      ? render(out.source, syntax, strings, (word, tag) => asWholeLines(text, word, tag))
      : undefined;
    let isTaken = false;
    for (const source of rendered?.renderings ?? [out.source]) {
      const inner = out.over(source);
      const yaml = readYaml(source.text);
      if (yaml.problem && (isTemplate || !host.surely?.test(file.path.replaceAll("\\", "/")))) {
        if (isTemplate) inner.skip(yaml.problem, "its YAML does not parse until its templates are filled in");
        isTaken ||= isTemplate;
        continue;
      }
      if (!reportYaml(yaml, inner)) return true;
      const shell = new YamlShell(inner, yaml, strings, rendered?.hasLogic ?? false);
      for (const root of yaml.roots) isTaken = host.read(root, shell, file) || isTaken;
      shell.finish();
    }
    if (rendered) out.dropRepeats();
    return isTaken;
  });
}

/** Whether all that looks like a tag stands inside values, as Argo's own tags and `--format` strings do. */
function isPlainYaml(text: string): boolean {
  const { problem, scalars } = readYaml(text);
  const between = scalars.map(({ start }, at) => text.slice(scalars[at - 1]?.end ?? 0, start)).join(" ");
  return !problem && !/\{[{%]/.test(between.replace(/#.*/g, "")) && !/\.Values\b|^[ \t]*\{%/m.test(text);
}
