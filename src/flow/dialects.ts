import type { Dialect } from "../syntax/tree.js";
import type { Subshell } from "./facts.js";
import type { Setting } from "./setup.js";

/** Where shells differ. test/flow/real-shells.test.ts checks these against the shells themselves. */
export interface DialectTraits {
  /** Whether errexit stays on inside `$( )`. */
  errexitInSubstitution: Setting;
  /** Whether a condition around a subshell makes errexit ignored inside it. It does for the kinds not listed. */
  conditionReaches: Partial<Record<Subshell["kind"], Setting>>;
  /** Whether `$?` changes as soon as a `$( )` in the same command ends. */
  substitutionSetsStatus: Setting;
  /** Whether a pipeline's last stage runs in the current shell. */
  lastStageShared: boolean;
  /** Whether every stage of a pipeline starts with the `$?` from before the pipeline, and not with 0. */
  laterStagesSeeStatus: boolean;
  /** Whether pipefail never misses a failed stage. In `$( )`, ksh93 loses one now and then. */
  keepsEveryFailure: boolean;
  /** Whether errexit surely stops at a failed pipeline that ends in a group, loop, `if` or `case`. */
  stopsAtCompoundStage: boolean;
  /** Whether functions and subshells see an ERR trap without errtrace. */
  errTrapInherited: boolean;
  /** Whether a bare `exit` in an EXIT trap repeats the status from before the trap. */
  exitTrapKeepsStatus: boolean;
  /** Whether every shell of this name takes `set -o pipefail`. */
  hasPipefail: boolean;
  /** The array that holds the status of each stage, and its first index. */
  pipeStatus: { name: string; base: number } | undefined;
}

const BASH: DialectTraits = {
  errexitInSubstitution: "off",
  conditionReaches: {},
  substitutionSetsStatus: "on",
  lastStageShared: false,
  laterStagesSeeStatus: true,
  keepsEveryFailure: true,
  stopsAtCompoundStage: true,
  errTrapInherited: false,
  exitTrapKeepsStatus: true,
  hasPipefail: true,
  pipeStatus: { name: "PIPESTATUS", base: 0 },
};

const DASH: DialectTraits = {
  errexitInSubstitution: "on",
  conditionReaches: { substitution: "off", background: "off" },
  substitutionSetsStatus: "off",
  lastStageShared: false,
  laterStagesSeeStatus: true,
  keepsEveryFailure: true,
  stopsAtCompoundStage: true,
  errTrapInherited: false,
  exitTrapKeepsStatus: true,
  hasPipefail: false,
  pipeStatus: undefined,
};

const KSH: DialectTraits = {
  errexitInSubstitution: "on",
  conditionReaches: { substitution: "unknown" },
  substitutionSetsStatus: "unknown",
  lastStageShared: true,
  laterStagesSeeStatus: false,
  keepsEveryFailure: false,
  stopsAtCompoundStage: true,
  errTrapInherited: true,
  exitTrapKeepsStatus: false,
  hasPipefail: true,
  pipeStatus: undefined,
};

export const DIALECT_TRAITS: Readonly<Record<Dialect, DialectTraits>> = {
  bash: BASH,
  bats: BASH,
  dash: DASH,
  ash: { ...DASH, errexitInSubstitution: "off", hasPipefail: true },
  // `sh` may be dash, ash or bash, so only what they agree on is known.
  sh: {
    ...DASH,
    errexitInSubstitution: "unknown",
    conditionReaches: { substitution: "unknown", background: "unknown" },
    substitutionSetsStatus: "unknown",
  },
  ksh: KSH,
  zsh: {
    ...KSH,
    keepsEveryFailure: true,
    stopsAtCompoundStage: false,
    substitutionSetsStatus: "on",
    pipeStatus: { name: "pipestatus", base: 1 },
  },
};

export function isBash(dialect: Dialect): boolean {
  return dialect === "bash" || dialect === "bats";
}
