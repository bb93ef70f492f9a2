// Takes the place of the rules and the judge, so that the layers above are tested with findings and repairs of every shape.
import { isMainThread } from "node:worker_threads";
import { LimitError } from "../../src/syntax/limits.js";
import { walk } from "../../src/syntax/walk.js";

export const rules = [
  { id: "no-bad", summary: "A bad command.", preset: "recommended", level: "error", shellcheck: [2164] },
  { id: "no-iffy", summary: "An iffy command.", preset: "recommended", level: "warn", shellcheck: [] },
  { id: "no-picky", summary: "A matter of taste.", preset: "strict", level: "warn", shellcheck: [] },
];

const replace = ({ start, end }, text, safe = true) => ({
  description: `Write ${text}`,
  safe,
  edits: [{ start, end, text }],
});
const insert = (at, text) => ({ start: at, end: at, text });

/** By command name: the rule that reports it, and its repairs. */
const TRIGGERS = {
  bad: (word) => ["no-bad", [replace(word, "good")]],
  worse: (word) => ["no-bad", [replace(word, "bad")]],
  trades: (word) => ["no-bad", [replace(word, "doubtful")]],
  doubtful: () => ["no-iffy", [], { confidence: "possible" }],
  hopeless: () => ["no-bad", []],
  breaks: (word) => ["no-bad", [replace(word, "if (")]],
  foreign: (word) => ["no-bad", [replace(word, "日本")]],
  split: (word) => ["no-bad", [replace(word, "one\ntwo"), replace(word, "one; two")]],
  wide: (word, command) => [
    "no-bad",
    [{ description: "Wrap it", safe: true, edits: [insert(command.end, "; }"), { ...word, text: "{ narrow" }] }],
  ],
  piped: () => ["no-bad", [{ description: "Turn pipefail on", safe: true, edits: [], needsHostPipefail: true }]],
  iffy: (word) => ["no-iffy", [replace(word, "sure", false)]],
  stubborn: (word) => ["no-iffy", [replace(word, "stubborn again", false)]],
  fickle: (word, command) => ["no-bad", [replace(command.words[1] ?? word, "good")]],
  picky: () => ["no-picky", []],
};

function sourced(command, flow) {
  const other = flow.visitsOf.get(command)?.[0].callees[0]?.node;
  const first = other?.body[0];
  return first ? [{ start: first.start, end: first.end, message: "sourced", script: other }] : [];
}

export function checkFlow(flow, options) {
  const { script, setup } = flow;
  const findings = [];
  walk(script, (command) => {
    if (command.type !== "Simple" || !command.words[0]) return;
    const [word, argument] = command.words;
    const name = word.literal;
    const report = (ruleId, repairs, more = {}) => {
      if (!options.enabled.has(ruleId)) return;
      const confidence = rules.find((rule) => rule.id === ruleId).level === "error" ? "certain" : "likely";
      const { start, end } = command;
      findings.push({
        ruleId,
        confidence,
        score: 0,
        reasons: [],
        start,
        end,
        message: `${name}!`,
        advice: "Do.",
        related: [],
        repairs,
        ...more,
      });
    };
    if (Object.hasOwn(TRIGGERS, name)) report(...TRIGGERS[name](word, command));
    if (name === ".") report("no-bad", [], { related: sourced(command, flow) });
    if (name === "describe")
      report("no-bad", [], {
        message: JSON.stringify({ ...setup, ...options, enabled: undefined, setting: undefined }),
      });
    if (name === "throws") throw new TypeError("a rule fell over");
    if (name === "exceeds") throw new LimitError("too much of something");
    if (name === "naps") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(argument.literal));
    if (name === "dies" && !isMainThread) process.exit(9);
  });
  return findings;
}
