import { DIALECT_TRAITS } from "../flow/dialects.js";
import type { Flow, Visit } from "../flow/facts.js";
import { readFlags, TYPOGRAPHIC_DASH } from "../flow/option-words.js";
import { isTask } from "../flow/queries/behaviour.js";
import { visitsNamed } from "../flow/queries/lookup.js";
import { operatorBefore } from "../flow/queries/tree.js";
import { readShebang } from "../syntax/dialect.js";
import { quote } from "./describe.js";
import { type Candidate, createRule } from "./rule.js";

type MessageId = "operand" | "dash" | "command" | "shebang" | "unsupported" | "alone";
type Found = Candidate<MessageId> | undefined;

const OPTION_NAMES = ["pipefail", "errexit", "errtrace", "nounset"];

export default createRule<MessageId>({
  id: "ineffective-option",
  summary: "An attempt to turn on errexit or pipefail does not work.",
  shellcheck: [2096, 2121, 3040],
  messages: {
    operand: {
      message: "Without `-o` before it, {{option}} is no option: it and all words after it only replace the arguments.",
      advice: "Write `set -o {{name}}`.",
      harm: "broken",
    },
    dash: {
      message: "{{word}} starts with a typographic dash, so it sets no option and replaces the arguments.",
      advice: "Type a plain hyphen.",
      harm: "broken",
    },
    command: {
      message: '{{option}} is an option, not a command, so this line only fails with "command not found".',
      advice: "Write `set -o {{option}}`.",
      harm: "broken",
    },
    shebang: {
      message: "Linux passes all after the interpreter as one argument, so {{flags}} makes the script fail to start.",
      advice: "Set the options with `set` on the next line.",
      harm: "broken",
    },
    unsupported: {
      message:
        "Where `sh` is dash, as on Debian 12 and Ubuntu 24.04, `set -o pipefail` ends the {{unit}} with an error.",
      advice: "Use bash, or probe first: `(set -o pipefail) 2>/dev/null && set -o pipefail`.",
      harm: "broken",
    },
    alone: {
      message: "These options end with this {{unit}}, which runs nothing else.",
      advice: "Set them in the same {{unit}} as the commands that need them.",
      harm: "broken",
    },
  },
  check({ flow, report }) {
    report(crowdedShebang(flow));
    for (const visit of visitsNamed(flow, "set")) {
      report(strayOperand(visit));
      report(unsupportedPipefail(visit, flow) ?? setAlone(visit, flow));
    }
    for (const visit of visitsNamed(flow, ...OPTION_NAMES)) {
      const { node, invocation } = visit;
      const option = invocation?.name ?? "";
      if (!invocation?.args.every(({ literal }) => literal === "-o")) continue;
      const remedy = { kind: "set-option", visit, span: node, text: `set -o ${option}`, options: option } as const;
      report({ node, messageId: "command", data: { option }, remedy });
    }
  },
});

function wordsOf({ invocation }: Visit): (string | undefined)[] {
  return invocation?.args.map(({ literal }) => literal) ?? [];
}

function strayOperand(visit: Visit): Found {
  const words = wordsOf(visit);
  const { operandsAt } = readFlags(words, visit.scope.dialect);
  const [node, next] = visit.invocation?.args.slice(operandsAt) ?? [];
  const word = node?.literal;
  if (!node || word === undefined || words[operandsAt - 1] === "--") return undefined;
  if (TYPOGRAPHIC_DASH.test(word)) {
    const text = word.replace(TYPOGRAPHIC_DASH, "-");
    const options = [text, ...words.slice(operandsAt + 1)].join(" ");
    return {
      node,
      messageId: "dash",
      data: { word: quote(word) },
      remedy: { kind: "set-option", visit, span: node, text, options },
    };
  }
  if (!OPTION_NAMES.includes(word)) return undefined;
  const text = `${words[operandsAt - 1]?.startsWith("+") ? "+" : "-"}o ${word}`;
  const span = {
    start: node.start,
    end: next?.literal === "-o" && operandsAt + 2 === words.length ? next.end : node.end,
  };
  const remedy = { kind: "set-option", visit, span, text, options: words.slice(operandsAt).join(" ") } as const;
  return { node, messageId: "operand", data: { option: quote(word), name: word }, remedy };
}

function unsupportedPipefail(visit: Visit, flow: Flow): Found {
  const {
    node: { parent },
    scope,
    invocation,
  } = visit;
  const words = wordsOf(visit);
  const node = invocation?.args.find(({ literal }, at) => literal === "pipefail" && /^-\w*o/.test(words[at - 1] ?? ""));
  const isProbe = scope.subshell !== undefined && scope.ignoring === "on";
  const isConditional = parent?.type === "If" || parent?.type === "Case" || operatorBefore(visit.node) !== undefined;
  // A host that turns pipefail on, or may, runs bash where it can.
  const mayHaveIt =
    DIALECT_TRAITS[scope.dialect].hasPipefail || flow.isLibrary || (flow.setup.options.pipefail ?? "off") !== "off";
  if (!node || mayHaveIt || isProbe || isConditional) return undefined;
  const shebang = isTask(flow) || scope.frame.kind === "shell" ? undefined : readShebang(flow.script.text);
  return { node, messageId: "unsupported", subject: visit, remedy: shebang && { kind: "use-bash", shebang } };
}

function setAlone(visit: Visit, flow: Flow): Found {
  const { node, scope } = visit;
  const isAlone = isTask(flow) && flow.script.body.length === 1 && flow.script.body[0] === node;
  const turnsOn = Object.values(readFlags(wordsOf(visit), scope.dialect).changes).includes("on");
  return isAlone && turnsOn ? { node, messageId: "alone" } : undefined;
}

function crowdedShebang({ script, setup }: Flow): Found {
  const shebang = setup.kind === "program" ? readShebang(script.text) : undefined;
  if (!shebang?.dialect || !shebang.firstLine || shebang.split || shebang.args.length < (shebang.viaEnv ? 1 : 2))
    return;
  if (Object.keys(readFlags(shebang.args, shebang.dialect).changes).length === 0) return undefined;
  const data = { flags: quote(shebang.args.join(" ")) };
  return { node: script, span: shebang, messageId: "shebang", data, remedy: { kind: "move-flags", shebang } };
}
