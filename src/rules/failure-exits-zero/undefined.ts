import type { Flow, Visit } from "../../flow/facts.js";
import { memoised } from "../../flow/memoised.js";
import { isTask } from "../../flow/queries/behaviour.js";
import { handlerAround } from "../../flow/queries/handlers.js";
import { visitsNamed } from "../../flow/queries/lookup.js";
import { textOf } from "../../flow/queries/tree.js";
import { describe } from "../describe.js";
import { respell } from "../remedy.js";
import type { Candidate } from "../rule.js";

const ENDS_SCRIPT =
  /^_*(die|fatal|abort|bail|panic|error_?exit|exit_?error|(exit|return)-?\d+|exti|eixt|retrun|reutrn)$/i;

/** Whether all the functions that the script can call are written in it. */
const standsAlone = memoised(
  (flow: Flow) =>
    !flow.isLibrary &&
    !isTask(flow) &&
    !flow.hasHiddenCode &&
    visitsNamed(flow, ".", "source", "load", "alias", "autoload").length === 0 &&
    !flow.visits.some(({ callees }) => callees.some(({ kind }) => kind === "source")),
);

/** `work || die "..."` in a script that has no `die`, or defines it only further down. */
export function undefinedExit(call: Visit, flow: Flow): Candidate<"undefinedExit"> | undefined {
  const { node, invocation, callees, scope, settings } = call;
  const name = callees.length === 0 && !invocation?.known ? invocation?.word.literal : undefined;
  if (name === undefined || !ENDS_SCRIPT.test(name) || !handlerAround(node) || !standsAlone(flow)) return undefined;
  const definition = flow.index.functions.find((each) => each.name === name);
  const isDefined = definition !== undefined && (scope.frame !== flow.main || definition.start < node.start);
  // Under errexit, the status 127 of a missing command ends the script as well.
  if (isDefined || settings.errexit !== "off" || scope.frame.kind === "shell") return undefined;
  const words = invocation?.args.map((word) => textOf(word, flow)).join(" ");
  return {
    node,
    messageId: "undefinedExit",
    data: { command: describe(call) },
    subject: call,
    group: flow.script,
    remedy: respell(node, words ? `{ echo ${words} >&2; exit 1; }` : "exit 1", "Exit right here"),
    about: [node],
  };
}
