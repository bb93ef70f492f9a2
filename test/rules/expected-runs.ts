import type { Shell } from "./sandbox.js";

/** How the faulty and the repaired text end: the stubs that ran, then the status. */
type Ends = [faulty: string, repaired: string];

interface Runs {
  shells: Shell[];
  repair: "fix" | "suggestion";
  /** When nothing fails. Both end alike, unless the repair removes a failure that was never one. */
  good: string | Ends;
  /** When the stub `make` fails, or the call named in `fail`. */
  bad: Ends;
  fail?: string;
  /** Standard output of the bad runs, where the difference lies in that. */
  printed?: Ends;
  /** It is linted as a step of a workflow. */
  isStep?: true;
}

const WITH_PIPEFAIL: Shell[] = ["bash", "ash", "ksh", "zsh"];
const ALL: Shell[] = ["dash", ...WITH_PIPEFAIL];

/** By the name of the script in fixtures/rules, which gets the shebang of each shell in turn. */
export const EXPECTED_RUNS: Record<string, Runs> = {
  "and-or-as-if": { shells: ALL, repair: "suggestion", good: "make 0", bad: ["make wget 0", "make 3"] },
  "and-or-as-if.waiver": {
    shells: ALL,
    repair: "suggestion",
    good: "wget make publish 0",
    bad: ["wget make 0", "wget make 3"],
  },
  "and-or-as-if.excused": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "background-status-lost": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "background-status-lost.unawaited": {
    shells: ["bash"],
    repair: "suggestion",
    good: "make 0",
    bad: ["make 0", "make 3"],
    isStep: true,
  },
  "background-status-lost.foreground": {
    shells: ["bash"],
    repair: "suggestion",
    good: ["make 1", "make publish 0"],
    bad: ["make 1", "make 3"],
  },
  "command-hides-failure": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "constant-status-test": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 0"],
  },
  "constant-status-test.named": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "constant-status-test.only-one": {
    shells: ALL,
    repair: "fix",
    good: "git publish 0",
    bad: ["git publish 0", "git 1"],
    fail: "git",
  },
  "constant-status-test.redirect": {
    shells: ALL,
    repair: "fix",
    good: ["make 1", "make publish 0"],
    bad: ["make 1", "make 1"],
  },
  "constant-status-test.silent": {
    shells: ALL,
    repair: "suggestion",
    good: ["make 0", "make publish 0"],
    bad: ["make 0", "make 0"],
  },
  "constant-status-test.unset": {
    shells: ALL,
    repair: "fix",
    good: ["make 0", "make publish 0"],
    bad: ["make 0", "make 0"],
  },
  "constant-status-test.output": {
    shells: ALL,
    repair: "suggestion",
    good: ["make 0", "make publish 0"],
    bad: ["make 0", "make 0"],
  },
  "constant-status-test.flag": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 0"],
  },
  "constant-status-test.printed": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 0"],
  },
  "discarded-test": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "discarded-test.search": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "doubled-fallback": {
    shells: ["bash", "dash", "ash"],
    repair: "fix",
    good: "make 0",
    bad: ["make 0", "make rollback 0"],
  },
  "err-trap-not-inherited": {
    shells: ["bash"],
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make 3", "make rollback 3"],
  },
  "errexit-false-failure": {
    shells: ["bash", "zsh"],
    repair: "fix",
    good: ["1", "make 0"],
    bad: ["1", "make 3"],
  },
  "errexit-false-failure.count": { shells: ALL, repair: "fix", good: ["1", "make 0"], bad: ["1", "make 3"] },
  "errexit-false-failure.expected": { shells: ALL, repair: "suggestion", good: ["1", "make 0"], bad: ["1", "make 3"] },
  "errexit-false-failure.read": {
    shells: ["bash", "ksh", "zsh"],
    repair: "fix",
    good: ["1", "make 0"],
    bad: ["1", "make 3"],
  },
  "errexit-false-failure.silenced": {
    shells: ALL,
    repair: "suggestion",
    good: "rollback make 0",
    bad: ["rollback 3", "rollback make 0"],
    fail: "rollback",
  },
  "errexit-false-failure.sum": { shells: ["bash", "zsh"], repair: "fix", good: ["1", "make 0"], bad: ["1", "make 3"] },
  "errexit-false-failure.killed": {
    shells: ALL,
    repair: "suggestion",
    good: ["make 143", "make publish 0"],
    bad: ["make 143", "make publish 0"],
  },
  "errexit-in-and-list": {
    shells: ALL,
    repair: "fix",
    good: "make pytest publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "errexit-negation": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "errexit-preempts-check": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make 3", "make rollback 1"],
  },
  "errexit-preempts-check.empty": {
    shells: ALL,
    repair: "fix",
    good: "make 0",
    bad: ["make 1", "make rollback 0"],
  },
  "errexit-preempts-check.failed": {
    shells: ALL,
    repair: "suggestion",
    good: "make 0",
    bad: ["make 3", "make rollback 0"],
  },
  "errexit-preempts-check.report": {
    shells: ALL,
    repair: "suggestion",
    good: "make 0",
    bad: ["make 3", "make 1"],
    printed: ["", "started\n"],
  },
  "errexit-suppressed": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "errexit-suppressed.substitution": {
    shells: ["bash", "ash"],
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "error-to-stdout": {
    shells: ALL,
    repair: "suggestion",
    good: "make 0",
    bad: ["make 1", "make 1"],
    printed: ["error: no build\n", ""],
  },
  "exit-in-subshell": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "exit-in-subshell.loop": {
    shells: ["bash", "dash", "ash"],
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "failure-exits-zero": { shells: ALL, repair: "fix", good: "make publish 0", bad: ["make 0", "make 1"] },
  "failure-exits-zero.either-way": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make publish 1"],
  },
  "failure-exits-zero.exit-unreached": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "failure-exits-zero.falls-through": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "failure-exits-zero.handler": {
    shells: ALL,
    repair: "suggestion",
    good: "make 0",
    bad: ["make 0", "make 1"],
  },
  "failure-exits-zero.records-zero": { shells: ALL, repair: "suggestion", good: "make 0", bad: ["make 0", "make 1"] },
  "failure-exits-zero.retries": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make make publish 0", "make make 1"],
  },
  "failure-exits-zero.retry-flag": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make make publish 0", "make make 1"],
  },
  "failure-exits-zero.retry-helper": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make make publish 0", "make make 1"],
  },
  "failure-exits-zero.wrapper": {
    shells: ALL,
    repair: "suggestion",
    good: "make 0",
    bad: ["make 0", "make 3"],
  },
  "failure-exits-zero.ends-in-error": { shells: ALL, repair: "suggestion", good: "make 0", bad: ["make 0", "make 1"] },
  "failure-exits-zero.falls-off": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 0"],
  },
  "failure-exits-zero.after-failure": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make 0", "make 1"],
  },
  "failure-exits-zero.usage": { shells: ALL, repair: "suggestion", good: ["0", "2"], bad: ["0", "2"] },
  "failure-exits-zero.counted": {
    shells: ALL,
    repair: "suggestion",
    good: "make make 0",
    bad: ["make make 0", "make make 1"],
  },
  "failure-exits-zero.undefined": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "indirect-status-check": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make 3", "make 0"],
  },
  "ineffective-option": {
    shells: WITH_PIPEFAIL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "ineffective-option.dash": {
    shells: ALL,
    repair: "fix",
    good: "make pytest 0",
    bad: ["make pytest 0", "make 3"],
  },
  "invalid-exit-code": { shells: ALL, repair: "fix", good: "make publish 0", bad: ["make 0", "make 1"] },
  "invalid-exit-code.return": {
    shells: ["bash"],
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "masked-substitution": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "masked-substitution.code": {
    shells: ALL,
    repair: "suggestion",
    good: "wget wget publish 0",
    bad: ["wget publish 0", "wget 3"],
    fail: "wget",
  },
  "masked-substitution.list": {
    shells: ALL,
    repair: "suggestion",
    good: "make pytest publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "masked-substitution.local": {
    shells: ["bash", "dash", "ash"],
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "masked-substitution.process": {
    shells: ["bash"],
    repair: "suggestion",
    good: "make pytest publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "negated-status": { shells: ALL, repair: "fix", good: "make publish 0", bad: ["make 0", "make 3"] },
  "overwritten-status": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "overwritten-status.cleanup": {
    shells: ALL,
    repair: "fix",
    good: "pytest 0",
    bad: ["pytest 0", "pytest 3"],
    fail: "pytest",
  },
  "overwritten-status.document": {
    shells: ALL,
    repair: "fix",
    good: "make pytest 0",
    bad: ["make pytest 0", "make 3"],
  },
  "overwritten-status.loop": {
    shells: ALL,
    repair: "suggestion",
    good: "make make publish 0",
    bad: ["make make publish 0", "make 3"],
    fail: "make first",
  },
  "overwritten-status.paused": {
    shells: ALL,
    repair: "suggestion",
    good: "pytest publish 0",
    bad: ["pytest publish 0", "pytest publish 3"],
    fail: "pytest",
  },
  "pipe-masks-status": {
    shells: WITH_PIPEFAIL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "pipe-masks-status.unread": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 0"],
  },
  "pipefail-sigpipe": {
    shells: WITH_PIPEFAIL,
    repair: "fix",
    good: ["make 1", "make publish 0"],
    bad: ["make 3", "make 3"],
  },
  "pipefail-sigpipe.head": {
    shells: WITH_PIPEFAIL,
    repair: "fix",
    good: ["make 1", "make publish 0"],
    bad: ["make 3", "make 3"],
  },
  "pipefail-sigpipe.text": {
    shells: ["bash"],
    repair: "fix",
    good: ["make 1", "make publish 0"],
    bad: ["make 3", "make 3"],
  },
  "pipestatus-misuse": { shells: ["bash"], repair: "fix", good: "make 0", bad: ["make 0", "make 3"] },
  "pipestatus-misuse.zsh": {
    shells: ["zsh"],
    repair: "fix",
    good: ["make 1", "make publish 0"],
    bad: ["make 1", "make 1"],
  },
  "stale-status": { shells: ALL, repair: "fix", good: "make 0", bad: ["make 0", "make 3"] },
  "stale-status.function": {
    shells: ALL,
    repair: "fix",
    good: "make pytest publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "stale-status.waived": {
    shells: ALL,
    repair: "fix",
    good: "make publish 0",
    bad: ["make publish 0", "make 1"],
  },
  "status-lost-in-subshell": {
    shells: ["bash"],
    repair: "suggestion",
    good: "make 0",
    bad: ["make 0", "make 1"],
  },
  "success-exits-nonzero": { shells: ALL, repair: "suggestion", good: ["make 1", "make 0"], bad: ["make 3", "make 3"] },
  "trailing-condition": { shells: ALL, repair: "fix", good: ["1", "make 0"], bad: ["1", "make 3"] },
  "trap-clobbers-status": { shells: ALL, repair: "fix", good: "make 0", bad: ["make 0", "make 3"] },
  "trap-clobbers-status.argument": { shells: ALL, repair: "fix", good: "make 0", bad: ["make 0", "make 3"] },
  "trap-clobbers-status.kill": {
    shells: ["bash", "dash", "ash", "ksh"],
    repair: "fix",
    good: ["make 1", "make 0"],
    bad: ["make 1", "make 3"],
  },
  "trap-clobbers-status.forces-failure": {
    shells: ALL,
    repair: "suggestion",
    good: ["make 1", "make 0"],
    bad: ["make 1", "make 3"],
  },
  "unchecked-cd": { shells: ["bash"], repair: "fix", good: "make 0", bad: ["make rollback 0", "make 1"] },
  "unchecked-command": {
    shells: ALL,
    repair: "suggestion",
    good: "make publish 0",
    bad: ["make publish 0", "make 3"],
  },
  "unconditional-exit": {
    shells: ALL,
    repair: "fix",
    good: ["make 1", "make publish 0"],
    bad: ["make 1", "make 1"],
  },
  "unconditional-exit.chain": {
    shells: ALL,
    repair: "fix",
    good: ["make 1", "make publish 0"],
    bad: ["make 1", "make 1"],
  },
  "unused-status.reset": {
    shells: ALL,
    repair: "suggestion",
    fail: "make lib",
    good: "make make 0",
    bad: ["make make 0", "make make 1"],
  },
  "unused-status": {
    shells: ALL,
    repair: "suggestion",
    good: "make pytest 0",
    bad: ["make pytest 0", "make 3"],
  },
};
