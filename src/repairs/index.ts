import type { Flow } from "../flow/facts.js";
import type { Repair } from "../rules/finding.js";
import type { Remedy, RemedyOf } from "../rules/remedy.js";
import type { Candidate } from "../rules/rule.js";
import {
  compareNumbers,
  compareWithZero,
  defaultToZero,
  runDirectly,
  testDirectly,
  testForFailure,
} from "./conditions.js";
import { isOwn, repair, type Repairs, replace, safeOnlyIf } from "./edits.js";
import { runInForeground, waitForEach } from "./jobs.js";
import { addBraces, asIf, doubleBar, dropNegation } from "./lists.js";
import { addAfter, addBefore, moveFlags, setOption, useBash } from "./options.js";
import { turnOnPipefail } from "./pipefail.js";
import { copyPipeStatus } from "./pipestatus.js";
import { revealFailure } from "./programs.js";
import { fitsQuoting, withSafetyAt } from "./quoting.js";
import { readEverything } from "./readers.js";
import { checkSaved, combineStatuses } from "./records.js";
import { failAfterTries } from "./retries.js";
import { capture, saveEarlier } from "./saved-status.js";
import { inheritErrexit, stopAt, stopAtCd } from "./sequences.js";
import { isKnownShell, shellOf } from "./shells.js";
import { exitAnyway, failHandler, failNegation, failTest, giveStatus, reportFirst, splitList } from "./stops.js";
import { passOn } from "./subshells.js";
import { assignFirst, splitDeclaration } from "./substitutions.js";
import { saveInTrap } from "./traps.js";
import { assignArithmetic, waive } from "./waivers.js";

const WRITERS: { [Kind in Remedy["kind"]]: (remedy: RemedyOf<Kind>, flow: Flow) => Repairs } = {
  "stop-at": stopAt,
  "stop-at-cd": stopAtCd,
  "split-list": splitList,
  "fail-negation": failNegation,
  "fail-handler": failHandler,
  "fail-test": failTest,
  "inherit-errexit": inheritErrexit,
  "wait-for-each": waitForEach,
  "give-status": giveStatus,
  "exit-anyway": exitAnyway,
  "fail-after-tries": failAfterTries,
  "run-in-foreground": runInForeground,
  "check-saved": checkSaved,
  "combine-statuses": combineStatuses,
  waive,
  "assign-arithmetic": assignArithmetic,
  "read-everything": readEverything,
  "save-earlier": saveEarlier,
  capture,
  "report-first": reportFirst,
  "drop-negation": dropNegation,
  "copy-pipestatus": copyPipeStatus,
  "save-in-trap": saveInTrap,
  "split-declaration": splitDeclaration,
  "assign-first": assignFirst,
  "pass-on": passOn,
  pipefail: turnOnPipefail,
  "set-option": setOption,
  "add-before": addBefore,
  "add-after": addAfter,
  "move-flags": moveFlags,
  "use-bash": useBash,
  "as-if": asIf,
  braces: addBraces,
  "double-bar": doubleBar,
  "test-directly": testDirectly,
  "compare-with-zero": compareWithZero,
  "test-for-failure": testForFailure,
  "run-directly": runDirectly,
  "compare-numbers": compareNumbers,
  "default-to-zero": defaultToZero,
  "reveal-failure": revealFailure,
  respell: ({ span, text, description, isSure }) => [repair(description, isSure, replace(span, text))],
};

/** The ways to mend a candidate, best first. */
export function repairsFor({ node, remedy }: Candidate, flow: Flow): Repair[] {
  if (!remedy || !isOwn(node, flow)) return [];
  const write = WRITERS[remedy.kind] as (remedy: Remedy, flow: Flow) => Repairs;
  const isShellKnown = isKnownShell(shellOf(node, flow));
  return write(remedy, flow)
    .map((each) => safeOnlyIf(isShellKnown, each))
    .filter((each) => each !== undefined)
    .filter((each) => fitsQuoting(each, flow))
    .map((each) => withSafetyAt(node, each));
}
