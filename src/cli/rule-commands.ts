import { ruleIds } from "../config/known-rules.js";
import { UserError } from "../files/user-error.js";
import { explainRule, rules } from "../linter/catalog.js";
import { choice } from "./arguments.js";
import { STDOUT, terminalOf, wantsColor } from "./terminal.js";

/** Markdown for a pipe, and plain prose for a terminal. */
export async function explain(args: readonly string[]): Promise<string> {
  if (args.length !== 1) throw new UserError("explain takes one rule name; `exitlint rules` lists them");
  const code = Number(/^SC(\d{4})$/i.exec(args[0]!)?.[1]);
  const id = rules.find((rule) => rule.shellcheck.includes(code))?.id ?? choice("rule", args[0], ruleIds)!;
  const page = explainRule(id)!;
  const terminal = terminalOf(STDOUT);
  if (!terminal) return page;
  const { renderPage } = await import("../report/manual-page.js");
  return renderPage(page, { columns: terminal.columns || 80, color: wantsColor(STDOUT) });
}

/** One line a rule, for grep. On a terminal the summary is wrapped below the name. */
export async function listRules(columns: number | undefined): Promise<string> {
  const { default: wrap } = await import("wrap-ansi");
  const width = Math.max(...rules.map(({ id }) => id.length));
  const entries = rules.map(({ id, level, preset, summary }) => {
    if (!columns) return `${id.padEnd(width)}  ${level.padEnd(5)}  ${preset.padEnd(11)}  ${summary}\n`;
    return `${id} (${level}, ${preset})\n${wrap(summary, columns - 4).replace(/^/gm, "    ")}\n`;
  });
  return entries.join("");
}
