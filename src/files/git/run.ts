import { execFile, spawnSync } from "node:child_process";
import { causeOf, errorCode, UserError } from "../user-error.js";

export interface GitAnswer {
  ok: boolean;
  output: Buffer;
  /** What git said on standard error, as one line. */
  complaint: string;
}

// A file system monitor is a program that the repository's config names, and a reader has no need to start one.
const READ_ONLY = ["--no-optional-locks", "-c", "core.fsmonitor=false"];

function answerOf(ok: boolean, output: Buffer, errors: Buffer): GitAnswer {
  const complaint = String(errors).replace(/^(fatal|error): /gm, "");
  return { ok, output, complaint: complaint.trim().replace(/\s+/g, " ") };
}

function cannotStart(error: unknown): GitAnswer {
  const cause = errorCode(error) === "ENOENT" ? "it is not installed, or not on the PATH" : causeOf(error);
  return { ok: false, output: Buffer.alloc(0), complaint: `git cannot be run: ${cause}` };
}

/** Never rejects. Several calls run side by side. */
export function git(cwd: string, args: readonly string[]): Promise<GitAnswer> {
  const options = { cwd, encoding: "buffer", maxBuffer: Infinity, env: { ...process.env, LC_ALL: "C" } } as const;
  return new Promise((resolve) => {
    execFile("git", [...READ_ONLY, ...args], options, (error, output, errors) =>
      resolve(typeof error?.code === "string" ? cannotStart(error) : answerOf(!error, output, errors)),
    );
  });
}

/** With `limit`, git is stopped soon after it has printed that many bytes. */
export function gitSync(
  cwd: string,
  args: readonly string[],
  { input = "", limit = Infinity, env = process.env } = {},
): GitAnswer {
  const { status, stdout, stderr, error } = spawnSync("git", [...READ_ONLY, ...args], {
    cwd,
    env,
    input,
    maxBuffer: limit,
  });
  const cutShort = errorCode(error) === "ENOBUFS";
  return error && !stdout ? cannotStart(error) : answerOf(status === 0 || cutShort, stdout, stderr);
}

export function outputOf({ ok, output, complaint }: GitAnswer): Buffer {
  if (!ok) throw new UserError(`git failed: ${complaint}`);
  return output;
}

/** The fields of output that was asked for with `-z`. */
export function fieldsOf(output: Buffer): string[] {
  return String(output).split("\0").slice(0, -1);
}
