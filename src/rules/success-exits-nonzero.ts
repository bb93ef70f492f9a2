import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { isMessage, visitNear } from "../flow/queries/behaviour.js";
import { hasCause } from "../flow/queries/fate.js";
import { visitsNamed, visitsOfType } from "../flow/queries/lookup.js";
import { previousStatement, textOf } from "../flow/queries/tree.js";
import { soundsTriumphant } from "../flow/wording.js";
import type { Case, Word } from "../syntax/tree.js";
import { place, quote } from "./describe.js";
import { giveStatus } from "./remedy.js";
import { type Candidate, createRule } from "./rule.js";

export default createRule({
  id: "success-exits-nonzero",
  summary: "The path for success ends with a failure status.",
  shellcheck: [],
  messages: {
    afterSuccess: {
      message: "After this message of success, {{exit}} tells the caller that the {{outer}} failed.",
      advice: "Use status 0.",
      harm: "broken",
    },
    bothBranches: {
      message: "{{exit}} ends the branch for success too, so the caller sees a failure either way.",
      advice: "Use status 0 in the branch for success.",
      harm: "broken",
    },
    help: {
      message: "Asking for help ends the {{unit}} with status {{code}}, as if something had gone wrong.",
      advice: "Exit with 0 when help was asked for, and with a failure after a wrong option.",
      harm: "dies",
    },
  },
  check({ flow, report }) {
    for (const visit of visitsOfType(flow, "Case")) report(failingHelp(visit, flow));
    for (const visit of visitsNamed(flow, "exit", "return")) {
      const { node, departure, announced, handling } = visit;
      if (departure?.code !== 1 || announced || hasCause(handling, ~Cause.answer)) continue;
      const message = visitNear(visit, previousStatement(node), flow);
      const cheers = message?.invocation && isMessage(message) && soundsTriumphant(message.invocation);
      const twin = twinInFailureBranch(visit, flow);
      if (!cheers && !twin) continue;
      report({
        node,
        messageId: cheers ? "afterSuccess" : "bothBranches",
        data: { exit: quote(textOf(node, flow)), outer: departure.keyword === "return" ? "function" : flow.setup.noun },
        related: [
          cheers
            ? place(message.node, "success is reported here", flow)
            : place(twin?.node, "the failure ends here", flow),
        ],
        subject: visit,
        remedy: giveStatus(visit, "0", "Give status 0"),
        about: [node],
      });
    }
  },
});

/** `-h) usage ;;`, where `usage` ends in `exit 1`. */
function failingHelp(choice: Visit, flow: Flow): Candidate<"help"> | undefined {
  const asksForHelp = ({ literal }: Word): boolean => /^(-?h|(--)?help)$/.test(literal ?? "");
  const arm = (choice.node as Case).arms.find(({ patterns }) => patterns.every(asksForHelp));
  const last = visitNear(choice, arm?.body.at(-1), flow);
  const ends = last?.callees.length
    ? last.callees.flatMap(({ exits, returns }) => [...exits, ...returns])
    : last?.results;
  const exit = ends?.find(({ leaves }) => leaves === "exit")?.visit;
  const code = exit?.departure?.code;
  if (!last || !code || !ends?.every(({ failed, leaves }) => failed && leaves)) return undefined;
  return {
    node: last.node,
    messageId: "help",
    data: { code: String(code) },
    related: exit === last ? [] : [place(exit.node, "it exits here", flow)],
    subject: last,
    remedy: exit === last ? giveStatus(exit, "0", "Give status 0") : undefined,
    about: [last.node],
  };
}

/** The same departure at the end of the other branch of `if [ $? -ne 0 ]`, where neither says anything more. */
function twinInFailureBranch(visit: Visit, flow: Flow): Visit | undefined {
  const { parent } = visit.node;
  const [branch, another] = parent?.type === "If" && parent.otherwise ? parent.branches : [];
  if (parent?.type !== "If" || !branch || another) return undefined;
  const twin = [branch.body, parent.otherwise ?? []]
    .map((body) => visitNear(visit, body.at(-1), flow))
    .find((last) => last !== visit);
  const handlesStatus = twin?.handling?.test?.node === branch.condition.at(-1) && hasCause(twin?.handling, Cause.work);
  return handlesStatus && twin?.departure?.code === 1 && twin.announced === undefined ? twin : undefined;
}
