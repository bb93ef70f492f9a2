import { argumentsOf, type Reference, referencesIn, replaceReferences, variableOf } from "./references.js";

export interface Assignment {
  name: string;
  operator: string;
  value: string;
  /** `override`, `export`, `private`. */
  modifiers: string[];
  conditional: boolean;
}

interface Variable {
  /** Every value that it may have, as make text. */
  values: string[];
  /** It has its only value wherever it is used. */
  definite: boolean;
  overridden?: boolean;
}

// Variables can double each other, so expansion stops well before that costs anything.
const MAX_LENGTH = 2000;
const MAX_DEPTH = 20;
const MAX_VALUES = 16;
const QUOTED = /"[^"]*"|'[^']*'|\\[;|]/g;
const SHAPES_COMMANDS = /[;|\n]|&&|\bset +[-+]/;

/** The values that an assignment leaves, given those before it. */
export function assigned(before: string[], { operator, value, conditional }: Assignment): string[] {
  if (operator === "?=" && before.length > 0) return before;
  const after = operator === "+=" && before.length > 0 ? before.map((old) => `${old} ${value}`) : [value];
  const short = after.map((text) => (text.length > MAX_LENGTH ? "$(value too long)" : text));
  return [...new Set(conditional ? [...before, ...short] : short)].slice(0, MAX_VALUES);
}

export class Variables {
  private readonly all = new Map<string, Variable>();
  private readonly varying = new Set<string>();
  private readonly simpleValues = new Map<string, string | undefined>();
  private readonly shaping = new Map<string, boolean>();

  assign(assignment: Assignment): void {
    const { name, operator, conditional } = assignment;
    const old = this.all.get(name);
    const overridden = assignment.modifiers.includes("override");
    if ((old?.overridden && !overridden) || (old?.definite && operator === "?=")) return;
    let { value } = assignment;
    if (operator === "!=") value = `$(shell ${value})`;
    if (operator.startsWith(":")) value = this.expand(value);
    const values = assigned(old?.values ?? [], { ...assignment, value });
    // Adding to a variable that the file never set adds to the environment's.
    const definite =
      !conditional && (operator === "+=" || operator === "?=" ? (old?.definite ?? operator === "?=") : true);
    this.all.set(name, { values, definite, overridden });
    this.simpleValues.clear();
  }

  /** Notes a value that holds only for some targets. */
  vary(assignment: Assignment): void {
    this.varying.add(assignment.name);
    this.assign({ ...assignment, conditional: true, modifiers: [] });
  }

  valuesOf(name: string): string[] {
    return this.all.get(name)?.values ?? [];
  }

  /** Replaces each variable that has one simple value. Other references stay as written. */
  expand(text: string, depth = 0): string {
    return replaceReferences(text, ({ kind, name, written }) => {
      return (kind === "variable" ? this.simpleValue(name, depth) : undefined) ?? written;
    });
  }

  /** The texts that `text` may expand to, trying each value of its variables. */
  alternatives(text: string, depth = 0): string[] {
    const open = referencesIn(text).find(({ kind, name }) => kind === "variable" && this.all.has(name));
    if (!open || depth > MAX_DEPTH || text.length > MAX_LENGTH) return [text];
    const found: string[] = [];
    for (const value of this.valuesOf(open.name)) {
      if (found.length >= MAX_VALUES) return [...found, text];
      found.push(...this.alternatives(text.slice(0, open.start) + value + text.slice(open.end), depth + 1));
    }
    return found;
  }

  /** Whether a reference may bring in operators or `set`, and so change the commands around it. */
  mayShapeCommands(reference: Reference, depth = 0): boolean {
    if (reference.kind === "function" && /^(shell|error|warning|info|wildcard)$/.test(reference.name)) return false;
    if (reference.kind === "function" && this.textShapes(argumentsOf(reference), depth)) return true;
    const name = variableOf(reference);
    if (name === undefined) return false;
    if (!this.shaping.has(name)) {
      this.shaping.set(name, false);
      const shapes = this.valuesOf(name).some((value) => this.textShapes(value, depth));
      this.shaping.set(name, shapes);
    }
    return this.shaping.get(name)!;
  }

  private textShapes(text: string, depth: number): boolean {
    if (depth > MAX_DEPTH || SHAPES_COMMANDS.test(replaceReferences(text, () => "x").replace(QUOTED, ""))) return true;
    return referencesIn(text).some((reference) => this.mayShapeCommands(reference, depth + 1));
  }

  /** An empty definition is a place for the user's value, so it does not count. */
  private simpleValue(name: string, depth: number): string | undefined {
    if (this.simpleValues.has(name)) return this.simpleValues.get(name);
    const variable = this.all.get(name);
    if (!variable?.definite || this.varying.has(name) || depth > MAX_DEPTH) return undefined;
    this.simpleValues.set(name, undefined);
    const value = this.expand(variable.values[0]!, depth + 1);
    const usable = value.trim() !== "" && value.length <= MAX_LENGTH && !value.includes("\n");
    if (usable && referencesIn(value).every(({ kind }) => kind !== "function")) this.simpleValues.set(name, value);
    return this.simpleValues.get(name);
  }
}
