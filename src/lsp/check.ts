import { isDeepStrictEqual } from "node:util";
import type { Position, Range, TextEdit } from "vscode-languageserver/node.js";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { withoutByteOrderMark } from "../files/encoding.js";
import { LineIndex } from "../files/lines.js";
import { declaredDialect, DIALECTS } from "../linter/file-kind.js";
import { HEAD_BYTES, MAX_FILE_BYTES } from "../linter/limits.js";
import { lintBytes } from "../linter/lint-file.js";
import { type LintContext, lintText, type TextReport } from "../linter/lint-text.js";
import { refused } from "../linter/report.js";
import type { Fix, LintMessage, Location } from "../linter/result.js";
import { carryOver, type HeldMessage } from "./carry-over.js";
import { localPath, type Project } from "./project.js";

/** Editors use these for every dialect. */
const SHELL_LANGUAGES = ["sh", "shell", "shellscript", "shell-script", "bash"];

/** VS Code's language ids, and what other editors say for them. */
const SPELLINGS: [string, RegExp][] = [
  ["makefile", /^((gnu|auto)?make|makefile-\w+)$/],
  ["dockerfile", /^(docker|containerfile|dockerfile-ts)$/],
];

/** One version of a document, and what is wrong with it. */
export class Check {
  readonly lines: LineIndex;
  held: HeldMessage[] = [];
  /** The linter does not count a byte-order mark, and an editor that sends one does. */
  private readonly shift: number;

  /** `document` must not change any more. */
  private constructor(
    readonly document: TextDocument,
    readonly path: string,
    readonly context: LintContext,
    readonly report: TextReport,
    readonly configFault: string | undefined,
  ) {
    this.lines = new LineIndex(withoutByteOrderMark(document.getText()));
    this.shift = document.getText().length - this.lines.text.length;
  }

  static async of(
    document: TextDocument,
    project: Project,
    readUnsaved: LintContext["readUnsaved"],
    previous: Check | undefined,
  ): Promise<Check> {
    const text = document.getText();
    const path = project.pathOf(document.uri);
    const { config, fault } = project.configOf(path);
    const isShell = SHELL_LANGUAGES.includes(document.languageId);
    const named = isShell ? undefined : DIALECTS.find((dialect) => dialect === document.languageId);
    const shell = config.shell ?? (named && (declaredDialect(path, withoutByteOrderMark(text)) ?? named));
    const context = {
      cwd: project.cwdOf(path),
      config: { ...config, shell },
      assumeShell: isShell || !!named,
      language: SPELLINGS.find(([, others]) => others.test(document.languageId))?.[0] ?? document.languageId,
      readUnsaved,
      projects: localPath(document.uri) === undefined ? undefined : project.callers,
    };

    let report = await lint(text, path, context);
    // What the defaults report is not what the user asked for, and must not be fixed on save.
    if (fault && report.checked) report = { ...refused(path, fault.replace(/\.$/, "")), filesRead: [] };
    const check = new Check(document, path, context, report, fault);
    const sameConfig = previous && !fault && isDeepStrictEqual(previous.context.config, context.config);
    if (sameConfig) check.held = carryOver(previous, check);
    return check;
  }

  get messages(): LintMessage[] {
    return [...this.report.result.messages, ...this.held.map(({ message }) => message)];
  }

  /** By way of offsets, since the protocol also ends a line at a lone carriage return. */
  rangeOf({ line, column, endLine, endColumn }: Location): Range {
    return {
      start: this.positionAt(this.lines.startOf(line) + column - 1),
      end: this.positionAt(this.lines.startOf(endLine) + endColumn - 1),
    };
  }

  editOf({ range: [start, end], text }: Fix): TextEdit {
    return { range: { start: this.positionAt(start), end: this.positionAt(end) }, newText: text };
  }

  private positionAt(offset: number): Position {
    return this.document.positionAt(offset + this.shift);
  }
}

async function lint(text: string, path: string, context: LintContext): Promise<TextReport> {
  const size = Buffer.byteLength(text);
  if (size <= MAX_FILE_BYTES) return lintText(text, path, context);
  // The start is enough to tell whether to refuse the file or to pass it over.
  return {
    ...(await lintBytes({ bytes: Buffer.from(text.slice(0, HEAD_BYTES)), size }, path, context)),
    filesRead: [],
  };
}
