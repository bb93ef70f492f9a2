import { isTestVisit, programOf, visitNear } from "../../flow/queries/behaviour.js";
import { ROLES } from "../../commands/command-table.js";
import { testOperands } from "../../flow/comparison.js";
import { hasFlag, isGrep } from "../../commands/invocation.js";
import { visitsNamed } from "../../flow/queries/lookup.js";
import type { Command, Word } from "../../syntax/tree.js";
import type { RuleContext } from "../rule.js";
import { describe, quote } from "../support/describe.js";
import { textOf } from "../support/tree.js";
import type { MessageId } from "./found.js";

const BINARY_TEST = /^([!=]?=~?|[<>]|-(eq|ne|[gl][te]|[no]t|ef|[ao]))$/;

/** `if [ "$(grep -q x file)" ]` tests the output, where only the status has the answer. */
export function checkSilentSubstitutions({ flow, report }: Pick<RuleContext<MessageId>, "flow" | "report">): void {
  for (const { node, owner, failure } of flow.subshells) {
    const [command, another] = node.type === "CommandSubstitution" && failure && isTestVisit(owner) ? node.body : [];
    const last = visitNear(owner, command?.type === "Pipeline" ? command.stages.at(-1) : command, flow);
    const program = programOf(last);
    if (!last || another || (node.parent as Word).parts.length > 1 || /2>&1/.test(textOf(node, flow))) continue;
    const isSilent = isTestVisit(last) || (program !== undefined && isGrep(program) && hasFlag(program, "q", /^quiet/));
    if (isSilent) report({ node, messageId: "silent", data: { command: describe(last) }, about: [owner.node] });
  }
}

/** `[ ! command -v tool ]` hands the words to `[`, and runs nothing. */
export function checkBracketedCommands({ flow, report }: Pick<RuleContext<MessageId>, "flow" | "report">): void {
  for (const { node } of visitsNamed(flow, "[")) {
    const words = testOperands(node as Command) ?? [];
    const [first, second] = words[0]?.literal === "!" ? words.slice(1) : words;
    const isCommand = first?.literal === "command" || /^(work|question)$/.test(ROLES.get(first?.literal ?? "") ?? "");
    if (!first || !isCommand || second?.literal === undefined || BINARY_TEST.test(second.literal)) continue;
    report({ node, messageId: "bracketed", data: { command: quote(textOf(first, flow)) }, about: [node] });
  }
}
