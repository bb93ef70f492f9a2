import { isTask, programOf } from "../flow/queries/behaviour.js";
import { DIALECT_TRAITS } from "../flow/dialects.js";
import { Cause, type Flow, type Visit } from "../flow/facts.js";
import { failureOf, hasCause } from "../flow/queries/fate.js";
import type { Invocation } from "../commands/invocation.js";
import { textSearch, visitsNamed } from "../flow/queries/lookup.js";
import { memoised } from "../flow/memoised.js";
import { readFlags, TYPOGRAPHIC_DASH } from "../flow/option-words.js";
import { readShebang } from "../syntax/dialect.js";
import { createRule, type RuleContext } from "./rule.js";
import { quote } from "./support/describe.js";
import { insert, insertBefore, repair, replace, suggestion } from "./support/edits.js";
import { fileToleratesPipefail } from "./support/pipefail.js";
import { textOf } from "./support/tree.js";

type MessageId = "operand" | "dash" | "command" | "shebang" | "unsupported" | "alone";

const FOR_MACOS = /\b(mac_?os|osx|darwin|brew|osascript|xcode\w*|launchctl)\b|\/(Library|Applications)\//i;
/** Such a script runs under the one `sh` of its image or distribution, where its author has tried it. */
const IN_AN_IMAGE = /(^|\/)(images|rootfs|SOURCES)\/|entrypoint/;
const OPTION_NAMES = ["pipefail", "errexit", "errtrace", "nounset"];

const knowsItsShell = textSearch(
  /\bapk (add|--no-cache|update)|\b[bB]usy[bB]ox\b|\b[aA]lpine\b|BSD|\bBASH(_VERSION)?\b/,
);
const mayFailInGoodRun = memoised(({ visits }: Flow) =>
  visits.some(
    (visit) => visit.scope.ignoring !== "on" && hasCause(failureOf(visit), Cause.answer | Cause.chore | Cause.opaque),
  ),
);

/** Whether turning options on can only stop a run in which work failed. */
function canEnable(options: string, { scope }: Visit, flow: Flow): boolean {
  if (/pipefail/.test(options) && !(DIALECT_TRAITS[scope.dialect].hasPipefail && fileToleratesPipefail(flow)))
    return false;
  if (/u/.test(options)) return false;
  return !/errexit|^-\w*e/.test(options) || !mayFailInGoodRun(flow);
}

function checkSet({ args }: Invocation, visit: Visit, { flow, report }: RuleContext<MessageId>): void {
  const words = args.map(({ literal }) => literal);
  const { operandsAt } = readFlags(words, visit.scope.dialect);
  const operand = args[operandsAt];
  const text = operand?.literal;
  if (!operand || text === undefined || words[operandsAt - 1] === "--") return;
  if (TYPOGRAPHIC_DASH.test(text)) {
    const plain = text.replace(TYPOGRAPHIC_DASH, "-");
    const safe = canEnable([plain, ...words.slice(operandsAt + 1)].join(" "), visit, flow);
    const repairs = [repair("Use a plain hyphen", safe, replace(operand, plain))];
    report({ node: operand, messageId: "dash", data: { word: quote(text) }, repairs });
  } else if (OPTION_NAMES.includes(text)) {
    const sign = words[operandsAt - 1]?.startsWith("+") ? "+" : "-";
    const swapped = args[operandsAt + 1];
    const edit =
      swapped?.literal === "-o"
        ? replace({ start: operand.start, end: swapped.end }, `-o ${text}`)
        : insert(operand.start, `${sign}o `);
    const repairs = [repair(`Put \`${sign}o\` before the name`, canEnable(text, visit, flow), edit)];
    report({ node: operand, messageId: "operand", data: { option: text }, repairs });
  }
}

function checkPipefailSupport({ args }: Invocation, visit: Visit, { flow, report }: RuleContext<MessageId>): void {
  const { dialect, subshell } = visit.scope;
  const word = args.find(({ literal }, at) => literal === "pipefail" && /^-\w*o/.test(args[at - 1]?.literal ?? ""));
  if (!word || DIALECT_TRAITS[dialect].hasPipefail || (subshell && visit.scope.ignoring === "on")) return;
  const { parent } = visit.node;
  const isConditional =
    parent?.type === "If" || parent?.type === "Case" || (parent?.type === "AndOr" && parent.operands[0] !== visit.node);
  const runsInImage = !isTask(flow) && IN_AN_IMAGE.test(flow.script.path?.split(/[/\\]/).slice(-5).join("/") ?? "");
  if (
    isConditional ||
    runsInImage ||
    knowsItsShell(flow) ||
    flow.isLibrary ||
    (flow.setup.options.pipefail ?? "off") !== "off"
  )
    return;

  const shebang = isTask(flow) || visit.scope.frame.kind === "shell" ? undefined : readShebang(flow.script.text);
  const repairs = [
    shebang && suggestion("Run the script with bash", replace(shebang, ["#!/bin/bash", ...shebang.args].join(" "))),
  ];
  report({ node: word, messageId: "unsupported", repairs });
}

