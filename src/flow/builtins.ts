import type { Simple } from "../syntax/tree.js";
import { assignUnknown, soleParameter, withValue } from "./assignments.js";
import { CAUSE_OF_ROLE } from "./command-table.js";
import type { Context } from "./context.js";
import { depart } from "./departures.js";
import { Cause, type Visit } from "./facts.js";
import { reapJobs } from "./frames.js";
import { type Invocation, sketch } from "./invocation.js";
import { jump } from "./loops.js";
import { optionChanges } from "./option-words.js";
import { addUse, causeOf, createOutcome, finish, finishWithCause } from "./outcomes.js";
import { withOptions } from "./settings.js";
import { runSource } from "./sources.js";
import { NONE, type Split, type State } from "./state.js";
import { finishTest } from "./tests.js";
import { setTrap } from "./traps.js";
import { createValue } from "./values.js";
import { opensFile, silencesErrors } from "./wording.js";

function setOptions(
  node: Simple,
  { name, args, role }: Invocation,
  visit: Visit,
  state: State,
  context: Context,
): Split {
  const words = args.map((word) => word.literal);
  const settings = withOptions(state.settings, optionChanges(name as string, words, context.dialect), node);
  const localising = name === "emulate" ? /^-\w*L/ : name === "setopt" ? /^local_?options$/i : undefined;
  if (words.some((word) => localising?.test(word ?? ""))) context.analysis.localOptions.add(context.frame);
  // A silenced `set`, or any `shopt`, may be finding out whether the shell has the option.
  const probes = silencesErrors(node) || (name !== "set" && context.guard !== undefined) || context.subshell;
  const mayFail = probes && context.ignoring === "on";
  return finishWithCause(visit, state.withSettings(settings), context, mayFail ? Cause.answer : CAUSE_OF_ROLE[role]);
}

function wait({ args }: Invocation, visit: Visit, state: State, context: Context): Split {
  if (context.frame.local) context.analysis.flow.waits.push({ visit, jobs: state.jobs });
  const reaped = reapJobs(state, context);
  if (args.length === 0) return finishWithCause(visit, reaped, context, 0);
  const failures = state.jobs.flatMap((job) => job.failure ?? NONE);
  const failure = createOutcome(visit, causeOf(failures) || Cause.opaque, failures);
  return finish(visit, reaped, context, { success: createOutcome(visit, 0), failure });
}

function evaluate({ args }: Invocation, visit: Visit, state: State, context: Context): Split {
  context.analysis.flow.hasHiddenCode = true;
  const text = args.map(sketch).join(" ");
  if (/\$\{?(\?|PIPESTATUS)/.test(text)) addUse(state.status, "unknown", visit.node);
  // The usual way to put options back is to evaluate what `set +o` printed.
  const saved = args.length === 1 ? soleParameter(args[0])?.name : undefined;
  const restores = /\bset [-+][a-zA-Z§]/.test(text) || /opt|errexit|pipefail|state|flags/i.test(saved ?? "");
  const settings = restores ? withOptions(state.settings, { errexit: "unknown", pipefail: "unknown" }) : state.settings;
  const assigns =
    /^(export |local )?[\w§]+\+?=|^set -- /.test(text) || args[0]?.parts[0]?.type === "CommandSubstitution";
  context.frame.doesWork ||= !assigns && !restores;
  return finishWithCause(visit, state.withSettings(settings), context, assigns || restores ? Cause.opaque : Cause.work);
}

function assignOperands({ name, args }: Invocation, start: State): State {
  let state = start;
  for (const { literal } of args) {
    if (literal === undefined) continue;
    state = name === "unset" ? withValue(state, createValue("unset", literal)) : assignUnknown(literal, state);
  }
  return state;
}

/** Runs a command that acts on the shell itself; undefined for any other. */
export function runBuiltin(
  node: Simple,
  invocation: Invocation,
  visit: Visit,
  state: State,
  context: Context,
): Split | undefined {
  const { name, role, word, wrappers } = invocation;
  if (word.literal !== name || wrappers.some((wrapper) => wrapper !== "command" && wrapper !== "builtin")) return;
  switch (name) {
    case "exit":
    case "return":
      return depart(name, invocation, visit, state, context);
    case "break":
      return jump("breaks", visit, state, context);
    case "continue":
      return jump("continues", visit, state, context);
    case "set":
    case "shopt":
    case "setopt":
    case "unsetopt":
    case "emulate":
      return setOptions(node, invocation, visit, state, context);
    case "[":
    case "test":
      return finishTest(node, visit, state, context);
    case "trap":
      return finishWithCause(visit, setTrap(node, invocation, visit, state, context), context, 0);
    case ".":
    case "source":
      return runSource(node, invocation, visit, state, context);
    case "load":
      return context.dialect === "bats" ? runSource(node, invocation, visit, state, context) : undefined;
    case "run":
      // Outside bats, an undefined `run` may still be that of bats, in one of its helper files.
      return finishWithCause(visit, state, context, context.dialect === "bats" ? 0 : Cause.opaque);
    case "wait":
      return wait(invocation, visit, state, context);
    case "kill":
    case "pkill":
    case "disown":
      return finishWithCause(visit, reapJobs(state, context), context, CAUSE_OF_ROLE[role]);
    case "eval":
      return evaluate(invocation, visit, state, context);
    case "exec":
      return finishWithCause(visit, state, context, opensFile(node) ? Cause.chore : 0);
    case "read":
    case "unset":
    case "getopts":
      return finishWithCause(visit, assignOperands(invocation, state), context, CAUSE_OF_ROLE[role]);
    default:
      return undefined;
  }
}
