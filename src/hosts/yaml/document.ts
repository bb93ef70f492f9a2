import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type YAMLError } from "yaml";
import { LimitError } from "../../syntax/limits.js";
import type { Span } from "../../syntax/tree.js";
import type { Collector } from "../collector.js";
import { firstError, parseLeniently } from "./lenient-parse.js";
import { type ScalarSource, VisitBudget, YamlNode } from "./node.js";

export interface YamlFile {
  /** The last document: GitLab puts a header before the jobs. */
  root: YamlNode;
  roots: YamlNode[];
  problem: (Span & { message: string }) | undefined;
  scalars: ScalarSource[];
}

export function readYaml(text: string, budget = new VisitBudget()): YamlFile {
  const documents = parseLeniently(text);
  const anchors = new Map<string, YamlNode>();
  const scalars: ScalarSource[] = [];
  let problem = describe(firstError(documents));

  function convert(node: ParsedNode | null, inFlow: boolean): YamlNode {
    if (isAlias(node)) {
      const [start, end] = node.range;
      if (!anchors.has(node.source)) problem ??= { start, end, message: `Invalid YAML: no anchor \`${node.source}\`.` };
      return anchors.get(node.source) ?? new YamlNode({}, budget);
    }
    const converted = new YamlNode({ ...contentOf(node, inFlow), tag: node?.tag }, budget);
    if (node?.anchor) anchors.set(node.anchor, converted);
    return converted;
  }

  function contentOf(node: ParsedNode | null, inFlow: boolean): ConstructorParameters<typeof YamlNode>[0] {
    if (isScalar(node)) {
      const [start, end] = node.range;
      const scalar = { start, end, value: node.source, style: node.type ?? "PLAIN", inFlow };
      scalars.push(scalar);
      return { scalar };
    }
    if (isSeq(node)) return { items: node.items.map((item) => convert(item, node.flow ?? inFlow)) };
    if (!isMap(node)) return {};
    const entries = new Map<string, { key: ScalarSource; value: YamlNode }>();
    const merged: YamlNode[] = [];
    for (const pair of node.items) {
      const key = convert(pair.key, node.flow ?? inFlow).scalar;
      const value = convert(pair.value, node.flow ?? inFlow);
      if (key?.value === "<<") merged.push(...(value.isList ? value.items() : [value]));
      else if (key) entries.set(key.value, { key, value });
    }
    return { entries, merged };
  }

  const roots = documents.map(({ contents }) => convert(contents, false));
  return { root: roots.findLast((root) => root.isMap || root.isList) ?? convert(null, false), roots, problem, scalars };
}

function describe(error: YAMLError | undefined): YamlFile["problem"] {
  if (!error) return undefined;
  if (error.code === "RESOURCE_EXHAUSTION") throw new LimitError("its YAML is nested too deeply");
  return { start: error.pos[0], end: error.pos[1], message: `Invalid YAML: ${error.message.replace(/\.$/, "")}.` };
}

/** Reports the file's first error, or else its comments. True when the file is sound. */
export function reportYaml({ problem, scalars }: YamlFile, out: Collector): boolean {
  if (problem) {
    out.problem(problem, problem.message);
    return false;
  }
  const { text } = out.source;
  let from = 0;
  for (const scalar of [...scalars, { start: text.length, end: text.length, style: "PLAIN" }]) {
    // A block's header line may end in a comment.
    const headerEnd = scalar.style.startsWith("BLOCK") ? text.indexOf("\n", scalar.start) : -1;
    for (const { 0: comment, index } of text.slice(from, Math.max(scalar.start, headerEnd)).matchAll(/(?<!\S)#.*/g)) {
      out.comment({ start: from + index, end: from + index + comment.length });
    }
    from = Math.max(from, scalar.end);
  }
  return true;
}
