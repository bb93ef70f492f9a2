import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Runs a program in a new folder that holds these files, all executable and first on the PATH. */
export function runAmong(files: Record<string, string>, program: string, args: string[]) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "exitlint-hosts-"));
  try {
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), text, { mode: 0o755 });
    const env = { PATH: `${cwd}${path.delimiter}${process.env.PATH}`, HOME: cwd, npm_config_update_notifier: "false" };
    // With a socket on its input, bash would read the system's start-up file.
    return spawnSync(program, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

export function fixture(name: string) {
  return fs.readFileSync(new URL(`../../fixtures/hosts/${name}`, import.meta.url), "utf8");
}

/** Fixtures whose one mistake is a pipe into `tee`, each with its editor's language. */
export const PIPED_FIXTURES = Object.entries({
  ".travis.yml": "yaml",
  "bitbucket-pipelines.yml": "yaml",
  ".buildkite/pipeline.yml": "yaml",
  "Taskfile.yml": "yaml",
  "cloudbuild.yaml": "yaml",
  "compose.yaml": "dockercompose",
  "web.template.yml": "yaml",
  "workloads.yaml": "yaml",
  "chart/templates/job.yaml": "helm",
  "backup.sh.j2": "jinja-shell",
  "start.erb": "erb",
  "boot.sh.tftpl": "shellscript",
});
