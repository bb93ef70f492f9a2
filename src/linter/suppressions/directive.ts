import { ruleIds } from "../../config/known-rules.js";
import { nearestName } from "../../config/spelling.js";

const ACTIONS = ["disable-next-line", "disable-line", "disable", "enable"] as const;
export type Action = (typeof ACTIONS)[number];

export interface Directive {
  action: Action;
  /** Undefined when it names none, which means all. */
  rules: string[] | undefined;
}

export interface Reading {
  directive?: Directive;
  mistakes: { message: string; advice: string }[];
}

// Loose enough for `exitlint disable=x` and `exitlint-ignore`, yet not for prose or for `exitlint-fix`, the hook.
const ATTEMPT =
  /(?:^|#)[\s#]*(exit-?lint(?:[-_]|:\s*)(?:d[a-z]{2}|en|ign|off|skip|next)[\w-]*|exit-?lint\s+(?:dis|en)able[\w-]*)(.*)/is;

/** Undefined for a comment that is not meant for exitlint. */
export function readDirective(comment: string): Reading | undefined {
  if (!/exit-?lint/i.test(comment)) return undefined;
  const [, keyword, rest] =
    ATTEMPT.exec(comment.replace(/[\s#]{2,}/g, (run) => (run.includes("#") ? " # " : " "))) ?? [];
  if (keyword === undefined || rest === undefined) return undefined;
  const action = ACTIONS.find((name) => keyword === `exitlint-${name}`);
  if (!action) {
    const typed = keyword.replace(/^exit-?lint[-_:\s]+/i, "");
    const meant = /^(ign|skip)/i.test(typed) ? ACTIONS[0] : (nearestName(typed, ACTIONS) ?? ACTIONS[0]);
    const message = `${quote(keyword)} is not a comment that exitlint knows, so it has no effect.`;
    return { mistakes: [{ message, advice: `Write \`exitlint-${meant}\`, a blank, and the rule names.` }] };
  }
  const list = rest.split(/\s(?:--|[–—#])/, 1)[0]!;
  const names = [...new Set(list.split(/[\s,]+/).filter(Boolean))];
  // Words after the first unknown one are probably a reason that lacks its `--`.
  const mistakes = names
    .filter((name) => !ruleIds.includes(name))
    .slice(0, 1)
    .map((name) => ({ name, nearest: nearestName(name, ruleIds) }))
    .map(({ name, nearest }) => ({
      message: `There is no rule ${quote(name)}${nearest ? `; the nearest is ${quote(nearest)}` : ""}.`,
      advice: "Correct the name, or put ` -- ` before a reason.",
    }));
  return {
    directive: { action, rules: names.length > 0 ? names.filter((name) => ruleIds.includes(name)) : undefined },
    mistakes,
  };
}

function quote(text: string): string {
  return `\`${text.slice(0, 60)}\``;
}
