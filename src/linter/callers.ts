import type { Start } from "../flow/setup.js";
import { dependentsOf } from "../project/dependents.js";
import type { PieceReader, ShellPiece } from "../project/files.js";
import { remembered } from "../project/paths.js";
import type { Project } from "../project/project.js";
import { startsOf } from "../project/starts.js";
import type { LintContext } from "./context.js";
import { type Piece, readDocument, type ShellDocument } from "./document.js";
import { locate, noteCaller } from "./messages.js";
import { OtherFiles } from "./other-files.js";
import { keepParsed } from "./parse-cache.js";

function shellPiece({ script, snippet }: Piece, { lines }: ShellDocument): ShellPiece {
  return { script, setup: snippet.setup, placeOf: (span) => locate(lines, snippet.toFileSpan(span)) };
}

/** Reads other files as their own check would. One that is broken, or past a limit, calls nothing. */
function pieceReader(context: LintContext, others: OtherFiles): PieceReader {
  const foreign = { ...context, config: { ...context.config, shell: undefined }, assumeShell: true };
  const read = async (path: string): Promise<ShellPiece[]> => {
    const text = others.read(path);
    const document =
      text === undefined
        ? undefined
        : await readDocument(text, path, foreign, new OtherFiles(foreign)).catch(() => undefined);
    if (!document) return [];
    const pieces = document.pieces.filter(({ script }) => script.problems.length === 0);
    noteCaller(document);
    if (!document.isHost) for (const { script, snippet } of pieces) keepParsed(script, snippet.setup.dialect);
    return pieces.map((piece) => shellPiece(piece, document));
  };
  const known = new Map<string, Promise<ShellPiece[]>>();
  return (path) => remembered(known, path, () => read(path));
}

/** How the project runs a script. Where shells differ between those ways, the piece is marked so that no repair is a fix. */
export async function startsFor(document: ShellDocument, context: LintContext, others: OtherFiles): Promise<Start[]> {
  const [piece] = document.pieces;
  const project = document.isHost ? undefined : others.project;
  if (!piece || !project) return [];
  const options = { read: pieceReader(context, others), keepsDialect: context.config.shell !== undefined };
  const { starts, consulted } = await startsOf(shellPiece(piece, document), document.path, project, options);
  others.noteConsulted(consulted);
  if (starts.some(({ setup }) => setup.shellIsUncertain))
    piece.snippet.setup = { ...piece.snippet.setup, shellIsUncertain: true };
  return starts;
}

/** The files whose findings can depend on these, which need not exist. */
export async function affectedBy(changed: readonly string[], context: LintContext): Promise<string[]> {
  const byProject = new Map<Project, string[]>();
  for (const file of changed) {
    const project = context.projects?.around(file, context);
    if (project) remembered(byProject, project, () => []).push(file);
  }
  const affected: string[][] = [];
  for (const [project, files] of byProject) {
    affected.push(await dependentsOf(files, project, pieceReader(context, new OtherFiles(context, files[0]))));
  }
  return affected.flat();
}
