import path from "node:path";
import type { Flow } from "../flow/facts.js";
import { scriptOf } from "../flow/script-index.js";
import type { Setting } from "../judge/index.js";
import type { Piece, ShellDocument } from "./document.js";

/** What the judge may ask of the file around each piece. A later step is analysed only when a trail leads there. */
export function settingsIn(
  document: ShellDocument,
  projectPath: string,
  analysePiece: (piece: Piece) => Flow,
): (at: number) => Setting {
  const { pieces, lines } = document;
  const flows: Flow[] = [];
  return (at) => {
    const { snippet, script } = pieces[at] as Piece;
    return {
      projectPath,
      *laterSteps() {
        for (let later = at + 1; snippet.job !== undefined && pieces[later]?.snippet.job === snippet.job; later++) {
          yield (flows[later] ??= analysePiece(pieces[later] as Piece));
        }
      },
      whereIs(node) {
        const owner = scriptOf(node);
        if (owner.path !== undefined && owner.path !== document.path) return `in ${path.basename(owner.path)}`;
        const holder =
          owner.text === script.text
            ? snippet
            : pieces.find((each, other) => other > at && each.script.text === owner.text)?.snippet;
        return holder ? `on line ${lines.lineAt(holder.toFileSpan(node).start)}` : "further on";
      },
    };
  };
}
