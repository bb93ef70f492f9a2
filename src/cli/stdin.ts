import path from "node:path";
import type { ConfigResolver } from "../config/resolver.js";
import { causeOf, UserError } from "../files/user-error.js";
import { MAX_FILE_BYTES, TOO_LARGE } from "../linter/limits.js";
import { type FileReport, lintBytes } from "../linter/lint-file.js";
import type { LintArguments } from "./arguments.js";

/** With `--fix` there is always an `output`, so that an editor can use exitlint as a filter. */
export async function lintStdin(
  name: string,
  { settings, repairing }: LintArguments,
  configs: ConfigResolver,
): Promise<FileReport> {
  const { cwd } = settings;
  const file = path.resolve(cwd, name);
  const context = { cwd, config: configs.forFile(file), assumeShell: true };
  const bytes = await readStdin();
  const report = await lintBytes({ bytes, size: bytes.length }, file, context, repairing);
  const whole = bytes.length <= MAX_FILE_BYTES;
  if (!whole && repairing?.into === "output") throw new UserError(`${name}: not checked: ${TOO_LARGE}`);
  return repairing?.into === "output" ? { output: bytes, ...report } : report;
}

/** Stops soon after the size limit, since the input may be endless. */
export async function readStdin(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_FILE_BYTES) break;
    }
  } catch (error) {
    throw new UserError(`standard input cannot be read: ${causeOf(error)}`);
  }
  return Buffer.concat(chunks);
}
