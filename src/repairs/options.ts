import { DIALECT_TRAITS } from "../flow/dialects.js";
import type { Flow, Frame, Visit } from "../flow/facts.js";
import { memoised } from "../flow/memoised.js";
import { failureOf } from "../flow/queries/fate.js";
import { textOf } from "../flow/queries/tree.js";
import type { RemedyOf } from "../rules/remedy.js";
import { fix, repair, type Repairs, replace, suggestion } from "./edits.js";
import { insertAfter, insertApartBefore, insertBefore } from "./layout.js";
import { toleratesPipefail } from "./pipefail.js";
import { reachOf, shellOf } from "./shells.js";
import { isRealFailure } from "./vouching.js";

const errexitVerdicts = memoised<Frame, { tolerates?: boolean }>(() => ({}));

/** Whether errexit would stop this shell only at a real failure. */
export function toleratesErrexit(shell: Frame, flow: Flow): boolean {
  const stopsRightly = (visit: Visit): boolean => {
    const failure = visit.scope.ignoring === "on" ? undefined : failureOf(visit);
    if (failure?.leaves === "exit" && !visit.scope.subshell) return true;
    // errexit would cut off the author's own check.
    return isRealFailure(failure) && !failure?.uses.some(({ kind }) => kind === "read" || kind === "printed");
  };
  return (errexitVerdicts(shell).tolerates ??= reachOf(shell, flow)?.every(stopsRightly) ?? false);
}

export function setOption({ visit, span, text, options }: RemedyOf<"set-option">, flow: Flow): Repairs {
  const shell = shellOf(visit.node, flow);
  const flags = options.replace(/\b(pipefail|errexit)\b/g, "");
  const isSafe =
    /^[-eo\s]*$/.test(flags) &&
    (!options.includes("pipefail") ||
      (DIALECT_TRAITS[visit.scope.dialect].hasPipefail && toleratesPipefail(shell, flow))) &&
    (!(options.includes("errexit") || flags.includes("e")) || toleratesErrexit(shell, flow));
  // `set -eu pipefail` has lost the `o` of `-euo`.
  const before = visit.invocation?.args.findLast(({ end }) => end < span.start);
  const joins = before && /^-[a-np-zA-Z]+$/.test(textOf(before, flow)) && text.startsWith("-o ");
  const edit = joins ? replace({ start: before.end, end: span.end }, text.slice(1)) : replace(span, text);
  return [repair(`Write \`${text}\``, isSafe, edit)];
}

export function addBefore({ visit, command, description }: RemedyOf<"add-before">, flow: Flow): Repairs {
  return [suggestion(description, insertBefore(visit.node, command, flow))];
}

export function addAfter({ visit, command, description }: RemedyOf<"add-after">, flow: Flow): Repairs {
  return [suggestion(description, insertAfter(visit.node, command, flow))];
}

export function useBash({ shebang }: RemedyOf<"use-bash">): Repairs {
  return [suggestion("Run the script with bash", replace(shebang, ["#!/bin/bash", ...shebang.args].join(" ")))];
}

/** The script cannot start on Linux, and elsewhere it has these options already. */
export function moveFlags({ shebang }: RemedyOf<"move-flags">, flow: Flow): Repairs {
  const flags = shebang.args.join(" ");
  const flagsAt = shebang.start + textOf(shebang, flow).search(/\s+[-+]/);
  if (!/^(-[aeEuvxo]+|\w+)( (-[aeEuvxo]+|\w+))*$/.test(flags)) return [];
  const edits = [
    replace({ start: flagsAt, end: shebang.end }, ""),
    insertApartBefore(flow.script.body[0], `set ${flags}`, flow),
  ];
  // `bash script` does start it, and without them.
  const isBypassed = flow.setup.startedBy?.dropsShebangOptions === true || flow.isLibrary;
  return [(isBypassed ? suggestion : fix)("Move the options to a `set` command", ...edits)];
}
