import { factsAt, onlyLooks } from "../../flow/queries/behaviour.js";
import { quote } from "../../rules/describe.js";
import type { Signal } from "../case.js";
import type { Effect, EffectKind } from "../consequence/trail.js";

// What does the failure do to the rest of the run?

function onEffect(kind: EffectKind, sentence: (by: string, what: string, effect: Effect) => string): Signal {
  return (trial) => {
    const effect = trial.effect(kind);
    return effect && sentence(trial.name(effect.by), effect.what, effect);
  };
}

export const nextStepNotices = onEffect("rejected", (by, what) => `${by} rejects ${what}.`);

export const valueTested = onEffect("tested", (by, what) => `${by} provides for ${what}.`);

export const failsAnyway = onEffect("doomed", (by) => `${by} ends the run in failure anyway.`);

export const successClaimed = onEffect("claimed", (by) => `${by} then reports success.`);

export const nextStepMayNotice: Signal = (trial) => {
  const effect = trial.effect("rejected") ? undefined : (trial.effect("strained") ?? trial.effect("needed"));
  return (
    effect && `${trial.name(effect.by)} will probably fail without ${effect.kind === "needed" ? "its result" : "it"}.`
  );
};

export const looksLikeNothing: Signal = (trial) => {
  const effect = trial.effect("rejected") ? undefined : trial.effect("mistaken");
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

export const onlyForPeople: Signal = (trial) => {
  const { programs, consequence, subject } = trial;
  if (!subject || !consequence || subject.announces) return undefined;
  const onlyShows = programs.length > 0 && programs.every((visit) => factsAt(visit)?.purpose === "diagnostic");
  const isLookup = programs.length > 0 && programs.every(onlyLooks);
  let isCaptured = false;
  for (let subshell = subject.scope.subshell; subshell; subshell = subshell.outer)
    isCaptured ||= subshell.kind === "substitution";
  const isUnused = consequence.effects.every(({ kind }) => kind === "claimed") && !consequence.leftover;
  return onlyShows || (isUnused && (isLookup || isCaptured))
    ? "Nothing that is seen depends on its output."
    : undefined;
};
