import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { CHECKOUT } from "../support/checkout.js";
import { project } from "../support/project.js";

export const action = parse(readFileSync(`${CHECKOUT}/action.yml`, "utf8"));

/** Runs a step of action.yml with the command line and the variables that GitHub's runner gives it. */
export function runStep(
  name: string,
  cwd: string,
  inputs: Record<string, string> = {},
  outerEnv: NodeJS.ProcessEnv = { PATH: process.env.PATH },
) {
  const step = action.runs.steps.find((candidate) => candidate.name === name);
  const fill = (value: string) =>
    value.replace(/\$\{\{ inputs\.(\S+) }}/g, (_, input) => inputs[input] ?? action.inputs[input].default);
  const temporary = project({ "step.sh": step.run, output: "" });
  const env = {
    GITHUB_ACTION_PATH: CHECKOUT,
    ...outerEnv,
    ...Object.fromEntries(Object.entries<string>(step.env ?? {}).map(([key, value]) => [key, fill(value)])),
    GITHUB_OUTPUT: `${temporary}/output`,
  };
  const args = ["--noprofile", "--norc", "-e", "-o", "pipefail", `${temporary}/step.sh`];
  const { status, stdout, stderr } = spawnSync("bash", args, { cwd, env, encoding: "utf8" });
  return { status, stdout, stderr, output: readFileSync(env.GITHUB_OUTPUT, "utf8") };
}
