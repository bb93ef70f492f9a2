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
  ["dead-handler", handlers.deadHandler, { lost: 2.5, dies: 4 }],
  ["lost-verdict", stakes.lostVerdict, { lost: 3 }],
  ["main-work", stakes.mainWork, { lost: 3 }],
  ["only-work", stakes.onlyWork, { lost: 1 }],
  ["looks-like-nothing", aftermath.looksLikeNothing, { lost: 0.5 }],
  ["result-persists", aftermath.resultPersists, { lost: 1 }],
  ["success-claimed", aftermath.successClaimed, { lost: 0.5 }],
  ["relied-on", handlers.reliedOn, { lost: 0.5 }],
  ["fails-often", stakes.failsOften, { lost: 1.5 }],
  ["plain-error", handlers.plainError, { lost: 1 }],
  ["others-fail", handlers.othersFail, { lost: 1 }],
  ["neighbours-checked", handlers.neighboursChecked, { lost: 1 }],
  ["last-chance", aftermath.lastChance, { lost: 1 }],
  ["armed-in-vain", handlers.armedInVain, { lost: 3 }],
  ["silenced-yet-fatal", handlers.silencedYetFatal, { dies: 3 }],
  ["guarded-elsewhere", handlers.guardedElsewhere, { dies: 0.5 }],
  ["part-of-good-run", expected.partOfGoodRun, { dies: 3 }],
  ["large-output", pipes.largeOutput, { dies: 3 }],
  ["asserts", expected.asserts, { broken: 5 }],

  ["consumer-rejects", aftermath.consumerRejects, { lost: -6 }],
  ["next-step-notices", aftermath.nextStepNotices, { lost: -2 }],
  ["next-step-may-notice", aftermath.nextStepMayNotice, { lost: -0.5 }],
  ["value-tested", aftermath.valueTested, { lost: -1 }],
  ["fails-anyway", aftermath.failsAnyway, { lost: -6 }],
  ["only-for-people", aftermath.onlyForPeople, { lost: -2 }],
  ["seldom-fails", stakes.seldomFails, { lost: -0.5 }],
  ["input-is-there", stakes.inputIsThere, { lost: -3 }],
  ["has-just-worked", stakes.hasJustWorked, { lost: -1.5 }],
  ["unseen-helper", stakes.unseenHelper, { lost: -0.5 }],
  ["failure-means-no", stakes.failureMeansNo, { lost: -0.5 }],
  ["nobody-asks", handlers.nobodyAsks, { lost: -1.5 }],
  ["best-effort", circumstances.bestEffort, { lost: -3 }],
  ["has-failed-already", circumstances.hasFailedAlready, { lost: -2, dies: -2 }],
  ["tiny-output", pipes.tinyOutput, { dies: -3 }],
  ["test-expects-it", expected.testExpectsIt, { dies: -2 }],
  ["test-holds", expected.testHolds, { dies: -2 }],
  ["local-server", stakes.localServer, { lost: -2 }],
  ["rare-status", expected.rareStatus, { dies: -2 }],
  ["condition-checked", expected.conditionChecked, { dies: -3 }],
  ["is-demand", expected.isDemand, { dies: -1 }],
  ["comment-says-so", circumstances.commentSaysSo, { lost: -3 }],
  ["never-called", circumstances.neverCalled, { lost: -0.5, dies: -2, broken: -2 }],
  ["options-assumed", circumstances.optionsAssumed, { lost: -0.5, dies: -1.5, broken: -2 }],
  ["fixture-file", circumstances.fixtureFile, { lost: -4, dies: -3, broken: -3 }],
  ["example-file", circumstances.exampleFile, { lost: -2.5 }],
  ["generated-file", circumstances.generatedFile, { lost: -3, dies: -3, broken: -5 }],
  ["own-system", circumstances.ownSystem, { broken: -5 }],
  ["may-be-sourced", circumstances.mayBeSourced, { broken: -5 }],
];

const START_BY_HARM: Record<Harm, number> = { lost: 0, dies: 0, broken: 7, style: 0 };

/** The kinds of finding that are truer, or less true, than others of their harm before any signal is heard. */
const START_BY_KIND: Readonly<Record<string, number>> = {
  "and-or-as-if/broadWaiver": 1,
  "and-or-as-if/guardWaiver": -1,
  "and-or-as-if/ternary": 2,
  "and-or-as-if/ungrouped": 1,
  "background-status-lost/bare": 2,
  "background-status-lost/several": 3,
  "command-hides-failure/hidden": 0.5,
  "constant-status-test/onlyOne": 2,
  "constant-status-test/silent": 4,
  "constant-status-test/unset": 5,
  "discarded-test/discarded": 5,
  "doubled-fallback/doubled": 5,
  "err-trap-not-inherited/missed": 5,
  "errexit-false-failure/arithmetic": 0.5,
  "errexit-false-failure/benign": 3,
  "errexit-false-failure/count": 3,
  "errexit-false-failure/expected": -1.5,
  "errexit-false-failure/silenced": -2,
  "errexit-false-failure/skip": 4,
  "errexit-false-failure/zero": 3,
  "errexit-in-and-list/ignored": 0.5,
  "errexit-negation/ignored": 2.5,
  "errexit-preempts-check/empty": -0.5,
  "errexit-preempts-check/failed": -3.5,
  "errexit-preempts-check/status": 3,
  "errexit-suppressed/substitution": 1,
  "exit-in-subshell/called": 2,
  "exit-in-subshell/contained": 2,
  "exit-in-subshell/handler": 5,
  "failure-exits-zero/afterMessage": -0.5,
  "failure-exits-zero/bareExit": 2,
  "failure-exits-zero/break": 2,
  "failure-exits-zero/eitherWay": 2,
  "failure-exits-zero/fallsThrough": 0.5,
  "failure-exits-zero/onlyAnnounced": 1,
  "failure-exits-zero/retries": 1.5,
  "failure-exits-zero/stillZero": 3,
  "failure-exits-zero/wrapper": 1.5,
  "ineffective-option/alone": 4,
  "ineffective-option/operand": 5,
  "ineffective-option/unsupported": 5,
  "invalid-exit-code/topLevel": 5,
  "invalid-exit-code/wraps": 3,
  "masked-substitution/argument": -2,
  "masked-substitution/code": 1.5,
  "masked-substitution/declaration": 1,
  "masked-substitution/list": 1.5,
  "overwritten-status/loop": 1,
  "overwritten-status/paused": -0.5,
  "overwritten-status/tail": 1.5,
  "pipe-masks-status/masked": 0.5,
  "pipe-masks-status/unchecked": 0.5,
  "stale-status/noBranch": 5,
  "trailing-condition/fatal": 3.5,
  "trailing-condition/result": 3.5,
  "trap-clobbers-status/early": 5,
  "trap-clobbers-status/forcesZero": 4,
  "trap-clobbers-status/ignoresStatus": 3,
  "trap-clobbers-status/killsItself": 3,
  "unchecked-cd/destroys": 1,
  "unchecked-cd/pwd": 1,
  "unchecked-cd/unchecked": -0.5,
  "unchecked-cd/wipes": 6,
  "unused-status/repeated": 5,
  "unused-status/replaced": 5,
  "unused-status/unread": 3,
};

export function startOf(kind: string, harm: Harm): number {
  return START_BY_KIND[kind] ?? START_BY_HARM[harm];
}

export function confidenceOf(score: number): Confidence {
  return score >= THRESHOLDS.certain ? "certain" : score >= THRESHOLDS.likely ? "likely" : "possible";
}
