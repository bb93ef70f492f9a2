import andOrAsIf from "./and-or-as-if.js";
import backgroundStatusLost from "./background-status-lost.js";
import commandHidesFailure from "./command-hides-failure.js";
import constantStatusTest from "./constant-status-test/index.js";
import discardedTest from "./discarded-test.js";
import doubledFallback from "./doubled-fallback.js";
import errTrapNotInherited from "./err-trap-not-inherited.js";
import errexitFalseFailure from "./errexit-false-failure/index.js";
import errexitInAndList from "./errexit-in-and-list.js";
import errexitNegation from "./errexit-negation.js";
import errexitPreemptsCheck from "./errexit-preempts-check/index.js";
import errexitSuppressed from "./errexit-suppressed.js";
import errorToStdout from "./error-to-stdout.js";
import exitInSubshell from "./exit-in-subshell.js";
import failureExitsZero from "./failure-exits-zero/index.js";
import indirectStatusCheck from "./indirect-status-check.js";
import ineffectiveOption from "./ineffective-option.js";
import invalidExitCode from "./invalid-exit-code.js";
import maskedSubstitution from "./masked-substitution.js";
import negatedStatus from "./negated-status.js";
import overwrittenStatus from "./overwritten-status/index.js";
import pipeMasksStatus from "./pipe-masks-status.js";
import pipefailSigpipe from "./pipefail-sigpipe.js";
import pipestatusMisuse from "./pipestatus-misuse.js";
import type { Rule } from "./rule.js";
import staleStatus from "./stale-status.js";
import statusLostInSubshell from "./status-lost-in-subshell.js";
import successExitsNonzero from "./success-exits-nonzero.js";
import trailingCondition from "./trailing-condition.js";
import trapClobbersStatus from "./trap-clobbers-status.js";
import uncheckedCd from "./unchecked-cd.js";
import uncheckedCommand from "./unchecked-command.js";
import unconditionalExit from "./unconditional-exit.js";
import unusedStatus from "./unused-status.js";

/** When two rules speak about the same command, the earlier one, which knows the cause better, is heard. */
export const RULES_BY_PRECEDENCE: readonly Rule[] = [
  unconditionalExit,
  ineffectiveOption,
  invalidExitCode,
  constantStatusTest,
  trapClobbersStatus,
  negatedStatus,
  pipestatusMisuse,
  maskedSubstitution,
  statusLostInSubshell,
  staleStatus,
  doubledFallback,
  errexitPreemptsCheck,
  errexitFalseFailure,
  errexitNegation,
  pipeMasksStatus,
  exitInSubshell,
  pipefailSigpipe,
  backgroundStatusLost,
  andOrAsIf,
  errexitInAndList,
  trailingCondition,
  successExitsNonzero,
  failureExitsZero,
  uncheckedCd,
  errexitSuppressed,
  errTrapNotInherited,
  unusedStatus,
  overwrittenStatus,
  discardedTest,
  commandHidesFailure,
  indirectStatusCheck,
  uncheckedCommand,
  errorToStdout,
];