function checkShebang({ flow, report }: RuleContext<MessageId>): void {
  const { script, main } = flow;
  const shebang = flow.setup.kind === "program" ? readShebang(script.text) : undefined;
  if (!shebang?.dialect || !shebang.firstLine || shebang.split || shebang.args.length < (shebang.viaEnv ? 1 : 2))
    return;
  // macOS splits the arguments.
  if (FOR_MACOS.test(`${script.path?.split("/").slice(-6).join("/")} ${script.text}`)) return;
  const flags = shebang.args.join(" ");
  if (Object.keys(readFlags(shebang.args, shebang.dialect).changes).length === 0) return;
  const line = textOf(shebang, flow);
  const flagsAt = shebang.start + line.search(/\s+[-+]/);
  const canMove = /^(-[aeEuvxo]+|\w+)( (-[aeEuvxo]+|\w+))*$/.test(flags) && main.visits.length > 0;
  const edits = [replace({ start: flagsAt, end: shebang.end }, ""), insertBefore(script.body[0], `set ${flags}`, flow)];
  const repairs = [canMove ? repair("Move the options to a `set` command", true, ...edits) : undefined];
  report({ node: script, span: shebang, messageId: "shebang", data: { flags: quote(flags) }, repairs });
}

export default createRule<MessageId>({
  id: "ineffective-option",
  summary: "An attempt to turn on errexit or pipefail does not work.",
  preset: "recommended",
  level: "error",
  shellcheck: [2096, 2121, 3040],
  messages: {
    operand: {
      message:
        "This does not set {{option}}: without `-o` before it, the word becomes `$1` and replaces the arguments.",
      advice: "Write `set -o {{option}}`.",
    },
    dash: {
      message: "{{word}} starts with a typographic dash, so it sets no option and replaces the arguments.",
      advice: "Type a plain hyphen.",
    },
    command: {
      message: '{{option}} is an option, not a command, so this line only fails with "command not found".',
      advice: "Write `set -o {{option}}`.",
    },
    shebang: {
      message: "Linux passes all after the interpreter as one argument, so {{flags}} makes the script fail to start.",
      advice: "Set the options with `set` on the next line.",
    },
    unsupported: {
      message:
        "Where `sh` is dash, as on Debian 12 and Ubuntu 24.04, `set -o pipefail` ends the {{unit}} with an error.",
      advice: "Use bash, or probe first: `(set -o pipefail) 2>/dev/null && set -o pipefail`.",
      level: "warn",
    },
    alone: {
      message: "These options end with this {{unit}}, which runs nothing else.",
      advice: "Set them in the same {{unit}} as the commands that need them.",
    },
  },
  check(context) {
    const { flow, report } = context;
    checkShebang(context);
    for (const visit of visitsNamed(flow, "set", ...OPTION_NAMES)) {
      const program = programOf(visit);
      if (program?.name === "set") {
        checkSet(program, visit, context);
        checkPipefailSupport(program, visit, context);
        const { changes } = readFlags(
          program.args.map(({ literal }) => literal),
          visit.scope.dialect,
        );
        const isAlone = isTask(flow) && flow.script.body.length === 1 && flow.script.body[0] === visit.node;
        // A following line that is one command fails the build without any option.
        const isMissed = context.strict || /[;|]/.test(flow.setup.sequel ?? "");
        if (isAlone && isMissed && Object.values(changes).includes("on"))
          report({ node: visit.node, messageId: "alone" });
      } else if (program?.name && program.args.every(({ literal }) => literal === "-o")) {
        const { name } = program;
        const repairs = [
          repair(`Write \`set -o ${name}\``, canEnable(name, visit, flow), replace(visit.node, `set -o ${name}`)),
        ];
        report({ node: visit.node, messageId: "command", data: { option: name }, repairs });
      }
    }
  },
});
