import type { ConfigResolver, ResolverOptions } from "../config/resolver.js";
import type { LintContext } from "../linter/context.js";
import { type Remark, remarksOn } from "../linter/coverage.js";
import type { ShellDocument } from "../linter/document.js";
import { type FileReport, lintFile, type Repairing } from "../linter/lint-file.js";
import type { LintMessage } from "../linter/result.js";
import { projectsOf } from "./run-projects.js";
import type { Target } from "./targets.js";

/** A run's work as plain data, which a worker can be sent. */
export interface Job {
  targets: Target[];
  settings: ResolverOptions;
  repairing: Repairing | undefined;
  verbose?: boolean;
}

export interface TargetReport extends FileReport {
  /** Only with --verbose. */
  remarks?: Remark[];
  /** One that hides code from the check, but is not the fault of the change under review. */
  oldSyntaxError?: LintMessage;
}

export function lintTarget(
  { path, named }: Target,
  { settings, repairing, verbose }: Omit<Job, "targets">,
  configs: ConfigResolver,
  more?: Partial<LintContext>,
): Promise<TargetReport> {
  const context = {
    cwd: settings.cwd,
    config: configs.forFile(path),
    assumeShell: named,
    projects: projectsOf(configs),
    ...more,
  };
  const lint = (context: LintContext): Promise<FileReport> => lintFile(path, context, repairing);
  return verbose ? withRemarks(context, lint) : lint(context);
}

/** A repair lints a text several times, and the remarks are those on the last. */
export async function withRemarks(
  context: LintContext,
  lint: (context: LintContext) => Promise<FileReport>,
): Promise<TargetReport> {
  let last: { document?: ShellDocument; remarks: Remark[] } = { remarks: [] };
  const report = await lint({
    ...context,
    onFlow(flow, piece, document) {
      if (document !== last.document) last = { document, remarks: [] };
      last.remarks.push(...remarksOn(flow, piece, document));
    },
  });
  return { ...report, remarks: last.remarks };
}

export async function runInTurn(
  job: Job,
  configs: ConfigResolver,
  onProgress?: (done: number) => void,
  more?: Partial<LintContext>,
): Promise<TargetReport[]> {
  const reports: TargetReport[] = [];
  for (const target of job.targets) {
    reports.push(await lintTarget(target, job, configs, more));
    onProgress?.(reports.length);
  }
  return reports;
}
