import { spawnSync } from "node:child_process";
import type { TestContext } from "vitest";

function isInstalled(program: string) {
  return spawnSync("sh", ["-c", 'command -v "$1"', "sh", program]).status === 0;
}

/** Skips the test with a visible reason when a program is missing. `.ci/run` allows no skip. */
export function needs(context: TestContext, ...programs: string[]) {
  const missing = programs.filter((program) => !isInstalled(program));
  if (missing.length === 0) return;
  const reason = `needs ${missing.join(", ")}`;
  if (process.env.EXITLINT_NO_SKIP) throw new Error(reason);
  context.skip(reason);
}
