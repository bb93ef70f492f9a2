import { isBash } from "../flow/dialects.js";
import { Cause, type Outcome, type Subshell, type VariableRead, type Visit } from "../flow/facts.js";
import { hasCause } from "../flow/queries/fate.js";
import { variableReadsNamed } from "../flow/queries/lookup.js";
import { contains } from "../flow/queries/tree.js";
import { memoised } from "../flow/memoised.js";
import { possibleValues, type Value } from "../flow/values.js";
import { isResultName } from "../flow/wording.js";
import { place, quote } from "./describe.js";
import type { Remedy } from "./remedy.js";
import { createRule } from "./rule.js";

export default createRule({
  id: "status-lost-in-subshell",
  summary: "A status or failure flag is set in a subshell and read outside it.",
  shellcheck: [2030, 2031],
  messages: {
    lost: {
      message: "{{name}} is set in a subshell, so the code that reads it afterwards never sees this failure.",
      advice: "Run this part in the current shell (`done < <(command)`, a file), or pass the failure on with `exit`.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    const reads = variableReadsNamed(flow, ...flow.strandedNames).filter(actsOnValue);
    // Each value is looked at once, from the read that shows best that it matters.
    const seen = new Set<Value>();
    for (const read of reads.toSorted((a, b) => Number(b.purpose === "returned") - Number(a.purpose === "returned"))) {
      // What a function starts with comes from other calls too, which are no part of this path.
      const values = possibleValues(read.value, (value) => value.kind !== "incoming" && !seen.has(value));
      for (const value of values.filter((each) => !seen.has(each))) {
        seen.add(value);
        const lost = value.kind === "stranded" ? lostFailure(value, read)?.node : undefined;
        if (!lost || !value.subshell) continue;
        report({
          node: lost,
          messageId: "lost",
          data: { name: quote(read.name) },
          related: [
            place(value.subshell.node, "this runs in a subshell", flow),
            place(read.node, "the old value is read here", flow),
          ],
          remedy: useLastPipe(value.subshell),
          about: [lost],
        });
      }
    }
  },
});

function isPassage({ kind }: Value): boolean {
  return kind === "merge" || kind === "incoming" || kind === "zero" || kind === "nonzero";
}

/** Whether an assignment that a subshell runs is there to tell the code outside about a failure. */
function recordsFailure(value: Value, subshell: Subshell, read: VariableRead): boolean {
  const { kind, visit, node, name } = value;
  if (!node || !visit?.scope.frame.local) return false;
  const isInside = contains(subshell.node, node);
  // A function's globals are often its own scratch space, which it reads itself.
  const isScratch = (kind === "constant" && value.used) || (subshell.kind === "substitution" && !isResultName(name));
  if (!isInside && (isScratch || visit.scope.frame === subshell.owner.scope.frame)) return false;
  if (kind === "status") return !value.used && value.mayBeNonZero;
  const signals = kind === "count" || (kind === "constant" && (value.text !== "0" || /ok|success|pass/i.test(name)));
  return signals && (read.purpose === "returned" || isResultName(name) || handlesOwnWork(visit, subshell));
}

function handlesOwnWork({ handling, scope }: Visit, subshell: Subshell): boolean {
  const isOwn = ({ visit }: Outcome): boolean =>
    contains(subshell.node, visit.node) || visit.scope.frame === scope.frame;
  return hasCause(handling, Cause.work) && (handling?.failures.some(isOwn) ?? false);
}

function lostFailure(stranded: Value, read: VariableRead): Value | undefined {
  const { lost, subshell } = stranded as Value & { lost: Value; subshell: Subshell };
  if (contains(subshell.node, read.node) || !subshell.owner.scope.frame.local) return undefined;
  return assignmentsBehind(lost).find(
    (value) => recordsFailure(value, subshell, read) && !possibleValues(stranded).includes(value),
  );
}

/** One value is stranded by every subshell that calls the same function. */
const passedOn = memoised((value: Value) => possibleValues(value, isPassage).filter((each) => each.lost ?? each.node));
const ownAssignments = memoised((value: Value) => passedOn(value).filter(({ node }) => node));
const assignmentsBehind = memoised((lost: Value) => {
  const found = new Set<Value>();
  for (const value of passedOn(lost))
    for (const each of value.lost ? ownAssignments(value.lost) : [value]) found.add(each);
  return [...found];
});

function actsOnValue({ purpose, reader, node }: VariableRead): boolean {
  return purpose === "tested" || purpose === "returned" || reader.invocation?.word === node.parent;
}

function useLastPipe({ kind, node, owner }: Subshell): Remedy | undefined {
  if (kind !== "stage" || !isBash(owner.scope.dialect) || owner.subshells.at(-1)?.node !== node) return undefined;
  return {
    kind: "add-before",
    visit: owner,
    command: "shopt -s lastpipe",
    description: "Run the last stage in the current shell",
  };
}
