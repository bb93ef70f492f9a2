import type { ConfigResolver } from "../config/resolver.js";
import { Projects } from "../linter/projects.js";

// What is known of the disk is kept as long as the configs are: for one run, in one thread.
const byRun = new WeakMap<ConfigResolver, Projects>();

export function projectsOf(configs: ConfigResolver): Projects {
  const projects = byRun.get(configs) ?? new Projects();
  byRun.set(configs, projects);
  return projects;
}

/** Lets the two sides of a change read the disk once. */
export function shareProjects(from: ConfigResolver, to: ConfigResolver): void {
  byRun.set(to, projectsOf(from));
}
