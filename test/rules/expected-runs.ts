import type { Shell } from "./sandbox.js";

/** How the faulty and the repaired text end: the stubs that ran, then the status. */
type Ends = [faulty: string, repaired: string];

interface Runs {
  shells: Shell[];
  repair: "fix" | "suggestion" | "by hand";
  /** When nothing fails. Both end alike, unless the repair removes a failure that was never one. */
  good: string | Ends;
  /** When the stub `compile` fails, or the call named in `fail`. */
  bad: Ends;
  fail?: string;
  /** Standard output of the bad runs, where the difference lies in that. */
  printed?: Ends;
}

const WITH_PIPEFAIL: Shell[] = ["bash", "ash", "ksh", "zsh"];
const ALL: Shell[] = ["dash", ...WITH_PIPEFAIL];

/** By the name of the script in fixtures/rules, which gets the shebang of each shell in turn. */
export const EXPECTED_RUNS: Record<string, Runs> = {
  "and-or-as-if": { shells: ALL, repair: "fix", good: "compile 0", bad: ["compile fetch 0", "compile 3"] },
  "and-or-as-if.waiver": {
    shells: ALL,
    repair: "suggestion",
    good: "fetch compile publish 0",
    bad: ["fetch compile 0", "fetch compile 3"],
  },
  "background-status-lost": {
    shells: ALL,
    repair: "by hand",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "command-hides-failure": {
    shells: ALL,
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "constant-status-test": {
    shells: ALL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 0"],
  },
  "constant-status-test.redirect": {
    shells: ALL,
    repair: "fix",
    good: ["compile 1", "compile publish 0"],
    bad: ["compile 1", "compile 1"],
  },
  "constant-status-test.unset": {
    shells: ALL,
    repair: "fix",
    good: ["compile 0", "compile publish 0"],
    bad: ["compile 0", "compile 0"],
  },
  "discarded-test": {
    shells: ALL,
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "doubled-fallback": {
    shells: ["bash", "dash", "ash"],
    repair: "fix",
    good: "compile 0",
    bad: ["compile 0", "compile rollback 0"],
  },
  "err-trap-not-inherited": {
    shells: ["bash"],
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile 3", "compile rollback 3"],
  },
  "errexit-false-failure": {
    shells: ["bash", "zsh"],
    repair: "fix",
    good: ["1", "compile 0"],
    bad: ["1", "compile 3"],
  },
  "errexit-false-failure.count": { shells: ALL, repair: "fix", good: ["1", "compile 0"], bad: ["1", "compile 3"] },
  "errexit-false-failure.read": {
    shells: ["bash", "ksh", "zsh"],
    repair: "fix",
    good: ["1", "compile 0"],
    bad: ["1", "compile 3"],
  },
  "errexit-in-and-list": {
    shells: ALL,
    repair: "fix",
    good: "compile verify publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "errexit-negation": {
    shells: ALL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "errexit-preempts-check": {
    shells: ALL,
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile 3", "compile rollback 1"],
  },
  "errexit-preempts-check.empty": {
    shells: ALL,
    repair: "fix",
    good: "compile 0",
    bad: ["compile 1", "compile rollback 0"],
  },
  "errexit-suppressed": {
    shells: ALL,
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "errexit-suppressed.substitution": {
    shells: ["bash", "ash"],
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "error-to-stdout": {
    shells: ALL,
    repair: "suggestion",
    good: "compile 0",
    bad: ["compile 1", "compile 1"],
    printed: ["error: no build\n", ""],
  },
  "exit-in-subshell": {
    shells: ALL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "exit-in-subshell.loop": {
    shells: ["bash", "dash", "ash"],
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "failure-exits-zero": { shells: ALL, repair: "fix", good: "compile publish 0", bad: ["compile 0", "compile 1"] },
  "failure-exits-zero.handler": {
    shells: ALL,
    repair: "suggestion",
    good: "compile 0",
    bad: ["compile 0", "compile 1"],
  },
  "failure-exits-zero.wrapper": {
    shells: ALL,
    repair: "suggestion",
    good: "compile 0",
    bad: ["compile 0", "compile 3"],
  },
  "indirect-status-check": {
    shells: ALL,
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile 3", "compile 0"],
  },
  "ineffective-option": {
    shells: WITH_PIPEFAIL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "ineffective-option.dash": {
    shells: ALL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "invalid-exit-code": { shells: ALL, repair: "fix", good: "compile publish 0", bad: ["compile 0", "compile 1"] },
  "invalid-exit-code.return": {
    shells: ["bash"],
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "masked-substitution": {
    shells: ALL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "masked-substitution.local": {
    shells: ["bash", "dash", "ash"],
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "negated-status": { shells: ALL, repair: "fix", good: "compile publish 0", bad: ["compile 0", "compile 3"] },
  "overwritten-status": {
    shells: ALL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "overwritten-status.loop": {
    shells: ALL,
    repair: "suggestion",
    good: "compile compile publish 0",
    bad: ["compile compile publish 0", "compile 3"],
    fail: "compile first",
  },
  "pipe-masks-status": {
    shells: WITH_PIPEFAIL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "pipe-masks-status.alone": {
    shells: WITH_PIPEFAIL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "pipefail-sigpipe": {
    shells: WITH_PIPEFAIL,
    repair: "fix",
    good: ["compile 1", "compile publish 0"],
    bad: ["compile 3", "compile 3"],
  },
  "pipestatus-misuse": { shells: ["bash"], repair: "fix", good: "compile 0", bad: ["compile 0", "compile 3"] },
  "pipestatus-misuse.zsh": {
    shells: ["zsh"],
    repair: "fix",
    good: ["compile 1", "compile publish 0"],
    bad: ["compile 1", "compile 1"],
  },
  "stale-status": { shells: ALL, repair: "fix", good: "compile 0", bad: ["compile 0", "compile 3"] },
  "stale-status.function": {
    shells: ALL,
    repair: "fix",
    good: "compile verify publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "stale-status.waived": {
    shells: ALL,
    repair: "fix",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 1"],
  },
  "status-lost-in-subshell": {
    shells: ["bash"],
    repair: "suggestion",
    good: "compile 0",
    bad: ["compile 0", "compile 1"],
  },
  "trailing-condition": { shells: ALL, repair: "fix", good: ["1", "compile 0"], bad: ["1", "compile 3"] },
  "trap-clobbers-status": { shells: ALL, repair: "fix", good: "compile 0", bad: ["compile 0", "compile 3"] },
  "trap-clobbers-status.kill": {
    shells: ["bash", "dash", "ash", "ksh"],
    repair: "fix",
    good: ["compile 1", "compile 0"],
    bad: ["compile 1", "compile 3"],
  },
  "unchecked-cd": { shells: ["bash"], repair: "fix", good: "compile 0", bad: ["compile rollback 0", "compile 1"] },
  "unchecked-command": {
    shells: ALL,
    repair: "suggestion",
    good: "compile publish 0",
    bad: ["compile publish 0", "compile 3"],
  },
  "unconditional-exit": {
    shells: ALL,
    repair: "fix",
    good: ["compile 1", "compile publish 0"],
    bad: ["compile 1", "compile 1"],
  },
  "unconditional-exit.chain": {
    shells: ALL,
    repair: "fix",
    good: ["compile 1", "compile publish 0"],
    bad: ["compile 1", "compile 1"],
  },
  "unused-status": {
    shells: ALL,
    repair: "by hand",
    good: "compile verify 0",
    bad: ["compile verify 0", "compile verify 3"],
  },
};
