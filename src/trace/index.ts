import type { Flow, Outcome, Visit } from "../flow/facts.js";
import { failureOf, searchOnward } from "../flow/queries/fate.js";
import { scriptOf } from "../flow/script-index.js";
import type { Span } from "../syntax/tree.js";
import { Follower } from "./follow.js";
import { Narrator } from "./narrator.js";
import { type Alternative, fork, lineName, type Route, whenTaken } from "./routes.js";
import type { Place, Source, Step, TracedCommand } from "./trace.js";

interface Sighting {
  place: Place;
  command: string;
  /** One for each context in which the command runs. */
  contexts: Alternative[];
  /** Contexts that are a guess, since no call leads there. They count only where there is no other. */
  guesses: Alternative[];
}

/** Gathers the fates of a file's commands, from any number of analyses. */
export class Tracer {
  private readonly sightings = new Map<string, Sighting>();

  add(flow: Flow, source: Source): void {
    const narrator = new Narrator(flow, source);
    const follower = new Follower(flow, narrator);
    for (const visit of flow.visits) {
      const failures = failuresOf(visit);
      if (failures.length === 0) continue;
      const span = spanOf(visit);
      const script = scriptOf(visit.node);
      const place = source.placeOf(span, script);
      const command = source.textOf(span, script);
      // What a host adds around the user's commands has no text in the file.
      if (place.filePath !== undefined || command.trim() === "") continue;
      const key = [place.line, place.column, place.endLine, place.endColumn].join();
      const sighting = this.sightings.get(key) ?? { place, command, contexts: [], guesses: [] };
      this.sightings.set(key, sighting);
      const routes = fork(failures.map((failure) => ({ routes: fromStart(failure, follower.routesOf(failure)) })));
      const { assumed, callers } = visit.scope.frame;
      (assumed ? sighting.guesses : sighting.contexts).push({
        routes,
        calls: callers.map(({ node }) => narrator.place(node)),
      });
    }
  }

  /** In source order; a command comes before those inside it. */
  get commands(): TracedCommand[] {
    return [...this.sightings.values()]
      .flatMap(({ place, command, contexts, guesses }) => {
        const seen = fork(contexts);
        const routes = (seen.length > 0 ? seen : fork(guesses)).toSorted(otherwiseLast);
        return routes.length > 0 ? { ...place, command, ...verdictOf(routes, place) } : [];
      })
      .sort((a, b) => a.line - b.line || a.column - b.column || b.endLine - a.endLine || b.endColumn - a.endColumn);
  }
}

const isPlain = ({ node }: Visit): boolean => /^(Simple|Declaration|Conditional|ArithmeticCommand)$/.test(node.type);

/** A compound command fails by itself only at its redirections. */
function spanOf(visit: Visit): Span {
  const { node } = visit;
  if (isPlain(visit) || node.type === "Script") return node;
  return { start: node.redirects[0]?.start ?? node.start, end: node.end };
}

/** The failures that are the command's own. Pipelines, lists and `x=$(...)` only pass on those of their parts. */
function failuresOf(visit: Visit): Outcome[] {
  const { node, invocation, results, callees } = visit;
  const isOwn = (outcome: Outcome): boolean => outcome.failed && outcome.visit === visit;
  if (!invocation) {
    const counts = isPlain(visit) || (node.type !== "Script" && node.redirects.length > 0);
    return counts ? results.filter((outcome) => isOwn(outcome) && outcome.sources.length === 0) : [];
  }
  const failure = failureOf(visit);
  if (failure) return [failure];
  // A function that stops the shell from inside never returns a failure.
  const exits = new Set<Outcome>();
  for (const exit of callees.flatMap((frame) => frame.exits)) {
    const passed = searchOnward([exit], (outcome) => (isOwn(outcome) && outcome.leaves ? outcome : undefined));
    if (passed) exits.add(passed);
  }
  return [...exits];
}

/** `exit 1` and `die` are there to stop the script, where `exit $?` and `exec` hand it a result. */
function fromStart({ leaves, visit }: Outcome, routes: readonly Route[]): readonly Route[] {
  const handsOn = visit.departure ? visit.departure.form !== "constant" : visit.invocation?.wrappers[0] === "exec";
  if (leaves !== "exit" || handsOn || visit.scope.subshell) return routes;
  return fork(routes.map((route) => ({ routes: [route.fate === "result" ? { ...route, fate: "stops" } : route] })));
}

const otherwiseLast = (a: Route, b: Route): number => Math.sign(b.conditions.length) - Math.sign(a.conditions.length);

function verdictOf(routes: readonly Route[], place: Place): Pick<TracedCommand, "fate" | "summary" | "path"> {
  const first = routes[0]!;
  if (routes.length === 1 && first.conditions.length === 0) {
    // Where errexit is on, the reason why it does not act is the news.
    const { message, ...at } =
      first.steps.find(({ kind }) => kind === "ignored" && first.fate === "lost") ?? first.steps.at(-1)!;
    const isElsewhere = at.filePath !== undefined || at.line < place.line || at.line > place.endLine;
    const summary = isElsewhere ? `${message} (${lineName(at)})` : message;
    return { fate: first.fate, summary, path: withoutRepeats(first.steps) };
  }
  const shared = sharedStart(routes);
  const path = withoutRepeats(first.steps.slice(0, shared));
  for (const route of routes) {
    const steps = withoutRepeats(route.steps.slice(shared));
    path.push({ kind: "branch", message: whenTaken(route, routes), ...place, fate: route.fate }, ...steps);
  }
  const ways = routes.map(
    (route) => `${route.fate === "depends" ? "out of sight" : route.fate} ${whenTaken(route, routes)}`,
  );
  return { fate: "depends", summary: ways.join("; "), path };
}

const keyOf = ({ message, line, column, filePath }: Step): string => [message, line, column, filePath].join();

/** How many steps all routes begin with. Each keeps its last step for itself. */
function sharedStart(routes: readonly Route[]): number {
  const { steps } = routes[0]!;
  return steps.findIndex((step, at) =>
    routes.some((route) => at === route.steps.length - 1 || keyOf(route.steps[at]!) !== keyOf(step)),
  );
}

/** An option may apply at several hops. */
function withoutRepeats(steps: readonly Step[]): Step[] {
  return [...new Map(steps.map((step) => [keyOf(step), step])).values()];
}
