// Measures how many of the external calls in the listed repositories the catalogue knows.
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { importSource } from "../scripts/project.js";
import { cloneOf, locateRepositories } from "./accuracy/clones.js";
import { fromUser, InputError, runCommand } from "./accuracy/command.js";
import { readLists } from "./accuracy/lists.js";
import { regularFiles } from "./accuracy/trees.js";

const USAGE = "usage: npm run accuracy:commands -- CLONES [--only LIST] [--lists FOLDER] [--unknown COUNT]";

const sum = (counts) => counts.reduce((total, { calls }) => total + calls, 0);
const shareOf = (counts) => sum(counts.filter(({ known }) => known)) / sum(counts);
const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** Each repository once, at the first commit that a list names. */
function repositories(folder, only) {
  const { bugs, verdicts } = readLists(folder, only);
  const rows = [...verdicts, ...bugs].map(({ repo, commit, fix_commit }) => ({ repo, commit: commit ?? fix_commit }));
  return rows.filter(({ repo }, at) => rows.findIndex((row) => row.repo === repo) === at);
}

function printUnknown(projects, limit) {
  const unknown = new Map();
  for (const { repo, counts } of projects) {
    for (const { name, calls } of counts.filter(({ known }) => !known)) {
      const { calls: earlier = 0, repos = [] } = unknown.get(name) ?? {};
      unknown.set(name, { name, calls: earlier + calls, repos: [...repos, repo] });
    }
  }
  for (const { name, calls, repos } of [...unknown.values()].sort((a, b) => b.calls - a.calls).slice(0, limit))
    console.log(`${calls}\t${name}\t${repos.length === 1 ? repos[0] : `${repos.length} repositories`}`);
}

const { countCalls } = await importSource("bench/calls.ts");
let rows = [];
let limit = 0;
runCommand(() => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { only: { type: "string", multiple: true }, lists: { type: "string" }, unknown: { type: "string" } },
  });
  limit = Number(values.unknown ?? 20);
  if (positionals.length !== 1 || !Number.isInteger(limit)) throw new InputError(USAGE);
  const folder = values.lists ? fromUser(values.lists) : fileURLToPath(new URL(".", import.meta.url));
  const clones = fromUser(positionals[0]);
  rows = locateRepositories(repositories(folder, values.only), clones).map(({ repo, commit, root }) => ({
    repo,
    root,
    files: regularFiles(cloneOf(clones, repo), commit).map(({ file }) => file),
  }));
  if (rows.length === 0) throw new InputError("no repository to count in");
});

const projects = [];
for (const { repo, root, files } of rows) projects.push({ repo, ...(await countCalls(root, files)) });
const shares = projects.filter(({ counts }) => counts.length > 0).map(({ counts }) => shareOf(counts));
if (shares.length > 0) {
  const all = projects.flatMap(({ counts }) => counts);
  console.log(`${percent(shareOf(all))} of ${sum(all)} external calls in ${projects.length} repositories are known.`);
  console.log(`The median repository has ${percent(shares.sort((a, b) => a - b)[Math.floor(shares.length / 2)])}.`);
  console.log(
    `Not counted: ${projects.reduce((total, { keywords }) => total + keywords, 0)} keywords of Bats and ShellSpec.`,
  );
  printUnknown(projects, limit);
} else if (rows.length > 0) console.log("No external calls.");
