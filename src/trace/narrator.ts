import type { Flow, Guard, Subshell, Visit } from "../flow/facts.js";
import { scriptOf } from "../flow/script-index.js";
import type { Node, Span } from "../syntax/tree.js";
import type { Place, Source, Step } from "./trace.js";

const LONGEST_QUOTE = 36;

const COMPOUNDS: Partial<Record<Node["type"], string>> = {
  AndOr: "the list",
  Background: "the start of a job",
  BatsTest: "the test",
  Case: "the `case`",
  For: "the loop",
  Group: "the group",
  If: "the `if`",
  Subshell: "the subshell",
  While: "the loop",
};

export const SUBSHELLS: Record<Subshell["kind"], string> = {
  parentheses: "the subshell",
  stage: "this stage of the pipeline",
  substitution: "the substitution",
  process: "the process substitution",
  background: "the job",
  shell: "the new shell",
};

const GUARDS: Record<Guard["kind"], string> = {
  condition: "in a condition",
  "&&": "before `&&`",
  "||": "before `||`",
  "!": "after `!`",
};

/** Words the steps of one analysis, and places them in the user's file. */
export class Narrator {
  constructor(
    private readonly flow: Flow,
    private readonly source: Source,
  ) {}

  place(at: Node | Span): Place {
    return this.source.placeOf(at, "type" in at ? scriptOf(at) : this.flow.script);
  }

  step(kind: Step["kind"], at: Node | Span, message: string): Step {
    return { kind, message, ...this.place(at) };
  }

  /** A command as a message names it. Backticks mark code there, so a quote ends before one. */
  name(node: Node): string {
    if (node.type === "FunctionDefinition") return `the definition of \`${node.name.replaceAll("`", "")}\``;
    const compound = COMPOUNDS[node.type];
    if (compound) return compound;
    const text = this.source.textOf(node, scriptOf(node));
    if (text.trim() === "") return "a command that the host adds";
    const start = /^[^`\r\n]*/.exec(text.slice(0, LONGEST_QUOTE))![0];
    if (start.length === text.length) return `\`${text}\``;
    return `\`${start.replace(/(?<=\S)\s+\S*$|[\ud800-\udbff]$/, "")} …\``;
  }

  /** How an option stands at a command, at the place where it was set. */
  option(name: "errexit" | "pipefail", { node, settings, scope }: Visit): Step {
    const setting = settings[name];
    const at = settings.setAt[name];
    if (at) {
      const how = setting === "unknown" ? "set here, but may be on or off at the command" : `turned ${setting} here`;
      return this.step("option", at, `${name} is ${how}`);
    }
    const { optionsReason, kind } = this.flow.setup;
    if (setting === "unknown") {
      const why = kind === "library" ? "is up to the script that sources this file" : "may be on or off";
      return this.step("option", node, `${name} ${why}`);
    }
    const reason = scope.frame.kind === "shell" ? "a new shell does not inherit it" : optionsReason;
    return this.step("option", node, `${name} is ${setting}${reason ? `: ${reason}` : ""}`);
  }

  /** Why errexit lets a failure at this command pass. */
  errexitPasses(visit: Visit): Step[] {
    const { node, settings, scope, stops } = visit;
    const option = this.option("errexit", visit);
    if (settings.errexitDropped) {
      const at = substitutionAround(scope.subshell)?.node ?? node;
      const turnedOn = this.option("errexit", { ...visit, settings: { ...settings, errexit: "on" } });
      return [turnedOn, this.step("ignored", at, "a substitution does not inherit errexit")];
    }
    if (settings.errexit === "off") return [option];
    if (node.type === "Not") return [option, this.step("ignored", node, "errexit ignores a negated command")];
    // Where errexit may act, the path has named it already.
    if (stops !== "off") return [];
    const guard = guardOver(visit);
    if (!guard) return [option];
    const reach = scope.guard ? "" : "in a function that is called ";
    return [option, this.step("ignored", guard.operand, `errexit is ignored ${reach}${GUARDS[guard.kind]}`)];
  }
}

function substitutionAround(subshell: Subshell | undefined): Subshell | undefined {
  return !subshell || subshell.kind === "substitution" ? subshell : substitutionAround(subshell.outer);
}

/** The construct that makes the shell ignore errexit here, in this body or at a call that leads to it. */
function guardOver(visit: Visit): Guard | undefined {
  const visits = new Set([visit]);
  for (const { scope } of visits) {
    if (scope.guard) return scope.guard;
    for (const caller of scope.frame.callers) visits.add(caller);
  }
  return undefined;
}
