import type { StatusRead } from "../../flow/facts.js";
import type { Invocation } from "../../commands/invocation.js";
import { memoised } from "../../flow/memoised.js";
import type { Hole } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import type { RuleContext } from "../rule.js";
import { quote } from "../support/describe.js";
import { fix, insert, replace, suggestion } from "../support/edits.js";
import { textOf } from "../support/tree.js";

const STATUS_NAME = /^(\w*_)?(rc|ret\w*|res\w*|stat\w*|err\w*|code|exit\w*|e|r|s|ec|rv)$/i;
const RUNS_TEXT = /^(ssh|su|chroot|eval|(ba|da|k|z)?sh)$/;
const LOOKBACK = 200;
const AFTER_COMMAND = String.raw`[\w"'})]\s*(;|\n|\|\|)\s*`;
const TESTS_STATUS = new RegExp(String.raw`${AFTER_COMMAND}((if )?\[\[?|exit|return) +(\\?")?$`);
const SAVES_STATUS = new RegExp(String.raw`${AFTER_COMMAND}(\w+=|echo +)$`);

/** make's `$?` is also a list of files, so the place where it stands has to say "status". */
function meansStatus({ hole, parent: word }: Hole): boolean {
  if (hole.shadows?.shellText !== "$?") return true;
  const user = word.parent;
  if (word.type !== "Word" || word.parts.length > 1 || !user) return false;
  if (user.type === "Assignment") return STATUS_NAME.test(user.name);
  const words = user.type === "Simple" ? user.words.map(({ literal }) => literal ?? "?").join(" ") : "";
  return user.type === "Binary" || /^(exit|return) |^(\[|test) .*(-(eq|ne|[gl][te])|=) \d/.test(words);
}

/** A status expansion that the host replaces before the shell sees it. */
export function checkShadowed({ flow, report }: RuleContext<"shadowed">): void {
  walk(flow.script, (node) => {
    if (node.type !== "Hole" || !node.hole.shadows || !meansStatus(node)) return true;
    const { reason, shellText } = node.hole.shadows;
    const repairs = [fix("Leave the expansion to the shell", replace(node, shellText))];
    report({ node, messageId: "shadowed", data: { text: quote(node.hole.display), reason }, repairs });
    return true;
  });
}

const runsText = memoised(
  ({ name, args }: Invocation) =>
    RUNS_TEXT.test(name ?? "") || args.some(({ literal }) => RUNS_TEXT.test(literal ?? "")),
);

/** `ssh host "make; exit $?"`, and the like in a here-document. */
export function checkHandedOn({ node, reader }: StatusRead, { flow, report }: RuleContext<"handedOn">): void {
  const { parent: word } = node;
  const { invocation } = reader;
  if (word.type !== "Word" || word.parts.length === 1 || !invocation || invocation.name === "trap") return;
  const isDocument = word.parent?.type === "Redirect" && word.parent.hereDocument === word;
  // `"make; exit "$?` has been put outside the quotes on purpose.
  if (!isDocument && !node.quoted) return;
  const runsIt = runsText(invocation);
  if (!runsIt && !isDocument) return;
  const before = textOf({ start: Math.max(word.start, node.start - LOOKBACK), end: node.start }, flow);
  if (!TESTS_STATUS.test(before) && !(runsIt && SAVES_STATUS.test(before))) return;
  const repairs = [suggestion("Leave the expansion to the other shell", insert(node.start, "\\"))];
  report({ node, messageId: "handedOn", repairs, about: [reader.node] });
}
