import { execFileSync } from "node:child_process";
import { project, writeFiles } from "./project.js";

/** Nothing of the developer's own git set-up, nor of a hook that runs the tests. */
export const GIT_ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

/** A git repository with these files committed on `main`, and the branch `work` checked out. */
export function repository(files: Record<string, string | Buffer>, setUp = ":") {
  const cwd = project(files);
  const sh = (command: string) =>
    execFileSync("sh", ["-ec", command], { cwd, env: GIT_ENV, encoding: "utf8", stdio: "pipe" });
  const write = (more: Record<string, string | Buffer>) => writeFiles(cwd, more);
  const commit = (more: Record<string, string | Buffer> = {}) => {
    write(more);
    sh("git add -A; git commit -q --allow-empty -m change");
  };
  sh(`git init -q -b main; ${setUp}; git add -A; git commit -q --allow-empty -m start; git switch -qc work`);
  return { cwd, sh, write, commit };
}
