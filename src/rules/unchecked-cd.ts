import { hasFlag, sketch } from "../commands/index.js";
import type { Visit } from "../flow/facts.js";
import { factsAt, isCleanup, programOf, visitNear } from "../flow/queries/behaviour.js";
import { evidenceFor, failureOf, isNoticed } from "../flow/queries/fate.js";
import { visitsNamed } from "../flow/queries/lookup.js";
import { visitsAfter } from "../flow/queries/onward.js";
import { isStatement, nextStatement } from "../flow/queries/tree.js";
import { describe, place } from "./describe.js";
import { createRule } from "./rule.js";

const MAX_VISITS = 30;

export default createRule({
  id: "unchecked-cd",
  summary: "When `cd` fails, the next commands run in the wrong folder.",
  shellcheck: [2164],
  messages: {
    destroys: {
      message: "If {{command}} fails, {{next}} runs in the wrong folder.",
      advice: "Add `|| exit`.",
      harm: "lost",
    },
    wipes: {
      message: "If {{command}} fails, {{next}} empties the wrong folder.",
      advice: "Add `|| exit`.",
      harm: "lost",
    },
    pwd: {
      message: "If {{command}} fails, `pwd` prints the current folder instead, and the substitution succeeds.",
      advice: "Join the two with `&&`.",
      harm: "lost",
    },
    unchecked: {
      message: "If {{command}} fails, the {{unit}} goes on in the wrong folder.",
      advice: "Add `|| exit`.",
      harm: "lost",
    },
  },
  check({ flow, report }) {
    for (const cd of visitsNamed(flow, "cd", "pushd")) {
      const { node } = cd;
      const failure = isStatement(node) && !isCleanup(cd) ? failureOf(cd) : undefined;
      const next = failure && visitNear(cd, nextStatement(node), flow);
      if (!failure || !next) continue;
      const printsFolder = programOf(next)?.name === "pwd" && node.parent?.type === "CommandSubstitution";
      if (printsFolder ? isNoticed(failure, "maybe-errexit") : isNoticed(failure)) continue;
      const destroyer = destroyerAfter(cd);
      report({
        node,
        messageId: printsFolder ? "pwd" : !destroyer ? "unchecked" : takesEverything(destroyer) ? "wipes" : "destroys",
        data: { command: describe(cd), next: destroyer ? describe(destroyer) : "" },
        related: [place(destroyer?.node, "this acts on relative paths", flow)],
        failure,
        reliance: printsFolder ? evidenceFor(next.results, flow) : undefined,
        remedy: { kind: "stop-at-cd", cd },
        about: [node],
      });
    }
  },
});

/** Whether a command that runs in the wrong folder destroys things that it was not meant for. */
function sweepsFolder(visit: Visit): boolean {
  const paths = factsAt(visit)?.destroys;
  const isRecursive = visit.invocation !== undefined && hasFlag(visit.invocation, "rR");
  const sweeps = (path: string): boolean =>
    /^(\.\/)?(\*|\.$|\.\*|\.\/?$)/.test(path) || (isRecursive && /^[\w.][^§]*$/.test(path));
  return paths !== undefined && (paths.length === 0 || paths.map(sketch).some(sweeps));
}

function destroyerAfter(cd: Visit): Visit | undefined {
  const later = visitsAfter(cd, MAX_VISITS).filter(({ scope }) => scope.subshell === cd.scope.subshell);
  const movedAt = later.findIndex((visit) => /^(cd|pushd|popd)$/.test(programOf(visit)?.name ?? ""));
  return later.slice(0, movedAt < 0 ? undefined : movedAt).find(sweepsFolder);
}

function takesEverything(destroyer: Visit): boolean {
  return factsAt(destroyer)?.destroys?.some((word) => /^(\.\/)?\*$|^\.\/?$/.test(sketch(word))) ?? false;
}
