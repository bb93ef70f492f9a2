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

function callPlace(finding: Finding, flow: Flow): RelatedPlace | undefined {
  const call = foreignCallOf(visitsAt(finding, flow)) ?? flow.main.callers[0];
  if (!call) return undefined;
  const { node, callees, invocation } = call;
  const message = callees.some(({ kind }) => kind === "function")
    ? `\`${invocation?.name}\` is called here`
    : "This file is sourced here";
  return { start: node.start, end: node.end, script: scriptOf(node), message };
}

function startPlace({ path, place }: Starter): RelatedPlace {
  return { start: 0, end: 0, elsewhere: { ...place, filePath: path }, message: "This file is started here" };
}

/** Adds the call as a related place, and names the caller where the finding is owed to it. */
function attribute(finding: Finding, flow: Flow, others: readonly Flow[]): void {
  const { startedBy, optionsReason } = flow.setup;
  if (!startedBy || !optionsReason) return;
  const isSourced = startedBy.how === "sources";
  const place = isSourced ? callPlace(finding, flow) : startPlace(startedBy);
  const isListed = finding.related.some(
    ({ start, script }) => start === place?.start && script && script.path === place.script?.path,
  );
  if (place && !isListed) finding.related.push(place);
  const differs = !isSourced || others.some((other) => visitsAt(finding, other).length > 0);
  if (differs && !finding.message.includes(optionsReason)) finding.message += ` This is so because ${optionsReason}.`;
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
    const agreeing = all.filter((each) => isShown(each.finding)).map((each) => each.flow);
    if (isShown(finding))
      attribute(
        finding,
        flow,
        flows.filter((other) => !agreeing.includes(other)),
      );
    return finding;
  });
  return merged.sort((a, b) => a.start - b.start);
}
