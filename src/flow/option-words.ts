import type { Dialect } from "../syntax/tree.js";
import type { OptionChanges } from "./settings.js";
import type { OptionName, Setting } from "./setup.js";

/** A word whose value is not known is undefined. */
type Words = readonly (string | undefined)[];

const LONG_NAMES = new Map<string, OptionName>([
  ["errexit", "errexit"],
  ["pipefail", "pipefail"],
  ["errtrace", "errtrace"],
  ["inheriterrexit", "inheritErrexit"],
  ["posix", "inheritErrexit"],
  ["lastpipe", "lastpipe"],
]);
export const ALL_UNKNOWN: OptionChanges = { errexit: "unknown", pipefail: "unknown", errtrace: "unknown" };

/** Dashes that word processors and web pages put in place of `-`. */
export const TYPOGRAPHIC_DASH = /^[\u2010-\u2015\u2212]/;

function applyName(changes: OptionChanges, word: string, setting: Setting): void {
  const name = word.toLowerCase().replaceAll("_", "");
  const negated = LONG_NAMES.get(name.replace(/^no/, ""));
  const option = LONG_NAMES.get(name);
  if (option) changes[option] = setting;
  else if (negated) changes[negated] = setting === "on" ? "off" : "on";
  // zsh's err_return acts like errexit on one function, which is not modelled.
  else if (name === "errreturn") changes.errexit = "unknown";
}

/** Reads the flags of `set` or of a shell's command line, and says where the operands start. */
export function readFlags(words: Words, dialect: Dialect): { changes: OptionChanges; operandsAt: number } {
  const changes: OptionChanges = {};
  let at = 0;
  for (; at < words.length; at++) {
    const word = words[at];
    if (word === "--" || word === "-") return { changes, operandsAt: at + 1 };
    if (word === undefined || !/^[-+]/.test(word)) break;
    if (word.startsWith("--")) {
      applyName(changes, word.slice(2), "on");
      continue;
    }
    const setting = word.startsWith("-") ? "on" : "off";
    for (const letter of word.slice(1)) {
      if (letter === "e") changes.errexit = setting;
      else if (letter === "E" && dialect !== "zsh" && dialect !== "ksh") changes.errtrace = setting;
      else if ((letter === "o" || letter === "O") && at + 1 < words.length) {
        const name = words[++at];
        if (name === undefined) Object.assign(changes, ALL_UNKNOWN);
        else applyName(changes, name, setting);
      }
    }
  }
  return { changes, operandsAt: at };
}

function changesOfSet(words: Words, dialect: Dialect): OptionChanges {
  const { changes, operandsAt } = readFlags(words, dialect);
  if (words[operandsAt - 1] === "--") return changes;
  // A misspelt option is one mistake: what follows it is not reported as well.
  for (const operand of words.slice(operandsAt)) {
    const meant = operand === undefined ? undefined : LONG_NAMES.get(operand);
    if (meant) changes[meant] = "unknown";
    else if (operand !== undefined && TYPOGRAPHIC_DASH.test(operand)) return { ...ALL_UNKNOWN, ...changes };
  }
  return operandsAt < words.length && words[operandsAt] === undefined ? { ...changes, ...ALL_UNKNOWN } : changes;
}

function changesOfNames(words: Words, setting: Setting): OptionChanges {
  const changes: OptionChanges = {};
  for (const word of words) if (word !== undefined) applyName(changes, word, setting);
  return changes;
}

/** What `set`, `shopt`, `setopt`, `unsetopt` or `emulate` changes. */
export function optionChanges(command: string, words: Words, dialect: Dialect): OptionChanges {
  const hasFlag = (letter: string): boolean => words.some((word) => word?.startsWith("-") && word.includes(letter));
  switch (command) {
    case "set":
      return changesOfSet(words, dialect);
    case "shopt":
      return hasFlag("s") || hasFlag("u") ? changesOfNames(words, hasFlag("s") ? "on" : "off") : {};
    case "emulate":
      return { errexit: "off", ...readFlags(words.slice(words.indexOf("zsh") + 1), dialect).changes };
    default:
      return changesOfNames(words, command === "setopt" ? "on" : "off");
  }
}
