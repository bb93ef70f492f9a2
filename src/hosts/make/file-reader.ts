import type { Span } from "../../syntax/tree.js";
import type { Makefile, MakeSource, RecipeLine, Rule } from "./makefile.js";
import { replaceReferences } from "./references.js";
import { joined, logicalLines, parseStatement, type Statement } from "./statements.js";
import type { Assignment } from "./variables.js";

export interface Inclusion {
  name: string;
  optional: boolean;
  conditional: boolean;
}

interface OpenConditional {
  line: Span;
  branch: number;
  ruleBefore: Rule | undefined;
  /** The variable that `ifndef` asks about, within its first branch. */
  unsetName?: string | undefined;
}

// configure turns `@WITH_X_TRUE@` into nothing or into `#`.
const AUTOCONF_GUARDS = /^(@\w+@)+(?=\t)/;
const EXPORTS_SHELLOPTS = /\bexport\s[^=#]{0,200}\bSHELLOPTS\b|^\s*export\s*(#|$)|^\.EXPORT_ALL_VARIABLES\s*:/;

/** Reads the lines of one file into a `Makefile`, taking every branch of its conditionals. */
export class FileReader {
  readonly source: MakeSource = { rules: [], definitions: new Map(), comments: [], problems: [] };
  private readonly open: OpenConditional[] = [];
  private readonly lines: IterableIterator<Span>;
  private rule: Rule | undefined;
  private branches = 0;

  constructor(
    private readonly text: string,
    private readonly makefile: Makefile,
    private readonly includedConditionally: boolean,
    private readonly include: (inclusion: Inclusion) => void,
    automake: boolean,
  ) {
    this.lines = logicalLines(text, automake).values();
  }

  read(): void {
    for (const line of this.lines) {
      const written = this.text.slice(line.start, line.end);
      const guards = AUTOCONF_GUARDS.exec(written)?.[0].length ?? 0;
      if (this.rule && written.startsWith(this.makefile.recipePrefix, guards)) {
        this.rule.recipe.push(this.recipeLine(line.start + guards + 1, line.end));
        continue;
      }
      const { statement, commentStart } = parseStatement(written);
      if (EXPORTS_SHELLOPTS.test(written)) this.makefile.exportsShellOpts = true;
      if (commentStart !== undefined) this.source.comments.push({ start: line.start + commentStart, end: line.end });
      if (statement.type === "conditional") this.followConditional(statement.step, line);
      else if (statement.type !== "blank") this.follow(statement, line);
    }
    for (const { line } of this.open) this.problem(line, "This conditional has no `endif`.");
  }

  private get conditional(): boolean {
    return this.includedConditionally || this.open.length > 0;
  }

  private recipeLine(start: number, end: number): RecipeLine {
    return { start, end, prefix: this.makefile.recipePrefix, branch: this.open.at(-1)?.branch ?? 0 };
  }

  private problem(line: Span, message: string): void {
    this.source.problems.push({ ...line, message });
  }

  private followConditional(step: "if" | "else" | "endif", line: Span): void {
    if (step === "if") {
      const unsetName = /^\s*ifndef\s+([\w.-]+)/.exec(this.text.slice(line.start, line.end))?.[1];
      this.open.push({ line, branch: ++this.branches, ruleBefore: this.rule, unsetName });
      return;
    }
    const innermost = this.open.pop();
    if (!innermost) return this.problem(line, `This \`${step}\` has no conditional before it.`);
    if (step === "endif") return;
    this.open.push({ ...innermost, branch: ++this.branches, unsetName: undefined });
    this.rule = innermost.ruleBefore;
  }

  private follow(statement: Statement, line: Span): void {
    const { conditional, rule } = this;
    this.rule = undefined;
    switch (statement.type) {
      case "assignment":
        return this.assign({ ...statement.assignment, conditional });
      case "define":
        return this.readDefinition({ ...statement.assignment, conditional }, line);
      case "scoped-assignment":
        return this.assignFor(statement.targets, { ...statement.assignment, conditional });
      case "include":
        for (const name of this.words(statement.names))
          this.include({ name, optional: statement.optional, conditional });
        return;
      case "rule":
        return this.startRule(statement, line);
      default:
        if (
          rule &&
          !conditional &&
          /^ +(?!(un)?export|undefine|vpath)[^$@ ][^$@]*$/.test(this.text.slice(line.start, line.end))
        ) {
          this.problem(line, "This recipe line starts with spaces, and make needs a tab.");
        }
    }
  }

  private assign(assignment: Assignment): void {
    if (assignment.name === ".RECIPEPREFIX") this.makefile.recipePrefix = prefixFrom(assignment);
    if (assignment.name === ".SHELLFLAGS" && assignment.operator !== "?=") this.makefile.hasShellFlags = true;
    // `ifndef X`, `X = x`, `endif` is the older spelling of `X ?= x`.
    const { name } = assignment;
    const isDefault =
      !this.includedConditionally &&
      this.open.length === 1 &&
      this.open[0]!.unsetName === name &&
      this.makefile.variables.valuesOf(name).length === 0;
    this.makefile.variables.assign(isDefault ? { ...assignment, conditional: false } : assignment);
  }

  private assignFor(targets: string, assignment: Assignment): void {
    if (/^(SHELL|\.SHELLFLAGS)$/.test(assignment.name))
      this.makefile.scoped.push({ targets: this.words(targets), assignment });
    else this.makefile.variables.vary(assignment);
  }

  private readDefinition(assignment: Assignment, header: Span): void {
    const body: RecipeLine[] = [];
    let depth = 1;
    for (const { start, end } of this.lines) {
      const keyword = /^(?!\t)\s*(define|endef)(?![^\s#])/.exec(this.text.slice(start, end))?.[1];
      if (keyword) depth += keyword === "define" ? 1 : -1;
      if (depth === 0) break;
      body.push(this.recipeLine(start, end));
    }
    if (depth > 0) return this.problem(header, "This `define` has no `endef`.");
    this.source.definitions.set(assignment.name, body);
    const value = body.map(({ start, end }) => joined(this.text.slice(start, end))).join("\n");
    // Never substituted: its lines are checked where they stand.
    this.makefile.variables.vary({ ...assignment, value });
  }

  private startRule(statement: Statement & { type: "rule" }, line: Span): void {
    const { makefile, conditional } = this;
    const targets = this.words(statement.targets);
    const prerequisites = this.words(statement.prerequisites);
    const recipe =
      statement.recipeStart === undefined ? [] : [this.recipeLine(line.start + statement.recipeStart, line.end)];
    this.rule = { start: line.start, writtenTargets: statement.targets, targets, prerequisites, recipe };
    this.source.rules.push(this.rule);
    if (targets.includes(".ONESHELL")) makefile[conditional ? "incomplete" : "oneShell"] = true;
    if (targets.includes(".POSIX") && !makefile.hasShellFlags) makefile.set(".SHELLFLAGS", "-ec", conditional);
    if (targets.includes(".IGNORE"))
      for (const name of prerequisites.length > 0 ? prerequisites : ["%"]) makefile.ignored.add(name);
  }

  /** A reference that cannot be expanded stays within its word. */
  private words(text: string): string[] {
    const expanded = replaceReferences(this.makefile.variables.expand(text), ({ written }) =>
      written.replace(/\s+/g, ","),
    );
    return expanded.split(/\s+/).filter(Boolean);
  }
}

/** `.RECIPEPREFIX +=` and `:= $() $()` are the ways to ask for a space. */
function prefixFrom({ operator, value }: Assignment): string {
  if (value.startsWith("$") || (value === "" && operator === "+=")) return " ";
  return value[0] ?? "\t";
}
