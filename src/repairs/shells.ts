import type { Flow, Frame, Visit } from "../flow/facts.js";
import { memoised } from "../flow/memoised.js";
import { visitsBelow } from "../flow/queries/behaviour.js";
import { contains } from "../flow/queries/tree.js";
import { type ShellCommand, shellCommandAt } from "../flow/shell-command.js";
import type { Edit } from "../rules/finding.js";
import type { Command, Node, Script, Simple } from "../syntax/tree.js";
import { hasHereDocument, insert, isOwn } from "./edits.js";
import { insertApartBefore } from "./layout.js";

// A file's own shell, and those that it hands text to. An option reaches all that one of them runs.

const innerShells = memoised((flow: Flow): Frame[] => {
  const frames = new Set(flow.visits.map(({ scope }) => scope.frame).filter(({ kind }) => kind === "shell"));
  return [...frames].sort((a, b) => b.node.start - a.node.start);
});

/** The frame of the shell process that runs a node. */
export function shellOf(node: Node, flow: Flow): Frame {
  return innerShells(flow).find((frame) => contains(frame.node, node)) ?? flow.main;
}

/** The command line that starts an inner shell. Undefined for a login shell, which may be any. */
function commandLineOf({ callers: [caller] }: Frame): ShellCommand | undefined {
  const words = caller?.invocation ? [caller.invocation.word, ...caller.invocation.args] : [];
  return words.map((_, at) => shellCommandAt(words, at)).find(Boolean);
}

export function isKnownShell(shell: Frame): boolean {
  return shell.kind !== "shell" || commandLineOf(shell) !== undefined;
}

/** Every command that an option of this shell would reach. Undefined when some of them cannot be seen. */
export function reachOf(shell: Frame, flow: Flow): Visit[] | undefined {
  if (flow.hasHiddenCode || (shell === flow.main && flow.isLibrary)) return undefined;
  const own = flow.visits.filter(({ node }) => shellOf(node, flow).node === shell.node);
  const foreign = new Set(own.flatMap(({ callees }) => callees).filter(({ local }) => !local));
  return [...own, ...[...foreign].flatMap(visitsBelow)];
}

function isPlainSet(command: Command): command is Simple {
  const words = command.type === "Simple" && command.redirects.length === 0 ? command.words : [];
  return /^set( -[a-np-zA-Z]+| -[a-zA-Z]*o \w+)+$/.test(words.map(({ literal }) => literal ?? "?").join(" "));
}

/** Adds an option to the shell's command line, to a `set` that runs before the node, or as a new `set` at the top. */
export function enableOption(flags: "-e" | "-o pipefail", node: Node, flow: Flow): Edit | undefined {
  const shell = shellOf(node, flow);
  const { body } = shell.node as Script;
  const sets = body.filter(({ end }) => end <= node.start).filter(isPlainSet);
  // A function may be called before a `set` that comes late.
  const last = (sets[0] ?? body.slice(0, 1).find(isPlainSet))?.words.at(-1);
  // `set -eu` becomes `set -euo pipefail`.
  if (last) return insert(last.end, last.literal?.startsWith("-") ? flags.slice(1) : ` ${flags}`);
  // A helper's `bash -c "$1"` also runs the texts of its other callers.
  const caller = shell.kind === "shell" ? shell.callers[0]?.node : undefined;
  const program = caller && (contains(caller, shell.node) || hasHereDocument(caller)) && commandLineOf(shell)?.program;
  if (program && isOwn(program, flow)) return insert(program.end, ` ${flags}`);
  return insertApartBefore(body[0], `set ${flags}`, flow);
}
