import { analyse } from "../../src/flow/interpreter/analyse.js";
import type { Flow, Outcome, Visit } from "../../src/flow/facts.js";
import type { ShellSetup, Surroundings } from "../../src/flow/setup.js";
import { parse } from "../../src/syntax/parse.js";

export type Options = Partial<ShellSetup & Surroundings>;

export const SETUP: ShellSetup = { dialect: "bash", options: {}, kind: "program", noun: "script", multiline: true };

export function flowOf(text: string, { commands = {}, readSource = () => undefined, ...given }: Options = {}) {
  const setup = { ...SETUP, ...given };
  const script = parse(text, { dialect: setup.dialect, path: "main.sh" });
  if (script.problems[0]) throw new Error(`${script.problems[0].message} in\n${text}`);
  return analyse(script, setup, { commands, readSource });
}

export function textOf(flow: Flow, { node }: Visit) {
  return flow.script.text.slice(node.start, node.end);
}

/** The visits of the command that is written so. */
export function visitsOf(flow: Flow, command: string) {
  return flow.visits.filter((visit) => textOf(flow, visit) === command);
}

/** The outcomes at which these ones began. A negation makes a status of its own. */
export function beginningsOf(outcomes: readonly Outcome[]) {
  const seen = new Set(outcomes);
  const isOwn = ({ visit, sources }: Outcome) =>
    visit.isEntry
      ? visit.results.every((result) => result.sources.length === 0)
      : visit.node.type === "Not" || sources.length === 0;
  for (const outcome of seen) if (!isOwn(outcome)) for (const source of outcome.sources) seen.add(source);
  return [...seen].filter(isOwn);
}

/** What a fact is at each visit of the command `here`, without repeats. */
export function atHere<Fact>(flow: Flow, fact: (visit: Visit) => Fact) {
  const visits = flow.visits.filter(({ invocation }) => invocation?.name === "here");
  return [...new Set(visits.map(fact))];
}

/** The commands at which these statuses began. */
export function authorsOf(flow: Flow, outcomes: readonly Outcome[]) {
  const names = beginningsOf(outcomes).map(({ visit }) => (visit.isEntry ? "(entry)" : textOf(flow, visit)));
  return [...new Set(names)].sort();
}

/** The kinds of use that the command's failure gets, there or where it is passed on. */
export function usesOf(flow: Flow, command: string) {
  const seen = new Set(visitsOf(flow, command).flatMap(({ results }) => results.filter(({ failed }) => failed)));
  for (const outcome of seen) for (const target of outcome.targets) seen.add(target);
  return [...new Set([...seen].flatMap(({ uses }) => uses.map(({ kind }) => kind)))].sort();
}

/** A reader for sourced files that are given by name. */
export function sourcesOf(files: Record<string, string>): Surroundings["readSource"] {
  const scripts = new Map(Object.entries(files).map(([path, text]) => [path, parse(text, { dialect: "bash", path })]));
  return ({ path }) => scripts.get(path.replace(/^\.\//, ""));
}
