import { execFileSync } from "node:child_process";
import type { Dialect } from "../../../src/syntax/tree.js";

/** The shells that each dialect stands for. */
export const SHELLS = {
  bash: ["bash"],
  dash: ["dash"],
  ash: ["busybox ash"],
  ksh: ["ksh"],
  zsh: ["zsh -f"],
  sh: ["dash", "busybox ash", "bash --posix"],
} satisfies Partial<Record<Dialect, string[]>>;

export type TestedDialect = keyof typeof SHELLS;

export interface Run {
  /** The arguments of each stub that ran, in order. The first is its number. */
  calls: string[][];
  status: number;
}

// Functions, because starting a program for each stub would take ten times as long.
const STUBS = `ok() { echo "$1,$2,$3,$4" >&3; }
bad() { echo "$1,$2,$3,$4" >&3; return "$1"; }
`;

// A substitution also waits for the stages that a shell leaves behind. The closing `exit` is there because shells
// take short cuts with the last command of a -c string.
const DRIVER = `shell=$1; shift
for text; do
  calls=$($shell -c "$STUBS$text
exit" 3>&1 >/dev/null 2>&1 </dev/null)
  echo $? $calls
done`;

/** Runs each script in a shell of its own. The stub `bad N` fails with status N, and `ok N` succeeds. */
export function run(shell: string, texts: string[]): Run[] {
  const env = { PATH: process.env.PATH, STUBS };
  const output = execFileSync("dash", ["-c", DRIVER, "driver", shell, ...texts], { env, timeout: 300_000 });
  return String(output)
    .trimEnd()
    .split("\n")
    .map((line) => {
      const [status, ...calls] = line.split(" ");
      return { status: Number(status), calls: calls.map((call) => call.split(",")) };
    });
}
