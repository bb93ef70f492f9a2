import { programOf } from "../../flow/queries/behaviour.js";
import type { Flow, Visit } from "../../flow/facts.js";
import type { Command, Node } from "../../syntax/tree.js";
import { failsAnyway, isNeededLater } from "../support/needed-later.js";
import { enclosingLoop, findNode, nextStatement, statementsAfter, textOf } from "../support/tree.js";

const MAX_STATEMENTS = 6;
const JUDGES = /^(diff|cmp|[ef]?grep|awk|jq|\w+_\w+)$/;

/** `curl ... | sh`, followed at once by a look at whether the program is there. */
export function isVerifiedNext({ node, scope }: Visit, flow: Flow): boolean {
  const siblings = node.parent?.type === "AndOr" ? node.parent.operands : [];
  const caller = scope.frame.callers.length === 1 ? scope.frame.callers[0]?.node : undefined;
  const next =
    siblings[siblings.indexOf(node as Command) + 1] ?? nextStatement(node) ?? (caller && nextStatement(caller));
  return (
    next !== undefined &&
    /^(if )?(! )?(command -v|which|type) |^\S+ (--version|-v|version)\s*($|[;&|])/.test(textOf(next, flow))
  );
}

/** The file that the last stage writes, as it is spelt. */
function productOf(last: Visit, flow: Flow): string | undefined {
  const teed = programOf(last)?.name === "tee" ? last.invocation?.args.at(-1) : undefined;
  const word = teed ?? (last.node as Command).redirects.find(({ operator }) => /^>>?$/.test(operator))?.target;
  return word && !word.literal?.startsWith("/dev/") ? textOf(word, flow).replaceAll('"', "") : undefined;
}

/** `prove | tee log; grep FAIL log`: a later command takes its verdict from the output, or the program reads it back. */
function isProductJudged(source: Visit, last: Visit, pipeline: Visit, flow: Flow): boolean {
  const product = productOf(last, flow);
  if (!product) return false;
  const judges = ({ callees, invocation }: Visit): boolean =>
    callees.length > 0 ||
    JUDGES.test(invocation?.name ?? "") ||
    (!source.invocation?.known && invocation?.name === source.invocation?.name);
  const reads = (node: Node): boolean =>
    node.type === "Simple" &&
    (flow.visitsOf.get(node) ?? []).some(judges) &&
    [...node.words, ...node.redirects.flatMap(({ operator, target }) => (operator === "<" ? [target] : []))].some(
      (word) => textOf(word, flow).replaceAll('"', "") === product,
    );
  const loop = enclosingLoop(pipeline.node);
  const later = [pipeline.node, ...(loop ? [loop] : [])].flatMap((node) => statementsAfter(node, MAX_STATEMENTS));
  const isComparedInSequel = (flow.setup.sequel ?? "")
    .split("\n")
    .some((line) => /^\s*(diff|cmp) /.test(line) && line.includes(product));
  return isComparedInSequel || later.some((statement) => findNode(statement, reads));
}

/** With an empty key or source list, the installation that follows fails. */
function addsPackageSource({ node }: Visit, flow: Flow): boolean {
  return (
    /keyring|trusted\.gpg|sources\.list/.test(textOf(node, flow)) &&
    /\bapt(-get)? .*update/.test(flow.script.text.slice(node.end))
  );
}

/** Whether the code after the pipeline would fail, or find out, if `source` had failed. */
export function isNoticedLater(source: Visit, last: Visit, pipeline: Visit, flow: Flow): boolean {
  return (
    isProductJudged(source, last, pipeline, flow) ||
    isNeededLater(pipeline, flow) ||
    addsPackageSource(pipeline, flow) ||
    failsAnyway(pipeline, flow)
  );
}
