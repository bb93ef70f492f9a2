// The parts of the benchmark that need the linter's insides.
import { readFileSync } from "node:fs";
import { discover } from "../src/cli/discovery.js";
import { withTunedEngine } from "../src/cli/engine.js";
import { ConfigResolver } from "../src/config/resolver.js";
import { lintFile } from "../src/linter/lint-file.js";
import { Projects } from "../src/linter/projects.js";
import { readShebang } from "../src/syntax/dialect.js";

/** The files that both exitlint and ShellCheck take: `.sh`, `.bash`, or a shebang for sh, bash or dash. */
export async function scriptsIn(cwd: string): Promise<string[]> {
  const { targets } = await discover(["."], cwd, new ConfigResolver({ cwd }));
  const hasShebang = (file: string): boolean =>
    ["sh", "bash", "dash"].includes(readShebang(readFileSync(file, "utf8"))?.interpreter ?? "");
  return targets.map(({ path }) => path).filter((file) => /\.(ba)?sh$/.test(file) || hasShebang(file));
}

export async function timePhases(files: string[], cwd: string): Promise<Record<string, number>> {
  const times = { parse: 0, flow: 0, rules: 0 } as Record<string, number>;
  const onPhase = (phase: string, milliseconds: number): void => void (times[phase]! += milliseconds);
  const configs = new ConfigResolver({ cwd });
  const projects = new Projects();
  const start = performance.now();
  await withTunedEngine(async () => {
    for (const file of files) await lintFile(file, { cwd, config: configs.forFile(file), projects, onPhase });
  });
  return { ...times, total: performance.now() - start };
}
