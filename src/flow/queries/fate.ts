import type { Node } from "../../syntax/tree.js";
import { Cause, type Flow, type Outcome, type Use, type UseKind, type Visit } from "../facts.js";
import { possibleValues, type Value } from "../values.js";
import { soundsTolerant } from "../wording.js";

const MAX_LOOKBACK = 24;
const MAX_ROOTS = 200;

/** The failure that the command makes itself, as opposed to one that passes through it. */
export function failureOf(visit: Visit): Outcome | undefined {
  return visit.results.find((outcome) => outcome.failed && outcome.visit === visit);
}

export function hasCause(outcome: { cause: number } | undefined, cause: number): boolean {
  return outcome !== undefined && (outcome.cause & cause) !== 0;
}

/** The outcomes, and all that pass them on, until `pick` finds something. */
export function searchOnward<Found>(
  outcomes: readonly Outcome[],
  pick: (outcome: Outcome) => Found | undefined,
): Found | undefined {
  const seen = new Set(outcomes);
  for (const outcome of seen) {
    const found = pick(outcome);
    if (found !== undefined) return found;
    // Where errexit may be on, the outcome already carries that doubt as a use.
    const isUncertain = outcome.visit.stops === "unknown";
    for (const target of outcome.targets) {
      if (!(isUncertain && target.leaves === "errexit" && target.visit === outcome.visit)) seen.add(target);
    }
  }
  return undefined;
}

export function findUse(outcomes: readonly Outcome[], ...kinds: UseKind[]): Use | undefined {
  return searchOnward(outcomes, ({ uses }) => uses.find(({ kind }) => kinds.includes(kind)));
}

/** Whether anything takes the status, or may. Printing it is not taking it. */
export function isNoticed(outcome: Outcome, ...except: UseKind[]): boolean {
  const counts = ({ kind }: Use): boolean => kind !== "printed" && !except.includes(kind);
  return searchOnward([outcome], ({ uses }) => uses.find(counts)) !== undefined;
}

/** Whether the next iteration of a loop replaces the failure before anything in the loop takes it. */
export function repeatingLoop(failure: Outcome, ...except: UseKind[]): Visit | undefined {
  const repeated = searchOnward([failure], (outcome) =>
    outcome.repeatedBy && outcome.visit.scope.frame === failure.visit.scope.frame ? outcome.repeatedBy : undefined,
  );
  if (!repeated) return undefined;
  const { start, end } = repeated.node;
  const inside = ({ kind, node }: Use): boolean =>
    kind !== "printed" && !except.includes(kind) && node.start >= start && node.end <= end && kind !== "result";
  const taken = searchOnward([failure], ({ uses, visit }) =>
    visit.scope.frame === failure.visit.scope.frame || visit.isEntry ? uses.find(inside) : undefined,
  );
  return taken ? undefined : repeated;
}

/** The command that overwrites a failure that nothing takes. */
export function overwriterOf(failure: Outcome): Visit | undefined {
  let overwriter = searchOnward([failure], (outcome) => outcome.replacedBy);
  const { subshell } = failure.visit.scope;
  while (overwriter?.scope.subshell && overwriter.scope.subshell !== subshell)
    overwriter = overwriter.scope.subshell.owner;
  return overwriter;
}

/** A sign that the author cares about a status. */
export interface Evidence {
  kind: "tested" | "errexit" | "result";
  node: Node;
  /** For errexit, the command at which it would act. */
  visit: Visit;
  /** It is tested only by an `&&` after it. */
  isLink?: boolean;
}

/** Whether a handler or a condition takes the status, and not just the next link of an `&&` chain. */
export function isHandled(evidence: Evidence | undefined): evidence is Evidence & { kind: "tested" } {
  return evidence?.kind === "tested" && !evidence.isLink;
}

const TESTING: readonly UseKind[] = ["condition", "or", "read", "and"];

/** `|| true`, or `|| echo "ignoring that"`. */
function waives({ kind, node }: Use, flow: Flow): boolean {
  const handler = kind === "or" ? flow.visitsOf.get(node)?.[0]?.invocation : undefined;
  return kind === "waived" || (handler?.role === "message" && soundsTolerant(handler));
}

/** In a subshell whose status may go nowhere, so that errexit there shows nothing by itself. */
function isDetached({ scope, node }: Visit): boolean {
  for (let subshell = scope.subshell; subshell; subshell = subshell.outer) {
    if (subshell.kind === "stage" ? subshell.node === node : subshell.kind !== "parentheses") return true;
  }
  return false;
}

