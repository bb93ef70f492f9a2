import type { Flow, Outcome, Use } from "../flow/facts.js";
import type { Narrator } from "./narrator.js";
import { ending, type Route } from "./routes.js";

/** The route of a failure that ends the script, the step or the test. */
export function asResult({ visit, leaves }: Outcome, use: Use, flow: Flow, narrator: Narrator): Route[] {
  const { kind, noun } = flow.setup;
  const whole = use.node.type === "BatsTest" ? "test" : kind === "library" ? "sourcing script" : noun;
  const how = { errexit: `errexit ends the ${whole}`, exit: `the ${whole} exits with this status` };
  const message = leaves && leaves !== "return" ? how[leaves] : `it becomes the status of the ${whole}`;
  const result = narrator.step("result", visit.node, message);
  if (kind !== "tolerated-task") return ending(leaves === "errexit" ? "stops" : "result", result);
  return ending("waived", result, narrator.step("waived", visit.node, `the status of this ${noun} decides nothing`));
}

/** The route of a failure that goes where the analysis cannot see. */
export function outOfSight({ visit, leaves }: Outcome, { node }: Use, narrator: Narrator): Route[] {
  const unseen = (message: string, at = node): Route[] => ending("depends", narrator.step("unseen", at, message));
  if (node.type === "Script") return unseen("it goes to the script that sources this file", visit.node);
  if (node.type !== "FunctionDefinition") return unseen(`${narrator.name(node)} may read it`);
  const name = `\`${node.name}\``;
  if (leaves === "exit")
    return ending("result", narrator.step("result", visit.node, "the shell exits with this status"));
  if (leaves !== "errexit") return unseen(`${name} returns it, and no call of ${name} is in sight`, visit.node);
  const steps = [narrator.step("result", visit.node, "errexit ends the shell")];
  return [{ fate: "stops", conditions: ["no caller tests the function"], steps }];
}

/** The route of a failure that the last command of a trap handler leaves, or that the analysis loses sight of. */
export function abandoned({ visit }: Outcome, narrator: Narrator): Route[] {
  const { kind, callers } = visit.scope.frame;
  if (kind === "trap")
    return ending("lost", narrator.step("dropped", visit.node, "the shell drops the status of a trap handler"));
  // The analysis tried this context and did not use it.
  if (kind === "function" && callers.length === 0) return [];
  return ending("depends", narrator.step("unseen", visit.node, "the analysis cannot follow it from here"));
}
