// Draws hunks of `--diff`, for judges who say whether each breaks a working run and whether it would pass review.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { parsePatch } from "diff";
import { locateRepositories } from "./clones.js";
import { fromUser, InputError, OWN_CLI, refuseToOverwrite, runCommand, wholeNumber } from "./command.js";
import { draw, inReadingOrder } from "./draw.js";
import { defaultFindings } from "./findings.js";
import { formatRows, readRepositories } from "./lists.js";
import { isWithin } from "./score.js";

const USAGE = "usage: npm run accuracy:fixes -- CLONES REPOS.txt SEED COUNT [--out NAME] [--cli CLI]";
const OPTIONS = { out: { type: "string" }, cli: { type: "string", default: OWN_CLI } };

function patchesOf(root, files, cli) {
  const options = { cwd: root, encoding: "utf8", maxBuffer: 2 ** 29 };
  const { stdout, stderr, status, signal, error } = spawnSync(process.execPath, [cli, "--diff", ...files], options);
  if (error) throw error;
  if (signal) throw new InputError(`${cli} gave no diff (${signal}):\n${stderr}`);
  if (status > 1) process.stderr.write(stderr);
  return parsePatch(stdout).filter(({ hunks }) => hunks.length > 0);
}

/** The finding whose fix is nearest. It may stand far from that, as a pipeline does from `set -o pipefail`. */
function causeOf(line, file, messages) {
  const text = readFileSync(file, "utf8");
  const lineAt = (offset) => text.slice(0, offset).split("\n").length;
  const distance = ({ fix: { range } }) => Math.max(lineAt(range[0]) - line, line - lineAt(range[1]), 0);
  return messages.filter(({ fix }) => fix).reduce((best, each) => (distance(each) < distance(best) ? each : best));
}

function hunksIn({ repo, commit, root }, messages, cli) {
  const files = [...messages.keys()].filter(
    (file) => isWithin(file, root) && messages.get(file).some(({ fix }) => fix),
  );
  const hunks = (files.length > 0 ? patchesOf(root, files, cli) : []).flatMap(({ oldFileName, hunks: ofFile }) => {
    const name = oldFileName.slice("a/".length);
    const file = path.join(root, name);
    return ofFile.map(({ oldStart, lines }) => {
      const line = oldStart + lines.findIndex((each) => /^[-+]/.test(each));
      const cause = causeOf(line, file, messages.get(file));
      return { repo, commit, path: name, line, rule: cause.ruleId, file, cause, lines };
    });
  });
  // A change that a repository repeats counts once.
  const changeOf = ({ lines, cause }) => [cause.text, ...lines.filter((each) => /^[-+]/.test(each))].join("\n");
  return [...new Map(hunks.toReversed().map((hunk) => [changeOf(hunk), hunk])).values()];
}

const sheetEntry = ({ repo, path: name, line, rule, file, cause, lines }) =>
  [
    `${repo}\t${name}\t${line}\t${rule}`,
    `  read: ${file}:${line}`,
    `  for line ${cause.line}: ${cause.message}`,
    ...lines.map((each) => `    ${each}`),
    "",
  ].join("\n");

runCommand(() => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (positionals.length !== 4) throw new InputError(USAGE);
  const [clones, repositoryList, seed] = positionals;
  const count = wholeNumber(positionals[3], "COUNT");
  const name = fromUser(values.out ?? `fixes-${seed}`);
  const files = { list: `${name}.tsv`, sheet: `${name}-sheet.txt` };
  refuseToOverwrite(Object.values(files));

  const repositories = locateRepositories(readRepositories(fromUser(repositoryList)), fromUser(clones));
  if (repositories.length === 0) throw new InputError("no repository is left to lint");
  const cli = fromUser(values.cli);
  const messages = defaultFindings(
    cli,
    repositories.map(({ root }) => root),
  );
  const hunks = repositories.flatMap((repository) => hunksIn(repository, messages, cli));
  const sample = inReadingOrder(draw(hunks, seed, count));

  writeFileSync(files.list, formatRows("fixes", sample));
  writeFileSync(files.sheet, sample.map(sheetEntry).join("\n"));
  console.log(`${hunks.length} distinct hunks in ${repositories.length} repositories`);
  console.log(`${files.list}: ${sample.length} from ${new Set(sample.map(({ repo }) => repo)).size} repositories`);
  console.log(`${files.sheet}: for the judges`);
});
