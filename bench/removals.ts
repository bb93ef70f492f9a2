// Finds the guards in one project, each with the edit that takes it out.
import path from "node:path";
import { matchOf } from "../src/commands/invocation.js";
import type { Flow, Visit } from "../src/flow/facts.js";
import { analyse } from "../src/flow/interpreter/analyse.js";
import type { TextEdit } from "../src/hosts/host.js";
import { applyEdit } from "../src/hosts/mapped-text.js";
import type { Piece } from "../src/linter/document.js";
import { LimitError } from "../src/syntax/limits.js";
import type { Node, Span, Word } from "../src/syntax/tree.js";
import { forEachChild } from "../src/syntax/walk.js";
import { documentsIn, type Opened } from "./documents.js";

export interface Guard {
  name: string;
  /** Those that may ask for it back. */
  rules: string[];
  /** It guards other lines than its own, so a finding anywhere in the file counts. */
  actsElsewhere?: true;
  /** Undefined when the command has no such guard. */
  remove(visit: Visit, flow: Flow): TextEdit | undefined;
}

export interface Removal {
  guard: Guard;
  file: string;
  /** Within the project. */
  path: string;
  /** The guarded command, on one line. */
  code: string;
  line: number;
  lastLine: number;
  lastLineAfter: number;
  changedText(): string;
}

const isCallOf = (node: Node | undefined, ...names: string[]): boolean =>
  node?.type === "Simple" && names.includes(node.words[0]?.literal ?? "");

/** Deletes from `first` to `last`, with the space before. Neither is the command's name. */
function deleteWords(words: readonly Word[], first: number, last = first): TextEdit {
  return { start: words[first - 1]!.end, end: words[last]!.end, text: "" };
}

function removeOrTrue({ node, settings, scope }: Visit): TextEdit | undefined {
  if (node.type !== "AndOr" || node.operators.at(-1)?.text !== "||") return undefined;
  if (!isCallOf(node.operands.at(-1), "true", ":")) return undefined;
  // A substitution drops errexit, but hands its status to a shell that has it.
  if ((settings.errexit !== "on" && !settings.errexitDropped) || scope.ignoring === "on") return undefined;
  return { start: node.operands.at(-2)!.end, end: node.end, text: "" };
}

function removePipefail({ node, settings }: Visit, { visits }: Flow): TextEdit | undefined {
  if (node.type !== "Simple" || !isCallOf(node, "set") || settings.pipefail === "on") return undefined;
  const { words } = node;
  const at = words.findIndex(({ literal }) => literal === "pipefail");
  const flags = words[at - 1];
  if (!flags?.literal || !/^-[a-zA-Z]*o$/.test(flags.literal)) return undefined;
  if (!visits.some((visit) => visit.node.type === "Pipeline")) return undefined;
  if (flags.literal !== "-o") return { start: flags.start, end: words[at]!.end, text: flags.literal.slice(0, -1) };
  return words.length > 3 ? deleteWords(words, at - 1, at) : { start: words[0]!.start, end: words[at]!.end, text: ":" };
}

