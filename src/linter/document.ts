import { LineIndex } from "../files/lines.js";
import type { Extraction, Snippet } from "../hosts/host.js";
import { readShebang } from "../syntax/dialect.js";
import { parse } from "../syntax/parse.js";
import type { Dialect, Script } from "../syntax/tree.js";
import { type LintContext, timed } from "./context.js";
import { declaredDialect, extractWith, fileKindOf } from "./file-kind.js";
import { setupAsHook } from "./git-hooks.js";
import { checkDensity } from "./limits.js";
import { plainText, withoutLoneReturns } from "./line-ends.js";
import type { OtherFiles } from "./other-files.js";
import { parseFile } from "./parse-cache.js";

const UNPARSED_TEMPLATE = "it does not parse until its templates are filled in";
const UNPARSED_GUESS = "it does not parse, and the shell may get another text or be another shell";

export interface Piece {
  snippet: Snippet;
  script: Script;
}

/** A file with its shell parsed. A plain script is a document of one piece. */
export interface ShellDocument extends Omit<Extraction, "snippets"> {
  path: string;
  lines: LineIndex;
  isHost: boolean;
  /** What may open a suppression comment: the shell's `#`, then the host's own marker. */
  commentMarkers: string[];
  pieces: Piece[];
}

/** Undefined when the file is of no kind that holds shell. */
export async function readDocument(
  text: string,
  path: string,
  context: LintContext,
  others: OtherFiles,
): Promise<ShellDocument | undefined> {
  const { hosts, isScript } = fileKindOf(path, text, context);
  let plain: Piece | undefined;
  const file = {
    path,
    text: withoutLoneReturns(text),
    shell: context.config.shell,
    readFile: (name: string) => others.read(name),
    asScript: () => (plain ??= parseScript(text, path, context)).script,
    includers: () => others.includers(),
  };
  const taken = await extractWith(hosts, file, context);
  if (!taken && !isScript) return undefined;
  const marker = taken?.kind.comment;
  const commentMarkers = marker === null ? [] : ["#", ...(marker ? [marker] : [])];
  const shell = taken
    ? parseSnippets(taken.extraction, path, context)
    : {
        pieces: [plain ?? parseScript(text, path, context)],
        skipped: [],
        problems: [],
        comments: [],
      };
  return { ...shell, path, lines: new LineIndex(text), isHost: taken !== undefined, commentMarkers };
}

function parseSnippets(
  { snippets, skipped, problems, comments }: Extraction,
  path: string,
  context: LintContext,
): Pick<ShellDocument, "pieces" | "skipped" | "problems" | "comments"> {
  checkDensity(snippets.map(({ text }) => text).join("\n"));
  const pieces: Piece[] = [];
  const unread = [...skipped];
  for (const snippet of snippets) {
    const { text, holes, setup } = snippet;
    const script = timed(context, "parse", () => parse(text, { dialect: setup.dialect, path, holes }));
    const [problem] = script.problems;
    // A hole may stand for any text, so such a snippet's error is perhaps none.
    if (!problem || (holes.length === 0 && !snippet.tentative)) pieces.push({ snippet, script });
    else unread.push({ ...snippet.toFileSpan(problem), reason: holes.length > 0 ? UNPARSED_TEMPLATE : UNPARSED_GUESS });
  }
  return { pieces, skipped: unread.sort((a, b) => a.start - b.start), problems, comments };
}

function parseScript(saved: string, path: string, context: LintContext): Piece {
  const mapped = plainText(saved);
  const { text } = mapped;
  const { dialect, script } = parseInDialect(text, path, context);
  const kind = dialect === "bats" || readShebang(text) ? "program" : "library";
  return {
    snippet: {
      text,
      holes: [],
      setup: { dialect, options: {}, kind, noun: "script", multiline: true, ...setupAsHook(path) },
      toFileSpan: (span) => mapped.toFileSpan(span),
      toFileEdit: (edit) => mapped.toFileEdit(edit),
    },
    script,
  };
}

interface Reading {
  dialect: Dialect;
  script: Script;
}

/** A file that names no dialect is bash, unless only zsh can read it. */
function parseInDialect(text: string, path: string, context: LintContext): Reading {
  const parseAs = (dialect: Dialect): Reading => ({ dialect, script: parseFile(path, text, dialect, context) });
  const named = context.config.shell ?? declaredDialect(path, text);
  const first = parseAs(named ?? "bash");
  if (named || first.script.problems.every(({ emptyBody }) => emptyBody)) return first;
  const second = parseAs("zsh");
  return second.script.problems.length === 0 ? second : first;
}
