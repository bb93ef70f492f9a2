import type { Span } from "../../syntax/tree.js";
import { type Assignment, Variables } from "./variables.js";

/** The span leaves out the recipe prefix. */
export interface RecipeLine extends Span {
  /** The tab, or what `.RECIPEPREFIX` put in its place. */
  prefix: string;
  /** Tells the branches of conditionals apart; 0 outside all of them. */
  branch: number;
}

export interface Rule {
  /** Where its line starts. */
  start: number;
  writtenTargets: string;
  targets: string[];
  prerequisites: string[];
  recipe: RecipeLine[];
}

/** What one file holds. Spans index its LF text. */
export interface MakeSource {
  rules: Rule[];
  /** The lines of each `define`. */
  definitions: Map<string, RecipeLine[]>;
  comments: Span[];
  problems: (Span & { message: string })[];
}

/** What make knows once it has read a file and all that it includes. */
export class Makefile {
  readonly variables = new Variables();
  readonly sources = new Map<string, MakeSource>();
  /** Target-specific and pattern-specific values of `SHELL` and `.SHELLFLAGS`. */
  readonly scoped: { targets: string[]; assignment: Assignment }[] = [];
  /** The targets of `.IGNORE`; `%` is all. */
  readonly ignored = new Set<string>();
  /** `SHELLOPTS` counts only once it reaches the environment. */
  exportsShellOpts = false;
  oneShell = false;
  recipePrefix = "\t";
  hasShellFlags = false;
  /** Something that could not be read may set the shell's options. */
  incomplete = false;

  constructor() {
    this.set("SHELL", "/bin/sh");
    this.set(".SHELLFLAGS", "-c");
  }

  set(name: string, value: string, conditional = false): void {
    this.variables.assign({ name, value, operator: "=", modifiers: [], conditional });
  }
}

/** Whether a target, or a pattern with one `%`, stands for this name. */
export function matchesTarget(pattern: string, name: string): boolean {
  const stem = pattern.indexOf("%");
  if (stem < 0) return pattern === name;
  return (
    name.length >= pattern.length && name.startsWith(pattern.slice(0, stem)) && name.endsWith(pattern.slice(stem + 1))
  );
}