function removeFail({ invocation, writtenAt }: Visit): TextEdit | undefined {
  // The words of a call through `"$@"` stand elsewhere, perhaps in another file.
  if (invocation?.name !== "curl" || writtenAt) return undefined;
  const { flags } = matchOf(invocation).call;
  if (flags.filter(({ name }) => ["f", "fail", "fail-with-body"].includes(name)).length !== 1) return undefined;
  const words = [invocation.word, ...invocation.args];
  const isValue = (word: Word): boolean => flags.some(({ value }) => value === word);
  const at = words.findIndex((word) => /^(--fail$|-[a-zA-Z\d#]*f)/.test(word.literal ?? "") && !isValue(word));
  const word = words[at];
  if (!word?.literal || flags.some(({ name }) => name === "fail-with-body")) return undefined;
  if (word.literal === "-f" || word.literal === "--fail") return deleteWords(words, at);
  // The letter may belong to a value, as in `-ofile`.
  const index = word.literal.indexOf("f");
  if (flags.some(({ value }) => value && word.start < value.start && value.start <= word.start + index))
    return undefined;
  return { start: word.start, end: word.end, text: word.literal.replace("f", "") };
}

function removePid({ node }: Visit): TextEdit | undefined {
  if (node.type !== "Simple" || !isCallOf(node, "wait") || node.words.length !== 2) return undefined;
  return node.words[1]!.parts.some(({ type }) => type === "Parameter") ? deleteWords(node.words, 1) : undefined;
}

function commandBefore(node: Node): Node | undefined {
  const siblings: Node[] = [];
  if (node.parent) forEachChild(node.parent, (child) => siblings.push(child));
  return siblings[siblings.indexOf(node) - 1];
}

function joinLocal({ node }: Visit, { script }: Flow): TextEdit | undefined {
  if (node.type !== "Simple" || node.words.length > 0 || node.assignments.length !== 1) return undefined;
  const { name, value, append, index } = node.assignments[0]!;
  if (append || index || !value?.parts.some(({ type }) => type === "CommandSubstitution")) return undefined;
  const declaration = commandBefore(node.parent.type === "AndOr" && !commandBefore(node) ? node.parent : node);
  if (declaration?.type !== "Declaration" || declaration.keyword !== "local") return undefined;
  if (declaration.words.length > 0 || !declaration.assignments.some((each) => each.bare && each.name === name))
    return undefined;
  // A keyword between the two puts them in different branches.
  if (!/^([\s;]|&&|\\\n|#.*\n)*$/.test(script.text.slice(declaration.end, node.start))) return undefined;
  return {
    start: declaration.assignments.length > 1 ? node.start : declaration.start,
    end: node.start,
    text: "local ",
  };
}

export const GUARDS: Guard[] = [
  {
    name: "or-true",
    rules: [
      "errexit-false-failure",
      "errexit-preempts-check",
      "pipefail-sigpipe",
      "trailing-condition",
      "trap-clobbers-status",
    ],
    remove: removeOrTrue,
  },
  { name: "pipefail", rules: ["pipe-masks-status"], actsElsewhere: true, remove: removePipefail },
  { name: "curl-fail", rules: ["command-hides-failure"], remove: removeFail },
  { name: "wait-pid", rules: ["background-status-lost"], actsElsewhere: true, remove: removePid },
  { name: "split-local", rules: ["masked-substitution", "stale-status", "constant-status-test"], remove: joinLocal },
];

const breaksIn = (text: string): number => text.split("\n").length - 1;

function flowOf(piece: Piece, { document, others }: Opened): Flow | undefined {
  if (piece.script.problems.length > 0) return undefined;
  try {
    return analyse(piece.script, piece.snippet.setup, others.surroundingsOf(piece, document));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return undefined;
  }
}

function placeOf(text: string, command: Span, edit: TextEdit): Omit<Removal, "guard" | "file" | "path"> {
  const line = 1 + breaksIn(text.slice(0, Math.min(command.start, edit.start)));
  const lastLine = 1 + breaksIn(text.slice(0, command.end));
  return {
    code: text.slice(command.start, command.end).replace(/(\\\r?\n|\s)+/g, " "),
    line,
    lastLine,
    lastLineAfter: lastLine + breaksIn(edit.text) - breaksIn(text.slice(edit.start, edit.end)),
    changedText: () => applyEdit(text, edit),
  };
}

/** A command that runs in several contexts comes once for each. */
export async function removalsIn(root: string): Promise<Removal[]> {
  const removals: Removal[] = [];
  for await (const opened of documentsIn(root)) {
    const { text, document } = opened;
    // Text that is not UTF-8 could not be written back as it was.
    if (text.includes("\ufffd")) continue;
    const names = { file: document.path, path: path.relative(root, document.path).replaceAll(path.sep, "/") };
    for (const piece of document.pieces) {
      const flow = flowOf(piece, opened);
      if (!flow) continue;
      for (const visit of flow.visits) {
        for (const guard of GUARDS) {
          const edit = guard.remove(visit, flow);
          const inFile = edit && piece.snippet.toFileEdit(edit);
          if (inFile)
            removals.push({ guard, ...names, ...placeOf(text, piece.snippet.toFileSpan(visit.node), inFile) });
        }
      }
    }
  }
  return removals;
}
