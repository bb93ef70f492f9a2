import type { Entry, Traits } from "./entry.js";
import type { BenignStatus } from "./facts.js";

// The kinds of command that the entries start from.

export const HARMLESS: Traits = { role: "harmless", fails: "never", output: "line" };
export const MESSAGE: Traits = { role: "message", purpose: "diagnostic", fails: "never", output: "line" };
export const FILTER: Traits = {
  role: "filter",
  purpose: "transform",
  fails: "seldom",
  sure: true,
  stdin: "without-files",
  reads: ["all"],
  output: "input",
};
/** A small look-up on this machine. */
export const CHORE: Traits = { role: "chore", purpose: "lookup", fails: "seldom" };
/** A report on this machine, for people. */
export const REPORT: Traits = { role: "chore", purpose: "diagnostic", fails: "seldom" };
/** A small change to local files. */
export const PREPARATION: Traits = {
  role: "preparation",
  fails: "seldom",
  sure: true,
  needsOperands: true,
  output: "none",
};
export const CLEANUP: Traits = { role: "cleanup", purpose: "cleanup", fails: "seldom", sure: false };
/** Work on local files or settings. */
export const LOCAL: Traits = { fails: "seldom", sure: true };

export const VERDICT: Traits = { purpose: "verdict", fails: "often", sure: true, output: "unbounded" };
export const BUILD: Traits = { purpose: "build", fails: "often", sure: true, output: "unbounded" };
export const INSTALL: Traits = { purpose: "install", fails: "often", sure: true, output: "unbounded" };
export const FETCH: Traits = { purpose: "fetch", fails: "often", sure: true };
export const PUBLISH: Traits = { purpose: "publish", fails: "often", sure: true };
/** Makes something on a server, which refuses when that is there already. */
export const CREATE: Traits = { ...PUBLISH, sure: false };
export const FAR_CLEANUP: Traits = { ...CLEANUP, fails: "often" };
/** Asks a server. It may well fail because the thing is not there, so the status is not vouched for. */
export const QUERY: Traits = { purpose: "lookup", fails: "often", sure: false };
/** Asks a tool about local state. */
export const LOOKUP: Traits = { purpose: "lookup", fails: "seldom", sure: false };
export const DIAGNOSTIC: Traits = { purpose: "diagnostic", sure: false };
export const SERVER: Traits = { serves: true, output: "unbounded" };
/** Runs the script that it is given, or else its input. */
export const INTERPRETER: Entry = {
  flagsFirst: true,
  purposeFrom: "script",
  stdin: "without-files",
  reads: ["first"],
  rejects: "broken",
  executesInput: true,
};
export const WRAPPER: Entry = { runs: { as: "wrapper" } };

export function benign(when: string, ...statuses: number[]): BenignStatus {
  return { statuses: statuses.length > 0 ? statuses : [1], when };
}

export function rarely(when: string, ...statuses: number[]): BenignStatus {
  return { ...benign(when, ...statuses), rare: true };
}

/** It says "no" only by what it prints. That hides nothing from a script that reads the output. */
export function answersInText(when: string, advice: string, flag?: string): Traits {
  return { hides: { kind: "false-answer", when, advice, flag, unlessRead: true } };
}

/** A benign status that good runs meet every day. */
export function routine(when: string, ...statuses: number[]): BenignStatus {
  return { ...benign(when, ...statuses), isRoutine: true };
}

/** A command that answers "no" by its status. */
export function question(when: string, ...statuses: number[]): Traits {
  return { role: "question", purpose: "lookup", fails: "often", benign: benign(when, ...statuses) };
}

/** Removes something, and fails when that is gone already. */
export function removal(when: string, ...statuses: number[]): Traits {
  return { ...CLEANUP, needsOperands: true, benign: benign(when, ...statuses) };
}

/** Makes something, and fails when that is there already. */
export function creation(what: string, ...statuses: number[]): Traits {
  return { needsOperands: true, benign: rarely(`${what} exists already`, ...statuses) };
}
