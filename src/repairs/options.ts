import { DIALECT_TRAITS } from "../flow/dialects.js";
import type { Flow, Visit } from "../flow/facts.js";
import { memoised } from "../flow/memoised.js";
import { failureOf } from "../flow/queries/fate.js";
import { textOf } from "../flow/queries/tree.js";
import type { RemedyOf } from "../rules/remedy.js";
import { fix, insertBefore, repair, type Repairs, replace, suggestion } from "./edits.js";
import { fileToleratesPipefail } from "./pipefail.js";
import { stopAt } from "./stops.js";
import { isRealFailure } from "./vouching.js";

const failsOnlyForReal = memoised(
  ({ visits, hasHiddenCode }: Flow) =>
    !hasHiddenCode && visits.every((visit) => visit.scope.ignoring === "on" || isRealFailure(failureOf(visit))),
);

/** Whether turning options on can only stop a run in which something really failed. */
export function canEnable(options: string, { scope }: Visit, flow: Flow): boolean {
  if (options.includes("pipefail") && !(DIALECT_TRAITS[scope.dialect].hasPipefail && fileToleratesPipefail(flow)))
    return false;
  return !options.includes("u") && (!/errexit|^-\w*e/.test(options) || failsOnlyForReal(flow));
}

export function setOption({ visit, span, text, options }: RemedyOf<"set-option">, flow: Flow): Repairs {
  return [repair(`Write \`${text}\``, canEnable(options, visit, flow), replace(span, text))];
}

export function addBefore({ visit, command, description }: RemedyOf<"add-before">, flow: Flow): Repairs {
  return [suggestion(description, insertBefore(visit.node, command, flow))];
}

export function useBash({ shebang }: RemedyOf<"use-bash">): Repairs {
  return [suggestion("Run the script with bash", replace(shebang, ["#!/bin/bash", ...shebang.args].join(" ")))];
}

export function moveFlags({ shebang }: RemedyOf<"move-flags">, flow: Flow): Repairs {
  const flags = shebang.args.join(" ");
  const flagsAt = shebang.start + textOf(shebang, flow).search(/\s+[-+]/);
  if (!/^(-[aeEuvxo]+|\w+)( (-[aeEuvxo]+|\w+))*$/.test(flags)) return [];
  const edits = [
    replace({ start: flagsAt, end: shebang.end }, ""),
    insertBefore(flow.script.body[0], `set ${flags}`, flow),
  ];
  return [fix("Move the options to a `set` command", ...edits)];
}

export function inheritErrexit({ dropped, substitution }: RemedyOf<"inherit-errexit">, flow: Flow): Repairs {
  const first =
    flow.setup.kind === "program" && substitution.scope.dialect === "bash" ? flow.script.body[0] : undefined;
  return [
    ...stopAt({ kind: "stop-at", failures: [dropped] }, flow),
    suggestion("Turn on inherit_errexit (bash 4.4)", insertBefore(first, "shopt -s inherit_errexit", flow)),
  ];
}
