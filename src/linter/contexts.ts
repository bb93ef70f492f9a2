import { slashedRelative } from "../files/paths.js";
import type { Flow, Visit } from "../flow/facts.js";
import { analyse, analyseStarts } from "../flow/interpreter/analyse.js";
import { append, scriptOf } from "../flow/script-index.js";
import type { Start, Starter, Surroundings } from "../flow/setup.js";
import type { Finding, RelatedPlace } from "../rules/finding.js";
import type { Span } from "../syntax/tree.js";
import type { Piece } from "./document.js";

/** One analysis for each way in which the project starts the piece, or the one that the piece itself suggests. */
export function flowsOf({ script, snippet }: Piece, starts: readonly Start[], surroundings: Surroundings): Flow[] {
  const flows = analyseStarts(script, starts, surroundings);
  return flows.length > 0 ? flows : [analyse(script, snippet.setup, surroundings)];
}

/** The visits of the innermost command around a place. */
function visitsAt({ start }: Span, flow: Flow): Visit[] {
  const around = flow.visits.filter(({ node }) => node.start <= start && start < node.end);
  const innermost = around.reduce<Visit | undefined>((a, b) => (a && a.node.start > b.node.start ? a : b), undefined);
  return around.filter(({ node }) => node === innermost?.node);
}

/** The nearest command of another file that leads to one of these. */
function foreignCallOf(visits: readonly Visit[]): Visit | undefined {
  const frames = new Set(visits.map(({ scope }) => scope.frame));
  for (const { callers } of frames) {
    const foreign = callers.find(({ scope }) => !scope.frame.local);
    if (foreign) return foreign;
    for (const { scope } of callers) frames.add(scope.frame);
  }
  return undefined;
}

function callOf(finding: Finding, flow: Flow): Visit | undefined {
  const { witness } = finding;
  const visits = witness?.scope.frame.local ? [witness] : visitsAt(finding, flow);
  return foreignCallOf(visits) ?? flow.main.callers[0];
}

function callPlace({ node, callees, invocation }: Visit): RelatedPlace {
  const message = callees.some(({ kind }) => kind === "function")
    ? `\`${invocation?.name}\` is called here`
    : "This file is sourced here";
  return { start: node.start, end: node.end, script: scriptOf(node), message };
}

function startPlace({ path, place }: Starter): RelatedPlace {
  return { start: 0, end: 0, elsewhere: { ...place, filePath: path }, message: "This file is started here" };
}

/** One flow serves several callers that set the same options, and the one to name is the one that makes the call. */
function reasonAt(call: Visit, { path, name }: Starter): string {
  let outermost = call;
  for (let above; (above = outermost.scope.frame.callers[0]);) outermost = above;
  const root = path.slice(0, -name.length);
  return `${slashedRelative(root, scriptOf(outermost.node).path ?? path)} sources this file`;
}

/** Adds the call as a related place, and names the caller where the finding is owed to it. */
function attribute(finding: Finding, flow: Flow, others: readonly Flow[]): void {
  const { startedBy, optionsReason } = flow.setup;
  if (!startedBy || !optionsReason) return;
  const call = startedBy.how === "sources" ? callOf(finding, flow) : undefined;
  const place = call ? callPlace(call) : startPlace(startedBy);
  const isListed = finding.related.some(
    ({ start, script }) => start === place.start && script && script.path === place.script?.path,
  );
  if (!isListed) finding.related.push(place);
  const reason = call ? reasonAt(call, startedBy) : optionsReason;
  const differs = !call || others.some((other) => visitsAt(finding, other).length > 0);
  if (differs && !finding.message.includes(reason)) finding.message += ` This is so because ${reason}.`;
}

/** The findings of all flows, each once and as the flow that makes the most of it has it. */
export function mergeFindings(
  flows: readonly Flow[],
  check: (flow: Flow) => Finding[],
  isShown: (finding: Finding) => boolean,
): Finding[] {
  const alike = new Map<string, { finding: Finding; flow: Flow }[]>();
  for (const flow of flows)
    for (const finding of check(flow)) append(alike, `${finding.ruleId} ${finding.start}`, { finding, flow });
  const merged = [...alike.values()].map((all) => {
    const { finding, flow } = all.reduce((best, each) => (each.finding.score > best.finding.score ? each : best));
    const disagreeing = flows.filter((other) => !all.some((each) => each.flow === other && isShown(each.finding)));
    if (isShown(finding)) attribute(finding, flow, disagreeing);
    return finding;
  });
  return merged.sort((a, b) => a.start - b.start);
}
