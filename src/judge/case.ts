import type { CommandFacts } from "../commands/index.js";
import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { factsAt, programOf } from "../flow/queries/behaviour.js";
import { culpritOf, failureOf, hasCause, rootsOf } from "../flow/queries/fate.js";
import { describe } from "../rules/describe.js";
import type { Candidate, Harm } from "../rules/rule.js";
import type { Node } from "../syntax/tree.js";
import { type Consequence, consequenceOf } from "./consequence/index.js";
import type { Effect, EffectKind } from "./consequence/trail.js";

/** What the judge may ask of the file around a flow. */
export interface Setting {
  /** The later steps of the same job, in order. */
  laterSteps(): Iterable<Flow>;
  /** Where a node stands, for a sentence: "on line 9", "in lib.sh". */
  whereIs(node: Node): string;
  /** The file's path within its project. */
  projectPath: string;
}

/** A candidate, with all that the signals share. */
export class Case {
  /** The command whose status is at stake. */
  readonly subject: Visit | undefined;
  /** The programs behind it, inside the functions that it calls. */
  readonly programs: readonly Visit[];
  private followed: Consequence | undefined;

  constructor(
    /** The rule's id and the message's, as in `pipe-masks-status/masked`. */
    readonly kind: string,
    readonly harm: Harm,
    readonly candidate: Candidate,
    readonly flow: Flow,
    readonly setting: Setting,
  ) {
    const { subject, failure } = candidate;
    this.subject = subject ?? (failure && culpritOf(failure));
    const roots = subject ? [subject] : failure ? rootsOf(failure) : [];
    const work = roots.filter((root) => hasCause(failureOf(root), Cause.work));
    this.programs = (work.length > 0 ? work : roots).filter((root) => programOf(root));
  }

  get consequence(): Consequence | undefined {
    const { subject, candidate } = this;
    const residue = candidate.subject && factsAt(subject)?.hides?.kind === "http-error" ? "garbage" : "empty";
    // What follows an error message is not made of its output.
    const leaves = /^(after(Message|Failure)|bare(Exit|Return)|endsInError|onlyCounted|wrongUsage)$/.test(
      candidate.messageId,
    );
    return !subject || leaves
      ? undefined
      : (this.followed ??= consequenceOf(subject, residue, () => this.setting.laterSteps()));
  }

  effect(kind: EffectKind): Effect | undefined {
    return this.consequence?.effects.find((effect) => effect.kind === kind);
  }

  /** The first of the programs of which something holds. */
  program(holds: (facts: CommandFacts, visit: Visit) => boolean): Visit | undefined {
    return this.programs.find((visit) => holds(factsAt(visit) as CommandFacts, visit));
  }

  /** A command and its place: "`deploy` on line 9". */
  name(visit: Visit): string {
    return `${describe(visit)} ${this.setting.whereIs(visit.node)}`;
  }
}

/** Gives one sentence for the user when it has something to say. */
export type Signal = (trial: Case) => string | undefined;
