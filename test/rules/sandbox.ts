import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { text } from "node:stream/consumers";
import { afterAll } from "vitest";

export type Shell = "bash" | "dash" | "ash" | "ksh" | "zsh";

/** The catalogue knows all but the last two, and only what it vouches for gets a fix. */
const STUBS = ["wget", "make", "pytest", "git", "terraform", "npm", "docker", "publish", "rollback"];

/** Calls that the real programs answer with these statuses in a good run. */
export const BENIGN_CALLS = {
  "git commit -m docs": 1,
  "git describe --exact-match": 128,
  "terraform plan -detailed-exitcode": 2,
  "npm outdated": 1,
  "docker network create dev": 1,
};

// A stub notes its call. It prints its name and arguments, unless it is the one that fails. With BENIGN set, it then
// exits with its benign status.
const STUB = `#!/bin/sh
name=\${0##*/}
echo "$name" >>"$CALLS"
case $FAIL in "$name" | "$name $*") exit 3 ;; esac
echo "$name $*"
case $BENIGN:"$name $*" in
${Object.entries(BENIGN_CALLS)
  .map(([call, status]) => `yes:"${call}") exit ${status} ;;`)
  .join("\n")}
esac
`;

export const programOf = (shell: Shell) => (shell === "ash" ? "busybox" : shell);

/** Gives a function that runs a script, each time in a new folder that holds only the one-line file `data`. */
export function sandbox() {
  const root = mkdtempSync(`${tmpdir()}/exitlint-`);
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  mkdirSync(`${root}/bin`);
  for (const name of STUBS) writeFileSync(`${root}/bin/${name}`, STUB, { mode: 0o755 });

  return async function run(shell: Shell, script: string, { env = {}, flags = [] as string[] } = {}) {
    const folder = mkdtempSync(`${root}/run-`);
    mkdirSync(`${folder}/work`);
    writeFileSync(`${folder}/work/data`, "present\n");
    writeFileSync(`${folder}/script`, script);
    writeFileSync(`${folder}/calls`, "");
    const child = spawn(programOf(shell), [...(shell === "ash" ? ["ash"] : []), ...flags, "../script"], {
      cwd: `${folder}/work`,
      env: { PATH: `${root}/bin:${process.env.PATH}`, HOME: folder, CALLS: `${folder}/calls`, ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    const calls = readFileSync(`${folder}/calls`, "utf8").split("\n").slice(0, -1);
    rmSync(folder, { recursive: true });
    return { status: child.exitCode ?? child.signalCode, calls, stdout, stderr };
  };
}
