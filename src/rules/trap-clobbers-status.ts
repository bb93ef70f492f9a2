import { isCleanup, isInert, isSilenced, isTestVisit, programOf, visitsBelow } from "../flow/queries/behaviour.js";
import type { Flow, Frame, Trap, Visit } from "../flow/facts.js";
import { failureOf, fatalAt, isNoticed } from "../flow/queries/fate.js";
import { commandLine } from "../commands/invocation.js";
import { statusReadsBy, visitsNamed } from "../flow/queries/lookup.js";
import { memoised } from "../flow/memoised.js";
import type { Repair } from "./finding.js";
import { createRule, type RuleContext } from "./rule.js";
import { describe, optionPlace, place } from "./support/describe.js";
import { addHandler, declare, fix, freshName, insertBefore, repair, replace } from "./support/edits.js";
import { statementOf, textOf } from "./support/tree.js";

type MessageId = "forcesZero" | "late" | "early" | "failsGoodRun" | "killsItself";

function looksAtStatus(handler: Frame): boolean {
  return handler.visits[0]?.previous.some((outcome) => outcome.failed && isNoticed(outcome)) ?? false;
}

/** Saves `$?` as the handler's first act, where that is in the same body as the exit. */
function saveFirst(exit: Visit, handler: Frame, isSignal: boolean, flow: Flow): Repair | undefined {
  const { frame } = exit.scope;
  const startsHandler = frame === handler || handler.visits[0]?.callees.includes(frame);
  const first = frame.visits.find(({ node }) => node.type !== "Group" && statementOf(node) === node);
  if (isSignal || !startsHandler || !first || looksAtStatus(handler)) return undefined;
  const name = freshName(flow);
  const edits = [insertBefore(first.node, declare(name, "$?", exit), flow), replace(exit.node, `exit "$${name}"`)];
  return fix("Save the status first, and exit with it", ...edits);
}

function checkExits(
  { visit: trap, signals }: Trap,
  handler: Frame,
  visits: Visit[],
  context: RuleContext<MessageId>,
): void {
  const { flow, report } = context;
  const signal = signals.find((name) => name === "EXIT" || name === "ERR");
  const exits = visits.filter(
    ({ departure, scope }) => departure?.keyword === "exit" && !scope.subshell && scope.frame.local,
  );
  const related = [place(trap.node, "the trap is set here", flow)];
  for (const exit of exits) {
    const { form, code } = exit.departure ?? {};
    const data = { signal: signal ?? signals[0] ?? "" };
    const repairs = [saveFirst(exit, handler, signal === undefined, flow)];
    // A service that is told to stop has not failed.
    const isShutdown =
      signals.includes("TERM") &&
      /graceful|shutdown|stop|term/i.test(textOf(trap.node, flow).replace(/\b(SIG)?TERM\b/, ""));
    const isUnconditional = handler.returns.length === 0 && exits.length === 1 && !isShutdown;

    if (code === 0 && signal && isUnconditional && canFailAfter(trap, flow) && !looksAtStatus(handler)) {
      report({
        node: exit.node,
        messageId: "forcesZero",
        data,
        related,
        repairs: repairs.map((each) => each && { ...each, safe: false }),
        about: [exit.node],
      });
    }
    const [previous] = exit.previous;
    const isLate = exit.previous.every(
      ({ visit }) => !visit.isEntry && (isInert(visit) || isCleanup(visit) || isTestVisit(visit)),
    );
    if (
      previous &&
      isLate &&
      (form === "status" || (form === "bare" && (signal !== undefined || context.strict || exit.announced)))
    ) {
      report({
        node: exit.node,
        messageId: "late",
        data: { ...data, command: describe(previous.visit) },
        related,
        repairs,
        about: [exit.node],
      });
    }
  }
}

const removesTrap = memoised((flow: Flow) =>
  visitsNamed(flow, "trap").some(({ invocation }) => /^(-|0|EXIT|)$/.test(invocation?.args[0]?.literal ?? "?")),
);

/** A good run passes every statement of the top level, so a later trap there for the same signals takes over. */
function isReplaced(trap: Trap, { traps, script }: Flow): boolean {
  const isOnTopLevel = ({ visit }: Trap): boolean => visit.node.parent === script;
  const later = traps.slice(traps.indexOf(trap) + 1);
  return (
    isOnTopLevel(trap) &&
    trap.signals.every((signal) => later.some((other) => isOnTopLevel(other) && other.signals.includes(signal)))
  );
}

