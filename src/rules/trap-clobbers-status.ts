import { sketch } from "../commands/index.js";
import type { Flow, Trap, Visit } from "../flow/facts.js";
import { factsAt, isCleanup, isInert, isTestVisit, visitsBelow } from "../flow/queries/behaviour.js";
import { failureOf, fatalAt, isNoticed } from "../flow/queries/fate.js";
import { mentionsOf, statusReadsBy } from "../flow/queries/lookup.js";
import { mentionsIn } from "../flow/queries/tree.js";
import { describe, optionPlace, place } from "./describe.js";
import { respell } from "./remedy.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "late" | "forcesFailure" | "forcesZero" | "ignoresStatus" | "early" | "failsGoodRun" | "killsItself";
type Found = Candidate<MessageId> | undefined;

export default createRule<MessageId>({
  id: "trap-clobbers-status",
  summary: "A trap handler replaces the script's status.",
  shellcheck: [],
  messages: {
    late: {
      message: "This exits with the status of {{command}}, so the {{signal}} trap turns a failure into success.",
      advice: "Save `$?` as the handler's first command, and exit with that.",
      harm: "broken",
    },
    forcesZero: {
      message: "This exits with 0, so the {{signal}} trap turns every failure of the {{unit}} into success.",
      advice: "Leave the `exit` out, or save `$?` first and exit with that.",
      harm: "broken",
    },
    forcesFailure: {
      message: "This exits with {{code}}, so the EXIT trap also fails a {{unit}} that has run to its end.",
      advice: "Leave the `exit` out, or save `$?` first and exit with that.",
      harm: "broken",
    },
    ignoresStatus: {
      message:
        "The {{signal}} trap can exit with 0 here without a look at `$?`, which turns a failure of the {{unit}} into success.",
      advice: "Save `$?` as the handler's first command, and exit with that when it is not 0.",
      harm: "broken",
    },
    early: {
      message: "This `$?` is expanded when the trap is set, not when it fires.",
      advice: "Put the handler in single quotes, or write `\\$?`.",
      harm: "broken",
    },
    failsGoodRun: {
      message: "When {{when}}, {{command}} fails, and errexit ends the EXIT trap there, with that status.",
      advice: "Add `|| true`.",
      harm: "dies",
    },
    killsItself: {
      message:
        "This signals the whole process group, the script included, so a good run ends with the status of SIGTERM.",
      advice: "Kill the jobs by their process IDs: `kill $(jobs -p)`.",
      harm: "dies",
    },
  },
  check({ flow, report }) {
    for (const trap of flow.traps) {
      const early = statusReadsBy(flow, trap.visit)[0];
      const escape =
        early && respell({ start: early.node.start, end: early.node.start }, "\\", "Expand it when the trap fires");
      if (early) report({ node: early.node, messageId: "early", remedy: escape, about: [trap.visit.node] });
      if (!trap.handler || isReplaced(trap, flow)) continue;
      const visits = visitsBelow(trap.handler).filter(
        ({ scope }) => scope.frame.local && !scope.frame.assumed && !scope.subshell,
      );
      const exits = visits.filter(({ departure }) => departure?.keyword === "exit");
      const isUnconditional =
        trap.handler.returns.length === 0 && exits.every(({ departure }) => departure?.code === 0);
      const related = [place(trap.visit.node, "the trap is set here", flow)];
      for (const visit of visits) {
        const found = exits.includes(visit)
          ? replacingExit(visit, trap, isUnconditional, flow)
          : failingTeardown(visit, trap, visits, flow);
        report(
          found && { ...found, related: [...related, ...(found.related ?? [])], subject: visit, about: [visit.node] },
        );
      }
    }
  },
});

/** A good run passes every statement of the top level, so a later trap there for the same signals takes over. */
function isReplaced(trap: Trap, { traps, script }: Flow): boolean {
  const isOnTopLevel = ({ visit }: Trap): boolean => visit.node.parent === script;
  const later = traps.slice(traps.indexOf(trap) + 1).filter(isOnTopLevel);
  return isOnTopLevel(trap) && trap.signals.every((signal) => later.some(({ signals }) => signals.includes(signal)));
}

