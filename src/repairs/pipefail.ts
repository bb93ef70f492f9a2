import { DIALECT_TRAITS, isBash } from "../flow/dialects.js";
import type { Flow, Frame, Visit } from "../flow/facts.js";
import { memoised } from "../flow/memoised.js";
import { factsAt, isWaived, isWork } from "../flow/queries/behaviour.js";
import { evidenceFor, isNoticed } from "../flow/queries/fate.js";
import { statusReadsOf } from "../flow/queries/lookup.js";
import { visitsInside } from "../flow/queries/onward.js";
import type { Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import { readShebang } from "../syntax/dialect.js";
import { repair, type Repairs, replace, suggestion } from "./edits.js";
import { enableOption, reachOf, shellOf } from "./shells.js";
import { isRealFailure } from "./vouching.js";

const DESCRIPTION = "Turn on pipefail";

/** Whether pipefail changes what this pipeline leads to only when something in it really fails. */
function failsOnlyForReal(pipeline: Visit, flow: Flow): boolean {
  const { results, settings, subshells } = pipeline;
  const counts = settings.errexit !== "off" || evidenceFor(results, flow) || results.some((each) => isNoticed(each));
  if (settings.pipefail === "on" || isWaived(pipeline) || !counts) return true;
  const inside = visitsInside(pipeline);
  return subshells.every(({ node, failure }, at) => {
    const stage = inside.find((visit) => visit.node === node);
    const facts = factsAt(stage);
    // A stage that does not read to the end kills the one before it.
    if (at > 0 && (!facts?.readsStdin || facts.stopsEarly || !stage?.invocation?.known)) return false;
    return at === subshells.length - 1 || (facts?.output !== "endless" && isRealFailure(failure));
  });
}

const pipefailVerdicts = memoised<Frame, { tolerates?: boolean }>(() => ({}));

export function toleratesPipefail(shell: Frame, flow: Flow): boolean {
  const tolerates = (visit: Visit): boolean => visit.node.type !== "Pipeline" || failsOnlyForReal(visit, flow);
  return (pipefailVerdicts(shell).tolerates ??= reachOf(shell, flow)?.every(tolerates) ?? false);
}

/** Points the `$?` after a pipeline at the one stage that does work. */
function readStage(pipeline: Visit, flow: Flow): Repair | undefined {
  const stages = pipeline.subshells.flatMap(({ failure }, at) => (isWork(failure) ? [at] : []));
  const reads = new Set(pipeline.results.flatMap((outcome) => statusReadsOf(outcome, flow)));
  const isSole = [...reads].every(({ outcomes }) => outcomes.every(({ visit }) => visit === pipeline));
  if (!isBash(pipeline.scope.dialect) || stages.length !== 1 || !isSole) return undefined;
  const edits = [...reads].map(({ node }) => replace(node, `\${PIPESTATUS[${stages[0]}]}`));
  return suggestion("Read the status of that stage", edits);
}

function switchToBash({ node }: Visit, flow: Flow): Repair | undefined {
  const shebang = flow.setup.kind === "program" ? readShebang(flow.script.text) : undefined;
  const line = shebang && replace(shebang, ["#!/bin/bash", ...shebang.args].join(" "));
  return suggestion("Run the script with bash, and turn on pipefail", line, enableOption("-o pipefail", node, flow));
}

export function turnOnPipefail({ pipeline }: RemedyOf<"pipefail">, flow: Flow): Repairs {
  const { node, scope } = pipeline;
  const shell = shellOf(node, flow);
  const safe = toleratesPipefail(shell, flow);
  const byHost: Repair = { description: DESCRIPTION, safe, edits: [], needsHostPipefail: true };
  if (shell === flow.main && flow.setup.hostAddsPipefail) return [byHost];
  if (!DIALECT_TRAITS[scope.dialect].hasPipefail)
    return shell === flow.main ? [byHost, switchToBash(pipeline, flow)] : [];
  const option = repair(DESCRIPTION, safe, enableOption("-o pipefail", node, flow));
  return safe ? [option] : [readStage(pipeline, flow), option];
}
