import { defineHost } from "./collector.js";
import type { Shell } from "./shell.js";
import { dedented, trimmed } from "./strings/pieces.js";
import { endOfBracket, type Quoting } from "./strings/quoting.js";
import { StringReader } from "./strings/reader.js";
import { addScript } from "./strings/scripts.js";

const BASH: Shell = { dialect: "bash", options: {}, reason: "a WDL command runs in bash" };
const TOKEN = /#.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\bcommand\s*(?:<<<|\{)/g;
const ACCEPTS_FAILURE = /^[ \t]*(continueOnReturnCode|returnCodes|return_codes)\s*:\s*(true|"\*"|\[[\d, ]*[1-9])/m;

/** `starts` and `closer` are patterns. A backslash protects what follows it, and stays. */
function placeholders(starts: string, closer: string): Quoting {
  const unsayable = new RegExp(`${starts}|${closer}`);
  return {
    special: new RegExp(String.raw`\\.|${starts}`, "g"),
    read: (written, at, text) => (written[0] === "\\" ? written : endOfBracket(text, at + 1, `'"`)),
    escape: (text) => (unsayable.test(text) ? undefined : text),
  };
}

/** Where the first `closer` outside the placeholders starts, or -1. */
function endOfCommand(text: string, from: number, quoting: Quoting, closer: string): number {
  const next = new RegExp(`${quoting.special.source}|(${closer})`, "g");
  next.lastIndex = from;
  for (let match; (match = next.exec(text));) {
    if (match[1]) return match.index;
    const end = quoting.read(match[0], match.index, text);
    if (end === -1) break;
    if (typeof end === "number") next.lastIndex = end;
  }
  return -1;
}

export const host = defineHost((out) => {
  const { text } = out.source;
  const strings = new StringReader();
  // Before version 1.0, `${x}` is the only placeholder, in both forms.
  const isDraft = !/^[ \t]*version[ \t]+(?!draft-2)\S/m.test(text);
  const commands = [];
  const token = new RegExp(TOKEN);
  for (let match; (match = token.exec(text));) {
    const start = token.lastIndex;
    if (match[0][0] === "#") out.comment({ start: match.index, end: start });
    if (match[0][0] !== "c") continue;
    const inBraces = match[0].endsWith("{");
    const closer = inBraces ? "\\}" : ">>>";
    const quoting = placeholders(isDraft ? "\\$\\{" : inBraces ? "[~$]\\{" : "~\\{", closer);
    const end = endOfCommand(text, start, quoting, closer);
    if (end < 0) {
      out.skip({ start: match.index, end: start }, "the command is not closed");
      break;
    }
    commands.push({ start, end: (token.lastIndex = end), quoting });
  }
  for (const [at, command] of commands.entries()) {
    const restOfTask = text.slice(command.end, commands[at + 1]?.start).split(/^[ \t]*task[ \t]/m, 1)[0]!;
    addScript(out, strings, trimmed(dedented(strings.decode(out.source, command.quoting, command))), {
      shell: BASH,
      noun: "command",
      tolerated: ACCEPTS_FAILURE.test(restOfTask),
      multiline: true,
    });
  }
  return true;
});
