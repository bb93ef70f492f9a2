import type { ShellSetup, Surroundings } from "../flow/setup.js";
import type { Script } from "../syntax/tree.js";
import type { Finding, RuleInfo } from "./finding.js";

export interface CheckOptions extends Surroundings {
  enabled: ReadonlySet<string>;
  /** Report without evidence that the author cares about the status. */
  strict: boolean;
  /** Told how long each phase took, for the benchmark. */
  onPhase?: (phase: "flow" | "rules", milliseconds: number) => void;
}

export const rules: readonly RuleInfo[] = [];

/** Findings inside `script`, in source order. */
export function checkScript(_script: Script, _setup: ShellSetup, _options: CheckOptions): Finding[] {
  return [];
}
