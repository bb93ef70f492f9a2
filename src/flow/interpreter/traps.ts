import type { Simple } from "../../syntax/tree.js";
import type { Analysis, Context, Summary } from "./context.js";
import { embeddedScript } from "./embedded.js";
import type { Trap, Visit } from "../facts.js";
import { summarise } from "./frames.js";
import type { Invocation } from "../../commands/invocation.js";
import { addUse } from "./outcomes.js";
import { changeSettings, joinSettings, type Settings } from "../settings.js";
import type { State } from "./state.js";

const SIGNAL_NAMES = new Map(Object.entries({ 0: "EXIT", 1: "HUP", 2: "INT", 3: "QUIT", 15: "TERM", ZERR: "ERR" }));

export function setTrap(node: Simple, { args }: Invocation, visit: Visit, state: State, context: Context): State {
  const [code, ...signalWords] = args[0]?.literal === "--" ? args.slice(1) : args;
  if (!code || /^-\w/.test(code.literal ?? "")) return state;
  const signals = (signalWords.length > 0 ? signalWords : [code]).map(({ literal }) => {
    const name = (literal ?? "").toUpperCase().replace(/^SIG/, "");
    return SIGNAL_NAMES.get(name) ?? name;
  });
  const resets = signalWords.length === 0 || code.literal === "-" || code.literal === "";
  if (!resets) {
    const trap: Trap = { visit, signals, handler: undefined };
    const handler = embeddedScript(code, context.dialect, context);
    if (context.frame.local) context.analysis.flow.traps.push(trap);
    if (handler) context.analysis.pendingTraps.push({ trap, handler, settings: state.settings, context });
    else context.analysis.flow.hasHiddenCode = true;
  }
  if (!signals.includes("ERR")) return state;
  return state.withSettings(
    changeSettings(state.settings, { errTrap: resets ? undefined : node, errTrapHidden: false }),
  );
}

/** Handlers are analysed last, when the functions that they call are defined. */
export function runPendingTraps(analysis: Analysis, finalSettings: Settings): Summary[] {
  const summaries: Summary[] = [];
  // A handler may set further traps, which join the list while it is read.
  for (const next of analysis.pendingTraps) {
    const { trap, handler, context } = next;
    const outlives = context.subshell === undefined && context.frame.kind !== "shell";
    const settings = changeSettings(outlives ? joinSettings(next.settings, finalSettings) : next.settings, {
      errTrap: undefined,
    });
    const trapped = trap.signals.includes("EXIT") ? "exit" : "other";
    const summary = summarise("trap", handler, settings, { ...context, ignoring: "off", trapped });
    if (!summary) continue;
    trap.handler = summary.frame;
    addUse(summary.frame.exits, "result", trap.visit.node);
    summaries.push(summary);
  }
  analysis.pendingTraps = [];
  return summaries;
}
