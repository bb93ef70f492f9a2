import type { Visit } from "../../flow/facts.js";
import { type Invocation, operandsOf } from "../../commands/index.js";
import {
  factsAt,
  isCaptured,
  isCleanup,
  isHelperOutOfSight,
  isReached,
  isSerious,
  onlyLooks,
  programOf,
  testsFile,
  visitNear,
} from "../../flow/queries/behaviour.js";
import { isHandled, overwriterOf } from "../../flow/queries/fate.js";
import { successClaimAfter } from "../../flow/queries/handlers.js";
import { visitsBefore } from "../../flow/queries/onward.js";
import { contains, enclosing, enclosingLoop, findNode } from "../../flow/queries/tree.js";
import { soundsReady } from "../../flow/wording.js";
import { describe, quote } from "../../rules/describe.js";
import type { Command, Node } from "../../syntax/tree.js";
import type { Case, Signal } from "../case.js";
import { type Effect, type EffectKind, fileKey } from "../consequence/trail.js";

// What does the failure do to the rest of the run?

function onEffect(kind: EffectKind, sentence: (by: string) => string): Signal {
  return (trial) => {
    const effect = trial.effect(kind);
    return effect && sentence(trial.name(effect.by));
  };
}

function rejection(isAtOnce: boolean): Signal {
  return (trial) => {
    const effect = trial.effect("rejected");
    const isHere =
      effect !== undefined &&
      trial.subject !== undefined &&
      statementAround(effect.by) === statementAround(trial.subject);
    // A failed build leaves the last one's product in place, and the next step takes that.
    if (!isAtOnce && trial.program(({ purpose }) => purpose === "build")) return undefined;
    return effect && isHere === isAtOnce ? `${trial.name(effect.by)} rejects ${effect.what}.` : undefined;
  };
}

/** The outermost command that one line of work consists of: a pipeline, or a command with its substitutions. */
function statementAround({ node, scope }: Visit): Node {
  let outer: Node = node;
  for (let subshell = scope.subshell; subshell && subshell.kind !== "parentheses"; subshell = subshell.outer)
    outer = subshell.owner.node;
  return outer;
}

/** A function at the end of a pipe that reads the lines, and fails at one that it does not like. */
const consumerJudges: Signal = (trial) => {
  const { node } = trial.candidate;
  const last = node.type === "Pipeline" ? trial.flow.visitsOf.get(node.stages.at(-1) as Node)?.[0] : undefined;
  const objects = ({ departure, node: inner }: Visit): boolean =>
    Boolean(departure?.code) && enclosingLoop(inner)?.type === "While";
  return last?.callees.some(({ visits }) => visits.some(objects))
    ? `${trial.name(last)} judges the output.`
    : undefined;
};

export const consumerRejects: Signal = (trial) => rejection(true)(trial) ?? consumerJudges(trial);

export const nextStepNotices = rejection(false);

/** A test of what is left. A search in a download that may be an error page is taken to look for that page. */
function inspectionIn(trial: Case): Effect | undefined {
  const mayBeErrorPage = factsAt(trial.candidate.subject)?.hides?.kind === "http-error";
  return trial.effect("tested") ?? (mayBeErrorPage ? trial.effect("mistaken") : undefined);
}

export const valueTested: Signal = (trial) => {
  const effect = inspectionIn(trial);
  return effect && `${trial.name(effect.by)} provides for ${effect.what}.`;
};

export const failsAnyway = onEffect("doomed", (by) => `${by} ends the run in failure anyway.`);

export const successClaimed = onEffect("claimed", (by) => `${by} then reports success.`);

export const readinessClaimed: Signal = (trial) => {
  const { subject, flow, candidate } = trial;
  const loop = subject && candidate.messageId === "retries" ? visitNear(subject, candidate.node, flow) : undefined;
  const claim = loop && successClaimAfter(loop, soundsReady);
  return claim && `${trial.name(claim)} says that it worked, also when the tries have run out.`;
};

