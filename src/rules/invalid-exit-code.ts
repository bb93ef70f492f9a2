import { sketch } from "../commands/index.js";
import { isBash } from "../flow/dialects.js";
import type { Departure, Flow, Visit } from "../flow/facts.js";
import { isTask } from "../flow/queries/behaviour.js";
import { visitsNamed } from "../flow/queries/lookup.js";
import { enclosing, mentionsIn, textOf } from "../flow/queries/tree.js";
import type { Command, Word } from "../syntax/tree.js";
import { quote } from "./describe.js";
import { giveStatus, respell } from "./remedy.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "wrapsToZero" | "wraps" | "negative" | "notNumber" | "topLevel";
type Found = Candidate<MessageId> | undefined;

export default createRule<MessageId>({
  id: "invalid-exit-code",
  summary: "An `exit` or `return` cannot give the status that it names.",
  shellcheck: [2151, 2152, 2241, 2242],
  messages: {
    wrapsToZero: {
      message: "A status is taken modulo 256, so {{text}} becomes 0, which is success.",
      advice: "Use a number from 1 to 255.",
      harm: "broken",
    },
    wraps: {
      message: "A status is taken modulo 256, so the caller sees {{actual}}, not {{text}}.",
      advice: "Use a number from 1 to 255.",
      harm: "broken",
    },
    negative: {
      message: 'dash and BusyBox reject {{text}} as an "Illegal number", and exit with 2.',
      advice: "Use a number from 1 to 255.",
      harm: "broken",
    },
    notNumber: {
      message: "{{text}} is not a status: the shell complains that it needs a number.",
      advice: "Print the text, and use a number from 0 to 255.",
      harm: "broken",
    },
    topLevel: {
      message:
        "Outside a function, bash refuses `return` unless the file is sourced, so this does not end the {{unit}} as meant.",
      advice: "Use `exit`.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    for (const visit of visitsNamed(flow, "exit", "return")) {
      const { departure, invocation } = visit;
      const word = invocation?.args[0];
      const found = departure && ((word && badCode(departure, word, visit, flow)) ?? topLevelReturn(visit, flow));
      report(found && { ...found, subject: visit, about: [visit.node] });
    }
  },
});

function badCode({ code, keyword, fromArguments }: Departure, node: Word, visit: Visit, flow: Flow): Found {
  const { dialect } = visit.scope;
  const data = { text: quote(textOf(node, flow)), actual: String((((code ?? 0) % 256) + 256) % 256) };
  if (code === undefined) {
    const text = sketch(node);
    // ksh and zsh take an arithmetic expression, and a file without a shebang may be meant for them.
    const mayBeArithmetic =
      dialect === "ksh" || dialect === "zsh" || (flow.isLibrary && flow.index.assignments.has(text));
    const isText = /[a-z.,]/i.test(text) && (!mayBeArithmetic || text.includes(" "));
    // `@NAME@` is filled in when the script is built.
    return isText && !/^-|^@\w+@$/.test(text) ? { node, messageId: "notNumber", data } : undefined;
  }
  // dash, ksh and zsh let a function return more than 255.
  if (code > 255 && keyword === "return" && !isBash(dialect)) return undefined;
  if (code % 256 === 0 && code !== 0)
    return { node, messageId: "wrapsToZero", data, remedy: giveStatus(visit, "1", "Use 1", true) };
  if (code > 255) return { node, messageId: "wraps", data, remedy: giveStatus(visit, "1", "Use 1") };
  if (code >= 0 || !["sh", "dash", "ash"].includes(dialect)) return undefined;
  return {
    node,
    messageId: "negative",
    data,
    remedy: fromArguments ? undefined : respell(node, data.actual, "Write the status that it gives in bash", true),
  };
}

function topLevelReturn(visit: Visit, flow: Flow): Found {
  const { scope, invocation, departure } = visit;
  const node = visit.node as Command;
  const hasFallback =
    node.redirects.length > 0 || (node.parent.type === "AndOr" && node.parent.operands.at(-1) !== node);
  const isExecuted = scope.frame.kind === "main" && !scope.subshell && scope.dialect === "bash" && !flow.isLibrary;
  if (departure?.keyword !== "return" || !invocation || !isExecuted || hasFallback) return undefined;
  const conditions = enclosing(node, "If")?.branches.flatMap(({ condition }) => condition) ?? [];
  if (conditions.some((test) => mentionsIn(test, "BASH_SOURCE") > 0)) return undefined;
  // errexit makes a failure of the refused `return`, which is near enough.
  if (visit.stops === "on" && departure.code && !isTask(flow)) return undefined;
  return { node, messageId: "topLevel", remedy: respell(invocation.word, "exit", "Use `exit`") };
}
