import fs from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { UserError } from "./user-error.js";

/**
 * Replaces a file in one step, so that a kill or a full disk leaves the old content or the new.
 * It writes through symbolic links and keeps mode and owner. With `expected`, a file that holds anything else is left alone.
 */
export function writeAtomically(file: string, bytes: Buffer, expected?: Buffer): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw new UserError("it is not a regular file");
  const target = old ? fs.realpathSync(file) : file;
  // A rename would replace a read-only file without complaint.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const temporary = path.join(path.dirname(target), `.exitlint-${process.pid}-${threadId}-${Date.now()}.tmp`);
  const descriptor = fs.openSync(temporary, "wx", old ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      if (old) copyPermissions(descriptor, old);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (expected && !fs.readFileSync(target).equals(expected)) throw new UserError("it changed while it was checked");
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function copyPermissions(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away; an editor's save would not keep the owner either.
  }
  fs.fchmodSync(descriptor, mode & 0o7777);
}