/** A trap that is set late or in a subshell may have no failure left to hide. */
function canFailAfter({ scope, node, settings }: Visit, { main }: Flow): boolean {
  if (scope.subshell) return false;
  if (scope.frame === main || settings.errexit === "on")
    return [...main.exits, ...main.returns].some(({ failed }) => failed);
  return scope.frame.exits.some(({ failed, visit }) => failed && visit.node.start > node.start);
}

function checkKills(trap: Trap, visits: Visit[], { flow, report }: RuleContext<MessageId>): void {
  for (const visit of visits) {
    const program = programOf(visit);
    const failure = /^p?kill$/.test(program?.name ?? "") && visit.scope.frame.local ? failureOf(visit) : undefined;
    if (!program || !failure) continue;
    const catchesTerm =
      flow.traps.some((other) => other !== trap && other.signals.includes("TERM")) ||
      visits.some((other) => other.invocation?.name === "trap" && other.invocation.args[0]?.literal !== "-");
    if (/^kill( -(TERM|SIGTERM|15|-))* (0|-\$\$)$/.test(textOf(visit.node, flow))) {
      // A script that ends by waiting for its daemons has no good run to spoil.
      const isService = /^wait$/.test(textOf(flow.script.body.at(-1) ?? visit.node, flow));
      if (!catchesTerm && !isService) report({ node: visit.node, messageId: "killsItself", about: [visit.node] });
      continue;
    }
    // A job that was waited for, or whose kill is silenced, is expected to be gone.
    const mayBeGone =
      isSilenced(visit) ||
      /\bjobs\b/.test(textOf(visit.node, flow)) ||
      flow.waits.some((wait) => wait.visit.scope.trapped === undefined);
    const isGuarded = visits.some(
      (other) =>
        other.node.start < visit.node.start &&
        /^(kill -0|ps )/.test(other.invocation ? commandLine(other.invocation) : ""),
    );
    if (mayBeGone && !isGuarded && !removesTrap(flow) && visit.stops === "on" && fatalAt(failure)) {
      const repairs = [repair("Ignore its status", true, addHandler(visit.node, "true"))];
      const related = [place(trap.visit.node, "the trap is set here", flow), optionPlace("errexit", visit, flow)];
      report({
        node: visit.node,
        messageId: "failsGoodRun",
        data: { command: describe(visit) },
        related,
        repairs,
        about: [visit.node],
      });
    }
  }
}

export default createRule<MessageId>({
  id: "trap-clobbers-status",
  summary: "A trap handler replaces the script's status.",
  preset: "recommended",
  level: "error",
  shellcheck: [],
  messages: {
    forcesZero: {
      message: "This `exit 0` in the {{signal}} trap turns every failure of the {{unit}} into success.",
      advice: "Leave the `exit` out, or save `$?` first and exit with that.",
      level: "warn",
    },
    late: {
      message: "This exits with the status of {{command}}, so the {{signal}} trap turns a failure into success.",
      advice: "Save `$?` as the handler's first command, and exit with that.",
    },
    early: {
      message: "This `$?` is expanded when the trap is set, not when it fires.",
      advice: "Put the handler in single quotes, or write `\\$?`.",
    },
    failsGoodRun: {
      message:
        "If the process has already ended, {{command}} fails, and errexit skips the rest of the EXIT trap and fails a good run.",
      advice: "Add `|| true`.",
      level: "warn",
    },
    killsItself: {
      message:
        "This signals the whole process group, the script included, so a good run ends with the status of SIGTERM.",
      advice: "Kill the jobs by their process IDs: `kill $(jobs -p)`.",
      level: "warn",
    },
  },
  check(context) {
    const { flow, report } = context;
    for (const trap of flow.traps) {
      const early = statusReadsBy(flow, trap.visit)[0];
      if (early) report({ node: early.node, messageId: "early", about: [trap.visit.node] });
      if (!trap.handler || isReplaced(trap, flow)) continue;
      const visits = visitsBelow(trap.handler);
      checkExits(trap, trap.handler, visits, context);
      if (trap.signals.includes("EXIT")) checkKills(trap, visits, context);
    }
  },
});
