import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { repository } from "../support/repository.js";

test("counts each repository's external programs once, and not its own", () => {
  const { sh } = repository({
    "ci.sh": 'cd src; helper; own-script; own-program; ./run.sh; "$TOOL"\nsudo make; grep a b; mystery\n',
    "lib.sh": "helper() { git fetch; }\n",
    "bin/own-script": "text\n",
    "src/own-program.c": "\n",
    "a.bats": '@test "a" {\n  run true\n}\n',
  });

  const row = `acme/app\t${sh("git rev-parse HEAD").trim()}\tci.sh\t1\trule\tbug\tcue\treason\n`;
  const folder = project({ "verdicts/ours.tsv": `repo\tcommit\tpath\tline\trule\tverdict\tcue\treason\n${row}${row}` });
  sh(`git clone -q . "${folder}/clones/acme/app"`);

  const env = { ...process.env, TREES: `${folder}/trees`, INIT_CWD: folder };
  const run = spawnSync(process.execPath, ["bench/coverage.js", "clones", "--lists", "."], { env, encoding: "utf8" });
  expect(run.stderr).toBe("");
  expect(run.stdout).toContain("75.0% of 4 external calls in 1 repositories are known.\n");
  expect(run.stdout).toContain("Not counted: 1 keywords of Bats and ShellSpec.\n1\tmystery\tacme/app\n");
});
