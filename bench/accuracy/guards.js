// Takes guards out of healthy code, and counts how many of them exitlint asks for back.
import { parseArgs } from "node:util";
import { importSource } from "../../scripts/project.js";
import { locateRepositories } from "./clones.js";
import { fromUser, InputError, OWN_CLI, runCommand, wholeNumber } from "./command.js";
import { draw, inReadingOrder } from "./draw.js";
import { findingsOf } from "./findings.js";
import { distinct } from "./groups.js";
import { readRepositories } from "./lists.js";
import { guardMisses, guardTable } from "./report.js";
import { withReplaced } from "./trees.js";

const USAGE = "usage: npm run accuracy:guards -- CLONES REPOS.txt SEED COUNT [--misses] [--cli CLI]";
const OPTIONS = { misses: { type: "boolean" }, cli: { type: "string", default: OWN_CLI } };

runCommand(async () => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (positionals.length !== 4) throw new InputError(USAGE);
  const [clones, repositoryList, seed] = positionals;
  const count = wholeNumber(positionals[3], "COUNT");
  const repositories = locateRepositories(readRepositories(fromUser(repositoryList)), fromUser(clones));
  if (repositories.length === 0) throw new InputError("no repository is left to lint");

  const { GUARDS, removalsIn } = await importSource("bench/removals.ts");
  const candidates = [];
  for (const { repo, root } of repositories) {
    // A guarded command that a repository repeats counts once. Every script's `set` line is alike, but not what it guards.
    const keyOf = ({ guard, code, path }) => [guard.name, code, guard.actsElsewhere && path].join("\t");
    for (const removal of distinct(await removalsIn(root), keyOf))
      candidates.push({ ...removal, repo, root, rule: removal.guard.name });
  }
  const drawOf = (guard) =>
    draw(
      candidates.filter((each) => each.guard === guard),
      seed,
      count,
    );
  const removals = GUARDS.flatMap((guard) => inReadingOrder(drawOf(guard))).map((removal) => ({
    ...removal,
    changed: withReplaced(removal.root, removal.path, removal.changedText()),
  }));

  const targets = removals.flatMap(({ file, changed }) => [file, changed]);
  const findings = findingsOf(fromUser(values.cli), targets);
  if (values.misses) for (const text of guardMisses(removals, findings)) console.log(`${text}\n`);
  console.log(guardTable(GUARDS, removals, findings));
});
