import { closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { UserError } from "./user-error.js";

export interface FileStart {
  bytes: Buffer;
  /** The size of the whole file. */
  size: number;
}

/** Differs once the file has been changed or replaced. */
export function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";
}

/** Reads at most `limit` bytes of a regular file. Anything else, such as a FIFO, is refused and never waited for. */
export function readStart(path: string, limit: number): FileStart {
  const stats = statSync(path);
  if (!stats.isFile()) throw new UserError(stats.isDirectory() ? "it is a folder" : "it is not a regular file");
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const { size } = fstatSync(descriptor);
    const bytes = Buffer.allocUnsafe(Math.min(size, limit));
    let filled = 0;
    while (filled < bytes.length) {
      const count = readSync(descriptor, bytes, filled, bytes.length - filled, filled);
      if (count === 0) break;
      filled += count;
    }
    return { bytes: bytes.subarray(0, filled), size };
  } finally {
    closeSync(descriptor);
  }
}
