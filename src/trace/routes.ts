import type { Fate, Place, Step } from "./trace.js";

/** One way that a failure goes. */
export interface Route {
  fate: Fate;
  /** What must hold for it to go this way, as clauses that follow "if". */
  conditions: readonly string[];
  steps: readonly Step[];
}

/** One side of a fork. */
export interface Alternative {
  routes: readonly Route[];
  condition?: string;
  /** In place of a condition: the calls that lead this way. */
  calls?: readonly Place[];
}

const MOST_CALLS_NAMED = 3;
const MOST_CLAUSES = 3;

export function ending(fate: Fate, ...steps: Step[]): Route[] {
  return [{ fate, conditions: [], steps }];
}

export function after(steps: readonly Step[], routes: readonly Route[]): readonly Route[] {
  return steps.length === 0 ? routes : routes.map((route) => ({ ...route, steps: [...steps, ...route.steps] }));
}

/** Keeps one route for each fate, so that a status which passes through many callers stays cheap and readable. */
export function fork(alternatives: readonly Alternative[]): readonly Route[] {
  const open = alternatives.filter(({ routes }) => routes.length > 0);
  const fates = new Set(open.flatMap(({ routes }) => routes.map(({ fate }) => fate)));
  return [...fates].map((fate) => {
    const leading = open.filter(({ routes }) => routes.some((route) => route.fate === fate));
    const routes = leading.flatMap(({ routes }) => routes.filter((route) => route.fate === fate));
    const { steps } = routes.find(cutsShort) ?? routes[0]!;
    const inner = routes[0]!.conditions.filter((clause) =>
      routes.every(({ conditions }) => conditions.includes(clause)),
    );
    const outer = leading.length === open.length ? [] : conditionFor(leading);
    return { fate, conditions: [...new Set([...outer, ...inner])], steps };
  });
}

/** Of two ways to one fate, the one on which commands do not run says more. */
function cutsShort({ steps }: Route): boolean {
  return steps.some(({ kind }) => kind === "errexit" || kind === "skips");
}

/** Gives the routes of some fates another ending. */
export function replacing(fates: readonly Fate[], routes: readonly Route[], instead: Route): readonly Route[] {
  const kept = routes.filter(({ fate }) => !fates.includes(fate));
  const replaced = routes.find(({ fate }) => fates.includes(fate));
  if (!replaced) return routes;
  const others = kept.filter(({ fate }) => fate !== instead.fate);
  return others.length === 0 ? [instead] : [...others, { ...instead, conditions: replaced.conditions }];
}

function conditionFor(alternatives: readonly Alternative[]): string[] {
  const { condition } = alternatives[0]!;
  if (condition !== undefined) return [condition];
  const calls = alternatives.flatMap(({ calls }) => calls ?? []);
  if (calls.length === 0) return [];
  const names = [...new Set(calls.toSorted((a, b) => a.line - b.line).map(lineName))];
  const named = names.slice(0, MOST_CALLS_NAMED);
  if (names.length > named.length) named.push(`${names.length - named.length} more`);
  return [`called from ${named.join(", ").replace(/(.*), /, "$1 or ")}`];
}

export function lineName({ line, filePath }: Place): string {
  return filePath === undefined ? `line ${line}` : `${filePath.replace(/.*[/\\]/, "")}:${line}`;
}

/** When a failure takes this one of several routes. Of several calls or states of one option, the nearest is named. */
export function whenTaken({ conditions }: Route, all: readonly Route[]): string {
  if (conditions.length === 0)
    return all.filter((route) => route.conditions.length === 0).length === 1 ? "otherwise" : "on some runs";
  const subjects = conditions.map((clause) => clause.split(" ")[0]);
  const named = conditions.filter((_, at) => subjects.indexOf(subjects[at]) === at).slice(0, MOST_CLAUSES);
  return `${named.length < conditions.length ? "only if" : "if"} ${named.join(" and ")}`;
}
