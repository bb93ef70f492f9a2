import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll } from "vitest";
import { buildCli } from "../../scripts/build-cli.js";

export const ENV = { PATH: process.env.PATH, EXITLINT_CACHE_DIR: "" };

export function runner(main: string) {
  const run = (cwd: string, args: string[] = [], options = {}) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], {
      cwd,
      env: ENV,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 100_000,
      ...options,
    });
    return { status, stdout, stderr };
  };
  return Object.assign(run, { main });
}

/** The command line as it ships, but with the stand-in rules. */
export function standInCli() {
  const home = mkdtempSync(path.join(tmpdir(), "exitlint-cli-"));
  const standIn = path.resolve("test/linter/stand-in-rules.ts");
  const plugin = {
    name: "stand-in",
    setup: (b) => b.onResolve({ filter: /\/(rules\/index|check-script)\.js$/ }, () => ({ path: standIn })),
  };
  beforeAll(async () => {
    copyFileSync("package.json", `${home}/package.json`);
    mkdirSync(`${home}/docs/rules`, { recursive: true });
    writeFileSync(`${home}/docs/rules/no-bad.md`, "# no-bad\n");
    await buildCli({ folder: `${home}/dist/cli`, plugins: [plugin] });
  });
  afterAll(() => rmSync(home, { recursive: true }));
  return runner(`${home}/dist/cli/main.js`);
}
