import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { PublishDiagnosticsParams } from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Check } from "./check.js";
import { diagnosticsOf } from "./diagnostics.js";
import { FileStamps } from "./file-stamps.js";
import { localPath, type Project } from "./project.js";

const DEBOUNCE_MS = 150;
const DISK_INTERVAL_MS = 500;
/** Looking through whole projects for new callers takes at most this share of the time. */
const SWEEP_SHARE = 0.02;
/** How many turns of the event loop a message needs to get from the pipe to its handler, with some to spare. */
const TURNS_TO_READ_INPUT = 6;

interface OpenFile {
  /** The library changes this object as edits arrive. */
  document: TextDocument;
  localPath: string | undefined;
  configFiles: FileStamps;
  sourcedFiles: FileStamps;
  /** The check of the present state, once it has begun. */
  current?: Promise<Check>;
  /** The last check that finished. */
  last?: Check;
  timer?: NodeJS.Timeout;
  published?: string;
}

/** Keeps the diagnostics of the editor's documents up to date, with one check for each state that matters. */
export class OpenFiles {
  private readonly files = new Map<string, OpenFile>();
  private nextSweepAt = 0;

  constructor(
    private readonly project: Project,
    private readonly send: (diagnostics: PublishDiagnosticsParams) => void,
  ) {
    setInterval(() => this.lookAtDisk(), DISK_INTERVAL_MS).unref();
  }

  /** For a document that was opened or edited. */
  update(document: TextDocument): void {
    const known = this.files.get(document.uri);
    const file = known ?? this.add(document);
    file.document = document;
    this.recheck(file, known ? DEBOUNCE_MS : 0);
    this.recheckReadersOf(file);
  }

  close(uri: string): void {
    const file = this.files.get(uri);
    if (!file) return;
    this.files.delete(uri);
    this.forgetCheck(file);
    this.send({ uri, diagnostics: [] });
    this.recheckReadersOf(file);
  }

  recheckAll(): void {
    for (const file of this.files.values()) this.recheck(file, 0);
  }

  lookAtDisk(): void {
    const files = [...this.files.values()];
    const reconfigured = files.filter((file) => file.configFiles.takeChanged().length > 0 || this.faultChanged(file));
    if (reconfigured.length > 0) this.project.forgetConfigs();
    for (const file of files) {
      const changed = file.sourcedFiles.takeChanged();
      for (const other of changed) this.project.callers.noteChange(other);
      if (changed.length > 0 || reconfigured.includes(file)) this.recheck(file, 0);
    }
    if (files.length > 0 && this.sweep()) this.recheckAll();
  }

  /** Whether any script has changed, since it may have become a caller. */
  private sweep(): boolean {
    const startedAt = Date.now();
    if (startedAt < this.nextSweepAt) return false;
    const isStale = this.project.callers.refresh();
    this.nextSweepAt = startedAt + (Date.now() - startedAt) / SWEEP_SHARE;
    return isStale;
  }

  /** Answers a request from the present state, without the debounce; null if the state changes meanwhile. */
  async answer<Answer>(uri: string, answerFrom: (check: Check) => Answer): Promise<Awaited<Answer> | null> {
    const file = this.files.get(uri);
    if (!file) return null;
    const check = await this.check(file);
    const answer = await answerFrom(check);
    return file.document.version === check.document.version ? answer : null;
  }

  private add(document: TextDocument): OpenFile {
    // Nobody followed this document's config while it was closed.
    this.project.forgetConfigs();
    if (this.files.size === 0) this.project.callers.refresh();
    const file = {
      document,
      localPath: localPath(document.uri),
      configFiles: new FileStamps(),
      sourcedFiles: new FileStamps(),
    };
    this.files.set(document.uri, file);
    return file;
  }

  /** A config may be at fault because of a file that is not followed, such as a missing baseline. */
  private faultChanged({ last }: OpenFile): boolean {
    return last?.configFault !== undefined && this.project.configOf(last.path).fault !== last.configFault;
  }

  /** Those that have read the file, and those that it may have begun to call. */
  private recheckReadersOf({ localPath: changed, document }: OpenFile): void {
    if (!changed) return;
    this.project.callers.noteChange(changed);
    const text = document.getText();
    for (const file of this.files.values()) {
      const { name, dir } = path.parse(file.localPath ?? "");
      const isNamed = file.localPath && (text.includes(name) || text.includes(`${path.basename(dir)}/`));
      if (file.last?.report.filesRead.includes(changed) || (isNamed && file.localPath !== changed))
        this.recheck(file, DEBOUNCE_MS);
    }
  }

  private forgetCheck(file: OpenFile): void {
    file.current = undefined;
    clearTimeout(file.timer);
  }

  private recheck(file: OpenFile, delay: number): void {
    this.forgetCheck(file);
    file.timer = setTimeout(() => void this.publish(file), delay);
  }

  private check(file: OpenFile): Promise<Check> {
    return (file.current ??= this.runCheck(file));
  }

  private async runCheck(file: OpenFile): Promise<Check> {
    const { uri, languageId, version } = file.document;
    const snapshot = TextDocument.create(uri, languageId, version, file.document.getText());
    const startedAt = Date.now();
    const running = Check.of(snapshot, this.project, (other) => this.unsavedText(other), file.last);
    file.configFiles.follow(this.project.configFilesOf(this.project.pathOf(uri)), startedAt);
    const check = await running;
    file.sourcedFiles.follow(check.report.filesRead, startedAt);
    return (file.last = check);
  }

  private unsavedText(other: string): string | undefined {
    return [...this.files.values()].find((file) => file.localPath === other)?.document.getText();
  }

  private async publish(file: OpenFile): Promise<void> {
    const running = this.check(file);
    const check = await running;
    // An edit that was sent during the check makes it stale, and is still waiting in the pipe.
    for (let turn = 0; turn < TURNS_TO_READ_INPUT; turn++) await nextTurn();
    if (file.current !== running) return;
    const { uri, version } = check.document;
    const notice = { uri, version, diagnostics: diagnosticsOf(check) };
    const serialized = JSON.stringify(notice);
    if (serialized !== file.published) this.send(notice);
    file.published = serialized;
  }
}
