import { hasFlag, operandsOf, sketch } from "../commands/index.js";
import type { Flow, Visit } from "../flow/facts.js";
import { factsAt, isSilenced, isTestVisit, programOf, visitNear } from "../flow/queries/behaviour.js";
import { findUse } from "../flow/queries/fate.js";
import { visitsAfter } from "../flow/queries/onward.js";
import { textOf } from "../flow/queries/tree.js";
import { outputOf } from "../flow/wording.js";
import type { Repair } from "../rules/finding.js";
import type { RemedyOf } from "../rules/remedy.js";
import type { Command, Word } from "../syntax/tree.js";
import { insert, isOwn, repair, type Repairs, replace, suggestion } from "./edits.js";
import { areRealFailures } from "./vouching.js";

// Repairs that make a program report what it hides.

const MAX_VISITS = 12;

/** Whether a later command asks about one of these files, and so may expect an error page in it. */
function isInspected(files: readonly Word[], visit: Visit, flow: Flow): boolean {
  const asks = (later: Visit): boolean =>
    isTestVisit(later) || programOf(later)?.role === "question" || programOf(later)?.role === "filter";
  const names = files.map((file) => textOf(file, flow).replaceAll('"', ""));
  return visitsAfter(visit, MAX_VISITS).some(
    (later) => asks(later) && later.scope.guard && names.some((name) => textOf(later.node, flow).includes(name)),
  );
}

/** A file is fetched to be kept, unpacked or run, so an error page is of no use. A probe may want any answer. */
function isDownload(visit: Visit, flow: Flow): boolean {
  const node = visit.node as Command;
  const facts = factsAt(visit);
  const program = programOf(visit);
  if (!facts || !program || facts.purpose !== "fetch" || isSilenced(visit) || !areRealFailures(visit.results))
    return false;
  const isLocal = operandsOf(program).some((word) => /localhost|127\.0\.0\.1/.test(sketch(word)));
  // A download that resumes a whole file gets an error, and a report of the transfer shows the author the code.
  if (isLocal || hasFlag(program, "Cw", /^(continue-at|write-out)$/) || findUse(visit.results, "condition"))
    return false;
  const stages = node.parent.type === "Pipeline" ? node.parent.stages : [];
  const consumer = factsAt(visitNear(visit, stages[stages.indexOf(node) + 1], flow));
  if (consumer) return consumer.executesInput;
  const files = [
    ...facts.writes,
    ...(outputOf(node) === "elsewhere" ? node.redirects.map(({ target }) => target) : []),
  ];
  return (files.length > 0 || hasFlag(program, "O", /^remote-name$/)) && !isInspected(files, visit, flow);
}

function addFlag(visit: Visit, flow: Flow): Repair | undefined {
  const { flag, kind } = factsAt(visit)?.hides ?? {};
  if (!flag || !isOwn(flag.after, flow)) return undefined;
  const { text, letter, after } = flag;
  const isSafe = kind === "http-error" && isDownload(visit, flow);
  const words = visit.invocation?.args.filter(({ start }) => start > after.start) ?? [];
  const first = words.find(({ literal }) => literal?.startsWith("-"));
  const written = first ? textOf(first, flow) : "-x";
  if (letter === undefined || !/^-[a-z]/i.test(written))
    return repair(`Add \`${text}\``, isSafe, insert(after.end, ` ${text}`));
  // `-sSL` becomes `-fsSL`.
  const joins = first && /^-[sSLkOJv]/.test(written);
  return repair(
    `Add \`-${letter}\``,
    isSafe,
    joins ? insert(first.start + 1, letter) : insert(after.end, ` -${letter}`),
  );
}

export function revealFailure({ visit }: RemedyOf<"reveal-failure">, flow: Flow): Repairs {
  const args = visit.invocation?.args ?? [];
  const terminator = args.at(-1);
  const takesMany = args.at(-2)?.literal === "{}" && args.filter((word) => sketch(word).includes("{}")).length === 1;
  return terminator?.literal === ";" && takesMany && isOwn(terminator, flow)
    ? [suggestion("Pass the files together with `+`", replace(terminator, "+"))]
    : [addFlag(visit, flow)];
}
