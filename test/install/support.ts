import { spawnSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { expect } from "vitest";
import { CHECKOUT } from "../support/checkout.js";
import { project } from "../support/project.js";

/** What `npm run` and git hooks add would let an installation lean on the checkout. */
const INHERITED =
  /^(npm_(package|lifecycle)_|npm_config_(\w*prefix|foreground_scripts)$|GIT_(DIR|INDEX_FILE|WORK_TREE)$)/;

export const ENV: NodeJS.ProcessEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  PATH: process.env
    .PATH!.split(path.delimiter)
    .filter((folder) => !folder.endsWith(`node_modules${path.sep}.bin`))
    .join(path.delimiter),
  NODE_ENV: undefined,
  npm_config_audit: "false",
  npm_config_prefer_offline: "true",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

/** Runs a command line as a user would type it. `output` holds both streams, without colour. */
export function shell(cwd: string, command: string, env = {}) {
  const { status, stdout, stderr } = spawnSync("bash", ["-e", "-c", command], {
    cwd,
    env: { ...ENV, ...env },
    encoding: "utf8",
  });
  return { status, stdout, output: stripVTControlCharacters(stdout + stderr) };
}

export function succeed(cwd: string, command: string, env = {}) {
  const { status, stdout, output } = shell(cwd, command, env);
  expect(status, output).toBe(0);
  return stdout;
}

/** A new repository of the checkout's files as they are now, with nothing installed or built. */
export function freshClone() {
  const folder = project();
  for (const file of succeed(CHECKOUT, "git ls-files -z --cached --others --exclude-standard").split("\0")) {
    if (file && existsSync(path.join(CHECKOUT, file))) cpSync(path.join(CHECKOUT, file), path.join(folder, file));
  }
  const revision = succeed(
    folder,
    "git init -q; git add -A; git commit -q --allow-empty -m snapshot; git rev-parse HEAD",
  ).trim();
  const url = pathToFileURL(folder).href;
  const fillIn = (example: string) => example.replaceAll("REPOSITORY_URL", url).replaceAll("REVISION", revision);
  return { folder, url, fillIn };
}
