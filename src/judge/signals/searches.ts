import { hasFlag, sketch, targetsOf } from "../../commands/index.js";
import { comparisonOf } from "../../flow/comparison.js";
import type { Visit } from "../../flow/facts.js";
import {
  factsAt,
  firstStageOf,
  isMessage,
  isTestVisit,
  isWrite,
  programOf,
  visitNear,
} from "../../flow/queries/behaviour.js";
import { visitsAfter } from "../../flow/queries/onward.js";
import { enclosing, findNode, mentionsIn, soleAssignment, usesOperator } from "../../flow/queries/tree.js";
import { describe } from "../../rules/describe.js";
import type { Command, Node } from "../../syntax/tree.js";
import type { Case, Signal } from "../case.js";
import { fileKey } from "../consequence/trail.js";

// May a good run's search find nothing?

const FURTHEST_SIZE_TEST = 10;
const FURTHEST_USE_OF_COUNT = 40;

function searchIn({ kind, subject }: Case): Visit | undefined {
  const endsRun = /^errexit-false-failure\/(expected|count)$/.test(kind);
  return endsRun && programOf(subject)?.role === "question" ? subject : undefined;
}

/** `changed=$(git diff --name-only | grep '^docs/')` */
export const searchesFleeting: Signal = (trial) => {
  const search = searchIn(trial);
  // Dropping a few lines leaves others.
  const lister = search && !factsAt(search)?.inverts ? firstStageOf(search, trial.flow) : undefined;
  return lister && factsAt(lister)?.listsFleeting
    ? `What ${describe(lister)} lists comes and goes, so a good run may find nothing.`
    : undefined;
};

/** The `[ -s file ]` after a search that writes the file. */
function sizeTestAfter(search: Visit): Visit | undefined {
  const { redirects } = search.node as Command;
  const file = redirects.find(({ operator, descriptor }) => operator === ">" && !descriptor)?.target;
  if (!file || factsAt(search)?.inverts) return undefined;
  const namesFile = (node: Node): boolean => node.type === "Word" && fileKey(node) === fileKey(file);
  return visitsAfter(search, FURTHEST_SIZE_TEST).find(
    (later) => isTestVisit(later) && usesOperator(later.node, /^-s$/) && findNode(later.node, namesFile),
  );
}

function skipsEmptyInput(stage: Visit | undefined): boolean {
  return stage?.invocation?.name === "xargs" && hasFlag(stage.invocation, "r", /^no-run-if-empty$/);
}

/** `grep ... | xargs -r`, or `diff a b >changes` before `[ -s changes ]`. */
export const providesForIt: Signal = (trial) => {
  const search = searchIn(trial);
  if (!search) return undefined;
  const stages = search.node.parent?.type === "Pipeline" ? search.node.parent.stages : [];
  const provision =
    stages.map((stage) => visitNear(search, stage, trial.flow)).find(skipsEmptyInput) ?? sizeTestAfter(search);
  return provision && `${trial.name(provision)} was written for this very case.`;
};

/** A test for 0 or 1, or a file or a function that takes the count out of sight. */
function mayAskForNone(later: Visit): boolean {
  if (isMessage(later)) return isWrite(later);
  return later.callees.length > 0 || /^[01]$/.test(comparisonOf(later.node as Command)?.constant ?? "");
}

/** `cpus=$(grep -c processor list)`, where nothing goes on to ask whether there were none. */
export const expectsSome: Signal = ({ kind, subject, flow }) => {
  if (!subject || kind !== "errexit-false-failure/count") return undefined;
  const assigning = visitNear(subject, enclosing(subject.node, "Assignment")?.parent, flow);
  const name = assigning && soleAssignment(assigning.node)?.name;
  const mayBeNone =
    assigning && name !== undefined
      ? visitsAfter(assigning, FURTHEST_USE_OF_COUNT).some(
          (later) => mentionsIn(later.node, name) > 0 && mayAskForNone(later),
        )
      : factsAt(subject)?.inverts;
  return mayBeNone ? undefined : "Nothing asks whether the count is 0, so some matches are taken for granted.";
};

const SYSTEM_FILE = /^\/(proc\/(cpuinfo|meminfo|mounts|self\/\w+)|etc\/(os-release|passwd))$/;

function describesSystem(visit: Visit | undefined): boolean {
  const facts = factsAt(visit);
  const isReport = facts?.purpose === "diagnostic" && facts.fails === "seldom" && facts.output === "bounded";
  return (
    (isReport && facts.reads.length === 0) || (facts?.reads.some((word) => SYSTEM_FILE.test(sketch(word))) ?? false)
  );
}

export const alwaysThere: Signal = ({ subject, flow, kind }) => {
  const program = programOf(subject);
  if (!subject || !program || !factsAt(subject)?.benign || kind.endsWith("/status")) return undefined;
  const first = firstStageOf(subject, flow);
  // What a report says varies, and a count is there to find out.
  const isOfSystem = describesSystem(subject) || (describesSystem(first) && !kind.endsWith("/count"));
  const matchesAnyLine = program.args.some(({ literal }) => literal === "^") && first !== undefined;
  const isBasicTool =
    /^(which|command|type)$/.test(program.name ?? "") &&
    /^(sh|sed|awk|grep|cat|ls|env|find|sort|tr)$/.test(targetsOf(program)[0]?.literal ?? "");
  return isOfSystem || matchesAnyLine || isBasicTool
    ? `What ${describe(subject)} looks for is always there.`
    : undefined;
};
