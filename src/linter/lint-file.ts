import { realpathSync } from "node:fs";
import { decode, type DecodedText, encode } from "../files/encoding.js";
import { slashedRelative } from "../files/paths.js";
import type { FileStart } from "../files/read.js";
import { readStartIn } from "../files/snapshot.js";
import { causeOf } from "../files/user-error.js";
import type { LintContext } from "./context.js";
import { isBinary, isDataFile, whyNotShell } from "./file-kind.js";
import { fixText } from "./fix-text.js";
import { MAX_FILE_BYTES } from "./limits.js";
import { lintText, tooLarge } from "./lint-text.js";
import { passedOver, refused, type Report, withFailure } from "./report.js";

export interface Repairing {
  /** Where the repaired text goes: into the file, into `patch` or into `output`. */
  into: "file" | "patch" | "output";
  unsafe: boolean;
}

export interface FileReport extends Report {
  /** How many findings were repaired. */
  repaired?: number;
  patch?: Uint8Array;
  output?: Uint8Array;
}

/** Never rejects. With `context.assumeShell`, a file that cannot be shell is refused, not passed over. */
export async function lintFile(path: string, context: LintContext, repairing?: Repairing): Promise<FileReport> {
  let content: FileStart;
  try {
    content = readStartIn(context.snapshot, path, MAX_FILE_BYTES);
  } catch (error) {
    return refused(path, causeOf(error));
  }
  return lintBytes(content, path, context, repairing);
}

export async function lintBytes(
  { bytes, size }: FileStart,
  path: string,
  context: LintContext,
  repairing?: Repairing,
): Promise<FileReport> {
  if (context.config.ignored) return passedOver(path);
  const decoded = decode(bytes);
  const { text } = decoded;
  const wanted = context.assumeShell && !isDataFile(path);
  if (isBinary(text)) return wanted ? refused(path, "it is a binary file") : passedOver(path);
  let report: FileReport;
  if (size > MAX_FILE_BYTES) report = tooLarge(text, path, context);
  else if (repairing) report = await repair(decoded, bytes, path, context, repairing);
  else report = await lintText(text, path, context);
  const reason = !report.checked && wanted && whyNotShell(path, text);
  return reason ? refused(path, reason) : report;
}

async function repair(
  { text, encoding }: DecodedText,
  original: Buffer,
  path: string,
  context: LintContext,
  { into, unsafe }: Repairing,
): Promise<FileReport> {
  const { output, report, applied } = await fixText(text, path, context, { unsafe });
  if (output === text) return report;
  const unrepaired = async (cause: string): Promise<Report> =>
    withFailure(await lintText(text, path, context), `not fixed: ${cause}`);

  const bytes = encode({ text: output, encoding });
  if (!bytes || !encode({ text, encoding })?.equals(original)) return unrepaired("its encoding cannot be kept");
  const repaired = { ...report, repaired: applied };
  if (into === "output") return { ...repaired, output: bytes };
  if (into === "patch") {
    const { patchOf } = await import("./patch.js");
    return { ...repaired, patch: patchOf(patchName(path, context.cwd), original, bytes) };
  }
  try {
    (await import("../files/write.js")).writeAtomically(path, bytes, original);
    context.projects?.noteChange(path);
    return repaired;
  } catch (error) {
    return unrepaired(causeOf(error));
  }
}

/** `git apply` does not write through a symbolic link. */
function patchName(path: string, cwd: string): string {
  try {
    return slashedRelative(realpathSync(cwd), realpathSync(path));
  } catch {
    // The name given to standard input need not exist.
    return slashedRelative(cwd, path);
  }
}
