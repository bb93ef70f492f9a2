import type { ShellSetup } from "../flow/setup.js";
import type { Dialect, Script, Span, TemplateHole } from "../syntax/tree.js";

export interface TextEdit extends Span {
  text: string;
}

/** A piece of shell as its interpreter receives it. */
export interface Snippet {
  /** Each hole is filled with a plain word. */
  text: string;
  holes: TemplateHole[];
  setup: ShellSetup;
  /** Equal for the snippets of a file that run one after another in one workspace: a CI job, a stage, a recipe. */
  job?: string;
  /** It is a guess, or may be meant for PowerShell or cmd. If it does not parse, it is skipped like one with holes. */
  tentative?: boolean;
  /** Where a span of `text` stands in the file. */
  toFileSpan(span: Span): Span;
  /** The same edit in the file, escaped and indented for it; undefined when it cannot be said there. */
  toFileEdit(edit: TextEdit): TextEdit | undefined;
  /** File edits that run this snippet under pipefail, for when its present shell may lack it. */
  enablePipefail?(): { description: string; edits: TextEdit[] } | undefined;
}

export interface Extraction {
  /** Those of one job stand in running order. */
  snippets: Snippet[];
  /** Shell that is left out, each with its reason as a clause: "a template hides its shape". */
  skipped: (Span & { reason: string })[];
  /** The file itself is broken at these places. */
  problems: (Span & { message: string })[];
  /** The file's own comments, without their marker, for suppressions. */
  comments: (Span & { text: string })[];
}

export interface HostFile {
  path: string;
  /** Decoded, without a byte-order mark, with its line ends as saved. */
  text: string;
  /** The dialect that the user sets for script files. */
  shell?: Dialect | undefined;
  /** Reads another file, such as an included Makefile. */
  readFile(path: string): string | undefined;
  /** The Makefiles of the project that seem to include this file, directly or not. */
  includers?(): string[];
  /** The text parsed as a plain script. */
  asScript?(): Script;
}

export interface Host {
  /** Undefined when the file turns out not to be of this kind. */
  extract(file: HostFile): Extraction | undefined;
}
