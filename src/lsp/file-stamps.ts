import { type Stats, statSync } from "node:fs";
import { stampOf } from "../files/read.js";

/** File times lag the clock by up to a tick of the kernel. */
const CLOCK_SLACK_MS = 20;

/**
 * Notices changes on disk by asking. Many editors report none, and a watch cannot be put on a file that does not exist
 * yet, or be relied on across a checkout or a network share.
 */
export class FileStamps {
  private stamps = new Map<string, string | undefined>();

  /** Follows exactly these files from now on. Those that are new to it were read at `readAt` or later. */
  follow(files: readonly string[], readAt: number): void {
    const known = this.stamps;
    this.stamps = new Map(files.map((file) => [file, known.has(file) ? known.get(file) : firstStamp(file, readAt)]));
  }

  /** The files that changed since the last call. */
  takeChanged(): string[] {
    const changed: string[] = [];
    for (const [file, before] of this.stamps) {
      const now = stampOf(stat(file));
      if (now === before) continue;
      this.stamps.set(file, now);
      changed.push(file);
    }
    return changed;
  }
}

/** Undefined, which equals no later stamp, when the file may have changed since it was read. */
function firstStamp(file: string, readAt: number): string | undefined {
  const stats = stat(file);
  return stats && stats.ctimeMs > readAt - CLOCK_SLACK_MS ? undefined : stampOf(stats);
}

function stat(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
