import { statSync } from "node:fs";
import type { ConfigResolver, ResolvedConfig } from "../config/resolver.js";
import { decode } from "../files/encoding.js";
import type { LeftOut } from "../files/listing.js";
import { compareText } from "../files/paths.js";
import { readStartIn, type Snapshot } from "../files/snapshot.js";
import { errorCode } from "../files/user-error.js";
import { bytesToScreen, fileKindOf, kindByName, mayHoldShell } from "../linter/file-kind.js";
import { vendorFolderOf } from "./vendored.js";

export interface Target {
  path: string;
  /** Named by the user, as against found in a folder or by a glob. */
  named: boolean;
  size: number;
}

export interface Discovery {
  /** Sorted by path. */
  targets: Target[];
  /** Paths that name nothing or cannot be read. */
  problems: { path: string; cause: string }[];
  /** What may hold shell, and is not checked. */
  leftOut: LeftOut[];
  /** Whether the config's `ignores` or --exclude left anything out. */
  anyIgnored: boolean;
}

/** Decides which files are checked. It reads the config of each, so a faulty one throws before any is changed. */
export class Targets {
  readonly problems: Discovery["problems"] = [];
  private readonly chosen = new Map<string, Target>();
  private readonly leftOut = new Map<string, LeftOut>();
  private anyIgnored = false;

  constructor(
    private readonly cwd: string,
    private readonly configs: ConfigResolver,
    private readonly snapshot?: Snapshot,
  ) {}

  addNamed(file: string): void {
    if (!this.isIgnored(file)) this.chosen.set(file, { path: file, named: true, size: sizeOf(file) });
  }

  /** `below` is the folder under which other people's code is left out. */
  addFound(file: string, below: string | undefined): void {
    if (this.chosen.has(file) || kindByName(file) === "other") return;
    const vendor = below && vendorFolderOf(file, below, this.configs);
    if (vendor) return this.leaveOut({ path: vendor, reason: "it holds other people's code", isFolder: true });
    const config = this.configs.forFile(file);
    if (!this.isIgnored(file, config) && this.seemsToHoldShell(file, config)) {
      this.chosen.set(file, { path: file, named: false, size: sizeOf(file) });
    }
  }

  leaveOut(entry: LeftOut): void {
    if (entry.isFolder || kindByName(entry.path) !== "other") this.leftOut.set(entry.path, entry);
  }

  isIgnored(file: string, { ignored } = this.configs.forFile(file)): boolean {
    if (ignored) this.leaveOut({ path: file, reason: 'it matches "ignores" or --exclude' });
    this.anyIgnored ||= ignored;
    return ignored;
  }

  finish(): Discovery {
    const inOrder = <Item extends { path: string }>(items: Iterable<Item>): Item[] =>
      [...items].sort((a, b) => compareText(a.path, b.path));
    return {
      targets: inOrder(this.chosen.values()),
      problems: this.problems,
      leftOut: inOrder(this.leftOut.values()).filter(({ path }) => !this.chosen.has(path)),
      anyIgnored: this.anyIgnored,
    };
  }

  private seemsToHoldShell(file: string, config: ResolvedConfig): boolean {
    const length = bytesToScreen(file);
    if (length === 0) return true;
    let head: string;
    try {
      head = decode(readStartIn(this.snapshot, file, length).bytes).text;
    } catch (error) {
      // It may be a script, and the attempt to check it will say why it cannot be read.
      return errorCode(error) !== "ENOENT";
    }
    return mayHoldShell(fileKindOf(file, head, { cwd: this.cwd, config }));
  }
}

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    return 0;
  }
}
