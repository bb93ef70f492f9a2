import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Chalk } from "chalk";
import formatTable from "eslint-formatter-pretty";
import { LineIndex } from "../files/lines.js";
import type { LintMessage, LintResult } from "../linter/result.js";
import { printable, withoutLogCommands } from "./escape.js";
import { fold } from "./fold.js";
import { type Formatter, relativePath, ruleName } from "./formatter.js";
import { details, type Page, prose, wrap } from "./pretty-details.js";

/** Prose is hard to read in longer lines, however wide the terminal. */
const WIDEST_PAGE = 140;
const NARROWEST_PAGE = 16;
/** With less room than this beside a position, the rest of a finding starts at the margin. */
const ROOM_TO_ALIGN = 60;
const MARGIN = 5;

/** A row of the table: its symbol and position, then the number of its finding, which no printable text can imitate. */
const ROW = /^(.*)\0(\d+)\0.*$/gm;

interface Row {
  message: LintMessage;
  source: LineIndex | undefined;
}

/**
 * eslint-formatter-pretty orders the findings and draws headings, symbols, positions and totals. It cannot wrap, and
 * it drops the quotes from shell text, so each message is put into its row afterwards.
 */
export const format: Formatter = (results, { cwd, color, columns, unfolded }) => {
  const summaries = new Set<LintMessage>();
  const rows: Row[] = [];
  const table = formatTable(
    results.map((result) => {
      const source = result.source === undefined ? undefined : new LineIndex(result.source);
      return {
        ...result,
        filePath: path.resolve(printable(relativePath(result.filePath, cwd))),
        messages: (unfolded ? result.messages : fold(result.messages, summaries)).map((message) => ({
          ...message,
          message: `\0${rows.push({ message, source: summaries.has(message) ? undefined : source }) - 1}\0`,
          ruleId: null,
        })),
        suppressedMessages: [],
        usedDeprecatedRules: [],
      };
    }),
    // It throws and catches an exception for each row whose rule it cannot look up.
    { cwd, rulesMeta: { "": { docs: {} } } },
  );
  const page = {
    width: columns ? Math.min(columns, WIDEST_PAGE) : Infinity,
    paint: new Chalk({ level: color ? 1 : 0 }),
    cwd,
  };
  const report = (color ? table : stripVTControlCharacters(table))
    .replace(ROW, (_, lead: string, index: string) => finding(lead, rows[Number(index)] as Row, page))
    .replaceAll("\n\n\n", "\n\n");
  return withoutLogCommands(report + repairHint(results, page, summaries.size > 0));
};

function finding(lead: string, { message, source }: Row, page: Page): string {
  const leadWidth = stripVTControlCharacters(lead).length;
  const indent = page.width - leadWidth >= ROOM_TO_ALIGN ? leadWidth : MARGIN;
  const room = (taken: number): number => Math.max(page.width - taken, NARROWEST_PAGE);
  const headline = `${prose(message.message, page.paint)}  ${page.paint.dim(printable(ruleName(message)))}`;
  const under = details(message, source, { ...page, width: room(indent) }).map((line) => " ".repeat(indent) + line);
  return [lead + wrap(headline, room(leadWidth)).join(`\n${" ".repeat(leadWidth)}`), ...under, ""].join("\n");
}

function repairHint(results: LintResult[], { width, paint }: Page, isFolded: boolean): string {
  const messages = results.flatMap((result) => result.messages);
  const fixable = messages.filter(({ fix }) => fix).length;
  const suggested = messages.filter(({ fix, suggestions }) => !fix && suggestions?.length).length;
  return [
    fixable > 0 && `${fixable} can be fixed with \`--fix\`.`,
    suggested > 0 && `${suggested} ${suggested === 1 ? "has" : "have"} a suggestion, which \`--fix --unsafe\` applies.`,
    isFolded && "`--verbose` shows every finding in full.",
    messages.some(({ ruleId }) => ruleId) && "`exitlint explain RULE` describes a rule.",
  ]
    .flatMap((hint) => (hint ? wrap(prose(hint, paint), Math.max(width - 2, NARROWEST_PAGE)) : []))
    .map((line) => `  ${line}\n`)
    .join("");
}
