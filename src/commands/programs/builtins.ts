import type { Command } from "../../syntax/tree.js";
import type { Call } from "../arguments.js";
import type { Table, Traits } from "../entry.js";
import { benign, CHORE, CLEANUP, HARMLESS, MESSAGE, question, removal, WRAPPER, routine } from "../kinds.js";
import { sketch } from "../words.js";

const SILENT: Traits = { ...HARMLESS, output: "none" };
const SETTING: Traits = { role: "chore", fails: "seldom", output: "none" };
const NOT_FOUND: Traits = { ...question("the command is not found"), output: "line" };

function readsToNul(call: Call): boolean {
  return call.hasValue("d", /^(\0|\\0)?$/);
}

/** Whether the input comes from a command in which nothing asks for a NUL. */
function readsToNulOfLines(call: Call): boolean {
  const { parent } = call.program;
  const parts = readsToNul(call) && "redirects" in parent ? parent.redirects.flatMap(({ target }) => target.parts) : [];
  const printsLines = (command: Command): boolean =>
    command.type === "Simple" && !command.words.some((word) => /0|null|zero|^-\w*z|§/i.test(sketch(word)));
  return parts.some((part) => part.type === "ProcessSubstitution" && part.body.every(printsLines));
}

/** Whether the input is text that the script holds or a plain file, in which no NUL ends the record. */
function readsToNulOfText(call: Call): boolean {
  const { parent } = call.program;
  if (!readsToNul(call) || !("redirects" in parent)) return false;
  return parent.redirects.some(({ operator, target }) => {
    const isFile = operator === "<" && target.parts.every(({ type }) => type !== "ProcessSubstitution");
    return operator.startsWith("<<") || (isFile && !sketch(target).startsWith("/proc/"));
  });
}

export const BUILTINS: Table = {
  "echo print": { ...MESSAGE, flagsFirst: true },
  printf: { ...MESSAGE, flagsFirst: true, valued: "v" },
  ": true set setopt unsetopt emulate unset trap alias": SILENT,
  shopt: { ...SILENT, cases: [{ flag: "q", ...question("the option is off") }] },
  pwd: { ...HARMLESS, purpose: "lookup" },
  false: { role: "failing", output: "none" },
  "test [": { ...question("the condition is false"), failureCodes: [2], output: "none" },
  let: { ...question("the result is 0"), output: "none" },
  "type hash whence": NOT_FOUND,
  command: {
    ...WRAPPER,
    cases: [{ flag: "v V", ...NOT_FOUND, ...question("the command is not found", 1, 127), runs: undefined }],
  },
  "builtin noglob": WRAPPER,
  exec: { ...WRAPPER, fails: "seldom", valued: "a" },
  time: { ...WRAPPER, valued: "f o format output" },
  read: {
    ...question("the input ends"),
    purpose: "other",
    valued: "d n N p t u a i",
    stdin: true,
    stopsEarly: true,
    rejects: "empty",
    output: "none",
    cases: [
      { flag: "t", benign: routine("the time is up", 1, 142) },
      { if: readsToNulOfLines, benign: routine("the input ends without a NUL") },
      { if: readsToNulOfText, benign: { ...benign("the input ends without a NUL"), always: true } },
    ],
  },
  "mapfile readarray": { ...SETTING, valued: "d n O s u C c", stdin: true },
  getopts: { ...question("the options end"), output: "none" },
  caller: question("there is no such frame"),
  compgen: question("nothing matches"),
  "cd pushd": {
    ...SETTING,
    sure: true,
    reads: ["first"],
    cases: [{ operand: /^(-|(\.\.\/?)+)$/, role: "cleanup" }],
  },
  "popd deactivate": { ...CLEANUP, sure: true, output: "line" },
  shift: SETTING,
  unalias: { ...SETTING, benign: benign("there is no such alias") },
  "disown complete compopt bind history enable zmodload autoload zstyle zle bindkey compdef zparseopts": SETTING,
  "ulimit umask jobs dirs times": CHORE,
  kill: {
    ...removal("the process has ended already"),
    wordFlags: true,
    valued: "s n",
    output: "none",
    cases: [{ if: (call) => call.has("0") || call.hasValue("s n", /^0$/), ...question("the process has ended") }],
  },
  "source .": { flagsFirst: true, reads: ["first"], rejects: "broken", needsOperands: true, executesInput: true },
  eval: { flagsFirst: true },
  wait: { valued: "p", output: "none" },
};