export const nextStepMayNotice: Signal = (trial) => {
  const effect = trial.effect("rejected") ? undefined : (trial.effect("strained") ?? trial.effect("needed"));
  return (
    effect && `${trial.name(effect.by)} will probably fail without ${effect.kind === "needed" ? "its result" : "it"}.`
  );
};

export const looksLikeNothing: Signal = (trial) => {
  const effect = (trial.effect("rejected") ?? inspectionIn(trial)) ? undefined : trial.effect("mistaken");
  return effect && `${trial.name(effect.by)} takes ${effect.what} for "nothing there", and passes.`;
};

export const resultPersists: Signal = (trial) => {
  const effect = trial.effect("persisted");
  if (effect) return `${trial.name(effect.by)} goes on with ${effect.what}.`;
  const leftover = trial.consequence?.leftover;
  return (
    leftover &&
    `${quote(leftover.name)} is left ${leftover.residue === "garbage" ? "holding an error page" : "empty or incomplete"}, and nothing checks it.`
  );
};

/** `[ -f tool ] || curl -o tool ...` */
export const isCached: Signal = ({ subject, candidate }) => {
  const facts = factsAt(candidate.subject);
  if (!subject || facts?.hides?.kind !== "http-error") return undefined;
  const targets = [...facts.writes, ...(subject.node as Command).redirects.map(({ target }) => target)];
  const keys = [...targets, ...(targets.length === 0 ? operandsOf(subject.invocation as Invocation) : [])].map(fileKey);
  const guard = enclosing(subject.node, "If", "AndOr");
  const names = (node: Node): boolean => node.type === "Word" && fileKey(node) !== "" && keys.includes(fileKey(node));
  const test = visitsBefore(subject, 12).find(
    (visit) =>
      guard && contains(enclosing(guard, "If") ?? guard, visit.node) && testsFile(visit) && findNode(visit.node, names),
  );
  return test && "The download is skipped once the file is there, so an error page stays for good.";
};

export const tidiedAfter: Signal = ({ candidate: { failure, messageId }, consequence }) => {
  const next = failure && /^(sequence|paused)$/.test(messageId) ? overwriterOf(failure) : undefined;
  const tidies =
    next && (factsAt(next)?.showsFile || (isCleanup(next) && !/^(cd|popd)$/.test(next.invocation?.name ?? "")));
  return tidies && consequence ? `${describe(next)} only tidies up or shows a log after it.` : undefined;
};

export const onlyForPeople: Signal = (trial) => {
  const { programs, consequence, subject } = trial;
  // A variable is there to be used, perhaps by code that is out of sight.
  if (!subject || !consequence || subject.announces || /declaration|called|pwd/.test(trial.candidate.messageId))
    return undefined;
  const onlyShows = programs.length > 0 && programs.every((visit) => factsAt(visit)?.purpose === "diagnostic");
  const isLookup = programs.length > 0 && programs.every(onlyLooks);

  // What a function prints is its value, for callers that may be out of sight.
  const { node: body, callers } = subject.scope.frame;
  const isValue =
    body.type === "FunctionDefinition" && /(^|_)(get|fetch|find|read)_/.test(body.name) && callers.length === 0;
  const isUnused = !isValue && consequence.effects.every(({ kind }) => kind === "claimed") && !consequence.leftover;
  if (isHandled(trial.candidate.reliance)) return undefined;
  return onlyShows || (isUnused && (isLookup || isCaptured(subject)))
    ? "Nothing that is seen depends on its output."
    : undefined;
};

export const lastChance: Signal = (trial) => {
  const { subject, consequence, candidate } = trial;
  const isLast =
    consequence &&
    !consequence.nextWork &&
    !trial.effect("rejected") &&
    !trial.effect("strained") &&
    !inspectionIn(trial);
  const isPlain = subject && candidate.failure && !isCaptured(subject) && isSerious(candidate.failure);
  if (!isLast || !isPlain || (programOf(subject) && isHelperOutOfSight(subject))) return undefined;
  // Without a caller, what runs next is out of sight.
  return isReached(subject.scope.frame) ? "No later work would fail in its place." : undefined;
};
