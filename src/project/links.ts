import { type Invocation, resolveInvocation } from "../commands/index.js";
import type { Outcome, UseKind } from "../flow/facts.js";
import { analyse } from "../flow/interpreter/analyse.js";
import { type PathTarget, sourceTarget, targetOf } from "../flow/path-target.js";
import type { OptionChanges } from "../flow/settings.js";
import type { FilePlace, SourceRequest } from "../flow/setup.js";
import { shellStartedBy } from "../flow/shell-command.js";
import { parseEmbedded } from "../syntax/embedded.js";
import type { Dialect, Node, Script, Simple, Span, Word } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import type { ShellPiece } from "./files.js";
import type { FileTree } from "./tree.js";

/** A command that sources or executes files of the project. It holds no tree, so that many can be kept. */
export interface Link {
  how: "sources" | "executes";
  /** The file that holds it, the number of the piece there, and the command's offset in that piece. */
  path: string;
  piece: number;
  start: number;
  place: FilePlace;
  targets: ReadonlySet<string>;
  /** `"$(dirname "$0")/$name"` fits every file beside the script, and most of them are not meant. */
  isVague: boolean;
  /** It runs whatever the script is given as an argument. */
  takesArgument: boolean;
  /** The files that it names in its arguments. */
  operands: ReadonlySet<string>;
  /** Set when it names the shell, so that the target's shebang is not read. */
  shell: { name: string; dialect: Dialect; changes: OptionChanges } | undefined;
  statusMatters: boolean;
}

interface Use {
  how: Link["how"];
  target: PathTarget;
  operands: readonly Word[];
  shell?: Link["shell"];
}

const NO_FILES: ReadonlySet<string> = new Set();
const NO_ROLES = {};
const TAKEN: readonly UseKind[] = ["result", "condition", "read"];

function mayNameFile({ literal }: Word): boolean {
  return literal === undefined || /[./]|^(source|load)$|sh$/.test(literal);
}

function usesOf(node: Simple, invocation: Invocation, dialect: Dialect): Use[] {
  const { name, word, args, inner, role } = invocation;
  if (name === "." || name === "source" || (name === "load" && dialect === "bats")) {
    const target = sourceTarget(args);
    return target ? [{ how: "sources", target, operands: [] }] : [];
  }
  if (role === "message") return [];
  const started = shellStartedBy(invocation);
  if (started) {
    const input = node.redirects.find(({ operator }) => operator === "<")?.target;
    const file = started.runs === "file" ? started.operands[0] : started.runs === "input" ? input : undefined;
    const shell = { name: started.program.literal ?? "", dialect: started.dialect, changes: started.changes };
    return file ? [{ how: "executes", target: targetOf(file), operands: started.operands.slice(1), shell }] : [];
  }
  if (inner) return usesOf(node, inner, dialect);
  const isPath = word.literal === undefined || /\/|\.\w*sh$/.test(word.literal);
  return isPath ? [{ how: "executes", target: targetOf(word), operands: args }] : [];
}

/** Whether a failure of the command can fail the step or the script, or is looked at. */
function mattersIn({ script, setup }: ShellPiece): (node: Simple) => boolean {
  if (setup.kind === "tolerated-task") return () => false;
  // A whole script is too dear to analyse for this.
  if (setup.kind !== "task") return (node) => isPlainlyChecked(node, script);
  let flow: ReturnType<typeof analyse> | undefined;
  return (node) => {
    flow ??= analyse(script, setup, { commands: NO_ROLES, readSource: () => undefined });
    const visits = flow.visits.filter((visit) => visit.node.start === node.start && visit.node.type === "Simple");
    const reached = new Set<Outcome>(visits.flatMap(({ results }) => results.filter(({ failed }) => failed)));
    for (const { targets } of reached) for (const target of targets) reached.add(target);
    return [...reached].some(({ uses }) =>
      uses.some(({ kind, node }) => TAKEN.includes(kind) || (kind === "or" && leaves(node, script))),
    );
  };
}

function leaves({ start, end }: Span, { text }: Script): boolean {
  return /\b(exit|return|die|false)\b|=/.test(text.slice(start, end));
}

function isPlainlyChecked(node: Simple, script: Script): boolean {
  const { parent } = node;
  if (parent.type === "AndOr") return leaves({ start: node.end, end: parent.end }, script);
  if (parent.type === "Pipeline" || parent.type === "Background") return false;
  return parent.type === "Not" || script.body.at(-1) === node || /^\s*set -\w*e|errexit/m.test(script.text);
}

function filesOf({ requests, isList }: PathTarget, tree: FileTree): { files: ReadonlySet<string>; by?: SourceRequest } {
  const found = requests
    .map((request) => ({ by: request, files: tree.resolve(request) }))
    .filter(({ files }) => files.length > 0);
  const [first] = found;
  if (!first) return { files: NO_FILES };
  return { files: new Set(isList ? found.flatMap(({ files }) => files) : first.files), by: first.by };
}

function commandsIn(script: Script, dialect: Dialect): { node: Simple; invocation: Invocation }[] {
  const commands: { node: Simple; invocation: Invocation }[] = [];
  walk(script, (node: Node) => {
    const invocation =
      node.type === "Simple" && node.words.some(mayNameFile) && resolveInvocation(node, NO_ROLES, () => false);
    if (!invocation) return node.type !== "Word" || node.literal === undefined;
    const shell = shellStartedBy(invocation);
    const code = shell?.runs === "string" && shell.operands[0] && parseEmbedded(shell.operands[0], script, dialect);
    commands.push(...(code ? commandsIn(code, dialect) : [{ node, invocation }]));
    return true;
  });
  return commands;
}

export function linksIn(path: string, pieces: readonly ShellPiece[], tree: FileTree): Link[] {
  return pieces.flatMap((piece, number) => {
    const { script, setup } = piece;
    const matters = mattersIn(piece);
    return commandsIn(script, setup.dialect).flatMap(({ node, invocation }) =>
      usesOf(node, invocation, setup.dialect).flatMap(({ how, target, operands, shell }): Link | [] => {
        const { files, by } = filesOf(target, tree);
        if (files.size === 0 && !target.isArgument) return [];
        return {
          how,
          path,
          piece: number,
          start: node.start,
          place: piece.placeOf(node),
          targets: files,
          isVague: by?.pattern === "guess" && /^(\.\/)?\*[^/]*$/.test(by.path),
          takesArgument: target.isArgument,
          operands: new Set(operands.filter(mayNameFile).flatMap((word) => [...filesOf(targetOf(word), tree).files])),
          shell,
          statusMatters: matters(node),
        };
      }),
    );
  });
}
