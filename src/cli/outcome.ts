import type { ConfigResolver } from "../config/resolver.js";
import type { TargetReport } from "./job.js";
import type { Discovery } from "./targets.js";

/** All that a run found out. */
export interface Outcome extends Discovery {
  /** One for each target, in the same order. */
  reports: TargetReport[];
  configs: ConfigResolver;
}

export function total({ reports }: Outcome, count: (report: TargetReport) => number | undefined): number {
  return reports.reduce((sum, report) => sum + (count(report) ?? 0), 0);
}
