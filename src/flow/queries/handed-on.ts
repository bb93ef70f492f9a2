import { factsOf } from "../../commands/index.js";
import { dialectOfProgram } from "../../syntax/dialect.js";
import type { Hole } from "../../syntax/tree.js";
import type { Flow, StatusRead } from "../facts.js";
import { textOf } from "./tree.js";

const STATUS_NAME = /^(\w*_)?(rc|ret\w*|res\w*|stat\w*|err\w*|code|exit\w*|e|r|s|ec|rv)$/i;
const LOOKBACK = 200;
const AFTER_COMMAND = String.raw`[\w"'})]\s*(;|\n|\|\|)\s*`;
const TESTS_STATUS = new RegExp(String.raw`${AFTER_COMMAND}((if )?\[\[?|exit|return) +(\\?")?$`);
const SAVES_STATUS = new RegExp(String.raw`${AFTER_COMMAND}(\w+=|echo +)$`);

/** make's `$?` is also a list of files, so the place where it stands has to say "status". */
export function meansStatus({ hole, parent: word }: Hole): boolean {
  if (hole.shadows?.shellText !== "$?") return true;
  const user = word.parent;
  if (word.type !== "Word" || word.parts.length > 1 || !user) return false;
  if (user.type === "Assignment") return STATUS_NAME.test(user.name);
  const words = user.type === "Simple" ? user.words.map(({ literal }) => literal ?? "?").join(" ") : "";
  return user.type === "Binary" || /^(exit|return) |^(\[|test) .*(-(eq|ne|[gl][te])|=) \d/.test(words);
}

/** Whether a `$?` stands after a command in text for another shell, as in `ssh host "make; exit $?"`. */
export function isHandedOn({ node, reader: { invocation } }: StatusRead, flow: Flow): boolean {
  const { parent: word } = node;
  if (word.type !== "Word" || word.parts.length === 1 || !invocation || invocation.name === "trap") return false;
  const isDocument = word.parent?.type === "Redirect" && word.parent.hereDocument === word;
  // `"make; exit "$?` has been put outside the quotes on purpose.
  if (!isDocument && !node.quoted) return false;
  const facts = factsOf(invocation);
  const namesShell = [invocation.word, ...invocation.args].some(({ literal }) => dialectOfProgram(literal ?? ""));
  const runsIt = namesShell || invocation.name === "eval" || facts.executesInput || facts.runsText !== undefined;
  if (!runsIt && !isDocument) return false;
  const before = textOf({ start: Math.max(word.start, node.start - LOOKBACK), end: node.start }, flow);
  return TESTS_STATUS.test(before) || (runsIt && SAVES_STATUS.test(before));
}
