import type { Confidence } from "../rules/finding.js";
import type { Harm } from "../rules/rule.js";
import type { Signal } from "./case.js";
import * as aftermath from "./signals/aftermath.js";
import * as circumstances from "./signals/circumstances.js";
import * as expected from "./signals/expected.js";
import * as handlers from "./signals/handlers.js";
import * as pipes from "./signals/pipes.js";
import * as stakes from "./signals/stakes.js";

/** The least score of each confidence. */
export const THRESHOLDS = { certain: 7, likely: 3 };

/** Every signal, and what it adds to the score for each kind of harm. It is not asked about the other kinds. */
export const SIGNALS: readonly [id: string, signal: Signal, weights: Partial<Record<Harm, number>>][] = [
  ["dead-handler", handlers.deadHandler, { lost: 4, dies: 4 }],
  ["lost-verdict", stakes.lostVerdict, { lost: 4 }],
  ["main-work", stakes.mainWork, { lost: 2 }],
  ["looks-like-nothing", aftermath.looksLikeNothing, { lost: 2 }],
  ["result-persists", aftermath.resultPersists, { lost: 2 }],
  ["success-claimed", aftermath.successClaimed, { lost: 2 }],
  ["relied-on", handlers.reliedOn, { lost: 1 }],
  ["fails-often", stakes.failsOften, { lost: 1 }],
  ["plain-error", handlers.plainError, { lost: 2 }],
  ["others-fail", handlers.othersFail, { lost: 1 }],
  ["neighbours-checked", handlers.neighboursChecked, { lost: 2 }],
["empty-list-follows", expected.emptyListFollows, { dies: 2 }],
["armed-in-vain", handlers.armedInVain, { lost: 3 }],
  ["silenced-yet-fatal", handlers.silencedYetFatal, { dies: 2 }],
  ["guarded-elsewhere", handlers.guardedElsewhere, { dies: 1 }],
  ["part-of-good-run", expected.partOfGoodRun, { dies: 3 }],
  ["large-output", pipes.largeOutput, { dies: 3 }],
  ["asserts", expected.asserts, { broken: 5 }],

  ["consumer-rejects", aftermath.consumerRejects, { lost: -6 }],
["next-step-notices", aftermath.nextStepNotices, { lost: -3 }],
  ["next-step-may-notice", aftermath.nextStepMayNotice, { lost: -1 }],
  ["value-tested", aftermath.valueTested, { lost: -2 }],
  ["fails-anyway", aftermath.failsAnyway, { lost: -6 }],
  ["only-for-people", aftermath.onlyForPeople, { lost: -2 }],
  ["seldom-fails", stakes.seldomFails, { lost: -2 }],
  ["input-is-there", stakes.inputIsThere, { lost: -3 }],
  ["has-just-worked", stakes.hasJustWorked, { lost: -1 }],
  ["unseen-helper", stakes.unseenHelper, { lost: -1 }],
  ["failure-means-no", stakes.failureMeansNo, { lost: -1 }],
  ["nobody-asks", handlers.nobodyAsks, { lost: -1 }],
  ["best-effort", circumstances.bestEffort, { lost: -3 }],
  ["has-failed-already", circumstances.hasFailedAlready, { lost: -2, dies: -2 }],
  ["tiny-output", pipes.tinyOutput, { dies: -3 }],
  ["test-expects-it", expected.testExpectsIt, { dies: -2 }],
["rare-status", expected.rareStatus, { dies: -2 }],
["condition-checked", expected.conditionChecked, { dies: -3 }],
  ["is-demand", expected.isDemand, { dies: -2 }],
  ["comment-says-so", circumstances.commentSaysSo, { lost: -3 }],
  ["never-called", circumstances.neverCalled, { lost: -1, dies: -2, broken: -1 }],
  ["options-assumed", circumstances.optionsAssumed, { lost: -0.5, dies: -1, broken: -1 }],
  ["fixture-file", circumstances.fixtureFile, { lost: -4, dies: -3, broken: -3 }],
  ["own-system", circumstances.ownSystem, { broken: -5 }],
  ["may-be-sourced", circumstances.mayBeSourced, { broken: -5 }],
];

const START_BY_HARM: Record<Harm, number> = { lost: 0, dies: 0, broken: 7, style: 0 };

/** The kinds of finding that are truer, or less true, than others of their harm before any signal is heard. */
const START_BY_KIND: Readonly<Record<string, number>> = {
  "and-or-as-if/ternary": 2,
  "and-or-as-if/broadWaiver": 1,
  "and-or-as-if/ungrouped": 1,
  "constant-status-test/onlyOne": 5,
  "constant-status-test/unset": 5,
  "discarded-test/discarded": 5,
  "doubled-fallback/doubled": 5,
  "err-trap-not-inherited/missed": 5,
  "errexit-false-failure/arithmetic": 3,
  "errexit-false-failure/benign": 3,
  "errexit-false-failure/count": 3,
  "errexit-false-failure/skip": 4,
  "errexit-negation/ignored": 2,
  "errexit-preempts-check/failed": -2,
  "errexit-preempts-check/status": 2,
  "errexit-preempts-check/empty": 1,
  "exit-in-subshell/contained": 2,
  "exit-in-subshell/called": 2,
  "failure-exits-zero/afterMessage": 1,
  "failure-exits-zero/bareExit": 3,
  "failure-exits-zero/break": 2,
  "failure-exits-zero/eitherWay": 2,
  "failure-exits-zero/onlyAnnounced": 1,
  "failure-exits-zero/retries": 1,
  "failure-exits-zero/stillZero": 3,
  "failure-exits-zero/wrapper": 2,
  "ineffective-option/unsupported": 5,
  "ineffective-option/alone": 4,
  "invalid-exit-code/topLevel": 5,
  "invalid-exit-code/wraps": 3,
  "masked-substitution/declaration": 1,
"masked-substitution/code": 1,
"masked-substitution/list": 1,
"background-status-lost/bare": 2,
"background-status-lost/several": 2,
"background-status-lost/unawaited": 1,
"errexit-in-and-list/ignored": 1,
"and-or-as-if/guardWaiver": -2,
  "overwritten-status/loop": 1,
  "stale-status/noBranch": 5,
  "trailing-condition/fatal": 4,
  "trailing-condition/result": 3,
  "trap-clobbers-status/forcesZero": 5,
  "trap-clobbers-status/killsItself": 3,
"trap-clobbers-status/ignoresStatus": 3,
  "unchecked-cd/destroys": 5,
  "unchecked-cd/pwd": 6,
  "unused-status/repeated": 5,
  "unused-status/replaced": 5,
  "unused-status/unread": 4,
};

export function startOf(kind: string, harm: Harm): number {
  return START_BY_KIND[kind] ?? START_BY_HARM[harm];
}

export function confidenceOf(score: number): Confidence {
  return score >= THRESHOLDS.certain ? "certain" : score >= THRESHOLDS.likely ? "likely" : "possible";
}
