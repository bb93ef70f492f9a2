import type { Flow, Outcome, Subshell, Visit } from "../flow/facts.js";
import { type Narrator, SUBSHELLS } from "./narrator.js";
import { ending, type Route } from "./routes.js";
import type { Step } from "./trace.js";

/** The subshell whose status this is. */
export function subshellEndedBy(outcome: Outcome): Subshell | undefined {
  return outcome.visit.subshells.find(({ failure }) => failure === outcome);
}

/** Whether the command is all that its subshell runs, so that errexit there changes nothing. */
export function fillsSubshell({ node, scope: { subshell } }: Visit): boolean {
  if (!subshell) return false;
  const around = subshell.node;
  if (around === node) return true;
  if (around.type === "Background") return around.command === node;
  return "body" in around && Array.isArray(around.body) && around.body.length === 1 && around.body[0] === node;
}

/** Where a pipeline ends in a bare assignment, zsh may go by the stage before it. */
export function isZshAssignmentStage({ node, scope }: Visit): boolean {
  const isLastStage = node.parent?.type === "Pipeline" && node.parent.stages.at(-1) === node;
  return scope.dialect === "zsh" && isLastStage && node.type === "Simple" && node.words.length === 0;
}

/** How a failure becomes the status of the subshell around it. */
export function closing({ kind, node }: Subshell, { leaves, visit, sources }: Outcome, narrator: Narrator): Step[] {
  const isAllOfIt = fillsSubshell(visit) && sources[0]?.visit === visit;
  if (leaves === "errexit" && !isAllOfIt) return [narrator.step("errexit", node, `errexit ends ${SUBSHELLS[kind]}`)];
  return kind === "parentheses" ? [narrator.step("passed", node, "the subshell exits with it")] : [];
}

/** How the status of a subshell becomes that of the command `taker`. */
export function leaving(subshell: Subshell, taker: Visit, narrator: Narrator): Step[] {
  const { kind, owner } = subshell;
  if (kind === "background") return [narrator.step("passed", taker.node, `${narrator.name(taker.node)} collects it`)];
  if (kind === "substitution") return [narrator.step("passed", taker.node, "the assignment takes it as its status")];
  if (kind !== "stage") return [];
  const passed = narrator.step("passed", owner.node, "the pipeline fails with it");
  return owner.subshells.at(-1) === subshell ? [passed] : [narrator.option("pipefail", owner), passed];
}

/** The route of a subshell's failure that no command takes as its own. */
export function dropped(subshell: Subshell, flow: Flow, narrator: Narrator): Route[] | undefined {
  const { kind, node, owner } = subshell;
  if (kind === "stage") {
    const last = owner.subshells.at(-1)!;
    if (last === subshell || owner.settings.pipefail === "on") return undefined;
    const message = `the pipeline's status is that of ${narrator.name(last.node)}`;
    return ending("lost", narrator.option("pipefail", owner), narrator.step("dropped", last.node, message));
  }
  if (kind === "substitution") return ending("lost", narrator.step("dropped", owner.node, masking(owner, narrator)));
  if (kind === "process")
    return ending(
      "lost",
      narrator.step("dropped", node, `the shell does not look at the status of ${SUBSHELLS[kind]}`),
    );
  if (kind !== "background") return undefined;
  // The analysis hands no jobs into a function or a trap handler.
  const unlinked = flow.waits.find(({ visit }) => visit.invocation?.args.length && visit.scope.frame.kind !== "main");
  if (unlinked) {
    const at = unlinked.visit.node;
    return ending("depends", narrator.step("unseen", at, `${narrator.name(at)} may collect the job`));
  }
  const bare = flow.waits.find(({ jobs }) => jobs.includes(subshell))?.visit.node;
  const message = bare ? "`wait` without a process id succeeds whatever the job does" : "nothing waits for the job";
  return ending("lost", narrator.step("dropped", bare ?? node, message));
}

function masking({ node, invocation }: Visit, narrator: Narrator): string {
  if (node.type === "Declaration") return `the status is that of \`${node.keyword}\``;
  if (node.type === "Simple" && !invocation) return "only the last substitution gives the assignment its status";
  const name = invocation && invocation.name !== "[" ? invocation.word : node;
  return `the status is that of ${narrator.name(name)}`;
}
