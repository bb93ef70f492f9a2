import { isTask } from "../flow/queries/behaviour.js";
import { isBash } from "../flow/dialects.js";
import { Cause, type Departure, type Flow, type Visit } from "../flow/facts.js";
import { hasCause } from "../flow/queries/fate.js";
import { sketch } from "../commands/invocation.js";
import { visitsNamed } from "../flow/queries/lookup.js";
import { memoised } from "../flow/memoised.js";
import type { Command, Word } from "../syntax/tree.js";
import { createRule, type Report, type RuleContext } from "./rule.js";
import { quote } from "./support/describe.js";
import { fix, repair, replace } from "./support/edits.js";
import { textOf } from "./support/tree.js";

type MessageId = "wrapsToZero" | "wraps" | "negative" | "notNumber" | "topLevel";

const SOURCED_PATH =
  /(^|\/)(lib|libs|includes?|inc|functions|completions?|plugins?|[\w.]+\.d|hooks)\/|\.(bash|inc|lib|env)$|(^|\/)\.|(env|rc|lib|common|functions|utils|helpers|activate|setup)(\.sh)?$/;

function checkCode(
  { code, keyword }: Departure,
  word: Word,
  visit: Visit,
  { flow, strict }: RuleContext<MessageId>,
): Report<MessageId> | undefined {
  const data = { text: quote(textOf(word, flow)), actual: String((((code ?? 0) % 256) + 256) % 256) };
  const { dialect } = visit.scope;
  if (code === undefined) {
    // ksh and zsh take an arithmetic expression, and a file without a shebang may be meant for them.
    const mayBeArithmetic =
      /^(ksh|zsh)$/.test(dialect) || (flow.setup.kind === "library" && flow.index.assignments.has(sketch(word)));
    const isText = /[a-z.,]/i.test(sketch(word)) && (!mayBeArithmetic || / /.test(sketch(word)));
    // `@NAME@` is filled in when the script is built.
    return isText && !/^-|^@\w+@$/.test(word.literal ?? "") ? { node: word, messageId: "notNumber", data } : undefined;
  }
  // dash, ksh and zsh let a function return more than 255.
  if (code > 255 && keyword === "return" && !isBash(dialect)) return undefined;
  if (code % 256 === 0 && code !== 0)
    return { node: word, messageId: "wrapsToZero", data, repairs: [fix("Use 1", replace(word, "1"))] };
  const sameStatus = [fix("Write the status that it gives in bash", replace(word, data.actual))];
  // A function's odd code still says "failed", which is all that most callers ask.
  if (code > 255 && keyword === "return" && !strict) return undefined;
  if (code > 255)
    return { node: word, messageId: "wraps", data, repairs: [repair("Use 1", false, replace(word, "1"))] };
  return code < 0 && /^(sh|dash|ash)$/.test(dialect)
    ? { node: word, messageId: "negative", data, repairs: sameStatus }
    : undefined;
}

/** Many files with a shebang are sourced all the same, so this looks for any sign of that. */
const seemsSourced = memoised((flow: Flow): boolean => {
  const { path, text } = flow.script;
  const mentionsSourcing =
    /#.*\b(sourced?|sourcing|included?)\b(?!=)|BASH_SOURCE.*(\$\{?0|==|!=)|\$\{?0\}?"? *(==|!=|=) /i.test(text);
  const returnsOften = visitsNamed(flow, "return").filter(({ scope }) => scope.frame === flow.main).length > 2;
  const onlyExports = /^[ \t]*export /m.test(text) && visitsNamed(flow, "exit").length === 0;
  const folder = (path ?? "").split("/").slice(-2).join("/");
  return flow.isLibrary || mentionsSourcing || returnsOften || onlyExports || SOURCED_PATH.test(folder);
});

function isExecuted(visit: Visit, flow: Flow): boolean {
  const { code, form } = visit.departure ?? {};
  const signalsFailure = (code ?? 0) !== 0 || (form !== "variable" && hasCause(visit.handling, Cause.work));
  return isTask(flow) || (signalsFailure && !seemsSourced(flow));
}

function checkTopLevelReturn(visit: Visit, flow: Flow): Report<MessageId> | undefined {
  const { node, scope, invocation } = visit;
  const hasFallback =
    (node as Command).redirects.length > 0 || (node.parent?.type === "AndOr" && node.parent.operands.at(-1) !== node);
  if (scope.frame.kind !== "main" || scope.subshell || !isBash(scope.dialect) || hasFallback || !invocation) return;
  // errexit makes a failure of the refused `return`, which is near enough.
  if (
    scope.dialect === "bats" ||
    (visit.stops === "on" && visit.departure?.code && !isTask(flow)) ||
    !isExecuted(visit, flow)
  )
    return undefined;
  const repairs = [
    repair("Use `exit`", hasCause(visit.handling, Cause.work) && isTask(flow), replace(invocation.word, "exit")),
  ];
  return { node, messageId: "topLevel", repairs };
}

export default createRule<MessageId>({
  id: "invalid-exit-code",
  summary: "An `exit` or `return` cannot give the status that it names.",
  preset: "recommended",
  level: "error",
  shellcheck: [2151, 2152, 2241, 2242],
  messages: {
    wrapsToZero: {
      message: "A status is taken modulo 256, so {{text}} becomes 0, which is success.",
      advice: "Use a number from 1 to 255.",
    },
    wraps: {
      message: "A status is taken modulo 256, so the caller sees {{actual}}, not {{text}}.",
      advice: "Use a number from 1 to 255.",
      level: "warn",
    },
    negative: {
      message: 'dash and BusyBox reject {{text}} as an "Illegal number", and exit with 2.',
      advice: "Use a number from 1 to 255.",
    },
    notNumber: {
      message: "{{text}} is not a status: the shell complains that it needs a number.",
      advice: "Print the text, and use a number from 0 to 255.",
    },
    topLevel: {
      message:
        "Outside a function, bash refuses `return` unless the file is sourced, so this does not end the {{unit}} as meant.",
      advice: "Use `exit`.",
      level: "warn",
    },
  },
  check(context) {
    const { flow, report } = context;
    for (const visit of visitsNamed(flow, "exit", "return")) {
      const { departure, invocation } = visit;
      if (!departure) continue;
      const word = invocation?.args[0];
      const found =
        (word && checkCode(departure, word, visit, context)) ??
        (departure.keyword === "return" ? checkTopLevelReturn(visit, flow) : undefined);
      if (found) report({ ...found, about: [visit.node] });
    }
  },
});
