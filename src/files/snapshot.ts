import { existsSync } from "node:fs";
import { type FileStart, readStart } from "./read.js";

/** The files of another moment, such as a commit or the index: the disk, but for the paths that differ from it. */
export interface Snapshot {
  /** The absolute paths that differ, and whether a regular file stands there. */
  readonly differences: ReadonlyMap<string, boolean>;
  /** Whether the disk cannot answer for this path. It follows symbolic links. */
  differs(path: string): boolean;
  /** The content of a path that differs, or undefined when there is no such file. */
  read(path: string, limit: number): FileStart | undefined;
}

/** As `readStart`, and from the disk when there is no snapshot. */
export function readStartIn(snapshot: Snapshot | undefined, path: string, limit: number): FileStart {
  if (!snapshot?.differs(path)) return readStart(path, limit);
  const content = snapshot.read(path, limit);
  if (!content) throw Object.assign(new Error(`${path} does not exist`), { code: "ENOENT" });
  return content;
}

export function existsIn(snapshot: Snapshot | undefined, path: string): boolean {
  return snapshot?.differs(path) ? snapshot.read(path, 0) !== undefined : existsSync(path);
}