/** A trap that is set late or in a subshell may have no failure left to hide. */
function canFailAfter({ scope, node, settings }: Visit, { main, isLibrary }: Flow): boolean {
  if (scope.subshell) return false;
  if (scope.frame === main || settings.errexit === "on")
    return isLibrary || [...main.exits, ...main.returns].some(({ failed }) => failed);
  return scope.frame.exits.some(({ failed, visit }) => failed && visit.node.start > node.start);
}

/** Whether the handler has one way out, and a good run gets to it: nothing clears the trap, and no `exec` skips it. */
function failsEveryRun({ handler, visit }: Trap, flow: Flow): boolean {
  const hasOneWayOut =
    handler?.returns.length === 0 && handler.exits.filter(({ leaves }) => leaves === "exit").length === 1;
  const mayBeCleared = flow.hasHiddenCode || mentionsOf("exec", flow) > 0 || mentionsOf("trap", flow) > 1;
  return hasOneWayOut && !mayBeCleared && visit.scope.frame === flow.main && !visit.scope.subshell && !flow.isLibrary;
}

function replacingExit(exit: Visit, trap: Trap, isUnconditional: boolean, flow: Flow): Found {
  const { node, departure, previous, announced } = exit;
  const signal = trap.signals.find((name) => name === "EXIT" || name === "ERR");
  const data = { signal: signal ?? trap.signals[0] ?? "" };
  const remedy = { kind: "save-in-trap", exit, trap } as const;
  const looksAtStatus = trap.handler?.visits[0]?.previous.some((outcome) => outcome.failed && isNoticed(outcome));
  if (departure?.code === 0 && signal && !looksAtStatus && canFailAfter(trap.visit, flow)) {
    return { node, messageId: isUnconditional ? "forcesZero" : "ignoresStatus", data, remedy };
  }
  if (departure?.code && signal === "EXIT" && failsEveryRun(trap, flow))
    return { node, messageId: "forcesFailure", data: { code: String(departure.code) }, remedy };
  const isLate = previous.every(
    ({ visit }) => !visit.isEntry && (isInert(visit) || isCleanup(visit) || isTestVisit(visit)),
  );
  const passesStatusOn =
    departure?.form === "status" || (departure?.form === "bare" && (signal ?? announced) !== undefined);
  if (!previous[0] || !isLate || !passesStatusOn) return undefined;
  return { node, messageId: "late", data: { ...data, command: describe(previous[0].visit) }, remedy };
}

function signalsOwnGroup({ invocation }: Visit): boolean {
  const words =
    invocation?.name === "kill"
      ? invocation.args.filter(({ literal }) => !/^-(TERM|SIGTERM|15|-)$/.test(literal ?? ""))
      : [];
  const [target, another] = words;
  return (
    target !== undefined &&
    !another &&
    (target.literal === "0" || (sketch(target) === "-§" && mentionsIn(target, "$") > 0))
  );
}

function failingTeardown(visit: Visit, trap: Trap, visits: Visit[], flow: Flow): Found {
  const { node } = visit;
  const failure = trap.signals.includes("EXIT") ? failureOf(visit) : undefined;
  if (!failure) return undefined;
  if (signalsOwnGroup(visit)) {
    const setsTrap = ({ invocation }: Visit): boolean =>
      invocation?.name === "trap" && invocation.args[0]?.literal !== "-";
    const catchesTerm =
      flow.traps.some((other) => other !== trap && other.signals.includes("TERM")) || visits.some(setsTrap);
    const remedy = respell(node, "kill $(jobs -p) 2>/dev/null || true", "Kill only the jobs");
    return catchesTerm ? undefined : { node, messageId: "killsItself", remedy };
  }
  const when = isCleanup(visit) ? factsAt(visit)?.benign?.when : undefined;
  if (when === undefined || visit.stops !== "on" || !fatalAt(failure)) return undefined;
  const related = [optionPlace("errexit", visit, flow)];
  const remedy = { kind: "waive", visit, failure } as const;
  return { node, messageId: "failsGoodRun", data: { command: describe(visit), when }, related, failure, remedy };
}
