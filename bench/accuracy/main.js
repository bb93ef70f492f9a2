import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { locateBugs, locateVerdicts } from "./clones.js";
import { fromUser, InputError, OWN_CLI, runCommand } from "./command.js";
import { findingsOf } from "./findings.js";
import { readLists } from "./lists.js";
import { buildScoringCli, signalTable } from "./signals.js";
import { bugChanges, bugMisses, bugTables, verdictChanges, verdictMisses, verdictTables } from "./report.js";

const USAGE =
  "usage: npm run accuracy -- CLONES [--only NAME] [--misses] [--signals] [--against CLI] [--cli CLI] [--lists FOLDER]";
const OPTIONS = {
  only: { type: "string", multiple: true },
  misses: { type: "boolean" },
  signals: { type: "boolean" },
  against: { type: "string" },
  cli: { type: "string", default: OWN_CLI },
  lists: { type: "string", default: fileURLToPath(new URL("..", import.meta.url)) },
};

const PARTS = {
  bugs: {
    locate: locateBugs,
    targets: (bug) => [bug.before, bug.after],
    misses: bugMisses,
    tables: bugTables,
    changes: bugChanges,
  },
  verdicts: {
    locate: locateVerdicts,
    targets: (row) => [row.root],
    misses: verdictMisses,
    tables: verdictTables,
    changes: verdictChanges,
  },
};

function print(blocks) {
  for (const text of blocks) console.log(`${text}\n`);
}

runCommand(async () => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (positionals.length !== 1) throw new InputError(USAGE);
  const only = values.only?.flatMap((names) => names.split(","));
  const lists = readLists(fromUser(values.lists), only);
  const parts = Object.entries(PARTS)
    .map(([type, part]) => ({ ...part, type, rows: part.locate(lists[type], fromUser(positionals[0])) }))
    .filter(({ rows }) => rows.length > 0);
  if (parts.length === 0) throw new InputError("no row is left to score");
  for (const { rows, targets, misses, tables, changes } of parts) {
    const findingsBy = (cli) => findingsOf(fromUser(cli), rows.flatMap(targets));
    const findings = findingsBy(values.cli);
    if (values.misses) print(misses(rows, findings));
    print(tables(rows, findings));
    if (values.against) print(changes(rows, findings, findingsBy(values.against)));
  }
  if (values.signals) {
    const cli = await buildScoringCli();
    const scored = Object.fromEntries(
      parts.map(({ type, rows, targets }) => [type, { rows, messages: findingsOf(cli, rows.flatMap(targets)).wide }]),
    );
    print([await signalTable(scored)]);
  }
});
