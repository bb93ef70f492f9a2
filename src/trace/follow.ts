import { Cause, type Flow, type Outcome, type Subshell, type Use, type UseKind } from "../flow/facts.js";
import { failureOf, overwriterOf } from "../flow/queries/fate.js";
import { abandoned, asResult, outOfSight } from "./endings.js";
import type { Narrator } from "./narrator.js";
import { after, type Alternative, ending, fork, replacing, type Route } from "./routes.js";
import { closing, dropped, fillsSubshell, isZshAssignmentStage, leaving, subshellEndedBy } from "./subshells.js";
import { taken } from "./takers.js";
import type { Step } from "./trace.js";

const useOf = ({ uses }: Outcome, kind: UseKind): Use | undefined => uses.find((use) => use.kind === kind);

/** The outcome with which errexit ends the shell at this failure. */
function abortOf({ targets, visit, leaves }: Outcome): Outcome | undefined {
  return leaves ? undefined : targets.find((target) => target.visit === visit && target.leaves === "errexit");
}

/** A body with many ways out sums them up for its callers, also where it has none. */
function isIdleSum(outcome: Outcome): boolean {
  const { visit, uses, targets } = outcome;
  const isSum = visit === visit.scope.frame.visits[0] && !visit.results.includes(outcome) && !subshellEndedBy(outcome);
  return isSum && uses.length + targets.length === 0;
}

/** Whether a function or loop looks at the status that it starts with, or passes it on. */
function isHeeded(entry: Outcome): boolean {
  const entries = new Set([entry]);
  for (const { uses, targets } of entries) {
    if (uses.length > 0 || targets.some(({ visit }) => !visit.isEntry)) return true;
    for (const target of targets) entries.add(target);
  }
  return false;
}

/** Follows failures through the facts of one analysis, in the order in which the shell acts on them. */
export class Follower {
  private readonly known = new Map<Outcome, readonly Route[]>();

  constructor(
    private readonly flow: Flow,
    private readonly narrator: Narrator,
  ) {}

  routesOf(outcome: Outcome): readonly Route[] {
    let routes = this.known.get(outcome);
    if (routes) return routes;
    // A loop may lead back here, which adds no way.
    this.known.set(outcome, []);
    routes = this.underErrexit(outcome);
    this.known.set(outcome, routes);
    return routes;
  }

  private underErrexit(outcome: Outcome): readonly Route[] {
    const { narrator } = this;
    const { visit } = outcome;
    if (isZshAssignmentStage(visit))
      return ending("depends", narrator.step("unseen", visit.node, "zsh may pass over a stage that only assigns"));
    const trap = useOf(outcome, "err-trap");
    const trapped = trap ? [narrator.step("trapped", trap.node, "the ERR trap runs")] : [];
    const goingOn = (): readonly Route[] => (trap ? ending("handled", ...trapped) : this.pastAndList(outcome));
    const abort = abortOf(outcome);
    if (!abort) return goingOn();
    const isSure = useOf(outcome, "errexit") !== undefined;
    if (fillsSubshell(visit)) return trap || !isSure ? goingOn() : this.routesOf(abort);

    let stopping = after(trapped, this.routesOf(abort));
    if (trap) stopping = replacing(["lost"], stopping, ending("handled", ...trapped)[0]!);
    const option = [narrator.option("errexit", visit)];
    if (isSure) return after(option, stopping);
    const [acts, rests] =
      visit.settings.errexit === "on"
        ? ["this shell applies errexit here", "it does not"]
        : ["errexit is on", "errexit is off"];
    const alternatives = [
      { condition: acts, routes: stopping },
      { condition: rests, routes: goingOn() },
    ];
    return after(option, fork(alternatives));
  }

  /** `&&` skips a command and leaves the status as it is. For a question, that was the whole point. */
  private pastAndList(outcome: Outcome): readonly Route[] {
    const { narrator } = this;
    const next = useOf(outcome, "and")?.node;
    const routes = this.pastLoopEnd(outcome);
    if (!next) return routes;
    const message = `\`&&\` skips ${narrator.name(next)}`;
    const onward = after([narrator.step("skips", next, message)], routes);
    if (outcome.cause !== Cause.answer) return onward;
    return replacing(["lost"], onward, ending("handled", narrator.step("skips", next, message))[0]!);
  }

  /** What follows a loop sees the status of its last iteration only. */
  private pastLoopEnd(outcome: Outcome): readonly Route[] {
    const loop = outcome.repeatedBy;
    if (!loop) return this.onward(outcome) ?? abandoned(outcome, this.narrator);
    const next = outcome.targets.find(({ visit }) => visit.isEntry && visit.node === loop.node);
    const overwritten = this.narrator.step("overwritten", loop.node, "the next iteration overwrites it");
    const repeated =
      next && isHeeded(next)
        ? this.routesOf(next)
        : ending("lost", ...this.narrator.errexitPasses(outcome.visit), overwritten);
    return fork([
      { condition: "this is the last iteration", routes: this.onward(outcome, next) ?? [] },
      { condition: "another iteration follows", routes: repeated },
    ]);
  }

