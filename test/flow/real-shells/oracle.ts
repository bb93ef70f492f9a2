import type { Flow, Outcome, Visit } from "../../../src/flow/facts.js";
import type { Value } from "../../../src/flow/values.js";
import type { Command, Node, Simple } from "../../../src/syntax/tree.js";
import { walk } from "../../../src/syntax/walk.js";
import { beginningsOf } from "../support.js";
import type { Run } from "./run.js";

/** One thing that the analysis says, held against a run. */
export interface Claim {
  about: string;
  verdict: "right" | "unknown" | "wrong";
}

/** The statuses that are allowed; `failure` stands for every one but 0. */
type Codes = (number | "failure")[];

const isStub = (node: Node): node is Simple =>
  node.type === "Simple" && /^(ok|bad)$/.test(node.words[0]?.literal ?? "");
const numberOf = (stub: Simple) => stub.words[1]!.literal!;
const isWithin = (inner: Node, outer: Node) => inner.start >= outer.start && inner.end <= outer.end;

function codeOf({ failed, visit }: Outcome): Codes[number] {
  if (!failed) return 0;
  if (isStub(visit.node)) return Number(numberOf(visit.node));
  return visit.departure?.code ?? (visit.node.type === "Not" || visit.invocation?.name === "[" ? 1 : "failure");
}

const codesOf = (outcomes: readonly Outcome[]): Codes => beginningsOf(outcomes).map(codeOf);

function codesOfValue(value: Value, seen = new Set<Value>()): Codes {
  if (seen.has(value)) return [];
  seen.add(value);
  if (value.kind === "constant") return [Number(value.text)];
  if (value.read) return codesOf(value.read.outcomes);
  if (value.inputs.length === 0) return [0, "failure"];
  if (value.kind === "zero") return [0];
  const codes = value.inputs.flatMap((input) => codesOfValue(input, value.kind === "nonzero" ? new Set(seen) : seen));
  return codes.filter((code) => (code === 0 ? value.mayBeZero : value.mayBeNonZero));
}

function statusClaim(subject: string, codes: Codes, actual: number): Claim {
  const allowed = new Set(codes);
  const fits = allowed.has(actual) || (actual !== 0 && allowed.has("failure"));
  const verdict = !fits ? "wrong" : allowed.size === 1 && !allowed.has("failure") ? "right" : "unknown";
  return { about: `${subject} is ${actual}, claimed ${[...allowed].join(" or ") || "nothing"}`, verdict };
}

/** What a stub was handed, and the failure that it is said to handle. */
function claimsAtCall(stub: Simple, flow: Flow, { calls }: Run, at: number): Claim[] {
  const [number, status, saved, firstStage] = calls[at]!;
  const visits = flow.visitsOf.get(stub) ?? [];
  if (visits.length === 0) return [{ about: `stub ${number} runs, claimed unreachable`, verdict: "wrong" }];
  const here = <Read extends { reader: Visit }>(reads: Read[]) => reads.filter(({ reader }) => reader.node === stub);
  const held = (reads: Flow["statusReads"]) => codesOf(here(reads).flatMap(({ outcomes }) => outcomes));
  const claims = [statusClaim(`$? at stub ${number}`, held(flow.statusReads), Number(status))];
  if (saved) {
    const codes = here(flow.variableReads).flatMap(({ value }) => codesOfValue(value));
    claims.push(statusClaim(`$rc at stub ${number}`, codes, Number(saved)));
  }
  if (firstStage)
    claims.push(statusClaim(`PIPESTATUS at stub ${number}`, held(flow.pipeStatusReads), Number(firstStage)));

  const handled = visits.flatMap(({ handling }) =>
    handling?.failures.length ? codesOf(handling.failures) : ["failure"],
  );
  const stubs = new Set(flow.visits.flatMap(({ node }) => (isStub(node) ? Number(numberOf(node)) : [])));
  if (handled.every((code) => stubs.has(code as number))) {
    const hasFailed = calls.slice(0, at).some(([earlier]) => handled.includes(Number(earlier)));
    claims.push({ about: `stub ${number} handles the failure of ${handled}`, verdict: hasFailed ? "right" : "wrong" });
  }
  return claims;
}

function mayLeave({ results, callees, departure, invocation, subshells }: Visit) {
  return (
    departure !== undefined ||
    /^(break|continue)$/.test(invocation?.name ?? "") ||
    callees.some(({ exits }) => exits.length > 0) ||
    subshells.some(({ shared }) => shared === "unknown") ||
    results.some(({ uses }) => uses.some(({ kind }) => kind === "errexit" || kind === "maybe-errexit"))
  );
}

/** Whether the analysis says that the shell always goes on to the command after this one. */
function goesOn(command: Command, flow: Flow) {
  const shells = new Set(flow.visitsOf.get(command)?.map(({ scope }) => scope.subshell));
  const inside = flow.visits.filter(({ node, scope }) => isWithin(node, command) && shells.has(scope.subshell));
  return command.type === "FunctionDefinition" || !inside.some(mayLeave);
}

function listsOf(node: Node): Command[][] {
  if (node.type === "If")
    return [...node.branches.flatMap(({ condition, body }) => [condition, body]), node.otherwise ?? []];
  if (node.type === "Case") return node.arms.map(({ body }) => body);
  return "body" in node && Array.isArray(node.body) ? [node.body] : [];
}

/** Each stub in a list runs as often as the one before it, unless something in between is said to stop the shell. */
function claimsOfList(list: Command[], isTopLevel: boolean, flow: Flow, countOf: (stub: Simple) => number): Claim[] {
  const claims: Claim[] = [];
  let expected = isTopLevel ? 1 : undefined;
  for (const command of list) {
    if (isStub(command) && flow.visitsOf.has(command)) {
      const count = countOf(command);
      const about = `stub ${numberOf(command)} runs ${count} times, claimed ${expected}`;
      if (expected) claims.push({ about, verdict: count === expected ? "right" : "wrong" });
      else if (expected === undefined && command !== list[0]) claims.push({ about, verdict: "unknown" });
      expected = count;
    }
    if (!goesOn(command, flow)) expected = undefined;
  }
  return claims;
}

/** Holds all that the analysis says about a program against one run of it. */
export function judge(flow: Flow, run: Run): Claim[] {
  const claims = [statusClaim("the result", codesOf([...flow.main.returns, ...flow.main.exits]), run.status)];
  const callsOf = (stub: Simple) => run.calls.flatMap(([number], at) => (number === numberOf(stub) ? at : []));
  walk(flow.script, (node) => {
    for (const list of listsOf(node)) {
      claims.push(...claimsOfList(list, node === flow.script, flow, (stub) => callsOf(stub).length));
    }
    if (!isStub(node)) return;
    const calls = callsOf(node);
    for (const at of calls) claims.push(...claimsAtCall(node, flow, run, at));
    if (calls.length === 0 && !flow.visitsOf.has(node)) {
      claims.push({ about: `stub ${numberOf(node)} is unreachable`, verdict: "right" });
    }
  });
  return claims;
}
