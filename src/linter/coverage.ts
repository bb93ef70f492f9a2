import type { Flow } from "../flow/facts.js";
import { startSettings } from "../flow/interpreter/analyse.js";
import { OPTION_NAMES } from "../flow/settings.js";
import type { Span } from "../syntax/tree.js";
import type { Piece, ShellDocument } from "./document.js";
import type { Report } from "./report.js";

/** One thing that --verbose says about a file. */
export interface Remark {
  line: number;
  text: string;
}

const ALWAYS_SHOWN = ["errexit", "pipefail"];

export function sizeOf({ pieces, isHost, lines }: ShellDocument): Report["size"] {
  if (!isHost) return { snippets: 0, lines: lines.lineAt(lines.text.length - 1) };
  const linesOf = ({ snippet }: Piece): number => snippet.text.trim().split("\n").length;
  return { snippets: pieces.length, lines: pieces.reduce((sum, piece) => sum + linesOf(piece), 0) };
}

/** The shell and options under which a piece was analysed, and what the analysis could not see. */
export function remarksOn(flow: Flow, { snippet, script }: Piece, { lines }: ShellDocument): Remark[] {
  const lineOf = (span: Span): number => lines.lineAt(snippet.toFileSpan(span).start);
  const { noun, dialect, optionsReason } = flow.setup;
  const settings = flow.main.callers[0]?.settings ?? startSettings(flow.script, flow.setup);
  const options = OPTION_NAMES.filter((name) => ALWAYS_SHOWN.includes(name) || settings[name] === "on")
    .map((name) => `${name.replace("inheritErrexit", "inherit_errexit")} ${settings[name]}`)
    .join(", ");
  const text = `${noun} in ${dialect}, starts with ${options}${optionsReason ? ` (${optionsReason})` : ""}`;
  return [
    { line: lineOf(script), text },
    ...flow.notFollowed.map(({ node, reason }) => ({ line: lineOf(node), text: `not followed: ${reason}` })),
  ];
}
