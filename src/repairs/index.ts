import type { Flow } from "../flow/facts.js";
import type { Repair } from "../rules/finding.js";
import type { Remedy, RemedyOf } from "../rules/remedy.js";
import type { Candidate } from "../rules/rule.js";
import { compareNumbers, compareWithZero, defaultToZero } from "./comparisons.js";
import { fitsQuoting, repair, type Repairs, replace, withSafetyAt } from "./edits.js";
import { addBraces, asIf, doubleBar, dropNegation, testDirectly } from "./lists.js";
import { addBefore, inheritErrexit, moveFlags, setOption, useBash } from "./options.js";
import { readEverything, turnOnPipefail } from "./pipefail.js";
import { copyPipeStatus } from "./pipestatus.js";
import { capture, saveEarlier } from "./saved-status.js";
import { failHandler, failNegation, failTest, revealFailure, splitList, stopAt, stopAtCd, waitForEach } from "./stops.js";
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
  waive,
  "assign-arithmetic": assignArithmetic,
  "read-everything": readEverything,
  "save-earlier": saveEarlier,
  capture,
  "drop-negation": dropNegation,
  "copy-pipestatus": copyPipeStatus,
  "save-in-trap": saveInTrap,
  "split-declaration": splitDeclaration,
  "assign-first": assignFirst,
  "pass-on": passOn,
  pipefail: turnOnPipefail,
  "set-option": setOption,
  "add-before": addBefore,
  "move-flags": moveFlags,
  "use-bash": useBash,
  "as-if": asIf,
  braces: addBraces,
  "double-bar": doubleBar,
  "test-directly": testDirectly,
  "compare-with-zero": compareWithZero,
  "compare-numbers": compareNumbers,
  "default-to-zero": defaultToZero,
  "reveal-failure": revealFailure,
  respell: ({ span, text, description, isSure }) => [repair(description, isSure, replace(span, text))],
};

/** The ways to mend a candidate, best first. */
export function repairsFor({ node, remedy }: Candidate, flow: Flow): Repair[] {
  const write = remedy && (WRITERS[remedy.kind] as (remedy: Remedy, flow: Flow) => Repairs);
  return (remedy && write ? write(remedy, flow) : [])
    .filter((each) => each !== undefined)
    .filter((each) => fitsQuoting(each, flow))
    .map((each) => withSafetyAt(node, each));
}
