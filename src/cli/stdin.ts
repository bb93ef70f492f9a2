import path from "node:path";
import type { ConfigResolver } from "../config/resolver.js";
import { causeOf, UserError } from "../files/user-error.js";
import { MAX_FILE_BYTES, TOO_LARGE } from "../linter/limits.js";
import type { LintContext } from "../linter/context.js";
import { type FileReport, lintBytes } from "../linter/lint-file.js";
import type { LintArguments } from "./arguments.js";
import { withRemarks } from "./job.js";
import type { Outcome } from "./outcome.js";
import { projectsOf } from "./run-projects.js";

/** With `--fix` there is always an `output`, so that an editor can use exitlint as a filter. */
export async function lintStdin(
  name: string,
  { settings, repairing, verbose }: LintArguments,
  configs: ConfigResolver,
): Promise<Outcome> {
  const { cwd } = settings;
  const file = path.resolve(cwd, name);
  const context = { cwd, config: configs.forFile(file), assumeShell: true, projects: projectsOf(configs) };
  const bytes = await readStdin();
  const size = bytes.length;
  const lint = (context: LintContext): Promise<FileReport> => lintBytes({ bytes, size }, file, context, repairing);
  const report = await (verbose ? withRemarks(context, lint) : lint(context));
  const whole = size <= MAX_FILE_BYTES;
  if (!whole && repairing?.into === "output") throw new UserError(`${name}: not checked: ${TOO_LARGE}`);
  const { ignored } = context.config;
  return {
    targets: [{ path: file, named: !ignored, size }],
    reports: [repairing?.into === "output" ? { output: bytes, ...report } : report],
    problems: [],
    leftOut: [],
    anyIgnored: ignored,
    configs,
  };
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
