import type { Simple } from "../../syntax/tree.js";
import { assignUnknown, withValue } from "./assignments.js";
import { soleParameter } from "../words.js";
import { CAUSE_OF_ROLE } from "../causes.js";
import { type Context, noteNotFollowed } from "./context.js";
import { depart } from "./departures.js";
import { Cause, type Visit } from "../facts.js";
import { reapJobs } from "./frames.js";
import { hasOuterProgram, type Invocation, sketch } from "../../commands/index.js";
import { NONE } from "../lists.js";
import { jump } from "./loops.js";
import { optionChanges } from "../option-words.js";
import { addUse, causeOf, createOutcome, finish, finishWithCause } from "./outcomes.js";
import { withOptions } from "../settings.js";
import { runSource } from "./sources.js";
import { type Split, type State } from "./state.js";
import { finishTest } from "./tests.js";
import { setTrap } from "./traps.js";
import { createValue } from "../values.js";
import { opensFile, silencesErrors } from "../wording.js";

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
  if (localising && words.some((word) => localising.test(word ?? ""))) context.analysis.localOptions.add(context.frame);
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
  noteNotFollowed(visit, "`eval` runs text that is put together at run time", context);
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

/** Undefined where the command turns out to be an ordinary program. */
export type Builtin = (invocation: Invocation, visit: Visit, state: State, context: Context) => Split | undefined;

const nodeOf = (visit: Visit): Simple => visit.node as Simple;

const BUILTINS_BY_NAMES: Readonly<Record<string, Builtin>> = {
  exit: (invocation, visit, state, context) => depart("exit", invocation, visit, state, context),
  return: (invocation, visit, state, context) => depart("return", invocation, visit, state, context),
  break: (_, visit, state, context) => jump("breaks", visit, state, context),
  continue: (_, visit, state, context) => jump("continues", visit, state, context),
  "set shopt setopt unsetopt emulate": (invocation, visit, state, context) =>
    setOptions(nodeOf(visit), invocation, visit, state, context),
  "[ test": (_, visit, state, context) => finishTest(nodeOf(visit), visit, state, context),
  trap: (invocation, visit, state, context) =>
    finishWithCause(visit, setTrap(nodeOf(visit), invocation, visit, state, context), context, 0),
  ". source": runSource,
  load: (invocation, visit, state, context) =>
    context.dialect === "bats" ? runSource(invocation, visit, state, context) : undefined,
  // Outside bats, an undefined `run` may still be that of bats, in one of its helper files.
  run: (_, visit, state, context) =>
    finishWithCause(visit, state, context, context.dialect === "bats" ? 0 : Cause.opaque),
  wait,
  "kill pkill disown": ({ role }, visit, state, context) =>
    finishWithCause(visit, reapJobs(state, context), context, CAUSE_OF_ROLE[role]),
  eval: evaluate,
  exec: (_, visit, state, context) =>
    finishWithCause(visit, state, context, opensFile(nodeOf(visit)) ? Cause.chore : 0),
  "read unset getopts": (invocation, visit, state, context) =>
    finishWithCause(visit, assignOperands(invocation, state), context, CAUSE_OF_ROLE[invocation.role]),
};

const BUILTINS: ReadonlyMap<string | undefined, Builtin> = new Map(
  Object.entries(BUILTINS_BY_NAMES).flatMap(([names, run]) => names.split(" ").map((name) => [name, run] as const)),
);

/** How to run a command that acts on the shell itself; undefined for any other. */
export function builtinOf(invocation: Invocation): Builtin | undefined {
  const builtin = BUILTINS.get(invocation.name);
  return builtin && invocation.word.literal === invocation.name && !hasOuterProgram(invocation) ? builtin : undefined;
}
