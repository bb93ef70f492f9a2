import { sketch } from "../../commands/index.js";
import type { Visit } from "../../flow/facts.js";
import type { Blanks } from "../../flow/queries/emptiness.js";
import { failureOf, findUse } from "../../flow/queries/fate.js";
import type { Word, WordPart } from "../../syntax/tree.js";

/** What a failed command leaves where a file should be. `garbage` is an error page. */
export type Residue = "missing" | "empty" | "garbage";

export type EffectKind =
  /** A command fails on what is left, and its failure counts. */
  | "rejected"
  /** A command whose failure counts is given what is left, and may well fail on it. */
  | "strained"
  /** Work whose failure counts comes next, and probably needs what was to be prepared. */
  | "needed"
  /** A test looks at it, and the code provides for either answer. */
  | "tested"
  /** It passes for "nothing found", and a check is satisfied by that. */
  | "mistaken"
  /** A loop or a shell has nothing to do, and succeeds. */
  | "idle"
  /** It is shipped or stored, or something is deleted because of it. */
  | "persisted"
  /** A message says that all went well. */
  | "claimed"
  /** The run ends in failure whatever happened. */
  | "doomed";

export interface Effect {
  kind: EffectKind;
  by: Visit;
  /** What it acts on, for a sentence: "`version`", "the empty output". */
  what: string;
}

/** What is left of a failure, as it is followed forward. */
export interface Trail {
  blanks: Blanks;
  /** By `fileKey`. */
  files: Map<string, { residue: Residue; writer: Visit; isRead: boolean }>;
  /** The names of the programs and packages that were to be put in place. */
  supplies: Set<string>;
  effects: Effect[];
  /** Nothing more can change the outcome. */
  isSettled: boolean;
}

export function createTrail(): Trail {
  return { blanks: new Map(), files: new Map(), supplies: new Set(), effects: [], isSettled: false };
}

export function note(trail: Trail, kind: EffectKind, by: Visit, what = ""): void {
  trail.effects.push({ kind, by, what });
  trail.isSettled ||= kind === "rejected" || kind === "doomed" || kind === "tested";
}

/** The last part of a path, with its variables spelt one way. */
export function fileKey(word: Word): string {
  const spell = (part: WordPart): string =>
    part.type === "Text"
      ? part.value
      : part.type === "Parameter"
        ? `$${part.name}`
        : part.type === "Hole"
          ? part.hole.display
          : "$()";
  const path = word.parts.map(spell).join("").replace(/\/+$/, "");
  return path.startsWith("/dev/") ? "" : path.replace(/\?.*/, "").replace(/^.*[/=]/s, "");
}

export function leaveFile(trail: Trail, word: Word, residue: Residue, writer: Visit): void {
  const key = fileKey(word);
  if (/\/(etc\/apt|keyrings|yum\.repos\.d)\//.test(sketch(word)) && residue !== "missing")
    note(trail, "rejected", writer, "it at the next update");
  if (!/^(\.*|-|\d)$/.test(key)) trail.files.set(key, { residue, writer, isRead: false });
}

/** Whether a failure of this command ends the run, or is handled. */
export function failureCounts(visit: Visit): boolean {
  const failure = failureOf(visit);
  return (
    failure !== undefined &&
    findUse([failure], "errexit", "err-trap", "result", "or", "condition", "read") !== undefined
  );
}