/** Who would take a failure in place of these outcomes. Undefined also when the author wrote `|| true`. */
export function evidenceFor(outcomes: readonly Outcome[], flow: Flow): Evidence | undefined {
  if (outcomes.some(({ uses }) => uses.some((use) => waives(use, flow)))) return undefined;
  const tolerated = flow.setup.kind === "tolerated-task";
  let implicit: Evidence | undefined;
  const tested = searchOnward(outcomes, (outcome): Evidence | undefined => {
    const { visit, uses } = outcome;
    const armed =
      visit.stops === "on" && visit.node.type !== "Not" && visit.results.includes(outcome) && !isDetached(visit);
    const result = uses.find(({ kind }) => kind === "result");
    if (armed) implicit ??= { kind: "errexit", node: visit.node, visit };
    else if (result) implicit ??= { kind: "result", node: result.node, visit };
    const use = uses.find(({ kind }) => TESTING.includes(kind));
    return use && { kind: "tested", node: use.node, visit, isLink: use.kind === "and" };
  });
  return tested ?? (tolerated ? undefined : implicit);
}

/** The visit at which this failure stops the whole script, through errexit or by firing the ERR trap. */
export function fatalAt(failure: Outcome): Visit | undefined {
  return searchOnward([failure], ({ uses, visit }) => {
    if (!uses.some(({ kind }) => kind === "errexit" || kind === "err-trap")) return undefined;
    return visit.scope.subshell ? undefined : visit;
  });
}

/** The innermost outcomes that this one passes on, within the same frame. */
export function originsOf(outcome: Outcome): Outcome[] {
  const { frame } = outcome.visit.scope;
  const seen = new Set([outcome]);
  const origins: Outcome[] = [];
  for (const each of seen) {
    const inner = each.visit.isEntry ? [] : each.sources.filter(({ visit }) => visit.scope.frame === frame);
    if (inner.length === 0 || each.visit.invocation?.name === "wait") origins.push(each);
    else for (const source of inner) seen.add(source);
  }
  return origins;
}

/** The programs whose failure this may be, looking into functions and, unless told not to, through `|| return`. */
export function rootsOf(failure: Outcome, throughHandlers = true): Visit[] {
  const seen = new Set([failure]);
  const roots: Visit[] = [];
  for (const { visit, sources } of seen) {
    if (seen.size > MAX_ROOTS) break;
    const inner =
      sources.length > 0 ? sources : visit.departure && throughHandlers ? (visit.handling?.failures ?? []) : [];
    if (inner.length === 0) roots.push(visit);
    else if (!visit.isEntry) for (const source of inner) seen.add(source);
  }
  return roots;
}

/** The command to name for a failure: the one that does the work, if any. */
export function culpritOf(failure: Outcome): Visit {
  const origins = originsOf(failure);
  const best = origins.find((origin) => hasCause(origin, Cause.work)) ?? origins[0] ?? failure;
  const handled = best.visit.departure ? best.visit.handling?.failures[0] : undefined;
  return handled ? culpritOf(handled) : best.visit;
}

/** The failures that were the status before these outcomes, going back only over commands that `skips` allows. */
export function precedingFailures(outcomes: readonly Outcome[], skips: (visit: Visit) => boolean): Outcome[] {
  const failures = new Set<Outcome>();
  const visits = new Set(outcomes.map(({ visit }) => visit));
  for (const visit of visits) {
    if (visits.size > MAX_LOOKBACK) break;
    if (visit.isEntry || !skips(visit)) continue;
    for (const earlier of statusBefore(visit)) {
      if (earlier.failed && (earlier.visit.isEntry || !skips(earlier.visit))) failures.add(earlier);
      else visits.add(earlier.visit);
    }
  }
  return [...failures];
}

function statusBefore(visit: Visit): readonly Outcome[] {
  const passesOn = ({ node, isEntry }: Visit): boolean =>
    node.type === "Not" || (isEntry && (node.type === "While" || node.type === "For"));
  return visit.previous.flatMap((outcome) => (passesOn(outcome.visit) ? outcome.sources : outcome));
}

/** Whether a variable can only hold a status here. */
export function holdsOnlyStatus(value: Value): boolean {
  const leaves = possibleValues(value).filter(({ inputs }) => inputs.length === 0);
  return (
    leaves.some(({ kind }) => kind === "status") &&
    leaves.every(({ kind, text }) => kind === "status" || /^\d+$/.test(text ?? ""))
  );
}
