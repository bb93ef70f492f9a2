import { readShebang } from "../syntax/dialect.js";
import type { Span } from "../syntax/tree.js";
import type { ShellText } from "./holes.js";
import type { Extraction, Host, HostFile, Snippet, TextEdit } from "./host.js";
import { withLineFeeds } from "./line-ends.js";
import type { MappedText } from "./mapped-text.js";
import { dialectFor, type Interpreter, looksLikeWindowsScript } from "./shell.js";

/** Edits of the host file's LF text. */
export interface HostRepair {
  description: string;
  edits: TextEdit[];
}

/** How a host runs one piece of shell. */
export interface Run {
  shell: Interpreter;
  noun: string;
  /** See `Snippet.job`. */
  job?: string | undefined;
  /** It is a script file and no task of a build: its shebang counts, and without one it is probably sourced. */
  asFile?: boolean;
  tolerated?: boolean;
  multiline?: boolean;
  /** The text is a best guess, so a syntax error in it is not the user's. */
  tentative?: boolean;
  /** PowerShell or cmd may get this text instead, or as well. */
  maybeWindows?: boolean;
  /** The file gives no way to say a repair that would suit everything that reads this text. */
  readOnly?: boolean;
  /** The shell runs more than this text, or another form of it, so no repair is sure to be safe. */
  partial?: boolean;
  enablePipefail?: () => HostRepair | undefined;
  /** See `ShellSetup.hostAddsPipefail`. */
  hostAddsPipefail?: boolean;
}

function kindOf({ asFile, tolerated }: Run, text: string): Snippet["setup"]["kind"] {
  if (asFile) return readShebang(text) ? "program" : "library";
  return tolerated ? "tolerated-task" : "task";
}

/** Gathers what a host finds in the LF text of its file, and maps it back to the file as saved. */
export class Collector {
  constructor(
    readonly source: MappedText,
    readonly extraction: Extraction = { snippets: [], skipped: [], problems: [], comments: [] },
  ) {}

  /** Gathers into the same extraction from a text that is derived from this one. */
  over(source: MappedText): Collector {
    return new Collector(source, this.extraction);
  }

  /** The renderings of a template share most of what they hold. */
  dropRepeats(): void {
    const { extraction } = this;
    const once = <Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] => [
      ...new Map(items.map((item) => [JSON.stringify(keyOf(item)), item])).values(),
    ];
    extraction.snippets = once(extraction.snippets, (each) => [
      each.toFileSpan({ start: 0, end: 1 }),
      each.text,
      each.setup,
    ]);
    extraction.skipped = once(extraction.skipped, ({ start }) => start);
    extraction.comments = once(extraction.comments, ({ start }) => start);
  }

  add({ mapped, holes, shapeIsHidden }: ShellText, run: Run): void {
    const { shell, enablePipefail } = run;
    if (shell === "foreign" || (mapped.text.trim() === "" && !shapeIsHidden)) return;
    const skip = (reason: string): void =>
      void this.extraction.skipped.push({ ...mapped.toFileSpan({ start: 0, end: mapped.text.length }), reason });
    if (shapeIsHidden) return skip("a template hides its shape");
    if (shell === "hidden") return skip("the file does not show which shell runs it");
    if (run.maybeWindows && looksLikeWindowsScript(mapped.text)) return skip("it looks like PowerShell or cmd");
    const snippet: Snippet = {
      text: mapped.text,
      holes,
      setup: {
        dialect: dialectFor(shell, mapped.text),
        options: shell.options,
        optionsReason: shell.reason || undefined,
        kind: kindOf(run, mapped.text),
        noun: run.noun,
        multiline: run.multiline ?? false,
      },
      toFileSpan: (span) => mapped.toFileSpan(span),
      toFileEdit: (edit) => (run.readOnly ? undefined : mapped.toFileEdit(edit)),
    };
    if (run.job !== undefined) snippet.job = run.job;
    if (run.maybeWindows || run.partial) snippet.setup.shellIsUncertain = true;
    if (run.hostAddsPipefail) snippet.setup.hostAddsPipefail = true;
    if (run.tentative || run.maybeWindows) snippet.tentative = true;
    if (enablePipefail) snippet.enablePipefail = () => this.toFileRepair(enablePipefail());
    this.extraction.snippets.push(snippet);
  }

  problem(span: Span, message: string): void {
    const within = (offset: number): number => Math.min(offset, this.source.text.length);
    const place = this.source.toFileSpan({ start: within(span.start), end: within(span.end) });
    this.extraction.problems.push({ ...place, message });
  }

  /** Notes shell that cannot be read. `reason` is a clause. */
  skip(span: Span, reason: string): void {
    this.extraction.skipped.push({ ...this.source.toFileSpan(span), reason });
  }

  /** The span starts at the marker. */
  comment(span: Span, marker = "#"): void {
    const text = this.source.text.slice(span.start + marker.length, span.end);
    this.extraction.comments.push({ ...this.source.toFileSpan(span), text });
  }

  private toFileRepair(repair: HostRepair | undefined): HostRepair | undefined {
    const edits = repair?.edits.map((edit) => this.source.toFileEdit(edit));
    return repair && edits?.every((edit) => edit !== undefined) ? { ...repair, edits } : undefined;
  }
}

/** `read` returns false when the file is not of its kind. */
export function defineHost(read: (out: Collector, file: HostFile) => boolean): Host {
  return {
    extract(file) {
      const out = new Collector(withLineFeeds(file.text));
      return read(out, file) ? out.extraction : undefined;
    },
  };
}
