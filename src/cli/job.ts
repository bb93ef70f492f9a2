import type { ConfigResolver, ResolverOptions } from "../config/resolver.js";
import { type FileReport, lintFile, type Repairing } from "../linter/lint-file.js";
import type { Target } from "./discovery.js";

/** A run's work as plain data, which a worker can be sent. */
export interface Job {
  targets: Target[];
  settings: ResolverOptions;
  repairing: Repairing | undefined;
}

export function lintTarget({ path, named }: Target, job: Job, configs: ConfigResolver): Promise<FileReport> {
  return lintFile(path, { cwd: job.settings.cwd, config: configs.forFile(path), assumeShell: named }, job.repairing);
}

export async function runInTurn(
  job: Job,
  configs: ConfigResolver,
  onProgress?: (done: number) => void,
): Promise<FileReport[]> {
  const reports: FileReport[] = [];
  for (const target of job.targets) {
    reports.push(await lintTarget(target, job, configs));
    onProgress?.(reports.length);
  }
  return reports;
}
