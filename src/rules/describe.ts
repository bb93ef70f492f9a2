import { subcommandOf } from "../commands/index.js";
import type { Flow, Outcome, Visit } from "../flow/facts.js";
import { culpritOf, type Evidence } from "../flow/queries/fate.js";
import { soleAssignment } from "../flow/queries/tree.js";
import { scriptOf } from "../flow/script-index.js";
import type { OptionName } from "../flow/setup.js";
import type { Node, Span, Word } from "../syntax/tree.js";
import type { RelatedPlace } from "./finding.js";

const MAX_QUOTED = 48;

const KINDS: Partial<Record<Node["type"], string>> = {
  Pipeline: "the pipeline",
  AndOr: "the list",
  Group: "the group",
  Subshell: "the subshell",
  If: "the `if`",
  Case: "the `case`",
  While: "the loop",
  For: "the loop",
  Background: "starting a job",
  Script: "the script",
};

/** Code for a message: on one line, and not too long. */
export function quote(text: string): string {
  const line = text.replace(/\s*\\?\n\s*/g, " ").replaceAll("`", "'");
  return `\`${line.length > MAX_QUOTED ? `${line.slice(0, MAX_QUOTED - 3).replace(/[\ud800-\udbff]$/, "")}...` : line}\``;
}

/** Starts a sentence, unless its first word is a name that is written small. */
export function capitalise(text: string): string {
  return /^(err[a-z]+|pipefail|nounset|dash|bash)\b/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

export function wordText(word: Word): string {
  const { text } = scriptOf(word);
  if (!word.parts.some(({ type }) => type === "Hole")) return word.literal ?? text.slice(word.start, word.end);
  return word.parts
    .map((part) => (part.type === "Hole" ? part.hole.display : text.slice(part.start, part.end)))
    .join("");
}

export function describeNode(node: Node): string {
  if (node.type === "Simple" || node.type === "Declaration") {
    if (node.type === "Declaration") return quote(node.keyword);
    const assignment = soleAssignment(node) ?? (node.words.length === 0 ? node.assignments[0] : undefined);
    if (assignment) return `the assignment to ${quote(assignment.name)}`;
    if (node.words[0]?.literal !== "[" && node.words[0]) return quote(wordText(node.words[0]));
  }
  if (node.type === "Simple" || node.type === "Conditional") return "the test";
  if (node.type === "FunctionDefinition") return quote(node.name);
  return KINDS[node.type] ?? quote(scriptOf(node).text.slice(node.start, node.end));
}

/** A command as a message names it: "`git fetch`", "the loop". */
export function describe(visit: Visit): string {
  const { invocation } = visit;
  if (!invocation || invocation.name === "[") return describeNode(visit.node);
  const [part] = invocation.word.parts;
  if (part?.type === "Hole" && part.hole.role === "message") return part.hole.display;
  if (invocation.name === "command") return quote(["command", ...invocation.args.map(wordText)].join(" "));
  // A function that another file handed to `"$@"`.
  if (visit.callees[0]?.kind === "function" && invocation.name !== undefined) return quote(invocation.name);
  const subcommand = visit.callees.length === 0 ? subcommandOf(invocation) : undefined;
  return quote(wordText(invocation.word) + (subcommand ? ` ${subcommand}` : ""));
}

export function describeCommand(node: Node, flow: Flow): string {
  const visit = flow.visitsOf.get(node)?.[0];
  return visit ? describe(visit) : describeNode(node);
}

export function blame(failure: Outcome): string {
  return describe(culpritOf(failure));
}

/** The first line of a node, so that a long compound command does not light up a whole screen. */
export function headOf(node: Node): Span {
  if (!/^(If|Case|While|For|Group|Subshell|FunctionDefinition|BatsTest)$/.test(node.type)) return node;
  const lineEnd = scriptOf(node).text.indexOf("\n", node.start);
  return { start: node.start, end: lineEnd < 0 ? node.end : Math.min(node.end, lineEnd) };
}

export function place(node: Node | undefined, message: string, flow: Flow): RelatedPlace | undefined {
  if (!node || node.type === "Script") return undefined;
  const script = scriptOf(node);
  const { start, end } = headOf(node);

  return { start, end, message: capitalise(message), ...(script.path === flow.script.path ? {} : { script }) };
}

/** Where an option that is on at a visit was turned on. */
export function optionPlace(option: OptionName, visit: Visit, flow: Flow): RelatedPlace | undefined {
  const where = visit.settings.setAt[option];
  const message = `${option} is turned on here`;
  if (where) return "type" in where ? place(where, message, flow) : { start: where.start, end: where.end, message };
  const reason = flow.setup.optionsReason;
  const first = flow.script.body[0];
  return reason && first ? { start: first.start, end: first.start, message: `${option} is on: ${reason}` } : undefined;
}

export function evidencePlace(evidence: Evidence | undefined, flow: Flow): RelatedPlace | undefined {
  if (evidence?.kind === "errexit") return optionPlace("errexit", evidence.visit, flow);
  return evidence?.kind === "tested" ? place(evidence.node, "the status is relied on here", flow) : undefined;
}
