/** A problem with the user's input. Its message is complete, and is shown without a stack trace. */
export class UserError extends Error {
  override name = "UserError";
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "no such file or folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why something failed, as a clause. */
export function causeOf(error: unknown): string {
  // Node puts U+FFFD for such bytes, and then cannot find the file under that name.
  const lostBytes = errorCode(error) === "ENOENT" && (error as NodeJS.ErrnoException).path?.includes("\ufffd");
  if (lostBytes) return "its name is not valid UTF-8";
  return SYSTEM_CAUSES[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