  private onward(outcome: Outcome, except?: Outcome): readonly Route[] | undefined {
    const { flow, narrator } = this;
    const subshell = subshellEndedBy(outcome);
    if (subshell && !outcome.visit.results.includes(outcome)) return this.fromSubshell(subshell, outcome);
    const taker = taken(outcome, flow, narrator);
    if (taker) return taker;

    const alternatives = this.targetsOf(outcome, except);
    const result = useOf(outcome, "result");
    if (result) alternatives.push({ routes: asResult(outcome, result, flow, narrator) });
    const unknown = useOf(outcome, "unknown");
    if (unknown) alternatives.push({ routes: outOfSight(outcome, unknown, narrator) });
    else alternatives.push(...this.overwriting(outcome, except), ...this.fromSourcedFile(outcome));
    return alternatives.length > 0 ? fork(alternatives) : undefined;
  }

  private targetsOf(outcome: Outcome, except?: Outcome): Alternative[] {
    const abort = abortOf(outcome);
    return outcome.targets
      .filter((target) => target !== except && target !== abort && (!target.visit.isEntry || isHeeded(target)))
      .filter((target) => !isIdleSum(target) && !(outcome.leaves && subshellEndedBy(target)?.shared === "on"))
      .map((target) => this.into(target, outcome));
  }

  private into(target: Outcome, from: Outcome): Alternative {
    const { narrator } = this;
    const { visit } = target;
    if (!target.failed) return { routes: this.negated(target) };
    const via = (message: string): readonly Route[] =>
      after([narrator.step("passed", visit.node, message)], this.routesOf(target));
    const { frame } = from.visit.scope;
    if (visit.departure) return { routes: via(`${narrator.name(visit.node)} passes it on`) };
    if (frame.kind === "shell" && visit.scope.frame !== frame && !visit.isEntry)
      return { routes: via("the new shell exits with it") };
    if (!visit.callees.includes(frame)) {
      const [left, ended] = [subshellEndedBy(from), subshellEndedBy(target)];
      const steps = [
        ...(left && !visit.isEntry ? leaving(left, visit, narrator) : []),
        ...(ended ? closing(ended, from, narrator) : []),
      ];
      return { routes: after(steps, this.routesOf(target)) };
    }
    const callee = frame.node.type === "FunctionDefinition" ? `\`${frame.node.name}\`` : "the sourced file";
    const message = `${callee} ${target.leaves ? "does not come back here" : "returns it here"}`;
    return { calls: [narrator.place(visit.node)], routes: via(message) };
  }

  /** `!` makes the failure a success. That is a test if anything would act on the opposite. */
  private negated(success: Outcome): readonly Route[] {
    const { visit } = success;
    const step = this.narrator.step("negated", visit.node, "`!` turns it into success");
    const routes = after([step], this.routesOf(failureOf(visit) ?? success));
    return replacing(["stops", "result"], routes, ending("handled", step)[0]!);
  }

  private overwriting(outcome: Outcome, except?: Outcome): Alternative[] {
    const { narrator } = this;
    const entries = outcome.targets.filter((target) => target.visit.isEntry && target !== except);
    const isReplaced = outcome.replacedBy !== undefined || entries.length > 0;
    const overwriter = isReplaced && !entries.some(isHeeded) ? overwriterOf(outcome) : undefined;
    if (!overwriter) return [];
    const printed = useOf(outcome, "printed");
    const steps: Step[] = [
      ...(outcome.visit.isEntry ? [] : narrator.errexitPasses(outcome.visit)),
      ...(printed ? [narrator.step("printed", printed.node, "it is printed, and nothing more")] : []),
      narrator.step("overwritten", overwriter.node, `${narrator.name(overwriter.node)} overwrites it`),
    ];
    return [{ routes: ending("lost", ...steps) }];
  }

  /** The facts do not link the status of a sourced file to the `source` command. */
  private fromSourcedFile(outcome: Outcome): Alternative[] {
    const { kind, returns, callers } = outcome.visit.scope.frame;
    if (kind !== "source" || !returns.includes(outcome)) return [];
    return callers.flatMap((caller) => {
      const failure = failureOf(caller);
      return failure ? this.into(failure, outcome) : [];
    });
  }

  private fromSubshell(subshell: Subshell, outcome: Outcome): readonly Route[] | undefined {
    const { flow, narrator } = this;
    const targets = this.targetsOf(outcome);
    const passed = fork(targets);
    const lost = (): readonly Route[] | undefined => dropped(subshell, flow, narrator);
    const unknown = useOf(outcome, "unknown");
    let routes = targets.length > 0 ? passed : lost();
    if (unknown?.node.type === "Pipeline") {
      routes = fork([
        { condition: "pipefail is on", routes: passed },
        { condition: "pipefail is off", routes: lost() ?? [] },
      ]);
    } else if (unknown && targets.length === 0) routes = outOfSight(outcome, unknown, narrator);
    // `PIPESTATUS` and `$?` see it only if the shell gets that far.
    const read = taken(outcome, flow, narrator);
    return read && routes ? replacing(["lost", "result"], routes, read[0]!) : (read ?? routes);
  }
}
