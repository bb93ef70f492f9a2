import path from "node:path";
import type { Flow } from "../../src/flow/facts.js";
import { lintFile } from "../../src/linter/lint-file.js";
import { Projects } from "../../src/linter/projects.js";
import { contextFor } from "../linter/support.js";
import { project } from "../support/project.js";

export const repository = (files: Record<string, string>) => project({ ".git/HEAD": "", ...files });
export const script = (body: string) => `#!/bin/bash\n${body}\n`;

export async function check(cwd: string, file: string, more = {}) {
  const flows: Flow[] = [];
  const onFlow = (flow: Flow) => flows.push(flow);
  const context = contextFor(file, { cwd, projects: new Projects(), assumeShell: true, onFlow, ...more });
  const { result } = await lintFile(path.join(cwd, file), context);
  return { flows, messages: result.messages };
}

/** The shell and errexit at the command `here`, with the file that starts it so. */
export async function contextsOf(files: Record<string, string>, file: string, cwd = repository(files)) {
  const { flows } = await check(cwd, file);
  const contexts = flows.flatMap(({ visits, setup }) =>
    visits
      .filter(({ invocation }) => invocation?.name === "here")
      .map(({ scope, stops }) => [scope.dialect, stops, setup.startedBy?.name, scope.frame.assumed && "assumed"]),
  );
  return [...new Set(contexts.map((words) => words.filter(Boolean).join(" ")))].sort();
}
