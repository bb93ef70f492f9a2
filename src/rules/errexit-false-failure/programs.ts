import { isTestFile, programOf, stageVisits, visitNear } from "../../flow/queries/behaviour.js";
import { comparisonOf } from "../../flow/comparison.js";
import type { Flow, Visit } from "../../flow/facts.js";
import { hasFlag, type Invocation, sketchAll } from "../../commands/invocation.js";
import type { Command, Node } from "../../syntax/tree.js";
import type { Repair } from "../finding.js";
import { addHandler, fix, repair } from "../support/edits.js";
import { enclosing, nextStatement, statementOf, textOf } from "../support/tree.js";
import type { Found } from "./found.js";

export function read(program: Invocation, node: Command, flow: Flow): Found {
  const input = node.redirects.find(({ operator }) => operator.startsWith("<"));
  const ignore = (safe: boolean): (Repair | undefined)[] => [
    repair("Ignore the status", safe, addHandler(node, "true")),
  ];
  if (!input) {
    const waitsForUser =
      hasFlag(program, "t") &&
      !hasFlag(program, "ud") &&
      (hasFlag(program, "pnNs") || !enclosing(node, "FunctionDefinition"));
    return waitsForUser ? { messageId: "timeout", repairs: ignore(false) } : undefined;
  }
  const readsToNul = /\s-[a-z]*d\s+(''|""|\$'\\0')(\s|$)/.test(textOf(node, flow));
  const isText = input.operator.startsWith("<<");

  const mayHoldNul = /\\0|print0|-\w*[z0Z]\b|null|\/proc\//.test(textOf(input, flow).replaceAll("/dev/null", ""));
  return readsToNul && (isText || (input.operator === "<" && !mayHoldNul))
    ? { messageId: "delimiter", repairs: ignore(isText) }
    : undefined;
}

/** A live system has nodes, pods and partitions, unless the script asks whether there are none. */
function countsLiveThings({ node }: Visit, name: string, flow: Flow): boolean {
  return (
    /^\S*(kubectl|oc|KUBECTL)\b|\/proc\//.test(textOf(node, flow)) &&
    !new RegExp(`${name}\\}?"? *(-eq|-ne|-gt|==?|!=|>) *"?0`).test(flow.script.text)
  );
}

/** `grep -c`, or `grep | wc -l` under pipefail, whose count is wanted as a value. */
export function count(program: Invocation, visit: Visit, flow: Flow): Found {
  const { node, scope } = visit;
  const pipeline = node.parent?.type === "Pipeline" ? visitNear(visit, node.parent, flow) : undefined;
  const counts =
    hasFlag(program, "c", /^count/) || (pipeline && programOf(stageVisits(pipeline, flow).at(-1))?.name === "wc");
  const substitution = scope.subshell && enclosing(node, "CommandSubstitution");
  const name = substitution && enclosing(substitution, "Assignment")?.name;
  // A test that counts matches expects some.
  if (isTestFile(flow)) return undefined;
  // `grep -c ''` and `grep -c ^processor /proc/cpuinfo` always find something.
  if (!counts || name === undefined || /^-c( [.^]?| \^?processor .*)( |$)/.test(sketchAll(program.args)))
    return undefined;
  const next = nextStatement(statementOf(substitution as Node) ?? node);
  const demandsSome = next !== undefined && (comparisonOf(next)?.constant ?? "0") !== "0";
  if (demandsSome || node.parent?.type === "AndOr") return undefined;
  if (pipeline && countsLiveThings(pipeline, name, flow)) return undefined;
  return { messageId: "count", repairs: [fix("Accept a count of 0", addHandler(node, "true"))] };
}
