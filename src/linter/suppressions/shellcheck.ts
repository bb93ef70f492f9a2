import { knownRules } from "../../config/known-rules.js";
import { countWhile } from "../../files/lines.js";
import type { Finding } from "../../rules/finding.js";
import type { Command, Comment, Node, Script, Span } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import type { Piece, ShellDocument } from "../document.js";
import { Layout } from "./layout.js";

/** For each rule, where it is disabled: sorted spans that do not overlap. */
type Coverage = Map<string, Span[]>;

/** The `# shellcheck disable=` comments of one file, as far as their codes mean the same as a rule. */
export class ShellCheckSuppressions {
  private readonly inScripts = new Map<Piece, Coverage>();
  private inHost: Coverage | undefined;

  constructor(private readonly document: ShellDocument) {}

  hides(finding: Finding, piece: Piece): boolean {
    let inScript = this.inScripts.get(piece);
    if (!inScript) this.inScripts.set(piece, (inScript = scriptCoverage(piece.script)));
    this.inHost ??= hostCoverage(this.document);
    return (
      covers(inScript, finding.ruleId, finding.start) ||
      covers(this.inHost, finding.ruleId, piece.snippet.toFileSpan(finding).start)
    );
  }
}

function covers(coverage: Coverage, ruleId: string, offset: number): boolean {
  const spans = coverage.get(ruleId) ?? [];
  return offset < (spans[countWhile(spans, ({ start }) => start <= offset) - 1]?.end ?? 0);
}

function coverageOf(comments: readonly Comment[], scopeOf: (comment: Comment) => Span[]): Coverage {
  const coverage: Coverage = new Map();
  const scopes = comments.flatMap((comment) => {
    const ids = rulesDisabledBy(comment.text);
    return ids.length > 0 ? scopeOf(comment).map(({ start, end }) => ({ start, end, ids })) : [];
  });
  for (const { start, end, ids } of scopes.sort((a, b) => a.start - b.start)) {
    for (const id of ids) {
      const spans = coverage.get(id) ?? [];
      const last = spans.at(-1);
      if (last && start <= last.end) last.end = Math.max(last.end, end);
      else spans.push({ start, end });
      coverage.set(id, spans);
    }
  }
  return coverage;
}

function rulesDisabledBy(comment: string): string[] {
  const options = /^\s*shellcheck\s([^#]*)/.exec(comment)?.[1];
  if (!options) return [];
  const ranges = [...options.matchAll(/(?:^|\s)disable=["']?([\w,-]+)/g)]
    .flatMap((match) => match[1]!.split(","))
    .map((item) => (item === "all" ? "0-9999" : item).split("-").map((code) => Number(code.replace(/^SC/, ""))));
  const disabled = (code: number): boolean => ranges.some((range) => range[0]! <= code && code <= range.at(-1)!);
  return knownRules.filter((rule) => rule.shellcheck.some(disabled)).map((rule) => rule.id);
}

/** ShellCheck's scoping: a directive covers the next command, or the whole script if no command comes before it. */
function scriptCoverage(script: Script): Coverage {
  let commands: Command[] | undefined;
  return coverageOf(script.comments, ({ start }) => {
    commands ??= commandsByStart(script);
    const next = countWhile(commands, (command) => command.start < start);
    if (next === 0) return [script];
    const command = commands[next];
    return command && mayPrecedeCommand(script.text, start) ? [command, ...hereDocumentsOf(command)] : [];
  });
}

function hostCoverage(document: ShellDocument): Coverage {
  const { lines } = document;
  let layout: Layout | undefined;
  return coverageOf(document.comments, ({ start }) => {
    layout ??= new Layout(document);
    const first = layout.nextCodeLine(lines.lineAt(start));
    return [{ start: lines.startOf(first), end: lines.endOf(layout.endOfHostBlock(first)) }];
  });
}

/** ShellCheck rejects a directive that trails a command. */
function mayPrecedeCommand(text: string, start: number): boolean {
  const before = text.slice(text.lastIndexOf("\n", start) + 1, start).trimEnd();
  return /(^|[{(|&;)]|\b(then|do|else))$/.test(before.slice(-8));
}

/** Of those that start at one place, the outermost comes first. */
function commandsByStart(script: Script): Command[] {
  const commands: Command[] = [];
  walk(script, (node) => {
    if (isCommand(node)) commands.push(node);
  });
  return commands.sort((a, b) => a.start - b.start || b.end - a.end);
}

function hereDocumentsOf(command: Command): Span[] {
  const bodies: Span[] = [];
  walk(command, (node) => {
    if (node.type === "Redirect" && node.hereDocument) bodies.push(node.hereDocument);
  });
  return bodies;
}

function isCommand(node: Node): node is Command {
  return "redirects" in node;
}
