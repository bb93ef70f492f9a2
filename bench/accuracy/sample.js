import { writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { locateRepositories } from "./clones.js";
import { fromUser, InputError, OWN_CLI, refuseToOverwrite, runCommand, wholeNumber } from "./command.js";
import { draw, inReadingOrder, topUp } from "./draw.js";
import { defaultFindings } from "./findings.js";
import { formatRows, readRepositories } from "./lists.js";
import { distinctFindings } from "./score.js";

const USAGE = "usage: npm run accuracy:sample -- CLONES REPOS.txt SEED COUNT [--per-rule N] [--out NAME] [--cli CLI]";
const OPTIONS = {
  "per-rule": { type: "string", default: "0" },
  out: { type: "string" },
  cli: { type: "string", default: OWN_CLI },
};

function findingsIn(repositories, cli) {
  const roots = repositories.map(({ root }) => root);
  const messages = defaultFindings(cli, roots);
  return repositories.flatMap(({ repo, commit, root }) =>
    distinctFindings(root, messages).map(({ file, line, ruleId, message }) => {
      const inRepository = path.relative(root, file).replaceAll(path.sep, "/");
      return { repo, commit, path: inRepository, line, rule: ruleId, file, message };
    }),
  );
}

/** Nothing here tells a judge how sure exitlint was, or why. */
const sheetEntry = (row) =>
  `${row.repo}\t${row.path}\t${row.line}\t${row.rule}\n  read: ${row.file}:${row.line}\n  says: ${row.message}\n`;

runCommand(() => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (positionals.length !== 4) throw new InputError(USAGE);
  const [clones, repositoryList, seed] = positionals;
  const count = wholeNumber(positionals[3], "COUNT");
  const perRule = wholeNumber(values["per-rule"], "--per-rule");
  const name = fromUser(values.out ?? `sample-${seed}`);
  const files = { list: `${name}.tsv`, extra: `${name}-by-rule.tsv`, sheet: `${name}-sheet.txt` };
  refuseToOverwrite(Object.values(files));

  const repositories = locateRepositories(readRepositories(fromUser(repositoryList)), fromUser(clones));
  if (repositories.length === 0) throw new InputError("no repository is left to lint");
  const findings = findingsIn(repositories, fromUser(values.cli));
  const sample = draw(findings, seed, count);
  const extra = topUp(findings, sample, seed, perRule);

  writeFileSync(files.list, formatRows("verdicts", inReadingOrder(sample)));
  // A list of their own keeps the added findings from skewing the sample's precision.
  if (extra.length > 0) writeFileSync(files.extra, formatRows("verdicts", inReadingOrder(extra)));
  const entries = inReadingOrder([...sample, ...extra]).map(sheetEntry);
  writeFileSync(files.sheet, entries.join("\n"));

  console.log(`${findings.length} distinct findings in ${repositories.length} repositories`);
  console.log(`${files.list}: ${sample.length} from ${new Set(sample.map(({ repo }) => repo)).size} repositories`);
  if (extra.length > 0) console.log(`${files.extra}: ${extra.length} more`);
  console.log(`${files.sheet}: for the judges`);
});
