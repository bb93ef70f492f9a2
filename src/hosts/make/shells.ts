import { either, type Interpreter, interpreterOf, withHiddenOptions, withShellOpts } from "../shell.js";
import { type Makefile, matchesTarget, type Rule } from "./makefile.js";
import { referencesIn } from "./references.js";
import { assigned, type Assignment } from "./variables.js";

// Each costs a walk over the rules. Past this many, recipes are skipped.
const MAX_SCOPES = 100;

interface Scope {
  targets: string[];
  assignment: Assignment;
  /** The prerequisites that inherit the value when they are built for one of the targets. */
  heirs: Set<string>;
}

function interpreterFor(commandLine: string): Interpreter {
  const reason = `make runs this with \`${commandLine}\``;
  const named = interpreterOf(commandLine, reason);
  // In `env PATH=$(PATH) bash`, the reference gives no flags.
  const unknowns = referencesIn(commandLine.replace(/(?<=^|\s)(?!SHELLOPTS|BASH)\w+=\S*/g, ""), true);
  const shell = named === "hidden" && unknowns.length > 0 ? interpreterOf(`sh ${commandLine}`, reason) : named;
  if (typeof shell === "string" || unknowns.length === 0) return shell;
  const open = { ...shell, atLeast: true };
  // `$(shell which bash)` and `@SHELL@` give a path; anything else may bring flags too.
  return unknowns.every(({ kind, name }) => kind === "autoconf" || name === "shell") ? open : withHiddenOptions(open);
}

/** Works out which shell runs each rule's recipe. */
export class RecipeShells {
  private readonly scopes: Scope[];
  private readonly known = new Map<string, Interpreter>();

  constructor(private readonly makefile: Makefile) {
    const rules = [...makefile.sources.values()].flatMap(({ rules }) => rules);
    const needs = new Map<string, Rule[]>();
    for (const rule of makefile.scoped.length > 0 ? rules : []) {
      for (const target of rule.targets) {
        if (needs.has(target)) needs.get(target)!.push(rule);
        else needs.set(target, [rule]);
      }
    }
    this.scopes = makefile.scoped.slice(0, MAX_SCOPES).map(({ targets, assignment }) => {
      const reached = new Set(assignment.modifiers.includes("private") ? [] : targets);
      for (const name of reached) {
        for (const rule of needs.get(name) ?? []) for (const needed of rule.prerequisites) reached.add(needed);
      }
      return { targets, assignment, heirs: reached };
    });
  }

  of(rule: Rule): Interpreter {
    if (this.makefile.scoped.length > MAX_SCOPES) return "hidden";
    const programs = this.valuesFor("SHELL", rule);
    const flags = this.valuesFor(".SHELLFLAGS", rule);
    const commandLines = programs.flatMap((program) => flags.map((each) => `${program} ${each}`));
    const key = commandLines.join("\n");
    const shell = this.known.get(key) ?? this.resolve(commandLines);
    this.known.set(key, shell);
    return shell;
  }

  /** The words of `SHELL` and of `.SHELLFLAGS`; undefined when either has several values or an unknown part. */
  commandLineOf(rule: Rule): string[] | undefined {
    const values = ["SHELL", ".SHELLFLAGS"].flatMap((name) => this.valuesFor(name, rule));
    const line = this.makefile.variables.expand(values.join(" "));
    return values.length === 2 && !line.includes("$") ? line.trim().split(/\s+/) : undefined;
  }

  private resolve(commandLines: string[]): Interpreter {
    const { variables, incomplete, exportsShellOpts } = this.makefile;
    const all = commandLines.flatMap((line) => variables.alternatives(line)).map(interpreterFor);
    // A branch for Windows does not change what the recipe does elsewhere.
    const posix = all.filter((shell) => shell !== "foreign");
    if (posix.length === 0) return "foreign";
    const shell = withShellOpts(
      posix.reduce<Interpreter>(either, posix[0]!),
      exportsShellOpts ? variables.valuesOf("SHELLOPTS").join(":") : undefined,
    );
    return incomplete && typeof shell !== "string" ? { ...withHiddenOptions(shell), atLeast: true } : shell;
  }

  private valuesFor(name: string, { targets }: Rule): string[] {
    let values = this.makefile.variables.valuesOf(name);
    const scopes = this.scopes.filter(({ assignment }) => assignment.name === name);
    for (const { assignment, heirs, targets: owners } of scopes) {
      // Any prerequisite may be built by a pattern rule.
      const inherits = (target: string): boolean =>
        heirs.has(target) || (target.includes("%") && heirs.size > owners.length);
      if (targets.some(inherits)) values = assigned(values, { ...assignment, conditional: true });
    }
    // make applies the shorter patterns first, and a target's own values last.
    const rank = ({ targets: patterns }: Scope): number => {
      const pattern = patterns.find((each) => targets.some((target) => matchesTarget(each, target)));
      return pattern?.includes("%") ? pattern.length : Number.MAX_SAFE_INTEGER;
    };
    for (const { assignment, targets: patterns } of scopes.toSorted((a, b) => rank(a) - rank(b))) {
      const covered = targets.filter((target) => patterns.some((pattern) => matchesTarget(pattern, target)));
      const conditional = assignment.conditional || covered.length < targets.length;
      if (covered.length > 0) values = assigned(values, { ...assignment, conditional });
    }
    return values;
  }
}
